models:
  - name: path_periods
    description: |-
      One row for each path, market, and day-ahead hour or real-time interval with a change, with the prices
      at both its ends.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, market, interval_end]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: kind, data_type: varchar, description: '{{ doc("kind") }}'}
      - {name: market, data_type: varchar, description: '{{ doc("market") }}'}
      - {name: das_mw, data_type: 'decimal(14,4)', description: '{{ doc("das_mw") }}'}
      - {name: day_ahead_source, data_type: bigint, description: '{{ doc("day_ahead_source") }}'}
      - {name: sink_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("sink_usd_per_mwh") }}'}
      - {name: sink_losses_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("sink_losses_usd_per_mwh") }}'}
      - {name: sink_congestion_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("sink_congestion_usd_per_mwh") }}'}
      - {name: sink_price_source, data_type: bigint, description: '{{ doc("sink_price_source") }}'}
      - {name: origin_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("origin_usd_per_mwh") }}'}
      - {name: origin_losses_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("origin_losses_usd_per_mwh") }}'}
      - {name: origin_congestion_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("origin_congestion_usd_per_mwh") }}'}
      - {name: origin_price_source, data_type: bigint, description: '{{ doc("origin_price_source") }}'}
      - {name: rts_mw, data_type: 'decimal(14,4)', description: '{{ doc("rts_mw") }}'}
      - {name: schedule_source, data_type: bigint, description: '{{ doc("schedule_source") }}'}
