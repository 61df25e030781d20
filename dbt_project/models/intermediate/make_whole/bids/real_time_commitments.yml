models:
  - name: real_time_commitments
    description: One row for each supplier and RTD interval that a real-time row of `commitments` covers.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, interval_end]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: stated_in_real_time, data_type: varchar, description: '{{ doc("stated_in_real_time") }}'}
      - {name: rt_commitment_source, data_type: bigint, description: '{{ doc("rt_commitment_source") }}'}
