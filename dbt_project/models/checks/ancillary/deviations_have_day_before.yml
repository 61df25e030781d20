models:
  - name: deviations_have_day_before
    description: |-
      Says whose deviation charge the day before could lower, where the inbox lacks that day. It only warns.
      One row for each problem.
    config: {meta: {guards: persistent_deviations, needs: [real_time_ancillary_prices]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
