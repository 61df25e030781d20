models:
  - name: ancillary_hours
    description: One row for each resource, product and hour with a day-ahead award above zero.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, product, hour_beginning]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: product, data_type: varchar, description: '{{ doc("product") }}'}
      - {name: da_mw, data_type: 'decimal(14,4)', description: '{{ doc("da_mw") }}'}
      - {name: da_price_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("da_price_usd_per_mwh") }}'}
      - {name: da_ancillary_source, data_type: bigint, description: '{{ doc("da_ancillary_source") }}'}
      - {name: da_ancillary_price_source, data_type: bigint, description: '{{ doc("da_ancillary_price_source") }}'}
