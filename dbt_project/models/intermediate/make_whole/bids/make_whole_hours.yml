models:
  - name: make_whole_hours
    description: |-
      One row for each hour of each resource that has any bid that day, with both bids, its day-ahead
      schedule counting bilaterals, its starts, and its day-ahead ancillary revenue net of bids.
    config: {meta: {runs_on: true}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, hour_beginning]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: first_hour, data_type: timestamptz, description: '{{ doc("first_hour") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: kind, data_type: varchar, description: '{{ doc("kind") }}'}
      - {name: is_aggregation, data_type: boolean, description: '{{ doc("is_aggregation") }}'}
      - {name: bids_day_ahead, data_type: boolean, description: '{{ doc("bids_day_ahead") }}'}
      - {name: bids_real_time, data_type: boolean, description: '{{ doc("bids_real_time") }}'}
      - {name: da_bid, data_type: struct, description: '{{ doc("da_bid") }}'}
      - {name: rt_bid, data_type: struct, description: '{{ doc("rt_bid") }}'}
      - {name: rt_bid_mode, data_type: varchar, description: '{{ doc("rt_bid_mode") }}'}
      - {name: da_lbmp_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("da_lbmp_usd_per_mwh") }}'}
      - {name: stated_commitment, data_type: varchar, description: '{{ doc("stated_commitment") }}'}
      - {name: unbid_product, data_type: varchar, description: '{{ doc("unbid_product") }}'}
      - {name: das_with_bilaterals_mw, data_type: 'decimal(14,4)', description: '{{ doc("das_with_bilaterals_mw") }}'}
      - {name: has_award, data_type: boolean, description: '{{ doc("has_award") }}'}
      - {name: awarded_mw, data_type: 'decimal(14,4)', description: '{{ doc("awarded_mw") }}'}
      - {name: da_net_ancillary_usd, data_type: 'decimal(28,12)', description: '{{ doc("da_net_ancillary_usd") }}'}
      - {name: day_ahead_starts, data_type: integer, description: '{{ doc("day_ahead_starts") }}'}
      - {name: real_time_starts, data_type: integer, description: '{{ doc("real_time_starts") }}'}
      - {name: da_bid_source, data_type: bigint, description: '{{ doc("da_bid_source") }}'}
      - {name: rt_bid_source, data_type: bigint, description: '{{ doc("rt_bid_source") }}'}
      - {name: starts_source, data_type: bigint, description: '{{ doc("starts_source") }}'}
      - {name: day_ahead_source, data_type: bigint, description: '{{ doc("day_ahead_source") }}'}
      - {name: da_price_source, data_type: bigint, description: '{{ doc("da_price_source") }}'}
      - {name: commitment_source, data_type: bigint, description: '{{ doc("commitment_source") }}'}
      - {name: da_ancillary_source, data_type: bigint, description: '{{ doc("da_ancillary_source") }}'}
      - {name: da_ancillary_price_source, data_type: bigint, description: '{{ doc("da_ancillary_price_source") }}'}
