models:
  - name: charged_units
    description: What each rate is charged on. One row for each row of charges, customer, resource and hour.
    config:
      materialized: by_day
    data_tests:
      - one_row_for_each: {arguments: {columns: [rate_source, customer_id, resource_id, hour_beginning]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: volume_source, data_type: bigint, description: '{{ doc("volume_source") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
      - {name: basis, data_type: varchar, description: '{{ doc("basis") }}'}
      - {name: rated_mw_seconds, data_type: 'decimal(38,4)', description: '{{ doc("rated_mw_seconds") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: book, data_type: varchar, description: '{{ doc("book") }}'}
      - {name: counterparty, data_type: varchar, description: '{{ doc("counterparty") }}'}
      - {name: description, data_type: varchar, description: '{{ doc("description") }}'}
      - {name: rate_usd, data_type: 'decimal(18,9)', description: '{{ doc("rate_usd") }}'}
      - {name: rate_source, data_type: bigint, description: '{{ doc("rate_source") }}'}
      - {name: lacks_zone, data_type: boolean, description: '{{ doc("lacks_zone") }}'}
      - {name: is_too_large, data_type: boolean, description: '{{ doc("is_too_large") }}'}
