models:
  - name: added_lines
    description: |-
      What the extensions' rules gave, in both books. One row for each rule, hour, customer, resource,
      charge code and counterparty.
    config: {materialized: by_day, meta: {unites_rules: true}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [rule, hour_beginning, customer_id, resource_id, charge_code, counterparty]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: rule, data_type: varchar, description: '{{ doc("rule") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: counterparty, data_type: varchar, description: '{{ doc("counterparty") }}'}
      - {name: description, data_type: varchar, description: '{{ doc("description") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: is_whole, data_type: boolean, description: '{{ doc("is_whole") }}'}
