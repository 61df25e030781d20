models:
  - name: metered_starts
    description: |-
      One row for each supplier with a start cost and interval in which it begins to inject. The output
      before is blank where the day before is not known.
    config:
      materialized: by_day
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, interval_end]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: metered_mw, data_type: 'decimal(14,4)', description: '{{ doc("metered_mw") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: meter_source, data_type: bigint, description: '{{ doc("meter_source") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
      - {name: start_usd, data_type: 'decimal(18,9)', description: '{{ doc("start_usd") }}'}
      - {name: cost_source, data_type: bigint, description: '{{ doc("cost_source") }}'}
      - {name: previous_mw, data_type: 'decimal(14,4)', description: '{{ doc("previous_mw") }}'}
