models:
  - name: variable_costs
    description: Other costs of output. One row for each supplier and hour in which it injected.
    config: {meta: {needs: [running_costs]}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, hour_beginning]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: output_mwh, data_type: 'decimal(18,6)', description: '{{ doc("output_mwh") }}'}
      - {name: quantity_mw, data_type: 'decimal(18,6)', description: '{{ doc("quantity_mw") }}'}
      - {name: price_usd_per_mwh, data_type: 'decimal(18,9)', description: '{{ doc("price_usd_per_mwh") }}'}
      - {name: exact_amount, data_type: 'decimal(38,13)', description: '{{ doc("exact_amount") }}'}
      - {name: divisor, data_type: integer, description: '{{ doc("divisor") }}'}
      - {name: branch, data_type: varchar, description: '{{ doc("branch") }}'}
      - {name: variable_usd_per_mwh, data_type: 'decimal(18,9)', description: '{{ doc("variable_usd_per_mwh") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: cost_source, data_type: bigint, description: '{{ doc("cost_source") }}'}
      - {name: meter_source, data_type: bigint, description: '{{ doc("meter_source") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
