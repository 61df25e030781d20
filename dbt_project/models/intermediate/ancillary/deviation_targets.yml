models:
  - name: deviation_targets
    description: |-
      One row for each supplier and RTD interval, and for each interval of the last hours of the day before,
      with the targets that its under-generation and over-withdrawal limits follow, in hundred-millionths of
      a MW. With the usual lag, about a billionth of what came before those hours would be left by midnight.
    data_tests:
      - one_row_for_each: {arguments: {columns: [operating_day, resource_id, interval_end]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: is_day_before, data_type: boolean, description: '{{ doc("is_day_before") }}'}
      - {name: output_target, data_type: bigint, description: '{{ doc("output_target") }}'}
      - {name: withdrawal_target, data_type: bigint, description: '{{ doc("withdrawal_target") }}'}
      - {name: lag_ticks, data_type: bigint, description: '{{ doc("lag_ticks") }}'}
