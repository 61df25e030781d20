models:
  - name: host_load_has_prices
    description: |-
      A Behind-the-Meter resource that withdraws has a zone, and the zone a real-time price. One row for
      each problem.
    config: {meta: {guards: host_load_intervals, needs: [btm_ng]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: column_name, data_type: varchar, description: '{{ doc("column_name") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
