models:
  - name: rate_schedule_1_credit
    description: |-
      Financial Impact Charges, which the ISO uses to lower Rate Schedule 1 for the whole market (MST
      4.5.2.2). One row for each hour and customer that paid any.
    config: {meta: {publish: true, needs: [failed_transactions]}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [hour_beginning, customer_id]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: customer_id, data_type: varchar, description: Who paid the charges. The credit is not paid back to this customer.}
      - {name: from_imports_usd, data_type: 'decimal(18,2)', description: '{{ doc("from_imports_usd") }}'}
      - {name: from_exports_usd, data_type: 'decimal(18,2)', description: '{{ doc("from_exports_usd") }}'}
      - {name: credit_usd, data_type: 'decimal(18,2)', description: '{{ doc("credit_usd") }}'}
