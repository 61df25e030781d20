models:
  - name: import_guarantees
    description: |-
      The guarantees of imports. One row for each import, guarantee, and scheduled hour or curtailed RTD
      interval.
    config: {meta: {needs: [day_ahead_bids], also_needs: [import]}}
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
      - {name: lbmp_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("lbmp_usd_per_mwh") }}'}
      - {name: bid_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("bid_usd_per_mwh") }}'}
      - {name: day_ahead_source, data_type: bigint, description: '{{ doc("day_ahead_source") }}'}
      - {name: da_price_source, data_type: bigint, description: '{{ doc("da_price_source") }}'}
      - {name: da_bid_source, data_type: bigint, description: '{{ doc("da_bid_source") }}'}
      - {name: rt_bid_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("rt_bid_usd_per_mwh") }}'}
      - {name: energy_profile_mw, data_type: 'decimal(18,9)', description: '{{ doc("energy_profile_mw") }}'}
      - {name: default_bid_usd_per_mwh, data_type: 'decimal(18,4)', description: '{{ doc("default_bid_usd_per_mwh") }}'}
      - {name: rt_bid_source, data_type: bigint, description: '{{ doc("rt_bid_source") }}'}
      - {name: rts_mw, data_type: 'decimal(14,4)', description: '{{ doc("rts_mw") }}'}
      - {name: schedule_source, data_type: bigint, description: '{{ doc("schedule_source") }}'}
      - {name: rt_price_source, data_type: bigint, description: '{{ doc("rt_price_source") }}'}
      - {name: event_source, data_type: bigint, description: '{{ doc("event_source") }}'}
      - {name: das_mw, data_type: 'decimal(14,4)', description: '{{ doc("das_with_bilaterals_mw") }}'}
      - {name: period_shortfall_usd, data_type: 'decimal(18,6)', description: '{{ doc("period_shortfall_usd") }}'}
      - {name: payable, data_type: integer, description: '{{ doc("payable") }}'}
      - {name: exact_amount, data_type: 'decimal(38,16)', description: '{{ doc("exact_amount") }}'}
      - {name: divisor, data_type: integer, description: '{{ doc("divisor") }}'}
      - {name: branch, data_type: varchar, description: '{{ doc("branch") }}'}
