models:
  - name: real_time_shortfalls
    description: |-
      One row for each supplier with real-time bids and each scheduled RTD interval: its bids less its
      revenue, on what was not scheduled day-ahead (MST 4.6.6.3 and 4.6.6.4).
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
      - {name: is_supplemental, data_type: boolean, description: '{{ doc("is_supplemental") }}'}
      - {name: exact_shortfall, data_type: 'decimal(38,12)', description: '{{ doc("exact_shortfall") }}'}
      - {name: exclusion, data_type: varchar, description: '{{ doc("exclusion") }}'}
      - {name: is_counted, data_type: boolean, description: '{{ doc("is_counted") }}'}
      - {name: exact_gain, data_type: 'decimal(38,12)', description: '{{ doc("exact_gain") }}'}
      - {name: paid_branch, data_type: varchar, description: '{{ doc("paid_branch") }}'}
      - {name: energy_bid_usd_per_hour, data_type: 'decimal(29,12)', description: '{{ doc("energy_bid_usd_per_hour") }}'}
      - {name: min_gen_usd_per_hour, data_type: 'decimal(19,6)', description: '{{ doc("min_gen_usd_per_hour") }}'}
      - {name: buyback_loss_usd_per_hour, data_type: 'decimal(31,12)', description: '{{ doc("buyback_loss_usd_per_hour") }}'}
      - {name: net_ancillary_usd_per_hour, data_type: 'decimal(28,12)', description: '{{ doc("net_ancillary_usd_per_hour") }}'}
      - {name: net_movement_usd, data_type: 'decimal(28,12)', description: '{{ doc("net_movement_usd") }}'}
      - {name: extra_mw, data_type: 'decimal(18,6)', description: '{{ doc("extra_mw") }}'}
      - {name: lbmp_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("lbmp_usd_per_mwh") }}'}
      - {name: guaranteed_mw, data_type: 'decimal(18,6)', description: '{{ doc("guaranteed_mw") }}'}
      - {name: economic_mw, data_type: 'decimal(18,6)', description: '{{ doc("economic_mw") }}'}
      - {name: das_with_bilaterals_mw, data_type: 'decimal(14,4)', description: '{{ doc("das_with_bilaterals_mw") }}'}
      - {name: rts_mw, data_type: 'decimal(14,4)', description: '{{ doc("rts_mw") }}'}
      - {name: actual_mw, data_type: 'decimal(14,4)', description: '{{ doc("actual_mw") }}'}
      - {name: counted_mw, data_type: 'decimal(18,6)', description: '{{ doc("counted_mw") }}'}
      - {name: ineligible_mw, data_type: 'decimal(14,4)', description: '{{ doc("ineligible_mw") }}'}
      - {name: commitment, data_type: varchar, description: '{{ doc("commitment") }}'}
      - {name: events, data_type: varchar, description: '{{ doc("events") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: rt_price_source, data_type: bigint, description: '{{ doc("rt_price_source") }}'}
      - {name: day_ahead_source, data_type: bigint, description: '{{ doc("day_ahead_source") }}'}
      - {name: schedule_source, data_type: bigint, description: '{{ doc("schedule_source") }}'}
      - {name: meter_source, data_type: bigint, description: '{{ doc("meter_source") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
      - {name: event_source, data_type: bigint, description: '{{ doc("event_source") }}'}
      - {name: threshold_source, data_type: bigint, description: '{{ doc("threshold_source") }}'}
      - {name: rt_bid_source, data_type: bigint, description: '{{ doc("rt_bid_source") }}'}
      - {name: commitment_source, data_type: bigint, description: '{{ doc("commitment_source") }}'}
      - {name: rt_ancillary_source, data_type: bigint, description: '{{ doc("rt_ancillary_source") }}'}
      - {name: rt_ancillary_price_source, data_type: bigint, description: '{{ doc("rt_ancillary_price_source") }}'}
      - {name: performance_source, data_type: bigint, description: '{{ doc("performance_source") }}'}
