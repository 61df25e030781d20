models:
  - name: storm_watch
    description: The cost of Storm Watch. One row for each resource, constraint and span, under the month's last day.
    config: {meta: {needs: [storm_watch_shares]}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, constraint_id, interval_end]}}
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
      - {name: price_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("price_usd_per_mwh") }}'}
      - {name: exact_amount, data_type: 'decimal(38,16)', description: '{{ doc("exact_amount") }}'}
      - {name: divisor, data_type: integer, description: '{{ doc("divisor") }}'}
      - {name: branch, data_type: varchar, description: '{{ doc("branch") }}'}
      - {name: constraint_id, data_type: varchar, description: '{{ doc("constraint_id") }}'}
      - {name: zone_share, data_type: 'decimal(9,8)', description: '{{ doc("zone_share") }}'}
      - {name: day_ahead_flow_mw, data_type: 'decimal(14,4)', description: '{{ doc("day_ahead_flow_mw") }}'}
      - {name: real_time_flow_mw, data_type: 'decimal(14,4)', description: '{{ doc("real_time_flow_mw") }}'}
      - {name: constraint_source, data_type: bigint, description: '{{ doc("constraint_source") }}'}
      - {name: share_source, data_type: bigint, description: '{{ doc("share_source") }}'}
