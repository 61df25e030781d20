models:
  - name: market_is_declared_once
    description: |-
      A day has at most one `iso`, never beside `market_totals`, and the owners' rent shares add up. One row
      for each problem.
    config: {meta: {guards: raw.resources, needs: [iso, transmission_owner]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: column_name, data_type: varchar, description: '{{ doc("column_name") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
