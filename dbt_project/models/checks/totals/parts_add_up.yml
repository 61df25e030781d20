models:
  - name: parts_add_up
    description: |-
      Every line has an amount, and its energy, loss and congestion parts add up to it. One row for each
      problem.
    config: {meta: {guards: lines_by_hour}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
