models:
  - name: lines_by_interval
    description: |-
      One row for each row of `rule_lines`, in cents that add up to the hourly line. For most charges that
      is one for each customer, resource, interval and branch.
    data_tests:
      - one_row_for_each: {arguments: {columns: [charge_code, customer_id, resource_id, interval_end, branch], except_charges: [ISO_ACCOUNT, ISO_ROUNDING, VOLTAGE_SUPPORT, STORM_WATCH, UPLIFT_LOCAL_RELIABILITY, RT_BPCG, DA_DR_EXCESS_SHARE, DA_DR_WAIVER_SHARE, STATION_POWER_REBATE, STATION_POWER_LSE, STATION_POWER_REMOTE_TSC, STATION_POWER_RETAIL_TSC]}}
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: hour_beginning, data_type: timestamptz, description: '{{ doc("hour_beginning") }}'}
      - {name: customer_id, data_type: varchar, description: '{{ doc("customer_id") }}'}
      - {name: resource_id, data_type: varchar, description: '{{ doc("resource_id") }}'}
      - {name: charge_code, data_type: varchar, description: '{{ doc("charge_code") }}'}
      - {name: quantity_mwh, data_type: 'decimal(18,6)', description: '{{ doc("quantity_mwh") }}'}
      - {name: amount_usd, data_type: 'decimal(19,2)', description: '{{ doc("amount_usd") }}'}
      - {name: energy_usd, data_type: 'decimal(21,2)', description: '{{ doc("energy_usd") }}'}
      - {name: losses_usd, data_type: 'decimal(19,2)', description: '{{ doc("losses_usd") }}'}
      - {name: congestion_usd, data_type: 'decimal(19,2)', description: '{{ doc("congestion_usd") }}'}
      - {name: rulebook, data_type: varchar, description: The rulebook that settled the day.}
      - {name: version, data_type: integer, description: '{{ doc("version") }}'}
      - {name: is_estimate, data_type: boolean, description: '{{ doc("is_estimate") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_end, data_type: timestamptz, description: '{{ doc("interval_end") }}'}
      - {name: seconds, data_type: integer, description: '{{ doc("seconds") }}'}
      - {name: quantity_mw, data_type: 'decimal(18,8)', description: '{{ doc("quantity_mw") }}'}
      - {name: price_usd_per_mwh, data_type: 'decimal(18,6)', description: '{{ doc("price_usd_per_mwh") }}'}
      - {name: branch, data_type: varchar, description: '{{ doc("branch") }}'}
