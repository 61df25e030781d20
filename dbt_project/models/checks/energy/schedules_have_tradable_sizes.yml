models:
  - name: schedules_have_tradable_sizes
    description: Transactions meet the minimum size and increment of 4.1.4. It only warns. One row for each problem.
    config: {meta: {guards: raw.day_ahead_schedules}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
