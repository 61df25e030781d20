models:
  - name: capacity_limited_hours
    description: |-
      One row for each Capacity Limited Resource and hour that meets the conditions of MST 4.5.2.3, with its
      ISO-approved obligation and its day-ahead schedule for each service.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, hour_beginning]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: capacity_limit_source, data_type: bigint, description: '{{ doc("capacity_limit_source") }}'}
      - {name: bid_uol_mw, data_type: 'decimal(14,4)', description: '{{ doc("bid_uol_mw") }}'}
      - {name: reduced_uol_mw, data_type: 'decimal(14,4)', description: '{{ doc("reduced_uol_mw") }}'}
      - {name: energy_mw, data_type: 'decimal(14,4)', description: '{{ doc("energy_mw") }}'}
      - {name: day_ahead_spinning_mw, data_type: 'decimal(14,4)', description: '{{ doc("day_ahead_spinning_mw") }}'}
      - {name: spinning_mw, data_type: 'decimal(14,4)', description: '{{ doc("spinning_mw") }}'}
      - {name: day_ahead_non_synchronized_mw, data_type: 'decimal(14,4)', description: '{{ doc("day_ahead_non_synchronized_mw") }}'}
      - {name: non_synchronized_mw, data_type: 'decimal(14,4)', description: '{{ doc("non_synchronized_mw") }}'}
      - {name: day_ahead_thirty_minute_mw, data_type: 'decimal(14,4)', description: '{{ doc("day_ahead_thirty_minute_mw") }}'}
      - {name: thirty_minute_mw, data_type: 'decimal(14,4)', description: '{{ doc("thirty_minute_mw") }}'}
      - {name: day_ahead_regulation_mw, data_type: 'decimal(14,4)', description: '{{ doc("day_ahead_regulation_mw") }}'}
      - {name: regulation_mw, data_type: 'decimal(14,4)', description: '{{ doc("regulation_mw") }}'}
      - {name: das_with_bilaterals_mw, data_type: 'decimal(14,4)', description: '{{ doc("das_with_bilaterals_mw") }}'}
