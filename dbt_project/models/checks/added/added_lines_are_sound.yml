models:
  - name: added_lines_are_sound
    description: An extension's lines are whole, and under codes that are its own. One row for each problem.
    config: {meta: {needs: [added rule], guards: added_codes}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
