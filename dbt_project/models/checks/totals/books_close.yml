models:
  - name: books_close
    description: |-
      A whole market's lines add up to exactly zero on every day, and rounding leaves at most half a cent a
      share. One row for each problem.
    config: {meta: {guards: lines_by_hour, needs: [iso]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
