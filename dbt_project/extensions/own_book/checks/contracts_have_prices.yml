models:
  - name: contracts_have_prices
    description: |-
      A contract has its index in every hour that it covers, and an index REC its reference prices. No
      amount is out of range. One row for each problem.
    config: {meta: {needs: [contracts], guards: contract_hours}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: column_name, data_type: varchar, description: '{{ doc("column_name") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
