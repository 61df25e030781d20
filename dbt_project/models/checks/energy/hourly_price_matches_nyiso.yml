models:
  - name: hourly_price_matches_nyiso
    description: |-
      Our hourly real-time price is within half a cent of NYISO's rtlbmp file. It only warns. One row for
      each problem.
    config: {meta: {guards: hourly_prices, needs: [posted_hourly_prices]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
