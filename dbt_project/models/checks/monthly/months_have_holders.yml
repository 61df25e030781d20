models:
  - name: months_have_holders
    description: |-
      A resource with a monthly charge has one registration on each day of the month. One row for each
      problem.
    config: {meta: {guards: month_holders, needs: [voltage_support, storm_watch_shares, alternate_fuel_agreements]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: column_name, data_type: varchar, description: '{{ doc("column_name") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
