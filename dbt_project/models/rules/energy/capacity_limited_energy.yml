models:
  - name: capacity_limited_energy
    description: Energy sold above a capacity limit, bought back. One row for each resource and hour.
    config: {meta: {needs: [capacity_limits]}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, hour_beginning]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: quantity_mw, data_type: 'decimal(18,8)', description: '{{ doc("quantity_mw") }}'}
      - {name: price_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("price_usd_per_mwh") }}'}
      - {name: exact_amount, data_type: 'decimal(38,16)', description: '{{ doc("exact_amount") }}'}
      - {name: exact_losses, data_type: 'decimal(38,16)', description: '{{ doc("exact_losses") }}'}
      - {name: exact_congestion, data_type: 'decimal(38,16)', description: '{{ doc("exact_congestion") }}'}
      - {name: divisor, data_type: integer, description: '{{ doc("divisor") }}'}
      - {name: hourly_price_source, data_type: bigint, description: '{{ doc("hourly_price_source") }}'}
      - {name: branch, data_type: varchar, description: '{{ doc("branch") }}'}
      - {name: das_mw, data_type: 'decimal(15,4)', description: '{{ doc("das_with_bilaterals_mw") }}'}
      - {name: obligation_mw, data_type: 'decimal(14,4)', description: '{{ doc("obligation_mw") }}'}
      - {name: day_ahead_source, data_type: bigint, description: '{{ doc("day_ahead_source") }}'}
      - {name: bilateral_source, data_type: bigint, description: '{{ doc("bilateral_source") }}'}
      - {name: capacity_limit_source, data_type: bigint, description: '{{ doc("capacity_limit_source") }}'}
