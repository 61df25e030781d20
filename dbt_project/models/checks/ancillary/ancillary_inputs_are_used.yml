models:
  - name: ancillary_inputs_are_used
    description: |-
      Says where an ancillary input could not be billed, or under-generation could not be assessed. One row
      for each problem.
    config: {meta: {guards: raw.real_time_ancillary_schedules, needs: [day_ahead_ancillary_prices, real_time_ancillary_prices, day_ahead_ancillary_schedules, real_time_ancillary_schedules, regulation_performance, limited_storage, lost_opportunity, voltage_support, black_start]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
