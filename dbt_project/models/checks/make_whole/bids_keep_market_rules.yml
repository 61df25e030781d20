models:
  - name: bids_keep_market_rules
    description: |-
      No real-time bid breaks MST 4.4.1.2.1, and no offer is under its floor. It only warns. One row for
      each problem.
    config: {meta: {guards: make_whole_hours, needs: [day_ahead_bids, real_time_bids]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: column_name, data_type: varchar, description: '{{ doc("column_name") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
