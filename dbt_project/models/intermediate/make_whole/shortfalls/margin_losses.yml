models:
  - name: margin_losses
    description: |-
      One row for each resource and RTD interval of margin_hours: the day-ahead margin lost, and why it is
      not assured if it is not. The formula and most conditions are Attachment J's, and are assumed.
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
      - {name: is_reduced, data_type: boolean, description: '{{ doc("is_reduced") }}'}
      - {name: exact_shortfall, data_type: 'decimal(38,12)', description: '{{ doc("exact_shortfall") }}'}
      - {name: exclusion, data_type: varchar, description: '{{ doc("exclusion") }}'}
      - {name: is_counted, data_type: boolean, description: '{{ doc("is_counted") }}'}
      - {name: withdraws, data_type: boolean, description: '{{ doc("withdraws") }}'}
      - {name: moves_stored_energy, data_type: boolean, description: '{{ doc("moves_stored_energy") }}'}
      - {name: exact_shared_gain, data_type: 'decimal(38,12)', description: '{{ doc("exact_shared_gain") }}'}
      - {name: das_less_cuts_mw, data_type: 'decimal(14,4)', description: '{{ doc("das_less_cuts_mw") }}'}
      - {name: assured_mw, data_type: 'decimal(18,6)', description: '{{ doc("assured_mw") }}'}
      - {name: lbmp_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("lbmp_usd_per_mwh") }}'}
      - {name: bid_change_usd_per_hour, data_type: 'decimal(30,12)', description: '{{ doc("bid_change_usd_per_hour") }}'}
      - {name: extra_output_loss_usd_per_hour, data_type: 'decimal(31,12)', description: '{{ doc("extra_output_loss_usd_per_hour") }}'}
      - {name: lost_reserve_usd_per_hour, data_type: 'decimal(28,12)', description: '{{ doc("lost_reserve_usd_per_hour") }}'}
      - {name: lost_regulation_usd_per_hour, data_type: 'decimal(28,12)', description: '{{ doc("lost_regulation_usd_per_hour") }}'}
      - {name: rts_mw, data_type: 'decimal(14,4)', description: '{{ doc("rts_mw") }}'}
      - {name: actual_mw, data_type: 'decimal(14,4)', description: '{{ doc("actual_mw") }}'}
      - {name: economic_mw, data_type: 'decimal(18,6)', description: '{{ doc("economic_mw") }}'}
      - {name: undergeneration_limit_mw, data_type: 'decimal(18,8)', description: '{{ doc("undergeneration_limit_mw") }}'}
      - {name: may_lag_further, data_type: boolean, description: '{{ doc("may_lag_further") }}'}
      - {name: events, data_type: varchar, description: '{{ doc("events") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: rt_price_source, data_type: bigint, description: '{{ doc("rt_price_source") }}'}
      - {name: day_ahead_source, data_type: bigint, description: '{{ doc("day_ahead_source") }}'}
      - {name: schedule_source, data_type: bigint, description: '{{ doc("schedule_source") }}'}
      - {name: meter_source, data_type: bigint, description: '{{ doc("meter_source") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
      - {name: event_source, data_type: bigint, description: '{{ doc("event_source") }}'}
      - {name: threshold_source, data_type: bigint, description: '{{ doc("threshold_source") }}'}
      - {name: da_bid_source, data_type: bigint, description: '{{ doc("da_bid_source") }}'}
      - {name: rt_bid_source, data_type: bigint, description: '{{ doc("rt_bid_source") }}'}
      - {name: capacity_limit_source, data_type: bigint, description: '{{ doc("capacity_limit_source") }}'}
      - {name: da_ancillary_source, data_type: bigint, description: '{{ doc("da_ancillary_source") }}'}
      - {name: rt_ancillary_source, data_type: bigint, description: '{{ doc("rt_ancillary_source") }}'}
      - {name: rt_ancillary_price_source, data_type: bigint, description: '{{ doc("rt_ancillary_price_source") }}'}
