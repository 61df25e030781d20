models:
  - name: market_totals_are_whole
    description: |-
      A stated pool has every hour of its day, or stands in the first, with its MWh and zone. One row for
      each problem.
    config: {meta: {guards: raw.market_totals, needs: [market_totals]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: column_name, data_type: varchar, description: '{{ doc("column_name") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
