models:
  - name: hourly_prices
    description: One row for each PTID and hour whose RTD prices fill it, as sums of price × seconds.
    data_tests:
      - one_row_for_each: {arguments: {columns: [ptid, hour_beginning]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: ptid, data_type: integer, description: '{{ doc("ptid") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: lbmp_seconds, data_type: 'decimal(18,4)', description: '{{ doc("lbmp_seconds") }}'}
      - {name: losses_seconds, data_type: 'decimal(18,4)', description: '{{ doc("losses_seconds") }}'}
      - {name: congestion_seconds, data_type: 'decimal(18,4)', description: '{{ doc("congestion_seconds") }}'}
      - {name: hourly_price_source, data_type: bigint, description: '{{ doc("hourly_price_source") }}'}
