models:
  - name: ancillary_margins
    description: |-
      One row for each resource with real-time bids and RTD interval in which it has reserves or regulation,
      with what it made on them against its bids, in dollars an hour.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, interval_end]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: rt_ancillary_mw, data_type: 'decimal(38,4)', description: '{{ doc("rt_ancillary_mw") }}'}
      - {name: synchronized_margin, data_type: 'decimal(38,12)', description: '{{ doc("synchronized_margin") }}'}
      - {name: thirty_minute_margin, data_type: 'decimal(38,12)', description: '{{ doc("thirty_minute_margin") }}'}
      - {name: non_synchronized_margin, data_type: 'decimal(38,12)', description: '{{ doc("non_synchronized_margin") }}'}
      - {name: movement_margin, data_type: 'decimal(38,12)', description: '{{ doc("movement_margin") }}'}
      - {name: lost_reserve_margin, data_type: 'decimal(38,12)', description: '{{ doc("lost_reserve_margin") }}'}
      - {name: lost_regulation_margin, data_type: 'decimal(38,12)', description: '{{ doc("lost_regulation_margin") }}'}
      - {name: synchronized_gain, data_type: 'decimal(38,12)', description: '{{ doc("synchronized_gain") }}'}
      - {name: blank_column, data_type: varchar, description: '{{ doc("blank_column") }}'}
      - {name: rt_ancillary_source, data_type: bigint, description: '{{ doc("rt_ancillary_source") }}'}
      - {name: rt_ancillary_price_source, data_type: bigint, description: '{{ doc("rt_ancillary_price_source") }}'}
      - {name: performance_source, data_type: bigint, description: '{{ doc("performance_source") }}'}
