models:
  - name: curtailment_hours
    description: |-
      One row for each Demand Reduction and scheduled hour. The day's initiation cost falls on the first
      hour that begins a curtailment, and one that runs on from the day before was begun then.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, hour_beginning]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: bears_initiation, data_type: boolean, description: '{{ doc("bears_initiation") }}'}
      - {name: may_have_begun_before, data_type: boolean, description: '{{ doc("may_have_begun_before") }}'}
