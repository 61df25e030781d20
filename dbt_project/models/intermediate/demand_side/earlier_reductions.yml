models:
  - name: earlier_reductions
    description: |-
      One row for each aggregation and span of its baseline's history: what it then reduced on dispatch, as
      far as that day's own inputs say. An assumption.
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, sample_start, sample_end]}}
    columns:
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: sample_start, data_type: timestamptz, description: '{{ doc("sample_start") }}'}
      - {name: sample_end, data_type: timestamptz, description: '{{ doc("sample_end") }}'}
      - {name: earlier_reduction_mw, data_type: 'decimal(14,4)', description: '{{ doc("earlier_reduction_mw") }}'}
      - {name: is_from_base_point, data_type: boolean, description: '{{ doc("is_from_base_point") }}'}
