models:
  - name: ancillary_inputs_are_used
    description: |-
      Says where an ancillary input could not be billed, or under-generation could not be assessed. One row
      for each problem.
    config: {meta: {guards: raw.real_time_ancillary_schedules}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
