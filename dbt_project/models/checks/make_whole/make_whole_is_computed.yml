models:
  - name: make_whole_is_computed
    description: |-
      Says which resources have no bids, and so no make-whole payments. It only warns. One row for each
      problem.
    config: {meta: {guards: raw.resources, needs: [generator, wind, solar, run_of_river, landfill_gas, storage, btm_ng, der_aggregation, import, demand_reduction, special_case]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
