models:
  - name: stg_meter
    description: One row for each resource and RTD interval that the meter file touches.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, interval_end]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: meter_source, data_type: bigint, description: '{{ doc("meter_source") }}'}
      - {name: meter_mw, data_type: 'decimal(14,4)', description: '{{ doc("meter_mw") }}'}
      - {name: meter_withdrawal_mw, data_type: 'decimal(14,4)', description: '{{ doc("meter_withdrawal_mw") }}'}
      - {name: meter_reduction_mw, data_type: 'decimal(14,4)', description: '{{ doc("meter_reduction_mw") }}'}
