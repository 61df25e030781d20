models:
  - name: resource_events
    description: One row for each resource and RTD interval that any event covers.
    config: {meta: {runs_on: true}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, interval_end]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: events, data_type: varchar, description: '{{ doc("events") }}'}
      - {name: in_pickup, data_type: boolean, description: '{{ doc("in_pickup") }}'}
      - {name: is_named_in_pickup, data_type: boolean, description: '{{ doc("is_named_in_pickup") }}'}
      - {name: event_source, data_type: bigint, description: '{{ doc("event_source") }}'}
