# Unless a scenario says otherwise, the day-ahead LBMP is $20 and the real-time LBMP is $40.
- name: obligation_is_blank_or_too_high
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 100
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      G, 10:00, 95
    bilateral_schedules: |
      resource_id, hour_beginning, market, mw
      G, 10:00, day_ahead, 5
    day_ahead_ancillary_schedules: |
      resource_id, hour_beginning, spinning_mw
      G, 10:00, 20
    capacity_limits: |
      resource_id, hour_beginning, bid_uol_mw, reduced_uol_mw, energy_mw
      G, 10:00, 100, 105, 101
  refused:
    - G has a day-ahead schedule but no obligation in spinning_mw
    - G has an obligation above its day-ahead schedule in energy_mw

- name: energy_is_bought_back_once
  arithmetic: |
    Sold 120 MW day-ahead against a bid-in limit of 100: 120 × 20 = 2400.00. The obligation is 105.
    The price is 30 for half the hour and 70 for the rest, so 50: -(120 - 105) × 50 = -750.00, with losses
    -15 × 2 = -30.00. Output is 105, then 101: (101 - 105) × 70 × 0.5 = -140.00, losses -2 × 2 = -4.00.
    2001 has no such rule and bills the same -890.00 in one line: (105 - 120) × 15 + (101 - 120) × 35.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 100
    real_time_prices: |
      start, end, lbmp, losses
      10:00, 10:30, 30, 2
      10:30, 11:00, 70, 2
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      G, 10:00, 120
    capacity_limits: |
      resource_id, hour_beginning, bid_uol_mw, reduced_uol_mw, energy_mw
      G, 10:00, 100, 105, 105
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 105
    meter: |
      resource_id, start, end, mw
      G, 10:00, 10:30, 105
      G, 10:30, 11:00, 101
  branches:
    der-2024: [energy_above_capacity_limit]
  expected:
    der-2024 rtd-2019: |
      hour, customer_id, resource_id, charge_code, amount_usd, losses_usd
      10:00, ACME, G, DA_SUPPLY, 2400.00, 0
      10:00, ACME, G, RT_CAPACITY_LIMITED_ENERGY, -750.00, -30.00
      10:00, ACME, G, RT_SUPPLY, -140.00, -4.00
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd, losses_usd
      10:00, ACME, G, DA_SUPPLY, 2400.00, 0
      10:00, ACME, G, RT_SUPPLY, -890.00, -34.00

- name: while_regulating_with_bilaterals_and_aggregated
  arithmetic: |
    G sold 100 to the market (2000.00) and 20 bilaterally, and owes 105: -15 × 40 = -600.00. With 2 more sold
    bilaterally in real time it balances against 107: (min(110, 109) - 107) × 40 = 80.00.
    D sold 12 (240.00) and owes 10: -2 × 40 = -80.00. It injects 9: (9 - 10) × 40 = -40.00. The draft buys back
    only the obligation, -10 × 40 = -400.00, and pays 9 × 40 = 360.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      G, ACME, generator, 61761, 100,
      D, ACME, der_aggregation, 61761, 10, -2
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      G, 10:00, 100
      D, 10:00, 12
    bilateral_schedules: |
      resource_id, hour_beginning, market, mw
      G, 10:00, day_ahead, 20
      G, 10:00, real_time, 2
    capacity_limits: |
      resource_id, hour_beginning, bid_uol_mw, reduced_uol_mw, energy_mw
      G, 10:00, 100, 110, 105
      D, 10:00, 10, 10, 10
    events: |
      event, start, end, resource_id
      regulating, 10:00, 11:00, G
    real_time_schedules: |
      resource_id, start, end, mw, agc_mw
      G, 10:00, 11:00, 107, 109
      D, 10:00, 11:00, 10,
    meter: |
      resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw
      G, 10:00, 11:00, 110, ,
      D, 10:00, 11:00, 9, 0, 0
  expected:
    der-2024: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, G, DA_SUPPLY, 2000.00
      10:00, ACME, G, RT_CAPACITY_LIMITED_ENERGY, -600.00
      10:00, ACME, G, RT_REGULATION_ENERGY, 80.00
      10:00, ACME, D, DA_SUPPLY, 240.00
      10:00, ACME, D, RT_CAPACITY_LIMITED_ENERGY, -80.00
      10:00, ACME, D, RT_SUPPLY, -40.00
    der-draft: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, G, DA_SUPPLY, 2000.00
      10:00, ACME, G, RT_CAPACITY_LIMITED_ENERGY, -600.00
      10:00, ACME, G, RT_REGULATION_ENERGY, 80.00
      10:00, ACME, D, DA_SUPPLY, 240.00
      10:00, ACME, D, RT_CAPACITY_LIMITED_ENERGY, -80.00
      10:00, ACME, D, RT_DER_BUYBACK, -400.00
      10:00, ACME, D, RT_DER_INJECTION, 360.00

- name: conditions_are_not_met
  arithmetic: |
    A's schedule is not above its bid-in limit, and B's limit was cut below it. Both settle as usual, with no output:
    100 × 20 and -100 × 40; 120 × 20 and -120 × 40.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      A, ACME, generator, 61761, 100
      B, ACME, generator, 61761, 100
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      A, 10:00, 100
      B, 10:00, 120
    capacity_limits: |
      resource_id, hour_beginning, bid_uol_mw, reduced_uol_mw, energy_mw
      A, 10:00, 100, 100, 90
      B, 10:00, 100, 99, 90
  warns: [its day-ahead schedules do not exceed bid_uol_mw, reduced_uol_mw is below bid_uol_mw]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, ACME, A, DA_SUPPLY, 2000.00
    10:00, ACME, A, RT_SUPPLY, -4000.00
    10:00, ACME, B, DA_SUPPLY, 2400.00
    10:00, ACME, B, RT_SUPPLY, -4800.00
