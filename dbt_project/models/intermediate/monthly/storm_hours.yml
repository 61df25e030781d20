models:
  - name: storm_hours
    description: 'One row for each hour of a Storm Watch: its Storm Watch Costs (MST 4.1.8), to the cent.'
    data_tests:
      - one_row_for_each: {arguments: {columns: [hour_beginning]}}
    columns:
      - {name: held_day, data_type: date, description: '{{ doc("held_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: storm_usd, data_type: 'decimal(18,2)', description: '{{ doc("storm_usd") }}'}
