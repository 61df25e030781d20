models:
  - name: starts_make_sense
    description: |-
      An aborted start is no more than complete, and a day-ahead commitment is for whole hours. One row for
      each problem.
    config: {meta: {guards: raw.aborted_starts, needs: [aborted_starts, commitments]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: column_name, data_type: varchar, description: '{{ doc("column_name") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
