models:
  - name: intervals_fill_hours
    description: RTD intervals fill every hour that is settled in real time. One row for each problem.
    config: {meta: {guards: raw.intervals}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
