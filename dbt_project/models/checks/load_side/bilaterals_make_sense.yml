models:
  - name: bilaterals_make_sense
    description: |-
      A bilateral has the right sign, and real time cuts no more than was scheduled (MST 4.4.1.2.2). One row
      for each problem.
    config: {meta: {guards: raw.bilateral_schedules, needs: [bilateral_schedules]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: column_name, data_type: varchar, description: '{{ doc("column_name") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
