models:
  - name: movement_is_paid
    description: |-
      Says where regulation movement is given for a day on which it is not paid. It only warns. One row for
      each problem.
    config: {meta: {guards: raw.regulation_performance, needs: [regulation_performance]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: column_name, data_type: varchar, description: '{{ doc("column_name") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
