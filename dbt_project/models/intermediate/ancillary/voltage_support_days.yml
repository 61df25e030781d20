models:
  - name: voltage_support_days
    description: |-
      One row for each supplier of voltage support and day, with the revenue that its guarantees net (MST
      4.6.6.1 and 4.6.6.3). Assumption: that is the day's even share of the month's twelfth.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, operating_day]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: voltage_support_usd, data_type: 'decimal(18,6)', description: '{{ doc("voltage_support_usd") }}'}
      - {name: voltage_support_source, data_type: bigint, description: '{{ doc("voltage_support_source") }}'}
