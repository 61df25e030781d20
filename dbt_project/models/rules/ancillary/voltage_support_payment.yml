models:
  - name: voltage_support_payment
    description: |-
      The payment for voltage support. One row for each resource, customer, `tested_mvar` and
      `rate_usd_per_mvar_year` in a month, under its last day.
    config: {meta: {needs: [voltage_support]}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, customer_id, operating_day, tested_mvar, rate_usd_per_mvar_year]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: exact_amount, data_type: 'decimal(38,2)', description: '{{ doc("exact_amount") }}'}
      - {name: divisor, data_type: integer, description: '{{ doc("divisor") }}'}
      - {name: branch, data_type: varchar, description: '{{ doc("branch") }}'}
      - {name: tested_mvar, data_type: 'decimal(18,9)', description: '{{ doc("tested_mvar") }}'}
      - {name: rate_usd_per_mvar_year, data_type: 'decimal(18,9)', description: '{{ doc("rate_usd_per_mvar_year") }}'}
      - {name: month_of_year, data_type: integer, description: '{{ doc("month_of_year") }}'}
      - {name: twelfth_usd, data_type: 'decimal(18,2)', description: '{{ doc("twelfth_usd") }}'}
      - {name: days_in_service, data_type: integer, description: '{{ doc("days_in_service") }}'}
      - {name: days_in_month, data_type: integer, description: '{{ doc("days_in_month") }}'}
      - {name: voltage_support_source, data_type: bigint, description: '{{ doc("voltage_support_source") }}'}
