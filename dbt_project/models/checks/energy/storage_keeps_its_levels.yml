models:
  - name: storage_keeps_its_levels
    description: |-
      Storage's day-ahead schedule keeps within its Energy Levels (MST 4.2.1.3.4). It only warns. One row
      for each problem.
    config: {meta: {guards: raw.day_ahead_schedules, needs: [storage, aggregation_members]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: column_name, data_type: varchar, description: '{{ doc("column_name") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
