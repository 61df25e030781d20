models:
  - name: pool_periods
    description: 'One row for each pool and hour: the period in which that hour''s cost is shared.'
    data_tests:
      - one_row_for_each: {arguments: {columns: [pool, hour_beginning]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: pool, data_type: varchar, description: '{{ doc("pool") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: is_daily, data_type: boolean, description: '{{ doc("is_daily") }}'}
      - {name: period_start, data_type: timestamptz, description: '{{ doc("period_start") }}'}
      - {name: period_end, data_type: timestamptz, description: '{{ doc("period_end") }}'}
      - {name: sharing_kinds, data_type: 'varchar[]', description: '{{ doc("sharing_kinds") }}'}
      - {name: is_zonal, data_type: boolean, description: '{{ doc("is_zonal") }}'}
      - {name: monthly_charge, data_type: varchar, description: '{{ doc("monthly_charge") }}'}
