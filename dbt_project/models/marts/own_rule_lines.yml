models:
  - name: own_rule_lines
    description: |-
      The own book's lines, exact and unrounded: one row for each charge, customer, resource, counterparty,
      interval and branch. An index REC has one for each strike of its month. Columns beyond those described
      are the determinants of one rule or another.
    config: {meta: {needs: [own rule], unites_rules: true, publish: true}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [charge_code, customer_id, resource_id, counterparty, interval_end, branch], unless_refused: true}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: quantity_mw, data_type: 'decimal(18,8)', description: '{{ doc("quantity_mw") }}'}
      - {name: price_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("price_usd_per_mwh") }}'}
      - {name: exact_amount, data_type: 'decimal(38,16)', description: '{{ doc("exact_amount") }}'}
      - {name: exact_losses, data_type: 'decimal(38,16)', description: '{{ doc("exact_losses") }}'}
      - {name: exact_congestion, data_type: 'decimal(38,16)', description: '{{ doc("exact_congestion") }}'}
      - {name: divisor, data_type: integer, description: '{{ doc("divisor") }}'}
      - {name: branch, data_type: varchar, description: '{{ doc("branch") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: counterparty, data_type: varchar, description: '{{ doc("counterparty") }}'}
