models:
  - name: aggregations_follow_rules
    description: An aggregation's members meet the rules of 4.1.10. It only warns. One row for each problem.
    config: {meta: {guards: raw.aggregation_members, needs: [aggregation_members]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
