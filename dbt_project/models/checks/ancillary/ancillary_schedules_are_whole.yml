models:
  - name: ancillary_schedules_are_whole
    description: |-
      Every reserve and regulation schedule has its zone, prices, real-time rows and performance. One row
      for each problem.
    config: {meta: {guards: ancillary_intervals, needs: [day_ahead_ancillary_schedules, real_time_ancillary_schedules]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
