models:
  - name: reduction_bid_payments
    description: |-
      Bids to reduce demand under the 2001 text. One row for each reduction, hour and charge, and where a
      cost is shared, for each customer and zone too.
    config: {meta: {needs: [demand_reduction], switch: pays_reduction_bids}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, hour_beginning, charge_code, customer_id, benefiting_zone]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: branch, data_type: varchar, description: '{{ doc("branch") }}'}
      - {name: quantity_mw, data_type: 'decimal(18,6)', description: '{{ doc("quantity_mw") }}'}
      - {name: price_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("price_usd_per_mwh") }}'}
      - {name: exact_amount, data_type: 'decimal(19,2)', description: '{{ doc("exact_amount") }}'}
      - {name: exact_losses, data_type: 'decimal(18,2)', description: '{{ doc("exact_losses") }}'}
      - {name: exact_congestion, data_type: 'decimal(18,2)', description: '{{ doc("exact_congestion") }}'}
      - {name: das_mw, data_type: 'decimal(14,4)', description: '{{ doc("das_mw") }}'}
      - {name: verified_mw, data_type: 'decimal(18,6)', description: '{{ doc("verified_mw") }}'}
      - {name: local_generation_mw, data_type: 'decimal(14,4)', description: '{{ doc("local_generation_mw") }}'}
      - {name: da_lbmp_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("da_lbmp_usd_per_mwh") }}'}
      - {name: bid_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("bid_usd_per_mwh") }}'}
      - {name: initiation_usd, data_type: 'decimal(18,6)', description: '{{ doc("initiation_usd") }}'}
      - {name: scheduled_day_mwh, data_type: 'decimal(18,4)', description: '{{ doc("scheduled_day_mwh") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: day_ahead_source, data_type: bigint, description: '{{ doc("day_ahead_source") }}'}
      - {name: bid_source, data_type: bigint, description: '{{ doc("bid_source") }}'}
      - {name: meter_source, data_type: bigint, description: '{{ doc("meter_source") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
      - {name: local_generation_source, data_type: bigint, description: '{{ doc("local_generation_source") }}'}
      - {name: da_price_source, data_type: bigint, description: '{{ doc("da_price_source") }}'}
      - {name: zone_price_source, data_type: bigint, description: '{{ doc("zone_price_source") }}'}
      - {name: divisor, data_type: integer, description: '{{ doc("divisor") }}'}
      - {name: rounding_usd, data_type: 'decimal(38,11)', description: '{{ doc("rounding_usd") }}'}
      - {name: allocated_usd, data_type: 'decimal(20,2)', description: '{{ doc("allocated_usd") }}'}
      - {name: benefiting_zone, data_type: varchar, description: '{{ doc("benefiting_zone") }}'}
      - {name: benefit_share, data_type: 'decimal(18,9)', description: '{{ doc("benefit_share") }}'}
      - {name: share_source, data_type: bigint, description: '{{ doc("share_source") }}'}
