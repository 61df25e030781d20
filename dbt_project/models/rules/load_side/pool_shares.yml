models:
  - name: pool_shares
    description: |-
      Each pool, shared out. One row for each pool, zone, period, customer and resource that shares it, and
      another for a pool's monthly cost.
    config: {meta: {needs: [iso, market_totals]}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [charge_code, pool_zone, hour_beginning, is_monthly, customer_id, resource_id]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: quantity_mw, data_type: 'decimal(31,8)', description: '{{ doc("quantity_mw") }}'}
      - {name: price_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("price_usd_per_mwh") }}'}
      - {name: exact_amount, data_type: 'decimal(38,16)', description: '{{ doc("exact_amount") }}'}
      - {name: divisor, data_type: integer, description: '{{ doc("divisor") }}'}
      - {name: branch, data_type: varchar, description: '{{ doc("branch") }}'}
      - {name: storm_branch, data_type: varchar, description: '{{ doc("storm_branch") }}'}
      - {name: pool_usd, data_type: 'decimal(18,6)', description: '{{ doc("pool_usd") }}'}
      - {name: pool_zone, data_type: varchar, description: '{{ doc("pool_zone") }}'}
      - {name: is_monthly, data_type: boolean, description: '{{ doc("is_monthly") }}'}
      - {name: withdrawn_mw_seconds, data_type: 'decimal(38,4)', description: '{{ doc("withdrawn_mw_seconds") }}'}
      - {name: own_mwh, data_type: 'decimal(18,6)', description: '{{ doc("own_mwh") }}'}
      - {name: market_mwh, data_type: 'decimal(18,6)', description: '{{ doc("market_mwh") }}'}
      - {name: rent_share, data_type: 'decimal(10,9)', description: '{{ doc("rent_share") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: totals_source, data_type: bigint, description: '{{ doc("totals_source") }}'}
      - {name: commitment_source, data_type: bigint, description: '{{ doc("commitment_source") }}'}
      - {name: volume_source, data_type: bigint, description: '{{ doc("volume_source") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
      - {name: resource_source, data_type: bigint, description: '{{ doc("resource_source") }}'}
