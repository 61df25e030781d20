models:
  - name: contracts_make_sense
    description: |-
      A contract has the terms and the meter that its type needs, one strike at a time, and no share that is
      taken. One row for each problem.
    config: {meta: {needs: [contracts], guards: raw.contracts}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: column_name, data_type: varchar, description: '{{ doc("column_name") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
