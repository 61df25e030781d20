models:
  - name: contract_hours
    description: |-
      Volumes and index prices, summed over intervals. One row for each row of contracts and hour that it
      covers.
    config:
      materialized: by_day
    data_tests:
      - one_row_for_each: {arguments: {columns: [contract_source, hour_beginning]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: counterparty, data_type: varchar, description: '{{ doc("counterparty") }}'}
      - {name: contract_type, data_type: varchar, description: '{{ doc("contract_type") }}'}
      - {name: side, data_type: varchar, description: '{{ doc("side") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: metered_id, data_type: varchar, description: '{{ doc("metered_id") }}'}
      - {name: kind, data_type: varchar, description: '{{ doc("kind") }}'}
      - {name: strike_usd_per_mwh, data_type: 'decimal(18,9)', description: '{{ doc("strike_usd_per_mwh") }}'}
      - {name: share, data_type: 'decimal(19,9)', description: '{{ doc("share") }}'}
      - {name: signed_size, data_type: 'decimal(29,9)', description: '{{ doc("signed_size") }}'}
      - {name: covered_hours, data_type: varchar, description: '{{ doc("covered_hours") }}'}
      - {name: index_market, data_type: varchar, description: '{{ doc("index_market") }}'}
      - {name: floor_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("floor_usd_per_mwh") }}'}
      - {name: ptid, data_type: integer, description: '{{ doc("ptid") }}'}
      - {name: contract_source, data_type: bigint, description: '{{ doc("contract_source") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: volume_seconds, data_type: 'decimal(38,4)', description: '{{ doc("volume_seconds") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: meter_source, data_type: bigint, description: '{{ doc("meter_source") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
      - {name: index_price_source, data_type: bigint, description: '{{ doc("index_price_source") }}'}
      - {name: index_product, data_type: 'decimal(38,8)', description: '{{ doc("index_product") }}'}
      - {name: is_too_large, data_type: boolean, description: '{{ doc("is_too_large") }}'}
