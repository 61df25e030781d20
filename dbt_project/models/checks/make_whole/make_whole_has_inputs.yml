models:
  - name: make_whole_has_inputs
    description: |-
      A resource that bids has a bid, and a long enough curve, for every hour that a make-whole rule reads.
      One row for each problem.
    config: {meta: {guards: make_whole_hours, needs: [day_ahead_bids, real_time_bids]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: column_name, data_type: varchar, description: '{{ doc("column_name") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
