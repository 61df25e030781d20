models:
  - name: demand_side_bpcg
    description: |-
      The guarantees of demand-side resources. One row for each resource, guarantee and scheduled hour or
      RTD interval.
    config: {meta: {needs: [day_ahead_bids, real_time_bids], also_needs: [load, demand_reduction, special_case]}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, charge_code, interval_end]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: das_mw, data_type: 'decimal(14,4)', description: '{{ doc("das_with_bilaterals_mw") }}'}
      - {name: reduced_mw_seconds, data_type: 'decimal(18,4)', description: '{{ doc("reduced_mw_seconds") }}'}
      - {name: lbmp_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("lbmp_usd_per_mwh") }}'}
      - {name: bid_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("bid_usd_per_mwh") }}'}
      - {name: initiation_share_usd, data_type: 'decimal(18,6)', description: '{{ doc("initiation_share_usd") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: day_ahead_source, data_type: bigint, description: '{{ doc("day_ahead_source") }}'}
      - {name: da_price_source, data_type: bigint, description: '{{ doc("da_price_source") }}'}
      - {name: da_bid_source, data_type: bigint, description: '{{ doc("da_bid_source") }}'}
      - {name: meter_source, data_type: bigint, description: '{{ doc("meter_source") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
      - {name: lbmp_seconds, data_type: 'decimal(18,4)', description: '{{ doc("lbmp_seconds") }}'}
      - {name: hourly_price_source, data_type: bigint, description: '{{ doc("hourly_price_source") }}'}
      - {name: rt_bid_source, data_type: bigint, description: '{{ doc("rt_bid_source") }}'}
      - {name: event_source, data_type: bigint, description: '{{ doc("event_source") }}'}
      - {name: net_ancillary_usd, data_type: 'decimal(28,12)', description: '{{ doc("net_ancillary_usd") }}'}
      - {name: da_ancillary_source, data_type: bigint, description: '{{ doc("da_ancillary_source") }}'}
      - {name: da_ancillary_price_source, data_type: bigint, description: '{{ doc("da_ancillary_price_source") }}'}
      - {name: net_ancillary_usd_per_hour, data_type: 'decimal(28,12)', description: '{{ doc("net_ancillary_usd_per_hour") }}'}
      - {name: net_movement_usd, data_type: 'decimal(28,12)', description: '{{ doc("net_movement_usd") }}'}
      - {name: rt_ancillary_source, data_type: bigint, description: '{{ doc("rt_ancillary_source") }}'}
      - {name: rt_ancillary_price_source, data_type: bigint, description: '{{ doc("rt_ancillary_price_source") }}'}
      - {name: performance_source, data_type: bigint, description: '{{ doc("performance_source") }}'}
      - {name: divisor, data_type: integer, description: '{{ doc("divisor") }}'}
      - {name: period_shortfall_usd, data_type: 'decimal(18,6)', description: '{{ doc("period_shortfall_usd") }}'}
      - {name: payable, data_type: integer, description: '{{ doc("payable") }}'}
      - {name: exact_amount, data_type: 'decimal(38,16)', description: '{{ doc("exact_amount") }}'}
      - {name: branch, data_type: varchar, description: '{{ doc("branch") }}'}
