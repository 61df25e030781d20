models:
  - name: lines_by_account
    description: |-
      The hourly lines split among sub-accounts by largest remainder. One row for each hour, customer,
      resource, charge code and account; a line with no allocation has its customer as its account.
    config: {meta: {publish: true, needs: [allocations, month_allocations]}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [hour_beginning, customer_id, resource_id, charge_code, account_id]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: account_id, data_type: varchar, description: '{{ doc("account_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: share, data_type: 'decimal(10,9)', description: '{{ doc("share") }}'}
      - {name: quantity_mwh, data_type: 'decimal(18,6)', description: '{{ doc("quantity_mwh") }}'}
      - {name: amount_usd, data_type: 'decimal(18,2)', description: '{{ doc("amount_usd") }}'}
      - {name: energy_usd, data_type: 'decimal(18,2)', description: '{{ doc("energy_usd") }}'}
      - {name: losses_usd, data_type: 'decimal(18,2)', description: '{{ doc("losses_usd") }}'}
      - {name: congestion_usd, data_type: 'decimal(18,2)', description: '{{ doc("congestion_usd") }}'}
      - {name: rulebook, data_type: varchar, description: '{{ doc("rulebook") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
