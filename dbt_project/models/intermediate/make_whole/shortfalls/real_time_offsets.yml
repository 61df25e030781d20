models:
  - name: real_time_offsets
    description: |-
      One row for each supplier and day with revenue that another payment may have used, so that its real-
      time guarantee does not use the same dollar.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, operating_day]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: first_hour, data_type: timestamptz, description: '{{ doc("first_hour") }}'}
      - {name: day_ahead_shortfall_usd, data_type: 'decimal(18,6)', description: '{{ doc("day_ahead_shortfall_usd") }}'}
      - {name: voltage_support_left_usd, data_type: 'decimal(19,6)', description: '{{ doc("voltage_support_left_usd") }}'}
      - {name: used_gain_usd, data_type: 'decimal(19,6)', description: '{{ doc("used_gain_usd") }}'}
      - {name: voltage_support_source, data_type: bigint, description: '{{ doc("voltage_support_source") }}'}
