models:
  - name: entries_are_named_rightly
    description: |-
      The user's codes are not ours and mean one thing each, and their customers are known. One row for each
      problem.
    config: {meta: {needs: [charges, manual_lines, contracts], guards: raw.files}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: column_name, data_type: varchar, description: '{{ doc("column_name") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
