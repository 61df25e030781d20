models:
  - name: commitment_bearers
    description: |-
      One row for each supplier, market and span of commitments, with who bears the guarantee that it
      causes.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, market, starts_at]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: market, data_type: varchar, description: '{{ doc("market") }}'}
      - {name: starts_at, data_type: timestamptz, description: '{{ doc("starts_at") }}'}
      - {name: ends_at, data_type: timestamptz, description: '{{ doc("ends_at") }}'}
      - {name: bearer, data_type: varchar, description: '{{ doc("bearer") }}'}
      - {name: storm_branch, data_type: varchar, description: '{{ doc("storm_branch") }}'}
      - {name: commitment_source, data_type: bigint, description: '{{ doc("commitment_source") }}'}
