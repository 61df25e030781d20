models:
  - name: real_time_bpcg
    description: |-
      The real-time Bid Production Cost Guarantee. One row for each supplier and scheduled RTD interval, and
      for each start, unbid cost and offset. Rows that end together are told apart only by their branch,
      `starts_source` and `unbid_source`.
    config: {meta: {needs: [real_time_bids]}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, interval_end, branch, starts_source, unbid_source]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: energy_bid_usd_per_hour, data_type: 'decimal(29,12)', description: '{{ doc("energy_bid_usd_per_hour") }}'}
      - {name: min_gen_usd_per_hour, data_type: 'decimal(19,6)', description: '{{ doc("min_gen_usd_per_hour") }}'}
      - {name: buyback_loss_usd_per_hour, data_type: 'decimal(31,12)', description: '{{ doc("buyback_loss_usd_per_hour") }}'}
      - {name: net_ancillary_usd_per_hour, data_type: 'decimal(28,12)', description: '{{ doc("net_ancillary_usd_per_hour") }}'}
      - {name: net_movement_usd, data_type: 'decimal(28,12)', description: '{{ doc("net_movement_usd") }}'}
      - {name: extra_mw, data_type: 'decimal(18,6)', description: '{{ doc("extra_mw") }}'}
      - {name: lbmp_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("lbmp_usd_per_mwh") }}'}
      - {name: guaranteed_mw, data_type: 'decimal(18,6)', description: '{{ doc("guaranteed_mw") }}'}
      - {name: economic_mw, data_type: 'decimal(18,6)', description: '{{ doc("economic_mw") }}'}
      - {name: das_mw, data_type: 'decimal(14,4)', description: '{{ doc("das_with_bilaterals_mw") }}'}
      - {name: rts_mw, data_type: 'decimal(14,4)', description: '{{ doc("rts_mw") }}'}
      - {name: actual_mw, data_type: 'decimal(14,4)', description: '{{ doc("actual_mw") }}'}
      - {name: counted_mw, data_type: 'decimal(18,6)', description: '{{ doc("counted_mw") }}'}
      - {name: ineligible_mw, data_type: 'decimal(14,4)', description: '{{ doc("ineligible_mw") }}'}
      - {name: commitment, data_type: varchar, description: '{{ doc("commitment") }}'}
      - {name: events, data_type: varchar, description: '{{ doc("events") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: rt_price_source, data_type: bigint, description: '{{ doc("rt_price_source") }}'}
      - {name: day_ahead_source, data_type: bigint, description: '{{ doc("day_ahead_source") }}'}
      - {name: schedule_source, data_type: bigint, description: '{{ doc("schedule_source") }}'}
      - {name: meter_source, data_type: bigint, description: '{{ doc("meter_source") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
      - {name: event_source, data_type: bigint, description: '{{ doc("event_source") }}'}
      - {name: threshold_source, data_type: bigint, description: '{{ doc("threshold_source") }}'}
      - {name: rt_bid_source, data_type: bigint, description: '{{ doc("rt_bid_source") }}'}
      - {name: commitment_source, data_type: bigint, description: '{{ doc("commitment_source") }}'}
      - {name: rt_ancillary_source, data_type: bigint, description: '{{ doc("rt_ancillary_source") }}'}
      - {name: rt_ancillary_price_source, data_type: bigint, description: '{{ doc("rt_ancillary_price_source") }}'}
      - {name: performance_source, data_type: bigint, description: '{{ doc("performance_source") }}'}
      - {name: extra_starts, data_type: integer, description: '{{ doc("extra_starts") }}'}
      - {name: start_up_usd, data_type: 'decimal(18,6)', description: '{{ doc("start_up_usd") }}'}
      - {name: starts_source, data_type: bigint, description: '{{ doc("starts_source") }}'}
      - {name: unbid_source, data_type: bigint, description: '{{ doc("unbid_source") }}'}
      - {name: unbid_usd, data_type: 'decimal(18,6)', description: '{{ doc("unbid_usd") }}'}
      - {name: day_ahead_shortfall_usd, data_type: 'decimal(18,6)', description: '{{ doc("day_ahead_shortfall_usd") }}'}
      - {name: voltage_support_source, data_type: bigint, description: '{{ doc("voltage_support_source") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: period_shortfall_usd, data_type: 'decimal(18,6)', description: '{{ doc("period_shortfall_usd") }}'}
      - {name: payable, data_type: integer, description: '{{ doc("payable") }}'}
      - {name: exact_amount, data_type: 'decimal(38,16)', description: '{{ doc("exact_amount") }}'}
      - {name: divisor, data_type: integer, description: '{{ doc("divisor") }}'}
      - {name: branch, data_type: varchar, description: '{{ doc("branch") }}'}
