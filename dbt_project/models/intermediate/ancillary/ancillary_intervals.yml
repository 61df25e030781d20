models:
  - name: ancillary_intervals
    description: |-
      One row for each resource, product and RTD interval with an award or a real-time schedule above zero.
      What is missing stays null, for the checks to name.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, product, interval_end]}}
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
      - {name: rt_mw, data_type: 'decimal(14,4)', description: '{{ doc("rt_mw") }}'}
      - {name: da_price_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("da_price_usd_per_mwh") }}'}
      - {name: rt_price_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("rt_price_usd_per_mwh") }}'}
      - {name: movement_mw, data_type: 'decimal(14,4)', description: '{{ doc("movement_mw") }}'}
      - {name: performance_index, data_type: 'decimal(5,4)', description: '{{ doc("performance_index") }}'}
      - {name: movement_usd_per_mw, data_type: 'decimal(14,4)', description: '{{ doc("movement_usd_per_mw") }}'}
      - {name: da_ancillary_source, data_type: bigint, description: '{{ doc("da_ancillary_source") }}'}
      - {name: rt_ancillary_source, data_type: bigint, description: '{{ doc("rt_ancillary_source") }}'}
      - {name: da_ancillary_price_source, data_type: bigint, description: '{{ doc("da_ancillary_price_source") }}'}
      - {name: rt_ancillary_price_source, data_type: bigint, description: '{{ doc("rt_ancillary_price_source") }}'}
      - {name: performance_source, data_type: bigint, description: '{{ doc("performance_source") }}'}
      - {name: pickup_source, data_type: bigint, description: '{{ doc("pickup_source") }}'}
      - {name: conversion_source, data_type: bigint, description: '{{ doc("conversion_source") }}'}
