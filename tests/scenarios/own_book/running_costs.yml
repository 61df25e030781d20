- name: a_gas_day_begins_at_ten
  arithmetic: |
    The unit starts at 09:30 and makes 100 MW until 11:00: 50 MWh, then 100. The ISO pays 2,000.00 and 4,000.00.
    Gas is $2.50 until 10:00 and $3.125 after. Fuel is -50 × 7.2 × 2.5 = -900.00 and -100 × 7.2 × 3.125 = -2,250.00.
    Other costs are -50 × 3 = -150.00 and -300.00. It starts once. What it draws at 12:00 costs 40.00, and burns nothing.
    Gas has no price after 12:00, when none is burned.
  files:
    resources: &unit |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      G, ACME, generator, 61761, 100, -1
    real_time_schedules: &morning |
      resource_id, start, end, mw
      G, 09:30, 11:00, 100
      G, 12:00, 13:00, -1
    meter: *morning
    running_costs: &gas_fired |
      resource_id, heat_rate_mmbtu_per_mwh, fuel, variable_usd_per_mwh, start_usd
      G, 7.2, gas, 3, 5000
    fuel_prices: |
      fuel, start, end, usd_per_mmbtu
      gas, 00:00, 10:00, 2.5
      gas, 10:00, 12:00, 3.125
  branches: [fuel_burned, variable_cost, metered_start]
  expected: |
    hour, customer_id, resource_id, charge_code, book, amount_usd
    09:00, ACME, G, RT_SUPPLY, iso, 2000.00
    10:00, ACME, G, RT_SUPPLY, iso, 4000.00
    12:00, ACME, G, RT_SUPPLY, iso, -40.00
    09:00, ACME, G, FUEL_COST, own, -900.00
    10:00, ACME, G, FUEL_COST, own, -2250.00
    09:00, ACME, G, VARIABLE_COST, own, -150.00
    10:00, ACME, G, VARIABLE_COST, own, -300.00
    09:00, ACME, G, START_COST, own, -5000.00

- name: a_run_over_midnight_is_one_start
  first_day: 2018-08-06
  day: 2018-08-07
  arithmetic: |
    G has run since 23:00 and does not start today. H starts on the stroke of midnight, and again at 00:30: -2 × 70 = -140.00.
    The ISO pays G 10 × 40 = 400.00, and H 6 × 50 / 60 × 40 = 200.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 100
      H, ACME, generator, 61761, 100
    real_time_schedules: &night |
      resource_id, start, end, mw
      G, 2018-08-06 23:00, 01:00, 10
      H, 00:00, 00:20, 6
      H, 00:30, 01:00, 6
    meter: *night
    running_costs: |
      resource_id, start_usd
      G, 5000
      H, 70
  silent: [already running]
  expected: |
    hour, customer_id, resource_id, charge_code, book, amount_usd
    00:00, ACME, G, RT_SUPPLY, iso, 400.00
    00:00, ACME, H, RT_SUPPLY, iso, 200.00
    00:00, ACME, H, START_COST, own, -140.00

- name: a_date_is_the_whole_day_of_25_hours
  day: 2020-11-01
  arithmetic: |
    10 MWh in the day's first hour and in its last: the ISO pays 400.00 for each, and oil costs -10 × 10 × 15 = -1,500.00.
    The day before is not there, so a start at midnight cannot be told. The one at 23:00 costs 100.00.
  files:
    resources: *unit
    real_time_schedules: &both_ends |
      resource_id, start, end, mw
      G, 00:00, 2020-11-01T01:00-04:00, 10
      G, 23:00, 24:00, 10
    meter: *both_ends
    running_costs: |
      resource_id, heat_rate_mmbtu_per_mwh, fuel, start_usd
      G, 10, oil, 100
    fuel_prices: |
      fuel, date, usd_per_mmbtu
      oil, 2020-11-01, 15
  warns: ["G settled as if already running at midnight, with no START_COST"]
  expected: |
    hour, customer_id, resource_id, charge_code, book, amount_usd
    00:00, ACME, G, RT_SUPPLY, iso, 400.00
    23:00, ACME, G, RT_SUPPLY, iso, 400.00
    00:00, ACME, G, FUEL_COST, own, -1500.00
    23:00, ACME, G, FUEL_COST, own, -1500.00
    23:00, ACME, G, START_COST, own, -100.00

- name: a_missing_fuel_price_is_not_zero
  files:
    resources: *unit
    real_time_schedules: *morning
    meter: *morning
    running_costs: *gas_fired
    fuel_prices: |
      fuel, start, end, usd_per_mmbtu
      gas, 00:00, 10:58, 2.5
  refused: ["column fuel: G ran with no price for gas in the hour beginning"]

- name: a_heat_rate_needs_a_fuel
  files:
    resources: *unit
    running_costs: |
      resource_id, heat_rate_mmbtu_per_mwh
      G, 7
  refused: [G has only one of a heat rate and a fuel]
