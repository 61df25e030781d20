models:
  - name: pool_totals
    description: |-
      One row for each pool, zone and period: its cost, and the MWh that share it. A whole market's come
      from its own lines and meters, and a participant's from the ISO's statement. A pool's monthly cost has
      a row of its own.
    data_tests:
      - one_row_for_each: {arguments: {columns: [pool, pool_zone, period_start, is_monthly]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: pool, data_type: varchar, description: '{{ doc("pool") }}'}
      - {name: pool_zone, data_type: varchar, description: '{{ doc("pool_zone") }}'}
      - {name: period_start, data_type: timestamptz, description: '{{ doc("period_start") }}'}
      - {name: period_end, data_type: timestamptz, description: '{{ doc("period_end") }}'}
      - {name: is_monthly, data_type: boolean, description: '{{ doc("is_monthly") }}'}
      - {name: pool_usd, data_type: 'decimal(18,6)', description: '{{ doc("pool_usd") }}'}
      - {name: inbox_mw_seconds, data_type: 'decimal(38,4)', description: '{{ doc("inbox_mw_seconds") }}'}
      - {name: inbox_mwh, data_type: 'decimal(18,6)', description: '{{ doc("inbox_mwh") }}'}
      - {name: market_mwh, data_type: 'decimal(18,6)', description: '{{ doc("market_mwh") }}'}
      - {name: is_whole_market, data_type: boolean, description: '{{ doc("is_whole_market") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: totals_source, data_type: bigint, description: '{{ doc("totals_source") }}'}
