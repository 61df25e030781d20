models:
  - name: storm_shares_add_up
    description: |-
      A whole market takes Storm Watch Costs out of the residual, so Zone J's shares must bring all of them
      back. One row for each problem.
    config: {meta: {guards: raw.storm_watch_shares, needs: [storm_watch_constraints]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
