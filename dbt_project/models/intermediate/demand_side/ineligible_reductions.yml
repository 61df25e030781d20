models:
  - name: ineligible_reductions
    description: |-
      One row for each DER Aggregation and RTD interval with MW that earn no make-whole payment (MST
      4.5.7.2). They go by the price and the dispatch as well as the meter, so that failing to reduce gains
      nothing.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, interval_end]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: threshold_source, data_type: bigint, description: '{{ doc("threshold_source") }}'}
      - {name: unpaid_mw, data_type: 'decimal(14,4)', description: '{{ doc("unpaid_mw") }}'}
