models:
  - name: starts_are_listed
    description: Says which units came on with no start listed. It only warns. One row for each problem.
    config: {meta: {guards: raw.starts, needs: [day_ahead_bids, real_time_bids]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
