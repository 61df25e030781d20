models:
  - name: run_hours
    description: |-
      One row for each hour of each supplier with a start or a start-up bid on that day or the next. A run
      is an unbroken stretch of hours in which it is scheduled or on, with the idle hours that lead up to
      it.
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
