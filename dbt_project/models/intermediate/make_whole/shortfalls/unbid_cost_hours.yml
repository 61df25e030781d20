models:
  - name: unbid_cost_hours
    description: |-
      One row for each supplier and hour of `unbid_costs`, with whether MST 4.1.8 lets the real-time
      guarantee cover it.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, hour_beginning]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: first_hour, data_type: timestamptz, description: '{{ doc("first_hour") }}'}
      - {name: unbid_source, data_type: bigint, description: '{{ doc("unbid_source") }}'}
      - {name: unbid_usd, data_type: 'decimal(18,6)', description: '{{ doc("unbid_usd") }}'}
      - {name: exclusion, data_type: varchar, description: '{{ doc("exclusion") }}'}
      - {name: paid_branch, data_type: varchar, description: '{{ doc("paid_branch") }}'}
