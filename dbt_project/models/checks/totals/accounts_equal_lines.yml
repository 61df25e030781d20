models:
  - name: accounts_equal_lines
    description: Every hourly line equals the sum of its sub-accounts' parts. One row for each problem.
    config: {meta: {guards: lines_by_account, needs: [allocations, month_allocations]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
