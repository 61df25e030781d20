models:
  - name: real_time_supply
    description: A supplier's imbalance. One row for each supplier and RTD interval in which it does not regulate.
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
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: quantity_mw, data_type: 'decimal(18,8)', description: '{{ doc("quantity_mw") }}'}
      - {name: price_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("price_usd_per_mwh") }}'}
      - {name: exact_amount, data_type: 'decimal(38,16)', description: '{{ doc("exact_amount") }}'}
      - {name: divisor, data_type: integer, description: '{{ doc("divisor") }}'}
      - {name: exact_losses, data_type: 'decimal(38,16)', description: '{{ doc("exact_losses") }}'}
      - {name: exact_congestion, data_type: 'decimal(38,16)', description: '{{ doc("exact_congestion") }}'}
      - {name: rt_price_source, data_type: bigint, description: '{{ doc("rt_price_source") }}'}
      - {name: branch, data_type: varchar, description: '{{ doc("branch") }}'}
      - {name: tolerance_branch, data_type: varchar, description: '{{ doc("tolerance_branch") }}'}
      - {name: kind_branch, data_type: varchar, description: '{{ doc("kind_branch") }}'}
      - {name: member_type, data_type: varchar, description: '{{ doc("member_type") }}'}
      - {name: settled_mw, data_type: 'decimal(18,8)', description: '{{ doc("settled_mw") }}'}
      - {name: das_mw, data_type: 'decimal(14,4)', description: '{{ doc("balanced_mw") }}'}
      - {name: rts_mw, data_type: 'decimal(14,4)', description: '{{ doc("rts_mw") }}'}
      - {name: tolerance_mw, data_type: 'decimal(18,8)', description: '{{ doc("tolerance_mw") }}'}
      - {name: actual_mw, data_type: 'decimal(14,4)', description: '{{ doc("actual_mw") }}'}
      - {name: telemetry_mw, data_type: 'decimal(15,4)', description: '{{ doc("telemetry_mw") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: meter_source, data_type: bigint, description: '{{ doc("meter_source") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
      - {name: events, data_type: varchar, description: '{{ doc("events") }}'}
      - {name: day_ahead_source, data_type: bigint, description: '{{ doc("day_ahead_source") }}'}
      - {name: schedule_source, data_type: bigint, description: '{{ doc("schedule_source") }}'}
      - {name: event_source, data_type: bigint, description: '{{ doc("event_source") }}'}
      - {name: resource_source, data_type: bigint, description: '{{ doc("resource_source") }}'}
      - {name: members_source, data_type: bigint, description: '{{ doc("members_source") }}'}
