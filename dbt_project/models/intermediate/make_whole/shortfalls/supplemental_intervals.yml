models:
  - name: supplemental_intervals
    description: |-
      One row for each resource and RTD interval of a supplemental event (MST 4.6.6.4): a large or maximum
      pickup and the intervals after it, which run on past midnight.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, interval_end]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
