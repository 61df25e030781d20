models:
  - name: performance_tracking
    description: Scheduled against actual energy (MST 4.5.7). One row for each supplier or load and hour.
    config: {meta: {publish: true, needs: [generator, wind, solar, run_of_river, landfill_gas, storage, btm_ng, der_aggregation, load]}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, hour_beginning]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: The hour in which the line is billed. Daily and monthly charges take a day's first hour.}
      - {name: customer_id, data_type: varchar, description: Whose resource it is.}
      - {name: resource_id, data_type: varchar, description: The supplier or load.}
      - {name: kind, data_type: varchar, description: Its kind. A supplier's MWh are injections and a load's are withdrawals.}
      - {name: day_ahead_mwh, data_type: 'decimal(18,6)', description: '{{ doc("day_ahead_mwh") }}'}
      - {name: scheduled_mwh, data_type: 'decimal(18,6)', description: '{{ doc("scheduled_mwh") }}'}
      - {name: actual_mwh, data_type: 'decimal(18,6)', description: '{{ doc("actual_mwh") }}'}
      - {name: deviation_mwh, data_type: 'decimal(19,6)', description: '{{ doc("deviation_mwh") }}'}
      - {name: unpaid_mwh, data_type: 'decimal(18,6)', description: '{{ doc("unpaid_mwh") }}'}
      - {name: unpaid_usd, data_type: 'decimal(18,2)', description: '{{ doc("unpaid_usd") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
