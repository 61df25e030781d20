models:
  - name: make_whole_intervals
    description: |-
      One row for each resource and RTD interval of bid_intervals, with an aggregation's reduction and the
      output that the guarantees count.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, interval_end]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: first_hour, data_type: timestamptz, description: '{{ doc("first_hour") }}'}
      - {name: kind, data_type: varchar, description: '{{ doc("kind") }}'}
      - {name: rt_lbmp_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("rt_lbmp_usd_per_mwh") }}'}
      - {name: das_with_bilaterals_mw, data_type: 'decimal(14,4)', description: '{{ doc("das_with_bilaterals_mw") }}'}
      - {name: rts_mw, data_type: 'decimal(14,4)', description: '{{ doc("rts_mw") }}'}
      - {name: instructed_mw, data_type: 'decimal(14,4)', description: '{{ doc("instructed_mw") }}'}
      - {name: agc_mw, data_type: 'decimal(14,4)', description: '{{ doc("agc_mw") }}'}
      - {name: actual_mw, data_type: 'decimal(14,4)', description: '{{ doc("actual_mw") }}'}
      - {name: metered_reduction_mw, data_type: 'decimal(14,4)', description: '{{ doc("metered_reduction_mw") }}'}
      - {name: most_settled_mw, data_type: 'decimal(18,6)', description: '{{ doc("most_settled_mw") }}'}
      - {name: is_adjusted, data_type: boolean, description: '{{ doc("is_adjusted") }}'}
      - {name: is_supplemental, data_type: boolean, description: '{{ doc("is_supplemental") }}'}
      - {name: events, data_type: varchar, description: '{{ doc("events") }}'}
      - {name: blank_column, data_type: varchar, description: '{{ doc("blank_column") }}'}
      - {name: commitment, data_type: varchar, description: '{{ doc("commitment") }}'}
      - {name: rt_ancillary_mw, data_type: 'decimal(14,4)', description: '{{ doc("rt_ancillary_mw") }}'}
      - {name: net_ancillary_usd_per_hour, data_type: 'decimal(28,12)', description: '{{ doc("net_ancillary_usd_per_hour") }}'}
      - {name: ancillary_gain_usd_per_hour, data_type: 'decimal(28,12)', description: '{{ doc("ancillary_gain_usd_per_hour") }}'}
      - {name: net_movement_usd, data_type: 'decimal(28,12)', description: '{{ doc("net_movement_usd") }}'}
      - {name: lost_reserve_usd_per_hour, data_type: 'decimal(28,12)', description: '{{ doc("lost_reserve_usd_per_hour") }}'}
      - {name: lost_regulation_usd_per_hour, data_type: 'decimal(28,12)', description: '{{ doc("lost_regulation_usd_per_hour") }}'}
      - {name: is_scheduled, data_type: boolean, description: '{{ doc("is_scheduled") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: rt_price_source, data_type: bigint, description: '{{ doc("rt_price_source") }}'}
      - {name: day_ahead_source, data_type: bigint, description: '{{ doc("day_ahead_source") }}'}
      - {name: schedule_source, data_type: bigint, description: '{{ doc("schedule_source") }}'}
      - {name: meter_source, data_type: bigint, description: '{{ doc("meter_source") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
      - {name: event_source, data_type: bigint, description: '{{ doc("event_source") }}'}
      - {name: rt_bid_source, data_type: bigint, description: '{{ doc("rt_bid_source") }}'}
      - {name: commitment_source, data_type: bigint, description: '{{ doc("commitment_source") }}'}
      - {name: rt_ancillary_source, data_type: bigint, description: '{{ doc("rt_ancillary_source") }}'}
      - {name: rt_ancillary_price_source, data_type: bigint, description: '{{ doc("rt_ancillary_price_source") }}'}
      - {name: performance_source, data_type: bigint, description: '{{ doc("performance_source") }}'}
      - {name: eligible_mw, data_type: 'decimal(18,8)', description: '{{ doc("eligible_mw") }}'}
      - {name: threshold_source, data_type: bigint, description: '{{ doc("threshold_source") }}'}
      - {name: limited_storage_source, data_type: bigint, description: '{{ doc("limited_storage_source") }}'}
      - {name: reduction_mw, data_type: 'decimal(14,4)', description: '{{ doc("reduction_mw") }}'}
      - {name: ineligible_mw, data_type: 'decimal(14,4)', description: '{{ doc("ineligible_mw") }}'}
      - {name: delivered_mw, data_type: 'decimal(14,4)', description: '{{ doc("delivered_mw") }}'}
      - {name: moved_to_mw, data_type: 'decimal(15,4)', description: '{{ doc("moved_to_mw") }}'}
      - {name: followed_mw, data_type: 'decimal(18,6)', description: '{{ doc("followed_mw") }}'}
      - {name: counted_mw, data_type: 'decimal(18,6)', description: '{{ doc("counted_mw") }}'}
