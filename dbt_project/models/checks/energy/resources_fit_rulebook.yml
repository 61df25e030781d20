models:
  - name: resources_fit_rulebook
    description: |-
      The day's rulebook knows every kind of resource, locations are usable, steam is under its cap, and no
      resource is called by two programmes at once. It warns of an exemption or a request that has no
      effect. One row for each problem.
    config: {meta: {guards: stg_resources}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: column_name, data_type: varchar, description: '{{ doc("column_name") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
