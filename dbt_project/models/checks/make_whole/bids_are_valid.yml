models:
  - name: bids_are_valid
    description: |-
      Every bid has whole hours, rising steps, and the parameters that MST 4.2.1.3 asks of its kind. One row
      for each problem.
    config: {meta: {guards: bid_hours, needs: [day_ahead_bids, real_time_bids]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: column_name, data_type: varchar, description: '{{ doc("column_name") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
