models:
  - name: transactions_keep_bus_frequency
    description: |-
      An import or export changes no more often than its proxy bus is scheduled (4.4.4). It only warns. One
      row for each problem.
    config: {meta: {guards: raw.real_time_schedules, needs: [import, export]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: column_name, data_type: varchar, description: '{{ doc("column_name") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
