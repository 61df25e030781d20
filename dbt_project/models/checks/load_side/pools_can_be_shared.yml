models:
  - name: pools_can_be_shared
    description: |-
      Every pool with a cost has MWh to share it, and no total is less than the inbox's own. One row for
      each problem.
    config: {meta: {guards: pool_totals, needs: [iso, market_totals]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: column_name, data_type: varchar, description: '{{ doc("column_name") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
