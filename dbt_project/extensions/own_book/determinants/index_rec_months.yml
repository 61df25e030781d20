models:
  - name: index_rec_months
    description: |-
      An index REC's MWh and reference prices, under the month's last day. One row for each contract,
      resource and span of one strike.
    config:
      materialized: by_day
    data_tests:
      - one_row_for_each: {arguments: {columns: [charge_code, resource_id, interval_end]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: counterparty, data_type: varchar, description: '{{ doc("counterparty") }}'}
      - {name: strike_usd_per_mwh, data_type: 'decimal(18,9)', description: '{{ doc("strike_usd_per_mwh") }}'}
      - {name: share, data_type: 'decimal(19,9)', description: '{{ doc("share") }}'}
      - {name: signed_size, data_type: 'decimal(29,9)', description: '{{ doc("signed_size") }}'}
      - {name: ptid, data_type: integer, description: '{{ doc("ptid") }}'}
      - {name: contract_source, data_type: bigint, description: '{{ doc("contract_source") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: volume_seconds, data_type: 'decimal(38,4)', description: '{{ doc("volume_seconds") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: meter_source, data_type: bigint, description: '{{ doc("meter_source") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: month_hours, data_type: integer, description: '{{ doc("month_hours") }}'}
      - {name: summed_usd_per_mwh, data_type: 'decimal(38,4)', description: '{{ doc("summed_usd_per_mwh") }}'}
      - {name: capacity_usd_per_mwh, data_type: 'decimal(18,9)', description: '{{ doc("capacity_usd_per_mwh") }}'}
      - {name: da_price_source, data_type: bigint, description: '{{ doc("da_price_source") }}'}
      - {name: reference_source, data_type: bigint, description: '{{ doc("reference_source") }}'}
      - {name: is_too_large, data_type: boolean, description: '{{ doc("is_too_large") }}'}
