models:
  - name: stated_totals
    description: |-
      One row for each charge code, zone and hour of `market_totals`, with the pool that it is of. A pool's
      monthly cost goes by the code of the charge that made it, since the pool's own code has the day's cost
      in the same hour.
    data_tests:
      - one_row_for_each: {arguments: {columns: [charge_code, zone, starts_at]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: cost_usd, data_type: 'decimal(18,9)', description: '{{ doc("cost_usd") }}'}
      - {name: withdrawals_mwh, data_type: 'decimal(18,9)', description: '{{ doc("withdrawals_mwh") }}'}
      - {name: zone, data_type: varchar, description: '{{ doc("zone") }}'}
      - {name: starts_at, data_type: timestamptz, description: '{{ doc("starts_at") }}'}
      - {name: ends_at, data_type: timestamptz, description: '{{ doc("ends_at") }}'}
      - {name: source, data_type: bigint, description: '{{ doc("source") }}'}
      - {name: pool, data_type: varchar, description: '{{ doc("pool") }}'}
      - {name: is_monthly, data_type: boolean, description: '{{ doc("is_monthly") }}'}
