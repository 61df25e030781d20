models:
  - name: aborted_start_bpcg
    description: The guarantee of an aborted start. One row for each resource and day with one.
    config: {meta: {needs: [aborted_starts]}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [resource_id, operating_day]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: exact_amount, data_type: 'decimal(38,12)', description: '{{ doc("exact_amount") }}'}
      - {name: divisor, data_type: integer, description: '{{ doc("divisor") }}'}
      - {name: branch, data_type: varchar, description: '{{ doc("branch") }}'}
      - {name: start_up_usd, data_type: 'decimal(18,6)', description: The Start-Up Bid that the ISO accepted.}
      - {name: start_up_hours, data_type: 'decimal(18,6)', description: '{{ doc("start_up_hours") }}'}
      - {name: completed_hours, data_type: 'decimal(18,6)', description: '{{ doc("completed_hours") }}'}
      - {name: payable, data_type: integer, description: '{{ doc("payable") }}'}
      - {name: aborted_start_source, data_type: bigint, description: '{{ doc("aborted_start_source") }}'}
