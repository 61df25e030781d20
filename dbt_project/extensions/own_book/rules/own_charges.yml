models:
  - name: own_charges
    description: |-
      What the user entered for the own book. One row for each charge, customer, resource, counterparty,
      hour and branch.
    config: {meta: {needs: [charges, manual_lines]}}
    data_tests:
      - one_row_for_each: {arguments: {columns: [charge_code, customer_id, resource_id, counterparty, hour_beginning, branch], unless_refused: true}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: counterparty, data_type: varchar, description: '{{ doc("counterparty") }}'}
      - {name: units, data_type: 'decimal(18,6)', description: '{{ doc("units") }}'}
      - {name: unit_usd, data_type: 'decimal(18,9)', description: '{{ doc("unit_usd") }}'}
      - {name: quantity_mw, data_type: 'decimal(18,6)', description: '{{ doc("quantity_mw") }}'}
      - {name: price_usd_per_mwh, data_type: 'decimal(18,9)', description: '{{ doc("price_usd_per_mwh") }}'}
      - {name: exact_amount, data_type: 'decimal(38,13)', description: '{{ doc("exact_amount") }}'}
      - {name: branch, data_type: varchar, description: '{{ doc("branch") }}'}
      - {name: description, data_type: varchar, description: '{{ doc("description") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: rate_source, data_type: bigint, description: '{{ doc("rate_source") }}'}
      - {name: volume_source, data_type: bigint, description: '{{ doc("volume_source") }}'}
      - {name: revenue_meter_source, data_type: bigint, description: '{{ doc("revenue_meter_source") }}'}
      - {name: note, data_type: varchar, description: '{{ doc("note") }}'}
      - {name: manual_source, data_type: bigint, description: '{{ doc("manual_source") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: divisor, data_type: integer, description: '{{ doc("divisor") }}'}
