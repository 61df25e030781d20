models:
  - name: aggregations_have_inputs
    description: |-
      A DER Aggregation's meter has no gaps in any part, and its reductions have a threshold and a member to
      make them. One row for each problem.
    config: {meta: {guards: der_intervals, needs: [der_aggregation]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: column_name, data_type: varchar, description: '{{ doc("column_name") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
