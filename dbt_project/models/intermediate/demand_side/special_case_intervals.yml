models:
  - name: special_case_intervals
    description: |-
      One row for each Special Case or emergency resource and RTD interval of a scheduled or requested hour,
      with its reduction split into the part that settles as a supplier's and the rest.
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
      - {name: kind, data_type: varchar, description: '{{ doc("kind") }}'}
      - {name: rt_lbmp_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("rt_lbmp_usd_per_mwh") }}'}
      - {name: rt_losses_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("rt_losses_usd_per_mwh") }}'}
      - {name: rt_congestion_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("rt_congestion_usd_per_mwh") }}'}
      - {name: balanced_mw, data_type: 'decimal(14,4)', description: '{{ doc("balanced_mw") }}'}
      - {name: rts_mw, data_type: 'decimal(14,4)', description: '{{ doc("rts_mw") }}'}
      - {name: agc_mw, data_type: 'decimal(14,4)', description: '{{ doc("agc_mw") }}'}
      - {name: actual_mw, data_type: 'decimal(14,4)', description: '{{ doc("actual_mw") }}'}
      - {name: withdrawal_mw, data_type: 'decimal(14,4)', description: '{{ doc("withdrawal_mw") }}'}
      - {name: reduction_mw, data_type: 'decimal(14,4)', description: '{{ doc("reduction_mw") }}'}
      - {name: telemetry_mw, data_type: 'decimal(15,4)', description: '{{ doc("telemetry_mw") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: events, data_type: varchar, description: '{{ doc("events") }}'}
      - {name: in_pickup, data_type: boolean, description: '{{ doc("in_pickup") }}'}
      - {name: is_named_in_pickup, data_type: boolean, description: '{{ doc("is_named_in_pickup") }}'}
      - {name: rt_price_source, data_type: bigint, description: '{{ doc("rt_price_source") }}'}
      - {name: day_ahead_source, data_type: bigint, description: '{{ doc("day_ahead_source") }}'}
      - {name: schedule_source, data_type: bigint, description: '{{ doc("schedule_source") }}'}
      - {name: meter_source, data_type: bigint, description: '{{ doc("meter_source") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
      - {name: event_source, data_type: bigint, description: '{{ doc("event_source") }}'}
      - {name: ptid, data_type: integer, description: '{{ doc("ptid") }}'}
      - {name: request, data_type: varchar, description: '{{ doc("request") }}'}
      - {name: request_source, data_type: bigint, description: '{{ doc("request_source") }}'}
      - {name: ancillary_schedule_source, data_type: bigint, description: '{{ doc("ancillary_schedule_source") }}'}
      - {name: converted_mw, data_type: 'decimal(14,4)', description: '{{ doc("converted_mw") }}'}
      - {name: settled_mw, data_type: 'decimal(15,4)', description: '{{ doc("settled_mw") }}'}
      - {name: remaining_mw, data_type: 'decimal(14,4)', description: '{{ doc("remaining_mw") }}'}
