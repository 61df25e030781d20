models:
  - name: lines_by_day
    description: One row for each day, customer, resource and charge code; the sum of its hourly lines.
    data_tests:
      - one_row_for_each: {arguments: {columns: [operating_day, customer_id, resource_id, charge_code]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: quantity_mwh, data_type: 'decimal(38,6)', description: '{{ doc("quantity_mwh") }}'}
      - {name: amount_usd, data_type: 'decimal(38,2)', description: '{{ doc("amount_usd") }}'}
      - {name: energy_usd, data_type: 'decimal(38,2)', description: '{{ doc("energy_usd") }}'}
      - {name: losses_usd, data_type: 'decimal(38,2)', description: '{{ doc("losses_usd") }}'}
      - {name: congestion_usd, data_type: 'decimal(38,2)', description: '{{ doc("congestion_usd") }}'}
      - {name: rulebook, data_type: varchar, description: The rulebook that settled the day.}
      - {name: version, data_type: integer, description: '{{ doc("version") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
