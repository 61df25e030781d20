models:
  - name: resources_have_data
    description: |-
      Every resource has the meter readings and real-time schedules that its kind needs. One row for each
      problem.
    config: {meta: {guards: resource_intervals}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: input_table, data_type: varchar, description: '{{ doc("input_table") }}'}
      - {name: gap_ends, data_type: 'timestamptz[]', description: '{{ doc("gap_ends") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
