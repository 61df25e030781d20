models:
  - name: month_holders
    description: |-
      One row for each resource and day of a month, under that month's last day: who held it then, and where
      it was.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, held_day]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: held_day, data_type: date, description: '{{ doc("held_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: kind, data_type: varchar, description: '{{ doc("kind") }}'}
      - {name: zone, data_type: varchar, description: '{{ doc("zone") }}'}
      - {name: is_disputed, data_type: boolean, description: '{{ doc("is_disputed") }}'}
      - {name: resource_source, data_type: bigint, description: '{{ doc("resource_source") }}'}
