models:
  - name: storm_leftovers
    description: |-
      One row for each month of a whole market with a Storm Watch: what the ISO's account bore in the
      storms' hours, and what Zone J's rounded shares give back.
    data_tests:
      - one_row_for_each: {arguments: {columns: [operating_day]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: exact_shares_usd, data_type: 'decimal(18,2)', description: '{{ doc("exact_shares_usd") }}'}
      - {name: rounded_shares_usd, data_type: 'decimal(18,2)', description: '{{ doc("rounded_shares_usd") }}'}
