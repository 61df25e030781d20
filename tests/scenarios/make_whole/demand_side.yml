# Unless a scenario says otherwise, the day-ahead LBMP is $20, the real-time LBMP $40 and the threshold $30.
- name: der_reductions_in_real_time
  arithmetic: |
    Each bids $50 and is dispatched to 6 MW at $25, below the threshold.
    REDUCES only reduces, and earns nothing. NEEDED does so for reliability: 150.00, and 6 × 25 = 150.00 more.
    MIXED injects 2 MW of the 6: 50.00, and 2 × 25 = 50.00 more.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      REDUCES, ACME, der_aggregation, 61761, 10, 0
      NEEDED, ACME, der_aggregation, 61761, 10, 0
      MIXED, ACME, der_aggregation, 61761, 10, 0
    real_time_prices: &cheap |
      start, end, lbmp
      10:00, 11:00, 25
    real_time_schedules: &six |
      resource_id, start, end, mw
      REDUCES, 10:00, 11:00, 6
      NEEDED, 10:00, 11:00, 6
      MIXED, 10:00, 11:00, 6
    meter: &parts |
      resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw
      REDUCES, 10:00, 11:00, 0, 0, 6
      NEEDED, 10:00, 11:00, 0, 0, 6
      MIXED, 10:00, 11:00, 2, 0, 4
    events: &needed |
      event, start, end, resource_id
      reliability_dispatch, 10:00, 11:00, NEEDED
    real_time_bids: |
      resource_id, hour_beginning, bid_mode, normal_uol_mw, emergency_uol_mw, step_1_mw, step_1_usd_per_mwh
      REDUCES, 10:00, iso_committed_flexible, 10, 10, 10, 50
      NEEDED, 10:00, iso_committed_flexible, 10, 10, 10, 50
      MIXED, 10:00, iso_committed_flexible, 10, 10, 10, 50
  branches: [bpcg_reduction_ineligible, bpcg_injection_only]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, ACME, NEEDED, RT_BPCG, 150.00
    10:00, ACME, NEEDED, RT_DER_REDUCTION, 150.00
    00:00, ACME, MIXED, RT_BPCG, 50.00
    10:00, ACME, MIXED, RT_SUPPLY, 50.00

- name: der_reductions_day_ahead
  arithmetic: |
    Each bids $22, sold 10 MW at $20, and is dispatched to 6 MW at $25, below the threshold.
    NEEDED's reductions are eligible: guarantee 10 × 2 = 20.00, margin assurance 4 × (25 - 22) = 12.00.
    REDUCES has 6 ineligible MW: guarantee 4 × 2 = 8.00. MIXED has 4: 6 × 2 = 12.00. Neither has margin assurance.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      REDUCES, ACME, der_aggregation, 61761, 10, 0
      NEEDED, ACME, der_aggregation, 61761, 10, 0
      MIXED, ACME, der_aggregation, 61761, 10, 0
    real_time_prices: *cheap
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      REDUCES, 10:00, 10
      NEEDED, 10:00, 10
      MIXED, 10:00, 10
    real_time_schedules: *six
    meter: *parts
    events: *needed
    day_ahead_bids: &der_bids |
      resource_id, hour_beginning, bid_mode, normal_uol_mw, emergency_uol_mw, step_1_mw, step_1_usd_per_mwh
      REDUCES, 10:00, iso_committed_flexible, 10, 10, 10, 22
      NEEDED, 10:00, iso_committed_flexible, 10, 10, 10, 22
      MIXED, 10:00, iso_committed_flexible, 10, 10, 10, 22
    real_time_bids: *der_bids
  branches: [damap_reduction_ineligible]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, ACME, NEEDED, DA_BPCG, 20.00
    00:00, ACME, REDUCES, DA_BPCG, 8.00
    00:00, ACME, MIXED, DA_BPCG, 12.00
    10:00, ACME, NEEDED, DAMAP, 12.00
    10:00, ACME, NEEDED, DA_SUPPLY, 200.00
    10:00, ACME, REDUCES, DA_SUPPLY, 200.00
    10:00, ACME, MIXED, DA_SUPPLY, 200.00
    10:00, ACME, NEEDED, RT_SUPPLY, -250.00
    10:00, ACME, REDUCES, RT_SUPPLY, -250.00
    10:00, ACME, MIXED, RT_SUPPLY, -200.00
    10:00, ACME, NEEDED, RT_DER_REDUCTION, 150.00

- name: demand_reduction
  arithmetic: |
    6 MW are scheduled for two hours, and 7 and 2 are verified, of which 6 and 2 count.
    100 × 8 / 12 + 8 × (35 - 20) = 186.67.
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      D, ACME, demand_reduction, 61761
    day_ahead_schedules: |
      resource_id, start, end, mw
      D, 10:00, 12:00, 6
    meter: |
      resource_id, start, end, mw
      D, 10:00, 11:00, 7
      D, 11:00, 12:00, 2
    day_ahead_bids: |
      resource_id, start, end, reduction_usd_per_mwh, initiation_usd
      D, 10:00, 12:00, 35, 100
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, ACME, D, DA_BPCG_DEMAND_REDUCTION, 186.67
    10:00, ACME, D, DA_DR_LSE, 120.00
    11:00, ACME, D, DA_DR_LSE, 120.00
    10:00, ACME, D, DA_DR_INCENTIVE, 120.00
    11:00, ACME, D, DA_DR_INCENTIVE, 40.00
    10:00, ACME, D, RT_DR_LSE, -280.00
    11:00, ACME, D, RT_DR_LSE, -80.00
    11:00, ACME, D, RT_DR_SHORTFALL_LSE, -160.00

- name: special_case_resource
  arithmetic: |
    It nominates $500. At 14:00 it reduces 3 MW at $40: 1380. At 15:00, 2 MW at $700: -400. The day: 980.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      S, ACME, special_case, 61761
    real_time_prices: |
      start, end, lbmp
      15:00, 16:00, 700
    events: |
      event, start, end
      special_case_request, 14:00, 16:00
    meter: |
      resource_id, start, end, mw
      S, 14:00, 15:00, 3
      S, 15:00, 16:00, 2
    real_time_bids: |
      resource_id, start, end, nomination_usd_per_mwh
      S, 00:00, 24:00, 500
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, ACME, S, RT_BPCG_SPECIAL_CASE, 980.00
    14:00, ACME, S, RT_SPECIAL_CASE, 120.00
    15:00, ACME, S, RT_SPECIAL_CASE, 1400.00

- name: reserves_and_regulation
  arithmetic: |
    Day-ahead: spinning 4 × (9 - 5) = 16 short, regulation 2 × (10 - 7) = 6 over: 10.00.
    Real time: 3 MW more regulation, bid at $15 and paid $8: 21.00. The markets are not netted.
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      L, ACME, load, 61761
    day_ahead_ancillary_prices: |
      start, end, spinning, regulation
      10:00, 11:00, 5, 10
    real_time_ancillary_prices: |
      start, end, regulation
      10:00, 11:00, 8
    day_ahead_ancillary_schedules: |
      resource_id, hour_beginning, spinning_mw, regulation_mw
      L, 10:00, 4, 2
    real_time_ancillary_schedules: |
      resource_id, start, end, spinning_mw, regulation_mw
      L, 10:00, 11:00, 4, 5
    regulation_performance: |
      resource_id, start, end, movement_mw, performance_index
      L, 10:00, 11:00, 0, 1
    day_ahead_bids: |
      resource_id, hour_beginning, spinning_usd_per_mwh, regulation_usd_per_mwh
      L, 10:00, 9, 7
    real_time_bids: |
      resource_id, hour_beginning, regulation_usd_per_mwh
      L, 10:00, 15
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, ACME, L, DA_BPCG_DEMAND_SIDE, 10.00
    00:00, ACME, L, RT_BPCG_DEMAND_SIDE, 21.00
    10:00, ACME, L, DA_SPINNING_RESERVE, 20.00
    10:00, ACME, L, DA_REGULATION_CAPACITY, 20.00
    10:00, ACME, L, RT_REGULATION_CAPACITY, 24.00
