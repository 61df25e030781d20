models:
  - name: baseline_samples
    description: |-
      One row for each aggregation, dispatch, interval of it or span before it, and day whose load its
      baseline reads.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, dispatch_start, interval_end, sample_day]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: dispatch_start, data_type: timestamptz, description: '{{ doc("dispatch_start") }}'}
      - {name: baseline_adjustment_share, data_type: 'decimal(18,4)', description: '{{ doc("baseline_adjustment_share") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: is_before_dispatch, data_type: boolean, description: '{{ doc("is_before_dispatch") }}'}
      - {name: is_weekend, data_type: boolean, description: '{{ doc("is_weekend") }}'}
      - {name: is_history, data_type: boolean, description: '{{ doc("is_history") }}'}
      - {name: sample_day, data_type: date, description: '{{ doc("sample_day") }}'}
      - {name: sample_start, data_type: timestamptz, description: '{{ doc("sample_start") }}'}
      - {name: is_covered, data_type: boolean, description: '{{ doc("is_covered") }}'}
      - {name: load_mw, data_type: 'decimal(14,4)', description: '{{ doc("load_mw") }}'}
      - {name: adds_base_point, data_type: boolean, description: '{{ doc("adds_base_point") }}'}
      - {name: load_source, data_type: bigint, description: '{{ doc("load_source") }}'}
