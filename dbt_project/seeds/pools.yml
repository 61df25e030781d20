seeds:
  - name: pools
    description: The costs that the market's withdrawals or Transmission Owners share. One row for each pool.
    data_tests:
      - one_row_for_each: {arguments: {columns: [pool]}}
    columns:
      - {name: pool, data_type: varchar, description: '{{ doc("pool") }}'}
      - {name: period, data_type: varchar, description: '{{ doc("period") }}'}
      - {name: shared_by, data_type: varchar, description: '{{ doc("shared_by") }}'}
      - {name: is_zonal, data_type: boolean, description: '{{ doc("is_zonal") }}'}
      - {name: monthly_charge, data_type: varchar, description: '{{ doc("monthly_charge") }}'}
