models:
  - name: controllable_lines_have_ends
    description: A controllable line has a sending end, with prices. One row for each problem.
    config: {meta: {guards: controllable_line_ends, needs: [controllable_line]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
