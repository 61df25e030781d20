models:
  - name: external_paths
    description: One row for each day and bilateral's path that enters or leaves New York. A wheel does both.
    data_tests:
      - one_row_for_each: {arguments: {columns: [operating_day, resource_id]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: source_ptid, data_type: integer, description: '{{ doc("source_ptid") }}'}
      - {name: source_zone, data_type: varchar, description: '{{ doc("source_zone") }}'}
      - {name: is_import, data_type: boolean, description: '{{ doc("is_import") }}'}
      - {name: is_export, data_type: boolean, description: '{{ doc("is_export") }}'}
