models:
  - name: charges_fit_resources
    description: |-
      No resource fits two rows of one charge, no row rules out what it names, no monthly charge ends
      unbilled, and no amount is out of range. One row for each problem.
    config: {meta: {needs: [charges file], guards: raw.charges}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: column_name, data_type: varchar, description: '{{ doc("column_name") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
