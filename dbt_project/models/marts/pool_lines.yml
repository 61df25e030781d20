models:
  - name: pool_lines
    description: |-
      What filled a whole market's pools. One row for each hour, customer, resource, charge code, pool and
      zone; a day-ahead energy line's congestion part stands apart, in the congestion rent, as does the
      local part of a guarantee. Storm Watch Costs leave the residual as rows of the ISO.
    config: {meta: {publish: true, needs: [iso], unites_rules: true}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [hour_beginning, customer_id, resource_id, charge_code, pool, pool_zone]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: pool, data_type: varchar, description: '{{ doc("pool") }}'}
      - {name: pool_zone, data_type: varchar, description: '{{ doc("pool_zone") }}'}
      - {name: period_start, data_type: timestamptz, description: '{{ doc("period_start") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: market, data_type: varchar, description: '{{ doc("market") }}'}
      - {name: amount_usd, data_type: 'decimal(18,2)', description: '{{ doc("amount_usd") }}'}
      - {name: losses_usd, data_type: 'decimal(18,2)', description: '{{ doc("losses_usd") }}'}
      - {name: congestion_usd, data_type: 'decimal(18,2)', description: '{{ doc("congestion_usd") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
