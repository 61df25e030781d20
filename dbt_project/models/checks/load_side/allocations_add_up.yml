models:
  - name: allocations_add_up
    description: A resource's sub-account shares add up to 1, and name known charges. One row for each problem.
    config: {meta: {guards: raw.allocations, needs: [allocations]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: column_name, data_type: varchar, description: '{{ doc("column_name") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
