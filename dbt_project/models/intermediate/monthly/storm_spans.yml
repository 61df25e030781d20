models:
  - name: storm_spans
    description: |-
      One row for each Storm Watch constraint and span: its Shadow Price, and the flow lost since the day-
      ahead schedule.
    data_tests:
      - one_row_for_each: {arguments: {columns: [constraint_id, interval_end]}}
    columns:
      - {name: held_day, data_type: date, description: '{{ doc("held_day") }}'}
      - {name: constraint_id, data_type: varchar, description: '{{ doc("constraint_id") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: price_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("price_usd_per_mwh") }}'}
      - {name: day_ahead_flow_mw, data_type: 'decimal(14,4)', description: '{{ doc("day_ahead_flow_mw") }}'}
      - {name: real_time_flow_mw, data_type: 'decimal(14,4)', description: '{{ doc("real_time_flow_mw") }}'}
      - {name: constraint_source, data_type: bigint, description: '{{ doc("constraint_source") }}'}
      - {name: lost_flow_mw, data_type: 'decimal(15,4)', description: '{{ doc("lost_flow_mw") }}'}
