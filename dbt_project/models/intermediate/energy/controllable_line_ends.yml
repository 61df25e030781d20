models:
  - name: controllable_line_ends
    description: |-
      One row for each end of a controllable line, market, and scheduled hour or RTD interval, with its
      price.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, line_end, market, interval_end]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: market, data_type: varchar, description: '{{ doc("market") }}'}
      - {name: das_mw, data_type: 'decimal(14,4)', description: '{{ doc("das_mw") }}'}
      - {name: flow_mw, data_type: 'decimal(15,4)', description: '{{ doc("flow_mw") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: day_ahead_source, data_type: bigint, description: '{{ doc("day_ahead_source") }}'}
      - {name: actual_mw, data_type: 'decimal(14,4)', description: '{{ doc("actual_mw") }}'}
      - {name: telemetry_mw, data_type: 'decimal(15,4)', description: '{{ doc("telemetry_mw") }}'}
      - {name: meter_source, data_type: bigint, description: '{{ doc("meter_source") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
      - {name: line_end, data_type: varchar, description: '{{ doc("line_end") }}'}
      - {name: ptid, data_type: integer, description: '{{ doc("ptid") }}'}
      - {name: mw_per_flow, data_type: 'decimal(12,8)', description: '{{ doc("mw_per_flow") }}'}
      - {name: line_source, data_type: bigint, description: '{{ doc("line_source") }}'}
      - {name: da_lbmp_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("da_lbmp_usd_per_mwh") }}'}
      - {name: da_losses_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("da_losses_usd_per_mwh") }}'}
      - {name: da_price_source, data_type: bigint, description: '{{ doc("da_price_source") }}'}
      - {name: da_congestion_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("da_congestion_usd_per_mwh") }}'}
      - {name: rt_lbmp_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("rt_lbmp_usd_per_mwh") }}'}
      - {name: rt_losses_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("rt_losses_usd_per_mwh") }}'}
      - {name: rt_price_source, data_type: bigint, description: '{{ doc("rt_price_source") }}'}
      - {name: rt_congestion_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("rt_congestion_usd_per_mwh") }}'}
