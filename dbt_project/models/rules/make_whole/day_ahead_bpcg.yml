models:
  - name: day_ahead_bpcg
    description: |-
      The day-ahead Bid Production Cost Guarantee. One row for each supplier and scheduled hour, and one for
      its day's voltage support, which only its branch tells from the first hour's row.
    config: {meta: {needs: [day_ahead_bids]}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, interval_end, branch]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: das_mw, data_type: 'decimal(14,4)', description: '{{ doc("das_with_bilaterals_mw") }}'}
      - {name: ineligible_mw, data_type: 'decimal(14,4)', description: '{{ doc("ineligible_mw") }}'}
      - {name: guaranteed_mw, data_type: 'decimal(18,6)', description: '{{ doc("guaranteed_mw") }}'}
      - {name: lbmp_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("lbmp_usd_per_mwh") }}'}
      - {name: energy_bid_usd, data_type: 'decimal(29,12)', description: '{{ doc("energy_bid_usd") }}'}
      - {name: min_gen_usd, data_type: 'decimal(18,6)', description: '{{ doc("min_gen_usd") }}'}
      - {name: start_up_usd, data_type: 'decimal(18,6)', description: '{{ doc("start_up_usd") }}'}
      - {name: net_ancillary_usd, data_type: 'decimal(28,12)', description: '{{ doc("net_ancillary_usd") }}'}
      - {name: start_branch, data_type: varchar, description: '{{ doc("start_branch") }}'}
      - {name: commitment, data_type: varchar, description: '{{ doc("commitment") }}'}
      - {name: day_ahead_source, data_type: bigint, description: '{{ doc("day_ahead_source") }}'}
      - {name: da_price_source, data_type: bigint, description: '{{ doc("da_price_source") }}'}
      - {name: da_bid_source, data_type: bigint, description: '{{ doc("da_bid_source") }}'}
      - {name: starts_source, data_type: bigint, description: '{{ doc("starts_source") }}'}
      - {name: day_before_starts_source, data_type: bigint, description: '{{ doc("day_before_starts_source") }}'}
      - {name: commitment_source, data_type: bigint, description: '{{ doc("commitment_source") }}'}
      - {name: threshold_source, data_type: bigint, description: '{{ doc("threshold_source") }}'}
      - {name: da_ancillary_source, data_type: bigint, description: '{{ doc("da_ancillary_source") }}'}
      - {name: da_ancillary_price_source, data_type: bigint, description: '{{ doc("da_ancillary_price_source") }}'}
      - {name: voltage_support_source, data_type: bigint, description: '{{ doc("voltage_support_source") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: period_shortfall_usd, data_type: 'decimal(18,6)', description: '{{ doc("period_shortfall_usd") }}'}
      - {name: payable, data_type: integer, description: '{{ doc("payable") }}'}
      - {name: exact_amount, data_type: 'decimal(38,16)', description: '{{ doc("exact_amount") }}'}
      - {name: divisor, data_type: integer, description: '{{ doc("divisor") }}'}
      - {name: branch, data_type: varchar, description: '{{ doc("branch") }}'}
