models:
  - name: money_flows
    description: |-
      Who paid whom in a whole market. One row for each day, pool, customer and kind of resource; a pool's
      rows add up to zero.
    config: {meta: {publish: true, needs: [iso]}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [operating_day, pool, customer_id, kind]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: pool, data_type: varchar, description: '{{ doc("pool") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: kind, data_type: varchar, description: '{{ doc("kind") }}'}
      - {name: amount_usd, data_type: 'decimal(18,2)', description: '{{ doc("amount_usd") }}'}
