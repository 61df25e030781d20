models:
  - name: resources_have_prices
    description: Every resource has a price wherever it is settled. One row for each problem.
    config: {meta: {guards: resource_intervals}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: column_name, data_type: varchar, description: '{{ doc("column_name") }}'}
