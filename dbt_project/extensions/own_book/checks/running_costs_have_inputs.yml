models:
  - name: running_costs_have_inputs
    description: |-
      A supplier that burns fuel has a heat rate and a price, a start at midnight can be told, and no amount
      is out of range. One row for each problem.
    config: {meta: {needs: [running_costs], guards: raw.running_costs}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: column_name, data_type: varchar, description: '{{ doc("column_name") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
