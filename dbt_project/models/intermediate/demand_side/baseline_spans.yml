models:
  - name: baseline_spans
    description: |-
      One row for each aggregation, dispatch, span that its baseline rests on, and day on which it is read.
      Which days and minutes these are is an assumption.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, dispatch_start, interval_end, sample_day]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: dispatch_start, data_type: timestamptz, description: '{{ doc("dispatch_start") }}'}
      - {name: baseline_adjustment_share, data_type: 'decimal(18,4)', description: '{{ doc("baseline_adjustment_share") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: is_before_dispatch, data_type: boolean, description: '{{ doc("is_before_dispatch") }}'}
      - {name: span_day, data_type: date, description: '{{ doc("span_day") }}'}
      - {name: clock_hour, data_type: bigint, description: '{{ doc("clock_hour") }}'}
      - {name: seconds_into_hour, data_type: bigint, description: '{{ doc("seconds_into_hour") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: sample_day, data_type: date, description: '{{ doc("sample_day") }}'}
      - {name: is_weekend, data_type: boolean, description: '{{ doc("is_weekend") }}'}
      - {name: is_history, data_type: boolean, description: '{{ doc("is_history") }}'}
      - {name: clock_change_seconds, data_type: integer, description: '{{ doc("clock_change_seconds") }}'}
      - {name: sample_start, data_type: timestamptz, description: '{{ doc("sample_start") }}'}
      - {name: sample_end, data_type: timestamptz, description: '{{ doc("sample_end") }}'}
      - {name: hour_number, data_type: bigint, description: '{{ doc("hour_number") }}'}
