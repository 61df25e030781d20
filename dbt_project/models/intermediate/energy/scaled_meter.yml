models:
  - name: scaled_meter
    description: One row for each resource and RTD interval of an hour with a revenue reading.
    config: {meta: {runs_on: true}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, interval_end]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
      - {name: is_ambiguous, data_type: boolean, description: '{{ doc("is_ambiguous") }}'}
      - {name: scaled_injection_mw, data_type: 'decimal(14,4)', description: '{{ doc("scaled_injection_mw") }}'}
      - {name: scaled_withdrawal_mw, data_type: 'decimal(14,4)', description: '{{ doc("scaled_withdrawal_mw") }}'}
      - {name: scaled_reduction_mw, data_type: 'decimal(14,4)', description: '{{ doc("scaled_reduction_mw") }}'}
