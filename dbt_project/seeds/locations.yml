seeds:
  - name: locations
    description: The eleven load zones and four neighbours, by PTID, letter and name. One row for each PTID.
    data_tests:
      - one_row_for_each: {arguments: {columns: [ptid]}}
    columns:
      - {name: ptid, data_type: integer, description: '{{ doc("ptid") }}'}
      - {name: zone, data_type: varchar, description: '{{ doc("zone") }}'}
      - {name: zone_name, data_type: varchar, description: '{{ doc("zone_name") }}'}
