models:
  - name: reduction_bids_have_inputs
    description: |-
      Under the 2001 scheme a reduction has a bid, its zone's price, and shares that add up to 1. One row
      for each problem.
    config: {meta: {guards: reduction_bid_hours, needs: [demand_reduction], switch: pays_reduction_bids}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
