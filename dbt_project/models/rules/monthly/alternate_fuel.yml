models:
  - name: alternate_fuel
    description: |-
      The costs of burning alternate fuel. One row for each unit, charge and customer: in each hour of a
      burn, and in each month in which it held an agreement.
    config: {meta: {needs: [alternate_fuel_burns, alternate_fuel_agreements]}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, charge_code, interval_end, customer_id]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: fuel_mmbtu, data_type: 'decimal(18,6)', description: '{{ doc("fuel_mmbtu") }}'}
      - {name: fuel_usd_per_mmbtu, data_type: 'decimal(18,9)', description: '{{ doc("fuel_usd_per_mmbtu") }}'}
      - {name: gas_usd_per_mmbtu, data_type: 'decimal(18,9)', description: '{{ doc("gas_usd_per_mmbtu") }}'}
      - {name: agreed_usd_per_mmbtu, data_type: 'decimal(19,9)', description: '{{ doc("agreed_usd_per_mmbtu") }}'}
      - {name: fuel_source, data_type: bigint, description: '{{ doc("fuel_source") }}'}
      - {name: branch, data_type: varchar, description: '{{ doc("branch") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: recovered_mmbtu, data_type: 'decimal(18,6)', description: '{{ doc("recovered_mmbtu") }}'}
      - {name: exact_amount, data_type: 'decimal(38,9)', description: '{{ doc("exact_amount") }}'}
      - {name: divisor, data_type: integer, description: '{{ doc("divisor") }}'}
      - {name: days_held, data_type: integer, description: '{{ doc("days_held") }}'}
      - {name: agreement_rate_usd, data_type: 'decimal(18,9)', description: '{{ doc("agreement_rate_usd") }}'}
      - {name: days_in_month, data_type: integer, description: '{{ doc("days_in_month") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
