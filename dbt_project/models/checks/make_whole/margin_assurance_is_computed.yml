models:
  - name: margin_assurance_is_computed
    description: |-
      Says which resources were scheduled to withdraw, for which no formula is known. It only warns. One row
      for each problem.
    config: {meta: {guards: margin_assurance, needs: [real_time_bids]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
