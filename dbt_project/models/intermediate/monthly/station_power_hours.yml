models:
  - name: station_power_hours
    description: One row for each generator and hour of a month that is netted, under the month's last day.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, interval_start]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: lse_id, data_type: varchar, description: '{{ doc("lse_id") }}'}
      - {name: net_mw_seconds, data_type: 'decimal(38,4)', description: '{{ doc("net_mw_seconds") }}'}
      - {name: lbmp_seconds, data_type: 'decimal(38,4)', description: '{{ doc("lbmp_seconds") }}'}
      - {name: losses_seconds, data_type: 'decimal(38,4)', description: '{{ doc("losses_seconds") }}'}
      - {name: congestion_seconds, data_type: 'decimal(38,4)', description: '{{ doc("congestion_seconds") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: meter_source, data_type: bigint, description: '{{ doc("meter_source") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
      - {name: hourly_price_source, data_type: bigint, description: '{{ doc("hourly_price_source") }}'}
