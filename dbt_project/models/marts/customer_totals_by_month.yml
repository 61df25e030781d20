models:
  - name: customer_totals_by_month
    description: One row for each month and customer.
    data_tests:
      - one_row_for_each: {arguments: {columns: [month, customer_id]}}
    columns:
      - {name: month, data_type: varchar, description: '{{ doc("month") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: amount_usd, data_type: 'decimal(38,2)', description: '{{ doc("amount_usd") }}'}
      - {name: paid_usd, data_type: 'decimal(38,2)', description: '{{ doc("paid_usd") }}'}
      - {name: charged_usd, data_type: 'decimal(38,2)', description: '{{ doc("charged_usd") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: days_settled, data_type: bigint, description: '{{ doc("days_settled") }}'}
