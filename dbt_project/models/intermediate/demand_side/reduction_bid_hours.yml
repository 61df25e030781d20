models:
  - name: reduction_bid_hours
    description: |-
      One row for each demand reduction and scheduled hour under the 2001 scheme, with its bid, its zone's
      prices, and its payment, forfeit, waiver and cost above the price, in cents.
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
      - {name: lse_id, data_type: varchar, description: '{{ doc("lse_id") }}'}
      - {name: zone, data_type: varchar, description: '{{ doc("zone") }}'}
      - {name: ptid, data_type: integer, description: '{{ doc("ptid") }}'}
      - {name: das_mw, data_type: 'decimal(14,4)', description: '{{ doc("das_mw") }}'}
      - {name: verified_mw_seconds, data_type: 'decimal(18,4)', description: '{{ doc("verified_mw_seconds") }}'}
      - {name: lbmp_seconds, data_type: 'decimal(18,4)', description: '{{ doc("lbmp_seconds") }}'}
      - {name: losses_seconds, data_type: 'decimal(18,4)', description: '{{ doc("losses_seconds") }}'}
      - {name: congestion_seconds, data_type: 'decimal(18,4)', description: '{{ doc("congestion_seconds") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: day_ahead_source, data_type: bigint, description: '{{ doc("day_ahead_source") }}'}
      - {name: meter_source, data_type: bigint, description: '{{ doc("meter_source") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
      - {name: resource_source, data_type: bigint, description: '{{ doc("resource_source") }}'}
      - {name: zone_price_source, data_type: bigint, description: '{{ doc("zone_price_source") }}'}
      - {name: has_waiver, data_type: boolean, description: '{{ doc("has_waiver") }}'}
      - {name: da_lbmp_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("da_lbmp_usd_per_mwh") }}'}
      - {name: da_losses_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("da_losses_usd_per_mwh") }}'}
      - {name: da_price_source, data_type: bigint, description: '{{ doc("da_price_source") }}'}
      - {name: da_congestion_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("da_congestion_usd_per_mwh") }}'}
      - {name: bid_source, data_type: bigint, description: '{{ doc("bid_source") }}'}
      - {name: local_generation_source, data_type: bigint, description: '{{ doc("local_generation_source") }}'}
      - {name: bid_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("bid_usd_per_mwh") }}'}
      - {name: local_generation_mw, data_type: 'decimal(14,4)', description: '{{ doc("local_generation_mw") }}'}
      - {name: initiation_usd, data_type: 'decimal(18,6)', description: '{{ doc("initiation_usd") }}'}
      - {name: scheduled_day_mwh, data_type: 'decimal(18,4)', description: '{{ doc("scheduled_day_mwh") }}'}
      - {name: scheduled_mw_seconds, data_type: 'decimal(38,4)', description: '{{ doc("scheduled_mw_seconds") }}'}
      - {name: delivered_mw_seconds, data_type: 'decimal(38,4)', description: '{{ doc("delivered_mw_seconds") }}'}
      - {name: short_mw_seconds, data_type: 'decimal(38,4)', description: '{{ doc("short_mw_seconds") }}'}
      - {name: curtailed_mw_seconds, data_type: 'decimal(19,4)', description: '{{ doc("curtailed_mw_seconds") }}'}
      - {name: waived_mw_seconds, data_type: 'decimal(38,4)', description: '{{ doc("waived_mw_seconds") }}'}
      - {name: day_at_bid_usd, data_type: 'decimal(38,10)', description: '{{ doc("day_at_bid_usd") }}'}
      - {name: day_at_price_usd, data_type: 'decimal(38,10)', description: '{{ doc("day_at_price_usd") }}'}
      - {name: day_paid_usd, data_type: 'decimal(38,10)', description: '{{ doc("day_paid_usd") }}'}
      - {name: is_paid_its_bid, data_type: boolean, description: '{{ doc("is_paid_its_bid") }}'}
      - {name: paid_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("paid_usd_per_mwh") }}'}
      - {name: payment_usd, data_type: 'decimal(18,2)', description: '{{ doc("payment_usd") }}'}
      - {name: forfeit_usd, data_type: 'decimal(18,2)', description: '{{ doc("forfeit_usd") }}'}
      - {name: excess_usd, data_type: 'decimal(20,2)', description: '{{ doc("excess_usd") }}'}
      - {name: waiver_usd, data_type: 'decimal(18,2)', description: '{{ doc("waiver_usd") }}'}
