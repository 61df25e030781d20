models:
  - name: account_shares
    description: |-
      One row for each day, customer, resource, charge and sub-account. Only the lines of a resource's own
      customer are split. A monthly line of one that held it earlier in the month takes the sub-accounts of
      its last day with it.
    data_tests:
      - one_row_for_each: {arguments: {columns: [operating_day, customer_id, resource_id, charge_code, account_id]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: account_id, data_type: varchar, description: '{{ doc("account_id") }}'}
      - {name: share, data_type: 'decimal(18,9)', description: '{{ doc("share") }}'}
