models:
  - name: activations_have_inputs
    description: |-
      A demand-side resource whose reserves were activated has a meter reading and a price. One row for each
      problem.
    config: {meta: {guards: activated_intervals, needs: [demand_reduction, special_case]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
