models:
  - name: persistent_deviations
    description: Under-generation and over-withdrawal. One row for each supplier and RTD interval below its limit.
    config: {meta: {needs: [real_time_ancillary_prices]}}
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
      - {name: branch, data_type: varchar, description: '{{ doc("branch") }}'}
      - {name: kind_branch, data_type: varchar, description: '{{ doc("kind_branch") }}'}
      - {name: member_type, data_type: varchar, description: '{{ doc("member_type") }}'}
      - {name: charged_mw, data_type: 'decimal(18,8)', description: '{{ doc("charged_mw") }}'}
      - {name: limit_mw, data_type: 'decimal(18,8)', description: '{{ doc("limit_mw") }}'}
      - {name: supplied_mw, data_type: 'decimal(14,4)', description: '{{ doc("supplied_mw") }}'}
      - {name: rts_mw, data_type: 'decimal(14,4)', description: '{{ doc("rts_mw") }}'}
      - {name: may_lag_further, data_type: boolean, description: '{{ doc("may_lag_further") }}'}
      - {name: da_price_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("da_price_usd_per_mwh") }}'}
      - {name: rt_price_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("rt_price_usd_per_mwh") }}'}
      - {name: actual_mw, data_type: 'decimal(14,4)', description: '{{ doc("actual_mw") }}'}
      - {name: telemetry_mw, data_type: 'decimal(15,4)', description: '{{ doc("telemetry_mw") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: meter_source, data_type: bigint, description: '{{ doc("meter_source") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
      - {name: events, data_type: varchar, description: '{{ doc("events") }}'}
      - {name: schedule_source, data_type: bigint, description: '{{ doc("schedule_source") }}'}
      - {name: event_source, data_type: bigint, description: '{{ doc("event_source") }}'}
      - {name: resource_source, data_type: bigint, description: '{{ doc("resource_source") }}'}
      - {name: members_source, data_type: bigint, description: '{{ doc("members_source") }}'}
      - {name: threshold_source, data_type: bigint, description: '{{ doc("threshold_source") }}'}
      - {name: da_ancillary_price_source, data_type: bigint, description: '{{ doc("da_ancillary_price_source") }}'}
      - {name: rt_ancillary_price_source, data_type: bigint, description: '{{ doc("rt_ancillary_price_source") }}'}
