models:
  - name: stg_day_ahead_prices
    description: One row for each PTID and hour, with congestion in the tariff's sign.
    data_tests:
      - one_row_for_each: {arguments: {columns: [ptid, hour_beginning]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: ptid, data_type: integer, description: '{{ doc("ptid") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: da_lbmp_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("da_lbmp_usd_per_mwh") }}'}
      - {name: da_losses_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("da_losses_usd_per_mwh") }}'}
      - {name: da_price_source, data_type: bigint, description: '{{ doc("da_price_source") }}'}
      - {name: da_congestion_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("da_congestion_usd_per_mwh") }}'}
