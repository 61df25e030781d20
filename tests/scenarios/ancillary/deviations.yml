# The real-time LBMP is zero here, so that only these charges have dollars.
- name: undergeneration
  arithmetic: |
    X = 67 - 3% of 100 = 64. From 0, each five minutes closes 300 / 1200 of the gap: L = 16, 28, 37. Output is 20, so
    it is short by 0, 8 and 17. At 10:15 the base point falls to 25 and L at once to 22: short by 2.
    The price is max(12, 6) and then, from 10:10, max(12, 24): -(8 × 12 + 17 × 24 + 2 × 24) / 12 = -46.00.
    Its own use of 2 MW at a base point of 0 is no deviation. 2001 has no such charge.
  files:
    resources: &generator |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 100
    real_time_prices: &free_energy |
      start, end, lbmp
      00:00, 24:00, 0
    day_ahead_ancillary_prices: &day_ahead |
      start, end, regulation
      00:00, 24:00, 12
    real_time_ancillary_prices: |
      start, end, regulation
      10:00, 10:10, 6
      10:10, 11:00, 24
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 10:15, 67
      G, 10:15, 10:20, 25
    meter: |
      resource_id, start, end, mw
      G, 10:00, 10:20, 20
      G, 10:20, 12:00, -2
  branches:
    der-2024: [undergeneration]
  expected:
    der-2024 rtd-2019: |
      hour, customer_id, resource_id, charge_code, amount_usd, quantity_mwh
      10:00, ACME, G, RT_UNDERGEN, -46.00, -2.25
    scd-2001: ""

- name: undergeneration_in_short_intervals
  arithmetic: |
    X = 50. After 100 s, L = 100 × 50 / 1000 = 5; after 200 s more, (900 × 5 + 200 × 50) / 1100 = 13.1818.
    With no output: -(5 × 100 + 13.1818 × 200) × 12 / 3600 = -10.4545 = -10.45.
  files:
    resources: *generator
    real_time_prices: |
      start, end, lbmp
      10:00, 10:01:40, 0
      10:01:40, 10:05, 0
    day_ahead_ancillary_prices: *day_ahead
    real_time_ancillary_prices: &real_time |
      start, end, regulation
      00:00, 24:00, 6
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 10:05, 53
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, ACME, G, RT_UNDERGEN, -10.45

- name: undergeneration_exemptions
  arithmetic: |
    The day starts with L at its target, 53 - 3 = 50. Each makes 40 MW for the first hour: -10 × 12 = -120.00 for the
    generator and for the steam and landfill units that bid as flexible, and nothing for the exempt.
    The aggregation adds a reduction of 6, which counts though it is below the threshold: -4 × 12 = -48.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, exemption
      G, ACME, generator, 61761, 100,
      REGULATING, ACME, generator, 61761, 100,
      STEAM, ACME, generator, 61761, 100, steam
      FLEXIBLE_STEAM, ACME, generator, 61761, 100, steam
      WIND, ACME, wind, 61761, 100,
      SOLAR, ACME, solar, 61761, ,
      RIVER, ACME, run_of_river, 61761, 100,
      FLEXIBLE_LANDFILL, ACME, landfill_gas, 61761, 100,
      TESTING, ACME, generator, 61761, 100,
      FLEET, ACME, der_aggregation, 61761, 100,
    real_time_prices: *free_energy
    day_ahead_ancillary_prices: *day_ahead
    real_time_ancillary_prices: *real_time
    real_time_schedules: |
      resource_id, start, end, mw, agc_mw
      G, 00:00, 01:00, 53,
      REGULATING, 00:00, 01:00, 53, 40
      STEAM, 00:00, 01:00, 53,
      FLEXIBLE_STEAM, 00:00, 01:00, 53,
      WIND, 00:00, 01:00, 53,
      SOLAR, 00:00, 01:00, 53,
      RIVER, 00:00, 01:00, 53,
      FLEXIBLE_LANDFILL, 00:00, 01:00, 53,
      TESTING, 00:00, 01:00, 53,
      FLEET, 00:00, 01:00, 53,
    meter: |
      resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw
      G, 00:00, 01:00, 40
      REGULATING, 00:00, 01:00, 40
      STEAM, 00:00, 01:00, 40
      FLEXIBLE_STEAM, 00:00, 01:00, 40
      WIND, 00:00, 01:00, 40
      SOLAR, 00:00, 01:00, 40
      RIVER, 00:00, 01:00, 40
      FLEXIBLE_LANDFILL, 00:00, 01:00, 40
      TESTING, 00:00, 01:00, 40
      FLEET, 00:00, 01:00, 40, 0, 6
    events: |
      event, start, end, resource_id
      regulating, 00:00, 01:00, REGULATING
      flexible_bid, 00:00, 01:00, FLEXIBLE_STEAM
      flexible_bid, 00:00, 01:00, FLEXIBLE_LANDFILL
      testing, 00:00, 01:00, TESTING
  branches: [deviation_while_regulating, deviation_exempt, deviation_intermittent, deviation_in_transition]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, ACME, G, RT_UNDERGEN, -120.00
    00:00, ACME, FLEXIBLE_STEAM, RT_UNDERGEN, -120.00
    00:00, ACME, FLEXIBLE_LANDFILL, RT_UNDERGEN, -120.00
    00:00, ACME, FLEET, RT_UNDERGEN, -48.00

- name: overwithdrawal
  arithmetic: |
    The tolerance is 3% of 100 = 3. Told to take 80 at 10:00, the limit falls at once to -83; it takes 90: 7 over.
    At 10:05 it is told to take 16, and the limit rises towards -19: -67, -55. It takes 60: 0 and 5 over.
    -(7 + 5) × 12 / 12 = -12.00. The second battery withdraws out of merit and is not charged.
    The third has a base point of 0 and takes 5 MW for an hour: -(5 - 3) × 12 = -24.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      B, ACME, storage, 61761, 50, -100
      TOLD, ACME, storage, 61761, 50, -100
      IDLE, ACME, storage, 61761, 50, -100
    real_time_prices: *free_energy
    day_ahead_ancillary_prices: *day_ahead
    real_time_ancillary_prices: *real_time
    real_time_schedules: |
      resource_id, start, end, mw
      B, 10:00, 10:05, -80
      B, 10:05, 10:15, -16
      TOLD, 10:00, 10:05, -80
    meter: |
      resource_id, start, end, mw
      B, 10:00, 10:05, -90
      B, 10:05, 10:15, -60
      TOLD, 10:00, 10:05, -90
      IDLE, 10:00, 11:00, -5
    events: |
      event, start, end, resource_id
      out_of_merit_withdrawal, 10:00, 10:05, TOLD
  branches: [overwithdrawal, deviation_on_instruction]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, ACME, B, RT_UNDERGEN_OVERWITHDRAWAL, -12.00
    10:00, ACME, IDLE, RT_UNDERGEN_OVERWITHDRAWAL, -24.00

- name: undergeneration_with_one_price_file
  arithmetic: Without the day-ahead prices the charge has no price, so it is not assessed and the day says so.
  files:
    resources: *generator
    real_time_prices: *free_energy
    real_time_ancillary_prices: *real_time
    real_time_schedules: &unanswered |
      resource_id, start, end, mw
      G, 10:00, 11:00, 53
  warns: [persistent under-generation and over-withdrawal were not assessed, damasp.csv]
  expected: ""

- name: undergeneration_without_inputs
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 100
      NO_ZONE, ACME, generator, 23512, 100
      NO_UOL, ACME, generator, 61761,
      NO_LOL, ACME, storage, 61761, 100
    real_time_prices: |
      start, end, lbmp
      10:00, 11:00, -5
    day_ahead_ancillary_prices: *day_ahead
    real_time_ancillary_prices: |
      start, end, regulation
      10:00, 10:05, missing
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 53
      NO_ZONE, 10:00, 11:00, 53
      NO_UOL, 10:00, 11:00, 53
    meter: |
      resource_id, start, end, mw
      NO_LOL, 10:00, 11:00, -5
  refused:
    - G is below its base point in the interval ending
    - rtasp.csv, with zone J
    - fill in its zone in resources
    - Fill in its uol_mw
    - Fill in its lol_mw

- name: reductions_do_not_net_withdrawals
  arithmetic: |
    Told to withdraw 4 MW, it withdraws 10 and reduces 6. Its limit is -4 - 3% of 20 = -4.6. At 10:00 the price of $40
    is above the threshold of $30, so the reduction offsets nothing (4.4.1.2): 5.4 × $10 = 54.00. At 11:00 it is $30.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      A, ACME, der_aggregation, 61761, 20, -20
    real_time_prices: |
      start, end, lbmp
      11:00, 12:00, 30
    day_ahead_ancillary_prices: &ten_dollars |
      start, end, regulation
      10:00, 12:00, 10
    real_time_ancillary_prices: *ten_dollars
    real_time_schedules: |
      resource_id, start, end, mw
      A, 10:00, 12:00, -4
    meter: |
      resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw
      A, 10:00, 12:00, 0, 10, 6
  branches: [overwithdrawal_not_netted]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, ACME, A, RT_UNDERGEN_OVERWITHDRAWAL, -54.00
    10:00, ACME, A, RT_SUPPLY, -400.00
    11:00, ACME, A, RT_SUPPLY, -300.00
