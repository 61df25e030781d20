models:
  - name: pool_leftovers
    description: |-
      One row for each pool, zone and period of a whole market: what its shares come to, unrounded and
      rounded. A pool's monthly cost has a row of its own.
    data_tests:
      - one_row_for_each: {arguments: {columns: [pool, pool_zone, period_start, is_monthly]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: pool, data_type: varchar, description: '{{ doc("pool") }}'}
      - {name: pool_zone, data_type: varchar, description: '{{ doc("pool_zone") }}'}
      - {name: period_start, data_type: timestamptz, description: '{{ doc("period_start") }}'}
      - {name: is_monthly, data_type: boolean, description: '{{ doc("is_monthly") }}'}
      - {name: shares, data_type: bigint, description: '{{ doc("shares") }}'}
      - {name: shared_mw_seconds, data_type: 'decimal(38,4)', description: '{{ doc("shared_mw_seconds") }}'}
      - {name: shared_rent, data_type: 'decimal(38,9)', description: '{{ doc("shared_rent") }}'}
      - {name: rounded_shares_usd, data_type: 'decimal(18,2)', description: '{{ doc("rounded_shares_usd") }}'}
      - {name: pool_usd, data_type: 'decimal(18,6)', description: '{{ doc("pool_usd") }}'}
      - {name: market_mwh, data_type: 'decimal(18,6)', description: '{{ doc("market_mwh") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: exact_shares_usd, data_type: 'decimal(18,2)', description: '{{ doc("exact_shares_usd") }}'}
