models:
  - name: regulation_movement
    description: Regulation movement and performance. One row for each resource, charge and RTD interval.
    config: {meta: {needs: [regulation_performance]}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, charge_code, interval_end]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: exact_amount, data_type: 'decimal(38,12)', description: '{{ doc("exact_amount") }}'}
      - {name: divisor, data_type: integer, description: '{{ doc("divisor") }}'}
      - {name: branch, data_type: varchar, description: '{{ doc("branch") }}'}
      - {name: movement_mw, data_type: 'decimal(14,4)', description: '{{ doc("movement_mw") }}'}
      - {name: movement_usd_per_mw, data_type: 'decimal(14,4)', description: '{{ doc("movement_usd_per_mw") }}'}
      - {name: performance_index, data_type: 'decimal(5,4)', description: '{{ doc("performance_index") }}'}
      - {name: performance_source, data_type: bigint, description: '{{ doc("performance_source") }}'}
      - {name: rt_ancillary_price_source, data_type: bigint, description: '{{ doc("rt_ancillary_price_source") }}'}
      - {name: regulation_performance_factor, data_type: 'decimal(18,4)', description: '{{ doc("regulation_performance_factor") }}'}
      - {name: rt_mw, data_type: 'decimal(14,4)', description: '{{ doc("rt_mw") }}'}
      - {name: da_mw, data_type: 'decimal(14,4)', description: '{{ doc("da_mw") }}'}
      - {name: added_mw, data_type: 'decimal(14,4)', description: '{{ doc("added_mw") }}'}
      - {name: da_price_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("da_price_usd_per_mwh") }}'}
      - {name: rt_price_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("rt_price_usd_per_mwh") }}'}
      - {name: higher_price_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("higher_price_usd_per_mwh") }}'}
      - {name: da_ancillary_source, data_type: bigint, description: '{{ doc("da_ancillary_source") }}'}
      - {name: rt_ancillary_source, data_type: bigint, description: '{{ doc("rt_ancillary_source") }}'}
      - {name: da_ancillary_price_source, data_type: bigint, description: '{{ doc("da_ancillary_price_source") }}'}
