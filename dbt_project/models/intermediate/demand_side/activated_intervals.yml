models:
  - name: activated_intervals
    description: One row for each demand-side resource and RTD interval in which its reserves were activated.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, interval_end]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: kind, data_type: varchar, description: '{{ doc("kind") }}'}
      - {name: rulebook, data_type: varchar, description: '{{ doc("rulebook") }}'}
      - {name: is_paid, data_type: boolean, description: '{{ doc("is_paid") }}'}
      - {name: actual_mw, data_type: 'decimal(14,4)', description: '{{ doc("actual_mw") }}'}
      - {name: das_mw, data_type: 'decimal(14,4)', description: '{{ doc("das_mw") }}'}
      - {name: rt_lbmp_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("rt_lbmp_usd_per_mwh") }}'}
      - {name: rt_losses_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("rt_losses_usd_per_mwh") }}'}
      - {name: rt_price_source, data_type: bigint, description: '{{ doc("rt_price_source") }}'}
      - {name: rt_congestion_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("rt_congestion_usd_per_mwh") }}'}
      - {name: day_ahead_source, data_type: bigint, description: '{{ doc("day_ahead_source") }}'}
      - {name: meter_source, data_type: bigint, description: '{{ doc("meter_source") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
      - {name: event_source, data_type: bigint, description: '{{ doc("event_source") }}'}
