models:
  - name: real_time_offsets
    description: |-
      One row for each supplier and day with revenue that another payment may have used, so that its real-
      time guarantee does not use the same dollar.
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: day_ahead_shortfall_usd, data_type: 'decimal(18,6)', description: '{{ doc("day_ahead_shortfall_usd") }}'}
      - {name: voltage_support_left_usd, data_type: 'decimal(19,6)', description: '{{ doc("voltage_support_left_usd") }}'}
      - {name: exact_unassured, data_type: 'decimal(38,12)', description: '{{ doc("exact_unassured") }}'}
      - {name: voltage_support_source, data_type: bigint, description: '{{ doc("voltage_support_source") }}'}
