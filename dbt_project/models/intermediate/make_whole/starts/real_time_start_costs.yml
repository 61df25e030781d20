models:
  - name: real_time_start_costs
    description: |-
      One row for each supplier, hour and branch: a start that was not scheduled day-ahead (MST 4.6.6.3), or
      one that was made the day before for today's dispatch.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, hour_beginning, paid_branch]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: first_hour, data_type: timestamptz, description: '{{ doc("first_hour") }}'}
      - {name: extra_starts, data_type: integer, description: '{{ doc("extra_starts") }}'}
      - {name: start_up_usd, data_type: 'decimal(18,6)', description: '{{ doc("start_up_usd") }}'}
      - {name: exclusion, data_type: varchar, description: '{{ doc("exclusion") }}'}
      - {name: paid_branch, data_type: varchar, description: '{{ doc("paid_branch") }}'}
      - {name: rt_bid_source, data_type: bigint, description: '{{ doc("rt_bid_source") }}'}
      - {name: starts_source, data_type: bigint, description: '{{ doc("starts_source") }}'}
