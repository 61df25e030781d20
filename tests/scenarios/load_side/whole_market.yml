# Unless a scenario says otherwise, the day-ahead LBMP is $20 and the real-time LBMP is $40, everywhere.
- name: congestion_and_the_residual
  arithmetic: |
    Day-ahead, A is $20 and J $30, of it $2 losses and $8 congestion. In real time A is $40 and J $50 ($1 and $9).
    G: 100 × 20 = 2000.00, and 3 × 40 = 120.00. L1: -60 × 30 = -1800.00, and -2 × 50 = -100.00.
    L2: -20 × 30 = -600.00, and 1 × 50 = 50.00. OUT: -20 × 20 = -400.00.
    PATH: -10 × (30 - 20) = -100.00; cut to 4 MW for half an hour, 6 × (50 - 40) / 2 = 30.00. HEDGE: 50 × 8 = 400.00.
    Rent: day-ahead congestion of -480 - 160 - 80, and the contract's 400, is -320. The owners get 70% and 30%.
    Residual: the energy and usage lines are -800; less the congestion of -720 it is -80. The MWh are 62 + 19 + 20 = 101,
    so 80 × 62 / 101 = 49.109, 80 × 19 / 101 = 15.0495 and 80 × 20 / 101 = 15.842.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, source_ptid, rent_share
      G, GEN, generator, 61752, 200
      L1, LSE, load, 61761
      L2, LSE2, load, 61761
      OUT, TRADER, export, 61752
      PATH, TRADER, transmission, 61761, , 61752
      HEDGE, TRADER, tcc, 61761, , 61752
      NORTH, GRID1, transmission_owner, , , , 0.7
      SOUTH, GRID2, transmission_owner, , , , 0.3
      NYISO, ISO, iso
    day_ahead_prices: &day_ahead |
      start, end, ptid, lbmp, losses, published_congestion
      10:00, 11:00, 61761, 30, 2, -8
    real_time_prices: &real_time |
      start, end, ptid, lbmp, losses, published_congestion
      10:00, 11:00, 61761, 50, 1, -9
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      G, 10:00, 100
      L1, 10:00, 60
      L2, 10:00, 20
      OUT, 10:00, 20
      PATH, 10:00, 10
      HEDGE, 10:00, 50
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 103
      OUT, 10:00, 11:00, 20
      PATH, 10:30, 11:00, 4
    meter: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 103
      L1, 10:00, 11:00, 62
      L2, 10:00, 11:00, 19
  branches: [share_of_own_pool, rent_to_owner, usage_scheduled, usage_changed, contract_congestion]
  expected:
    der-2024 rtd-2019: |
      hour, customer_id, resource_id, charge_code, amount_usd, losses_usd, congestion_usd
      10:00, GEN, G, DA_SUPPLY, 2000.00, 0, 0
      10:00, GEN, G, RT_SUPPLY, 120.00, 0, 0
      10:00, LSE, L1, DA_LOAD, -1800.00, -120.00, -480.00
      10:00, LSE, L1, RT_LOAD, -100.00, -2.00, -18.00
      10:00, LSE2, L2, DA_LOAD, -600.00, -40.00, -160.00
      10:00, LSE2, L2, RT_LOAD, 50.00, 1.00, 9.00
      10:00, TRADER, OUT, DA_EXPORT, -400.00, 0, 0
      10:00, TRADER, PATH, DA_TUC, -100.00, -20.00, -80.00
      10:00, TRADER, PATH, RT_TUC, 30.00, 3.00, 27.00
      10:00, TRADER, HEDGE, TCC_PAYMENT, 400.00, 0, 400.00
      10:00, GRID1, NORTH, NET_CONGESTION_RENT, 224.00, 0, 0
      10:00, GRID2, SOUTH, NET_CONGESTION_RENT, 96.00, 0, 0
      10:00, LSE, L1, RESIDUAL, 49.11, 0, 0
      10:00, LSE2, L2, RESIDUAL, 15.05, 0, 0
      10:00, TRADER, OUT, RESIDUAL, 15.84, 0, 0

- name: rent_with_no_owner
  arithmetic: |
    L pays 10 × 30 = 300.00 and G gets 200.00. A contract against the flow pays 5 × 8 = 40.00.
    The rent of 80 + 40 goes to the ISO, and the 20 of losses back to the load.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, source_ptid
      G, GEN, generator, 61752, 200
      L, LSE, load, 61761
      AGAINST, TRADER, tcc, 61752, , 61761
      NYISO, ISO, iso
    day_ahead_prices: *day_ahead
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      G, 10:00, 10
      L, 10:00, 10
      AGAINST, 10:00, 5
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 10
    meter: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 10
      L, 10:00, 11:00, 10
  branches: [rent_to_iso]
  expected:
    der-2024 scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, GEN, G, DA_SUPPLY, 200.00
      10:00, LSE, L, DA_LOAD, -300.00
      10:00, TRADER, AGAINST, TCC_PAYMENT, -40.00
      10:00, ISO, NYISO, NET_CONGESTION_RENT, 120.00
      10:00, LSE, L, RESIDUAL, 20.00

- name: every_payment_has_a_payer
  arithmetic: |
    Three loads and an export take 10 MWh each, and G sells the 40 day-ahead.
    Reserves, 10 × 10 = 100, fall on all four: 25.00. Regulation, 5 × 20 = 100, falls on the loads: 33.33, and the ISO
    pays the last cent. So too black start, 36,500 / 365 = 100, in the day's first hour.
    SLOW's aborted start, 600 × 1 / 2 = 300, falls on all four: 75.00. CITY's, 100 × 1 / 2 = 50, was for local
    reliability, and with its fuel, 10 × (5 - 4) = 10, falls on the two loads of Zone J: 30.00.
    The failed import pays 10 × 4 = 40, credited to all four: 10.00.
    DR's incentive, 4 × 20, falls on the loads: 26.67, a cent too many, which makes up for regulation's. As its own LSE
    it gets 5 × 20 and pays 4 × 40 + 1 × 40, which leaves a residual of 100 for all four: 25.00.
    NTAC at $0.50 is 5.00 each, and the ISO's account takes the 20.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, GEN, generator, 61752, 200
      SLOW, GEN, generator, 61752, 200
      CITY, GEN, generator, 61761, 200
      J1, LSE, load, 61761
      J2, LSE, load, 61761
      A1, LSE, load, 61752
      OUT, TRADER, export, 61752
      IN, TRADER, import, 61845
      DR, TRADER, demand_reduction, 61761
      NYISO, ISO, iso
    real_time_prices: |
      start, end, ptid, lbmp, published_congestion
      10:00, 11:00, 61845, 44, -4
    day_ahead_ancillary_prices: &ancillary_prices |
      start, end, spinning, regulation
      10:00, 11:00, 10, 20
    real_time_ancillary_prices: *ancillary_prices
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      G, 10:00, 40
      J1, 10:00, 10
      J2, 10:00, 10
      A1, 10:00, 10
      OUT, 10:00, 10
      DR, 10:00, 5
    real_time_schedules: |
      resource_id, start, end, mw, agc_mw
      G, 10:00, 11:00, 40, 40
      OUT, 10:00, 11:00, 10
    meter: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 40
      J1, 10:00, 11:00, 10
      J2, 10:00, 11:00, 10
      A1, 10:00, 11:00, 10
      DR, 10:00, 11:00, 4
    day_ahead_ancillary_schedules: &awards |
      resource_id, start, end, spinning_mw, regulation_mw
      G, 10:00, 11:00, 10, 5
    real_time_ancillary_schedules: *awards
    regulation_performance: |
      resource_id, start, end, movement_mw, performance_index
      G, 10:00, 11:00, 0, 1
    black_start: |
      resource_id, annual_usd
      G, 36500
    aborted_starts: |
      resource_id, start_up_usd, start_up_hours, completed_hours, aborted_by_iso
      SLOW, 600, 48, 24, true
      CITY, 100, 48, 24, true
    commitments: |
      resource_id, start, end, market, commitment
      CITY, 20:00, 21:00, day_ahead, local_reliability
    alternate_fuel_burns: |
      resource_id, hour_beginning, fuel_mmbtu, fuel_usd_per_mmbtu, gas_usd_per_mmbtu, in_reference_level
      CITY, 15:00, 10, 5, 4, false
    failed_transactions: |
      resource_id, start, end, rtc_mw, actual_mw, within_control
      IN, 10:00, 11:00, 10, 0, true
    load_rates: |
      charge_code, usd_per_mwh
      NTAC, 0.50
  branches: [iso_rounding, iso_other_side]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, GEN, G, DA_SUPPLY, 800.00
    10:00, LSE, J1, DA_LOAD, -200.00
    10:00, LSE, J2, DA_LOAD, -200.00
    10:00, LSE, A1, DA_LOAD, -200.00
    10:00, TRADER, OUT, DA_EXPORT, -200.00
    10:00, GEN, G, DA_SPINNING_RESERVE, 100.00
    10:00, LSE, J1, LOAD_RESERVES, -25.00
    10:00, LSE, J2, LOAD_RESERVES, -25.00
    10:00, LSE, A1, LOAD_RESERVES, -25.00
    10:00, TRADER, OUT, LOAD_RESERVES, -25.00
    10:00, GEN, G, DA_REGULATION_CAPACITY, 100.00
    10:00, LSE, J1, LOAD_REGULATION, -33.33
    10:00, LSE, J2, LOAD_REGULATION, -33.33
    10:00, LSE, A1, LOAD_REGULATION, -33.33
    00:00, GEN, G, BLACK_START, 100.00
    00:00, LSE, J1, LOAD_BLACK_START, -33.33
    00:00, LSE, J2, LOAD_BLACK_START, -33.33
    00:00, LSE, A1, LOAD_BLACK_START, -33.33
    00:00, ISO, NYISO, ISO_ROUNDING, -0.01
    00:00, GEN, SLOW, BPCG_ABORTED_START, 300.00
    00:00, LSE, J1, UPLIFT_GUARANTEES, -75.00
    00:00, LSE, J2, UPLIFT_GUARANTEES, -75.00
    00:00, LSE, A1, UPLIFT_GUARANTEES, -75.00
    00:00, TRADER, OUT, UPLIFT_GUARANTEES, -75.00
    00:00, GEN, CITY, BPCG_ABORTED_START, 50.00
    15:00, GEN, CITY, ALTERNATE_FUEL_VARIABLE, 10.00
    00:00, LSE, J1, UPLIFT_LOCAL_RELIABILITY, -30.00
    00:00, LSE, J2, UPLIFT_LOCAL_RELIABILITY, -30.00
    10:00, TRADER, IN, FIC_IMPORT, -40.00
    10:00, LSE, J1, PENALTY_CREDIT, 10.00
    10:00, LSE, J2, PENALTY_CREDIT, 10.00
    10:00, LSE, A1, PENALTY_CREDIT, 10.00
    10:00, TRADER, OUT, PENALTY_CREDIT, 10.00
    10:00, TRADER, DR, DA_DR_LSE, 100.00
    10:00, TRADER, DR, DA_DR_INCENTIVE, 80.00
    10:00, TRADER, DR, RT_DR_LSE, -160.00
    10:00, TRADER, DR, RT_DR_SHORTFALL_LSE, -40.00
    10:00, LSE, J1, UPLIFT_DEMAND_RESPONSE, -26.67
    10:00, LSE, J2, UPLIFT_DEMAND_RESPONSE, -26.67
    10:00, LSE, A1, UPLIFT_DEMAND_RESPONSE, -26.67
    10:00, LSE, J1, RESIDUAL, 25.00
    10:00, LSE, J2, RESIDUAL, 25.00
    10:00, LSE, A1, RESIDUAL, 25.00
    10:00, TRADER, OUT, RESIDUAL, 25.00
    10:00, LSE, J1, NTAC, -5.00
    10:00, LSE, J2, NTAC, -5.00
    10:00, LSE, A1, NTAC, -5.00
    10:00, TRADER, OUT, NTAC, -5.00
    10:00, ISO, NYISO, ISO_ACCOUNT, 20.00

- name: a_unit_that_left_is_borne_by_its_zone
  first_day: 2016-04-28
  day: 2016-04-30
  arithmetic: |
    GONE was held for 1 of April's 30 days. Its agreement pays 30,000 / 30 = 1,000.00, which Zone K's load bears, and
    its voltage support 100 × 3,600 / 12 / 30 = 1,000.00, which the ISO's account does. Each load pays 40 and gets it back.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, valid_from, valid_to
      GONE, GEN, generator, 61762, 2016-04-28, 2016-04-28
      K, LSE, load, 61762
      J, LSE, load, 61761
      NYISO, ISO, iso
    meter: |
      resource_id, start, end, mw
      K, 23:00, 24:00, 1
      J, 23:00, 24:00, 1
    alternate_fuel_agreements: |
      resource_id, rate_usd
      GONE, 30000
    voltage_support: |
      resource_id, tested_mvar, rate_usd_per_mvar_year, valid_from
      GONE, 100, 3600, 2016-04-01
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, GEN, GONE, ALTERNATE_FUEL_AGREEMENT, 1000.00
    00:00, LSE, K, UPLIFT_LOCAL_RELIABILITY, -1000.00
    00:00, GEN, GONE, VOLTAGE_SUPPORT, 1000.00
    00:00, ISO, NYISO, ISO_ACCOUNT, -1000.00
    23:00, LSE, K, RT_LOAD, -40.00
    23:00, LSE, K, RESIDUAL, 40.00
    23:00, LSE, J, RT_LOAD, -40.00
    23:00, LSE, J, RESIDUAL, 40.00

- name: nobody_to_share
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, GEN, generator, 61761, 100
      FAR, LSE, load, 61752
      NYISO, ISO, iso
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 10
    meter: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 10
      FAR, 11:00, 12:00, 10
    alternate_fuel_burns: |
      resource_id, hour_beginning, fuel_mmbtu, fuel_usd_per_mmbtu, gas_usd_per_mmbtu, in_reference_level
      G, 15:00, 10, 5, 4, false
  refused:
    - RESIDUAL has a cost and nobody to share it in the hour beginning
    - UPLIFT_LOCAL_RELIABILITY of Zone J has a cost and nobody to share it

- name: declared_wrongly
  files:
    resources: |
      resource_id, customer_id, kind, ptid, rent_share
      ONE, ISO, iso
      TWO, ISO, iso
      NORTH, GRID, transmission_owner, , 0.7
      SOUTH, GRID, transmission_owner
      NOWHERE, LSE, virtual_load, , 0.1
    market_totals: |
      hour_beginning, charge_code, cost_usd, withdrawals_mwh
      00:00, UPLIFT_GUARANTEES, 1, 1
  refused:
    - "column kind: ONE and TWO are of kind iso, and a market has one"
    - market_totals is for a participant
    - "column rent_share: the Transmission Owners' shares add up to 0.7"
    - SOUTH is a transmission_owner, and needs its share
    - "column ptid: NOWHERE is of kind virtual_load, and its ptid is blank"
    - NOWHERE is of kind virtual_load, which has no use for a rent_share
