models:
  - name: stg_real_time_prices
    description: One row for each PTID and RTD interval, with congestion in the tariff's sign.
    data_tests:
      - one_row_for_each: {arguments: {columns: [ptid, interval_end]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: ptid, data_type: integer, description: '{{ doc("ptid") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: rt_lbmp_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("rt_lbmp_usd_per_mwh") }}'}
      - {name: rt_losses_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("rt_losses_usd_per_mwh") }}'}
      - {name: rt_price_source, data_type: bigint, description: '{{ doc("rt_price_source") }}'}
      - {name: rt_congestion_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("rt_congestion_usd_per_mwh") }}'}
