models:
  - name: rated_volumes
    description: One row for each rated charge, resource and hour, on days that have a rate for that charge anywhere.
    data_tests:
      - one_row_for_each: {arguments: {columns: [charge_code, resource_id, hour_beginning]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: volume_source, data_type: bigint, description: '{{ doc("volume_source") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
      - {name: rated_mw_seconds, data_type: 'decimal(38,4)', description: '{{ doc("rated_mw_seconds") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: kind, data_type: varchar, description: '{{ doc("kind") }}'}
      - {name: zone, data_type: varchar, description: '{{ doc("zone") }}'}
      - {name: resource_source, data_type: bigint, description: '{{ doc("resource_source") }}'}
      - {name: has_zonal_rates, data_type: boolean, description: '{{ doc("has_zonal_rates") }}'}
      - {name: is_zonal_rate, data_type: boolean, description: '{{ doc("is_zonal_rate") }}'}
      - {name: rate_usd_per_mwh, data_type: 'decimal(18,9)', description: '{{ doc("rate_usd_per_mwh") }}'}
      - {name: rate_source, data_type: bigint, description: '{{ doc("rate_source") }}'}
