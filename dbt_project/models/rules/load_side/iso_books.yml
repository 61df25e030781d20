models:
  - name: iso_books
    description: |-
      The ISO's own lines in a whole market. One row for each hour, charge and what it is the other side of:
      a charge that no pool shares, or the rounding of a pool in a zone, its monthly cost apart.
    config: {meta: {needs: [iso]}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [hour_beginning, charge_code, other_side_of, pool_zone, is_monthly]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: branch, data_type: varchar, description: '{{ doc("branch") }}'}
      - {name: other_side_of, data_type: varchar, description: '{{ doc("other_side_of") }}'}
      - {name: pool_usd, data_type: 'decimal(18,6)', description: '{{ doc("pool_usd") }}'}
      - {name: exact_amount, data_type: 'decimal(23,6)', description: '{{ doc("exact_amount") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: pool_zone, data_type: varchar, description: '{{ doc("pool_zone") }}'}
      - {name: is_monthly, data_type: boolean, description: '{{ doc("is_monthly") }}'}
      - {name: exact_shares_usd, data_type: 'decimal(18,2)', description: '{{ doc("exact_shares_usd") }}'}
      - {name: rounded_shares_usd, data_type: 'decimal(18,2)', description: '{{ doc("rounded_shares_usd") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: resource_source, data_type: bigint, description: '{{ doc("resource_source") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: divisor, data_type: integer, description: '{{ doc("divisor") }}'}
