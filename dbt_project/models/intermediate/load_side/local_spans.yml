models:
  - name: local_spans
    description: |-
      One row for each supplier, market and span for which that market committed it for local reliability: a
      day-ahead hour, an RTD interval, or a real-time hour, by which a start is costed.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, market, interval_start, interval_end]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: market, data_type: varchar, description: '{{ doc("market") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: bearer, data_type: varchar, description: '{{ doc("bearer") }}'}
