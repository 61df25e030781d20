models:
  - name: output_hours
    description: |-
      Output, and its fuel's price. One row for each supplier with running costs and hour in which it
      injected.
    config:
      materialized: by_day
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, hour_beginning]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: fuel, data_type: varchar, description: '{{ doc("fuel") }}'}
      - {name: heat_rate_mmbtu_per_mwh, data_type: 'decimal(18,9)', description: '{{ doc("heat_rate_mmbtu_per_mwh") }}'}
      - {name: variable_usd_per_mwh, data_type: 'decimal(18,9)', description: '{{ doc("variable_usd_per_mwh") }}'}
      - {name: cost_source, data_type: bigint, description: '{{ doc("cost_source") }}'}
      - {name: volume_seconds, data_type: 'decimal(38,4)', description: '{{ doc("volume_seconds") }}'}
      - {name: fuel_product, data_type: 'decimal(38,8)', description: '{{ doc("fuel_product") }}'}
      - {name: is_too_large, data_type: boolean, description: '{{ doc("is_too_large") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: fuel_source, data_type: bigint, description: '{{ doc("fuel_source") }}'}
      - {name: meter_source, data_type: bigint, description: '{{ doc("meter_source") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
