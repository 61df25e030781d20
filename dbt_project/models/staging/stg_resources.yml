models:
  - name: stg_resources
    description: |-
      One row for each resource and day on which it is valid, with its zone, its LSE and the kind by whose
      rules it settles.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, operating_day]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: kind, data_type: varchar, description: '{{ doc("kind") }}'}
      - {name: registered_kind, data_type: varchar, description: '{{ doc("registered_kind") }}'}
      - {name: is_aggregation, data_type: boolean, description: '{{ doc("is_aggregation") }}'}
      - {name: members_source, data_type: bigint, description: '{{ doc("members_source") }}'}
      - {name: ptid, data_type: integer, description: '{{ doc("ptid") }}'}
      - {name: zone, data_type: varchar, description: '{{ doc("zone") }}'}
      - {name: zone_ptid, data_type: integer, description: '{{ doc("zone_ptid") }}'}
      - {name: uol_mw, data_type: 'decimal(12,4)', description: '{{ doc("uol_mw") }}'}
      - {name: lol_mw, data_type: 'decimal(12,4)', description: '{{ doc("lol_mw") }}'}
      - {name: exemption, data_type: varchar, description: '{{ doc("exemption") }}'}
      - {name: source_ptid, data_type: integer, description: '{{ doc("source_ptid") }}'}
      - {name: rent_share, data_type: 'decimal(18,9)', description: '{{ doc("rent_share") }}'}
      - {name: resource_source, data_type: bigint, description: '{{ doc("resource_source") }}'}
      - {name: lse_id, data_type: varchar, description: '{{ doc("lse_id") }}'}
      - {name: is_priced_at_zone, data_type: boolean, description: '{{ doc("is_priced_at_zone") }}'}
