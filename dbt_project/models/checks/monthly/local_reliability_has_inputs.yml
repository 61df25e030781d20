models:
  - name: local_reliability_has_inputs
    description: |-
      Storm Watch shares and alternate fuel belong to resources in the right zone, and none is missing. One
      row for each problem.
    config: {meta: {guards: raw.storm_watch_shares, needs: [storm_watch_constraints, storm_watch_shares, alternate_fuel_burns, alternate_fuel_agreements]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
