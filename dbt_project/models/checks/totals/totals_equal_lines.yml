models:
  - name: totals_equal_lines
    description: Daily lines and customer totals equal the hourly lines. One row for each problem.
    config: {meta: {guards: customer_totals_by_day, takes_whole_run: true}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
