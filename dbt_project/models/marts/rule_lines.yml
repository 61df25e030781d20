models:
  - name: rule_lines
    description: |-
      Every rule's lines, exact and unrounded: one row for each charge, customer, resource, interval and
      branch. A few charges have more, which their rules' determinants tell apart. Columns beyond those
      described are the determinants of one rule or another.
    data_tests:
      - one_row_for_each: {arguments: {columns: [charge_code, customer_id, resource_id, interval_end, branch], except_charges: [ISO_ACCOUNT, ISO_ROUNDING, VOLTAGE_SUPPORT, STORM_WATCH, UPLIFT_LOCAL_RELIABILITY, RT_BPCG, DA_DR_EXCESS_SHARE, DA_DR_WAIVER_SHARE, STATION_POWER_REBATE, STATION_POWER_LSE, STATION_POWER_REMOTE_TSC, STATION_POWER_RETAIL_TSC]}}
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
