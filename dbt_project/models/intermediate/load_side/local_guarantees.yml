models:
  - name: local_guarantees
    description: |-
      One row for each hour, customer, resource and guarantee: the part of it that a commitment for local
      reliability caused, which a zone bears (MST 4.1.8, and 4.12 of 2001). How it is told apart is an
      assumption.
    config: {meta: {unites_rules: true}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [hour_beginning, customer_id, resource_id, charge_code]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: local_usd, data_type: 'decimal(18,2)', description: '{{ doc("local_usd") }}'}
      - {name: zone_j_usd, data_type: 'decimal(18,2)', description: '{{ doc("zone_j_usd") }}'}
