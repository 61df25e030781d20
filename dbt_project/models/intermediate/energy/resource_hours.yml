models:
  - name: resource_hours
    description: |-
      One row for each resource and hour that is settled, with its day-ahead schedule and price. Suppliers,
      loads and controllable lines have every hour; other kinds only those in which they are scheduled or
      called. `das_mw` is what settles at the day-ahead price, and `balanced_mw` what real time balances
      against.
    config: {meta: {runs_on: true}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, hour_beginning]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: kind, data_type: varchar, description: '{{ doc("kind") }}'}
      - {name: registered_kind, data_type: varchar, description: '{{ doc("registered_kind") }}'}
      - {name: is_aggregation, data_type: boolean, description: '{{ doc("is_aggregation") }}'}
      - {name: members_source, data_type: bigint, description: '{{ doc("members_source") }}'}
      - {name: ptid, data_type: integer, description: '{{ doc("ptid") }}'}
      - {name: zone, data_type: varchar, description: '{{ doc("zone") }}'}
      - {name: zone_ptid, data_type: integer, description: '{{ doc("zone_ptid") }}'}
      - {name: uol_mw, data_type: 'decimal(12,4)', description: '{{ doc("uol_mw") }}'}
      - {name: lol_mw, data_type: 'decimal(12,4)', description: '{{ doc("lol_mw") }}'}
      - {name: exemption, data_type: varchar, description: '{{ doc("exemption") }}'}
      - {name: source_ptid, data_type: integer, description: '{{ doc("source_ptid") }}'}
      - {name: rent_share, data_type: 'decimal(18,9)', description: '{{ doc("rent_share") }}'}
      - {name: resource_source, data_type: bigint, description: '{{ doc("resource_source") }}'}
      - {name: lse_id, data_type: varchar, description: '{{ doc("lse_id") }}'}
      - {name: is_priced_at_zone, data_type: boolean, description: '{{ doc("is_priced_at_zone") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: day_ahead_source, data_type: bigint, description: '{{ doc("day_ahead_source") }}'}
      - {name: day_ahead_bilateral_mw, data_type: 'decimal(14,4)', description: '{{ doc("day_ahead_bilateral_mw") }}'}
      - {name: real_time_bilateral_mw, data_type: 'decimal(14,4)', description: '{{ doc("real_time_bilateral_mw") }}'}
      - {name: bilateral_source, data_type: bigint, description: '{{ doc("bilateral_source") }}'}
      - {name: obligation_mw, data_type: 'decimal(14,4)', description: '{{ doc("obligation_mw") }}'}
      - {name: capacity_limit_source, data_type: bigint, description: '{{ doc("capacity_limit_source") }}'}
      - {name: request, data_type: varchar, description: '{{ doc("request") }}'}
      - {name: request_source, data_type: bigint, description: '{{ doc("request_source") }}'}
      - {name: das_mw, data_type: 'decimal(14,4)', description: '{{ doc("das_mw") }}'}
      - {name: balanced_mw, data_type: 'decimal(14,4)', description: '{{ doc("balanced_mw") }}'}
      - {name: settles_in_real_time, data_type: boolean, description: '{{ doc("settles_in_real_time") }}'}
      - {name: da_lbmp_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("da_lbmp_usd_per_mwh") }}'}
      - {name: da_losses_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("da_losses_usd_per_mwh") }}'}
      - {name: da_price_source, data_type: bigint, description: '{{ doc("da_price_source") }}'}
      - {name: da_congestion_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("da_congestion_usd_per_mwh") }}'}
