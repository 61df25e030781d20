# Unless a scenario says otherwise, the day-ahead LBMP is $20 and the real-time LBMP is $40.
- name: day_nets_its_hours
  arithmetic: |
    10:00, 80 MW at $20: start 500 + minimum 1200 + 20 × 30 + 20 × 45 - 1600 = 1600.
    11:00, 100 MW at $50: 1200 + 20 × 30 + 40 × 45 - 5000 = -1400. The day: 200.00, billed in its first hour.
    RICH has no start: 1100 - 1400 < 0, so nothing. SELF would get 200, but committed itself at 11:00.
    RUN_ON has no start and only its minimum run time keeps it on at 10:00, at which it would lose 1100.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 100
      RICH, ACME, generator, 61761, 100
      SELF, ACME, generator, 61761, 100
      RUN_ON, ACME, generator, 61761, 100
    day_ahead_prices: |
      start, end, lbmp
      11:00, 12:00, 50
    day_ahead_schedules: &schedules |
      resource_id, start, end, mw
      G, 10:00, 11:00, 80
      G, 11:00, 12:00, 100
      RICH, 10:00, 11:00, 80
      RICH, 11:00, 12:00, 100
      SELF, 10:00, 11:00, 80
      SELF, 11:00, 12:00, 100
      RUN_ON, 10:00, 11:00, 80
    real_time_schedules: *schedules
    meter: *schedules
    day_ahead_bids: |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh, step_2_mw, step_2_usd_per_mwh
      G, 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 500, 60, 30, 100, 45
      RICH, 00:00, 24:00, iso_committed_fixed, 100, 100, 40, 1200, 500, 60, 30, 100, 45
      SELF, 00:00, 11:00, iso_committed_flexible, 100, 100, 40, 1200, 500, 60, 30, 100, 45
      SELF, 11:00, 24:00, self_committed_flexible, 100, 100, 40, 1200, 500, 60, 30, 100, 45
      RUN_ON, 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 500, 60, 30, 100, 45
    starts: |
      resource_id, hour_beginning, day_ahead_starts, real_time_starts
      G, 10:00, 1, 1
      SELF, 10:00, 1, 1
    commitments: |
      resource_id, start, end, market, commitment
      RUN_ON, 00:00, 11:00, day_ahead, minimum_run
  branches: [bpcg_shortfall, bpcg_costs_recovered, bpcg_self_committed_day, bpcg_minimum_run]
  warns:
    - G has no real_time_bids, so its real-time guarantee and its margin assurance were not computed
    - RICH seems to start in the hour beginning
  expected:
    der-2024 scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      00:00, ACME, G, DA_BPCG, 200.00
      10:00, ACME, G, DA_SUPPLY, 1600.00
      11:00, ACME, G, DA_SUPPLY, 5000.00
      10:00, ACME, RICH, DA_SUPPLY, 1600.00
      11:00, ACME, RICH, DA_SUPPLY, 5000.00
      10:00, ACME, SELF, DA_SUPPLY, 1600.00
      11:00, ACME, SELF, DA_SUPPLY, 5000.00
      10:00, ACME, RUN_ON, DA_SUPPLY, 1600.00

- name: bilaterals_and_ancillary_margins
  arithmetic: |
    30 MW in the market and 20 MW bilaterally cost 1200 + 10 × 30 = 1500, and earn 600 + 400 imputed.
    Margins: spinning 10 × (7 - 2) = 50, 30-minute 5 × (3 - 1) = 10, regulation 4 × (12 - 14) = -8.
    Non-synchronized reserve does not count. 1500 - 1000 - 52 = 448.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 100
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      G, 10:00, 30
    bilateral_schedules: |
      resource_id, hour_beginning, market, mw
      G, 10:00, day_ahead, 20
    real_time_schedules: &fifty |
      resource_id, start, end, mw
      G, 10:00, 11:00, 50
    meter: *fifty
    day_ahead_ancillary_prices: |
      start, end, spinning, non_synchronized, thirty_minute, regulation
      10:00, 11:00, 7, 5, 3, 12
    real_time_ancillary_prices: |
      start, end, spinning
      10:00, 11:00, 0
    day_ahead_ancillary_schedules: &awards |
      resource_id, start, end, spinning_mw, non_synchronized_mw, thirty_minute_mw, regulation_mw
      G, 10:00, 11:00, 10, 6, 5, 4
    real_time_ancillary_schedules: *awards
    regulation_performance: |
      resource_id, start, end, movement_mw, performance_index
      G, 10:00, 11:00, 0, 1
    day_ahead_bids: |
      resource_id, hour_beginning, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh, spinning_usd_per_mwh, non_synchronized_usd_per_mwh, thirty_minute_usd_per_mwh, regulation_usd_per_mwh
      G, 10:00, iso_committed_flexible, 100, 100, 40, 1200, 0, 100, 30, 2, 1, 1, 14
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, ACME, G, DA_BPCG, 448.00
    10:00, ACME, G, DA_SUPPLY, 600.00
    10:00, ACME, G, DA_SPINNING_RESERVE, 70.00
    10:00, ACME, G, DA_NON_SYNCHRONIZED_RESERVE, 30.00
    10:00, ACME, G, DA_THIRTY_MINUTE_RESERVE, 15.00
    10:00, ACME, G, DA_REGULATION_CAPACITY, 48.00

- name: storage_and_eleven_steps
  arithmetic: |
    B would pay $12 to withdraw and pays $20: 10 × 8 = 80. It asks $25 to inject and gets $20: 8 × 5 = 40. 120.00.
    G's eleven steps of 1 MW cost 21 + 22 + ... + 30 and half of 31.005 = 270.5025, less 10.5 × 20 = 60.50.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      B, ACME, storage, 61761, 10, -10
      G, ACME, generator, 61761, 11,
    day_ahead_schedules: &cycle |
      resource_id, start, end, mw
      B, 03:00, 04:00, -10
      B, 17:00, 18:00, 8
      G, 17:00, 18:00, 10.5
    real_time_schedules: *cycle
    meter: *cycle
    day_ahead_bids: |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, lol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh, step_2_mw, step_2_usd_per_mwh, step_3_mw, step_3_usd_per_mwh, step_4_mw, step_4_usd_per_mwh, step_5_mw, step_5_usd_per_mwh, step_6_mw, step_6_usd_per_mwh, step_7_mw, step_7_usd_per_mwh, step_8_mw, step_8_usd_per_mwh, step_9_mw, step_9_usd_per_mwh, step_10_mw, step_10_usd_per_mwh, step_11_mw, step_11_usd_per_mwh
      B, 00:00, 24:00, iso_committed_flexible, 10, 10, -10, , , , 0, 12, 10, 25
      G, 00:00, 24:00, iso_committed_flexible, 11, 11, , 0, 0, 0, 1, 21, 2, 22, 3, 23, 4, 24, 5, 25, 6, 26, 7, 27, 8, 28, 9, 29, 10, 30, 11, 31.005
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, ACME, B, DA_BPCG, 120.00
    03:00, ACME, B, DA_SUPPLY, -200.00
    17:00, ACME, B, DA_SUPPLY, 160.00
    00:00, ACME, G, DA_BPCG, 60.50
    17:00, ACME, G, DA_SUPPLY, 210.00

- name: aborted_starts
  arithmetic: |
    LONG did 20 of 72 hours: 90000 × 20 / 72 = 25000.00. THIRD: 1000 × 10.5 / 31.5 = 333.33. OWN gave up by itself.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      LONG, ACME, generator, 61761, 500
      THIRD, ACME, generator, 61761, 500
      OWN, ACME, generator, 61761, 500
    aborted_starts: |
      resource_id, start_up_usd, start_up_hours, completed_hours, aborted_by_iso
      LONG, 90000, 72, 20, true
      THIRD, 1000, 31.5, 10.5, true
      OWN, 90000, 72, 20, false
  branches: [start_aborted_by_iso, start_abandoned]
  warns: ["Make-whole payments were not computed, as there are no bids"]
  expected:
    der-2024 scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      00:00, ACME, LONG, BPCG_ABORTED_START, 25000.00
      00:00, ACME, THIRD, BPCG_ABORTED_START, 333.33
