models:
  - name: guarantees_have_day_before
    description: |-
      Says whose guarantee the day before could change, where the inbox lacks that day. It only warns. One
      row for each problem.
    config: {meta: {guards: real_time_bpcg, needs: [day_ahead_bids, real_time_bids]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
