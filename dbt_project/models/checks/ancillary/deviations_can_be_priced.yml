models:
  - name: deviations_can_be_priced
    description: |-
      A supplier that is persistently under its base point has its operating limit, zone and prices. One row
      for each problem.
    config: {meta: {guards: persistent_deviations, needs: [real_time_ancillary_prices]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
