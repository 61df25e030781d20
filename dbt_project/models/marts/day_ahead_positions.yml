models:
  - name: day_ahead_positions
    description: |-
      Day-ahead energy against real time, for the margin. One row for each resource and hour with a day-
      ahead position, and for each end of a controllable line (is_sending_end).
    config: {meta: {publish: true, needs: [day_ahead_schedules], also_needs: [own rule]}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, hour_beginning, is_sending_end]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: customer_id, data_type: varchar, description: Whose resource it is.}
      - {name: resource_id, data_type: varchar, description: The resource that sold or bought.}
      - {name: is_sending_end, data_type: boolean, description: Whether this is what a controllable line bought.}
      - {name: sold_mw, data_type: 'decimal(18,8)', description: The day-ahead schedule. A purchase is negative.}
      - {name: exact_day_ahead_gain, data_type: 'decimal(38,14)', description: 'Those MW at the day-ahead LBMP less the hour''s real-time LBMP, in dollars times 3600.'}
      - {name: short_mwh, data_type: 'decimal(18,6)', description: 'What a load took beyond its schedule, or what a supplier failed to deliver. The second is an assumption.'}
      - {name: short_usd, data_type: 'decimal(18,2)', description: What that energy cost in real time above the day-ahead LBMP.}
