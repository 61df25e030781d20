models:
  - name: pool_withdrawals
    description: |-
      One row for each pool, zone, period, customer and resource that would share it, and another for a
      pool's monthly cost, on the last day of a month that is settled whole.
    data_tests:
      - one_row_for_each: {arguments: {columns: [pool, pool_zone, period_start, is_monthly, customer_id, resource_id]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: pool, data_type: varchar, description: '{{ doc("pool") }}'}
      - {name: pool_zone, data_type: varchar, description: '{{ doc("pool_zone") }}'}
      - {name: period_start, data_type: timestamptz, description: '{{ doc("period_start") }}'}
      - {name: is_monthly, data_type: boolean, description: '{{ doc("is_monthly") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: withdrawn_mw_seconds, data_type: 'decimal(38,4)', description: '{{ doc("withdrawn_mw_seconds") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: volume_source, data_type: bigint, description: '{{ doc("volume_source") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
