models:
  - name: own_lines_by_hour
    description: |-
      The company's own book. One row for each hour, customer, resource, charge code and counterparty,
      rounded once.
    config: {meta: {needs: [own rule], publish: true}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [hour_beginning, customer_id, resource_id, charge_code, counterparty]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: counterparty, data_type: varchar, description: '{{ doc("counterparty") }}'}
      - {name: quantity_mwh, data_type: 'decimal(18,6)', description: '{{ doc("quantity_mwh") }}'}
      - {name: amount_usd, data_type: 'decimal(18,2)', description: '{{ doc("amount_usd") }}'}
      - {name: energy_usd, data_type: 'decimal(18,2)', description: '{{ doc("energy_usd") }}'}
      - {name: losses_usd, data_type: 'decimal(18,2)', description: '{{ doc("losses_usd") }}'}
      - {name: congestion_usd, data_type: 'decimal(18,2)', description: '{{ doc("congestion_usd") }}'}
      - {name: rulebook, data_type: varchar, description: '{{ doc("rulebook") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
