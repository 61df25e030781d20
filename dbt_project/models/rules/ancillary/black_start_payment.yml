models:
  - name: black_start_payment
    description: The payment for black start. One row for each resource and day.
    config: {meta: {needs: [black_start]}}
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
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: exact_amount, data_type: 'decimal(18,2)', description: '{{ doc("exact_amount") }}'}
      - {name: divisor, data_type: integer, description: '{{ doc("divisor") }}'}
      - {name: branch, data_type: varchar, description: '{{ doc("branch") }}'}
      - {name: annual_usd, data_type: 'decimal(18,9)', description: '{{ doc("annual_usd") }}'}
      - {name: day_of_year, data_type: integer, description: '{{ doc("day_of_year") }}'}
      - {name: days_in_year, data_type: integer, description: '{{ doc("days_in_year") }}'}
      - {name: daily_usd, data_type: 'decimal(18,2)', description: '{{ doc("daily_usd") }}'}
      - {name: black_start_source, data_type: bigint, description: '{{ doc("black_start_source") }}'}
