models:
  - name: paired_starts
    description: |-
      One row for each supplier and hour of run_hours, with each start that was made paired to one that was
      scheduled: in its own hour first, and then in its run.
    config: {meta: {runs_on: true}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, hour_beginning]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: is_scheduled, data_type: boolean, description: Whether it is scheduled day-ahead.}
      - {name: is_active, data_type: boolean, description: '{{ doc("is_active") }}'}
      - {name: begins_on, data_type: boolean, description: '{{ doc("begins_on") }}'}
      - {name: ends_on, data_type: boolean, description: '{{ doc("ends_on") }}'}
      - {name: has_output, data_type: boolean, description: '{{ doc("has_output") }}'}
      - {name: is_dispatched, data_type: boolean, description: '{{ doc("is_dispatched") }}'}
      - {name: is_on_minimum_run, data_type: boolean, description: '{{ doc("is_on_minimum_run") }}'}
      - {name: is_committed_by_iso, data_type: boolean, description: '{{ doc("is_committed_by_iso") }}'}
      - {name: is_complete, data_type: boolean, description: Whether every interval of the hour has a meter reading and a base point.}
      - {name: is_first_hour, data_type: boolean, description: '{{ doc("is_first_hour") }}'}
      - {name: is_last_hour, data_type: boolean, description: '{{ doc("is_last_hour") }}'}
      - {name: comes_on, data_type: boolean, description: '{{ doc("comes_on") }}'}
      - {name: run_number, data_type: bigint, description: '{{ doc("run_number") }}'}
      - {name: is_last_run, data_type: boolean, description: '{{ doc("is_last_run") }}'}
      - {name: starts_source, data_type: bigint, description: '{{ doc("starts_source") }}'}
      - {name: start_up_bid_usd, data_type: 'decimal(18,6)', description: '{{ doc("start_up_bid_usd") }}'}
      - {name: rt_bid_source, data_type: bigint, description: '{{ doc("rt_bid_source") }}'}
      - {name: day_ahead_starts, data_type: integer, description: '{{ doc("day_ahead_starts") }}'}
      - {name: real_time_starts, data_type: integer, description: '{{ doc("real_time_starts") }}'}
      - {name: unpaired_starts, data_type: integer, description: '{{ doc("unpaired_starts") }}'}
      - {name: extra_starts, data_type: integer, description: '{{ doc("extra_starts") }}'}
      - {name: run_has_output, data_type: boolean, description: '{{ doc("run_has_output") }}'}
      - {name: run_is_dispatched, data_type: boolean, description: '{{ doc("run_is_dispatched") }}'}
      - {name: start_exclusion, data_type: varchar, description: '{{ doc("start_exclusion") }}'}
