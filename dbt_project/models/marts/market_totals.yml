models:
  - name: market_totals
    description: |-
      A whole market's pools, in the layout of the input of that name. One row for each pool, zone and
      period.
    config: {meta: {publish: true, needs: [iso]}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [charge_code, zone, hour_beginning]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: charge_code, data_type: varchar, description: The pool.}
      - {name: cost_usd, data_type: 'decimal(18,2)', description: '{{ doc("cost_usd") }}'}
      - {name: withdrawals_mwh, data_type: 'decimal(18,6)', description: '{{ doc("withdrawals_mwh") }}'}
      - {name: zone, data_type: varchar, description: '{{ doc("zone") }}'}
