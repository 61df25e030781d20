models:
  - name: swaps
    description: Swaps. One row for each contract, resource and hour.
    config: {meta: {needs: [contracts]}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [charge_code, resource_id, hour_beginning], unless_refused: true}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: counterparty, data_type: varchar, description: '{{ doc("counterparty") }}'}
      - {name: quantity_mw, data_type: 'decimal(18,6)', description: '{{ doc("quantity_mw") }}'}
      - {name: strike_usd_per_mwh, data_type: 'decimal(18,9)', description: '{{ doc("strike_usd_per_mwh") }}'}
      - {name: index_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("index_usd_per_mwh") }}'}
      - {name: floor_usd_per_mwh, data_type: 'decimal(14,4)', description: '{{ doc("floor_usd_per_mwh") }}'}
      - {name: share, data_type: 'decimal(19,9)', description: '{{ doc("share") }}'}
      - {name: index_ptid, data_type: integer, description: '{{ doc("index_ptid") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: contract_source, data_type: bigint, description: '{{ doc("contract_source") }}'}
      - {name: index_price_source, data_type: bigint, description: '{{ doc("index_price_source") }}'}
      - {name: meter_source, data_type: bigint, description: '{{ doc("meter_source") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
      - {name: price_usd_per_mwh, data_type: 'decimal(22,9)', description: '{{ doc("price_usd_per_mwh") }}'}
      - {name: exact_amount, data_type: 'decimal(38,22)', description: '{{ doc("exact_amount") }}'}
      - {name: divisor, data_type: integer, description: '{{ doc("divisor") }}'}
      - {name: branch, data_type: varchar, description: '{{ doc("branch") }}'}
