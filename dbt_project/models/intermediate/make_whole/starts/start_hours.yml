models:
  - name: start_hours
    description: |-
      One row for each supplier and hour of paired_starts, with the starts that each guarantee covers. Each
      start is covered once: the first run of a day takes account of the last of the day before, where it is
      the same run.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, hour_beginning]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: run_number, data_type: bigint, description: '{{ doc("run_number") }}'}
      - {name: guaranteed_starts, data_type: integer, description: '{{ doc("guaranteed_starts") }}'}
      - {name: start_branch, data_type: varchar, description: '{{ doc("start_branch") }}'}
      - {name: extra_starts, data_type: integer, description: '{{ doc("extra_starts") }}'}
      - {name: start_exclusion, data_type: varchar, description: '{{ doc("start_exclusion") }}'}
      - {name: waiting_start_usd, data_type: 'decimal(18,6)', description: '{{ doc("waiting_start_usd") }}'}
      - {name: waiting_bid_source, data_type: bigint, description: '{{ doc("waiting_bid_source") }}'}
      - {name: starts_source, data_type: bigint, description: '{{ doc("starts_source") }}'}
      - {name: day_before_starts_source, data_type: bigint, description: '{{ doc("day_before_starts_source") }}'}
      - {name: is_dispatched_by_iso, data_type: boolean, description: '{{ doc("is_dispatched_by_iso") }}'}
      - {name: lacks_start, data_type: boolean, description: '{{ doc("lacks_start") }}'}
      - {name: may_have_started_before, data_type: boolean, description: '{{ doc("may_have_started_before") }}'}
