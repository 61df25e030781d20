models:
  - name: residual_parts
    description: The five parts of a whole market's RESIDUAL pool. One row for each hour.
    config: {meta: {publish: true, needs: [iso]}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [hour_beginning]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: day_ahead_energy_usd, data_type: 'decimal(18,2)', description: '{{ doc("day_ahead_energy_usd") }}'}
      - {name: day_ahead_losses_usd, data_type: 'decimal(18,2)', description: '{{ doc("day_ahead_losses_usd") }}'}
      - {name: real_time_energy_usd, data_type: 'decimal(18,2)', description: '{{ doc("real_time_energy_usd") }}'}
      - {name: real_time_losses_usd, data_type: 'decimal(18,2)', description: '{{ doc("real_time_losses_usd") }}'}
      - {name: real_time_congestion_usd, data_type: 'decimal(18,2)', description: '{{ doc("real_time_congestion_usd") }}'}
      - {name: cost_usd, data_type: 'decimal(18,2)', description: '{{ doc("cost_usd") }}'}
