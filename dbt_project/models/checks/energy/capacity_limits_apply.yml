models:
  - name: capacity_limits_apply
    description: |-
      A capacity limit meets the conditions of 4.5.2.3, and gives an obligation for each service sold. One
      row for each problem.
    config: {meta: {guards: raw.capacity_limits, needs: [capacity_limits]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: column_name, data_type: varchar, description: '{{ doc("column_name") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
