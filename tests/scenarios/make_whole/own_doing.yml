# Unless a scenario says otherwise, the day-ahead LBMP is $20 and the real-time LBMP is $40.
- name: bids_and_energy_limits
  arithmetic: |
    Each sold 100 MW on a bid of $15 and is dispatched to 60, losing 40 × 25 = 1000.00. RAISED asked $900 for those MW,
    and NORMAL lowered its normal limit. ABOVE raised only what it had not sold, and is paid.
    Of those with an energy limit, WITHIN sold no more than its normal limit, and DEEP went below it.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      RAISED, A, generator, 61761, 120
      ABOVE, A, generator, 61761, 120
      NORMAL, A, generator, 61761, 120
      WITHIN, A, generator, 61761, 120
      DEEP, A, generator, 61761, 120
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      RAISED, 10:00, 100
      ABOVE, 10:00, 100
      NORMAL, 10:00, 100
      WITHIN, 10:00, 100
      DEEP, 10:00, 100
    real_time_schedules: &sixty |
      resource_id, start, end, mw
      RAISED, 10:00, 11:00, 60
      ABOVE, 10:00, 11:00, 60
      NORMAL, 10:00, 11:00, 60
      WITHIN, 10:00, 11:00, 60
      DEEP, 10:00, 11:00, 60
    meter: *sixty
    events: |
      event, start, end, resource_id
      energy_limited, 10:00, 11:00, WITHIN
      energy_limited, 10:00, 11:00, DEEP
    day_ahead_bids: |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh
      RAISED, 10:00, 11:00, iso_committed_flexible, 120, 120, 0, 0, 0, 120, 15
      ABOVE, 10:00, 11:00, iso_committed_flexible, 120, 120, 0, 0, 0, 120, 15
      NORMAL, 10:00, 11:00, iso_committed_flexible, 120, 120, 0, 0, 0, 120, 15
      WITHIN, 10:00, 11:00, iso_committed_flexible, 120, 120, 0, 0, 0, 120, 15
      DEEP, 10:00, 11:00, iso_committed_flexible, 80, 120, 0, 0, 0, 120, 15
    real_time_bids: |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh, step_2_mw, step_2_usd_per_mwh
      RAISED, 10:00, 11:00, iso_committed_flexible, 120, 120, 0, 0, 0, 60, 15, 120, 900
      ABOVE, 10:00, 11:00, iso_committed_flexible, 120, 120, 0, 0, 0, 100, 15, 120, 900
      NORMAL, 10:00, 11:00, iso_committed_flexible, 60, 120, 0, 0, 0, 120, 15
      WITHIN, 10:00, 11:00, iso_committed_flexible, 120, 120, 0, 0, 0, 120, 15
      DEEP, 10:00, 11:00, iso_committed_flexible, 60, 60, 0, 0, 0, 60, 15
  branches: [damap_bid_raised, damap_derated, damap_energy_limit_unmet]
  warns: ["WITHIN's energy limit earns no margin assurance", "DEEP's energy limit earns no margin assurance"]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, A, ABOVE, DAMAP, 1000.00
    10:00, A, RAISED, DA_SUPPLY, 2000.00
    10:00, A, RAISED, RT_SUPPLY, -1600.00
    10:00, A, ABOVE, DA_SUPPLY, 2000.00
    10:00, A, ABOVE, RT_SUPPLY, -1600.00
    10:00, A, NORMAL, DA_SUPPLY, 2000.00
    10:00, A, NORMAL, RT_SUPPLY, -1600.00
    10:00, A, WITHIN, DA_SUPPLY, 2000.00
    10:00, A, WITHIN, RT_SUPPLY, -1600.00
    10:00, A, DEEP, DA_SUPPLY, 2000.00
    10:00, A, DEEP, RT_SUPPLY, -1600.00

- name: outage_with_reserves
  arithmetic: |
    Reserve is $5 day-ahead and $200 in real time, on a bid of $2. OUT bids limits of 0 and buys back 100 MW.
    DERATED sold 60 MW and 40 of reserve, and bids a limit of 60. Neither is assured. RELEASED kept its limits, and the
    ISO took its 40 away: 40 × 198 = 7920.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      OUT, A, generator, 61761, 100
      DERATED, A, generator, 61761, 100
      RELEASED, A, generator, 61761, 100
    day_ahead_ancillary_prices: |
      start, end, spinning, non_synchronized
      17:00, 18:00, 5, 5
    real_time_ancillary_prices: |
      start, end, spinning, non_synchronized
      17:00, 18:00, 200, 200
    day_ahead_schedules: &energy |
      resource_id, start, end, mw
      DERATED, 17:00, 18:00, 60
      RELEASED, 17:00, 18:00, 60
    real_time_schedules: *energy
    meter: *energy
    day_ahead_ancillary_schedules: |
      resource_id, hour_beginning, spinning_mw, non_synchronized_mw
      OUT, 17:00, 0, 100
      DERATED, 17:00, 40, 0
      RELEASED, 17:00, 40, 0
    real_time_ancillary_schedules: |
      resource_id, hour_beginning, spinning_mw, non_synchronized_mw
      OUT, 17:00, 0, 0
      DERATED, 17:00, 0, 0
      RELEASED, 17:00, 0, 0
    day_ahead_bids: |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh, spinning_usd_per_mwh, non_synchronized_usd_per_mwh
      OUT, 17:00, 18:00, iso_committed_flexible, 100, 100, 0, 0, 0, 100, 15, 2, 2
      DERATED, 17:00, 18:00, iso_committed_flexible, 100, 100, 0, 0, 0, 100, 15, 2, 2
      RELEASED, 17:00, 18:00, iso_committed_flexible, 100, 100, 0, 0, 0, 100, 15, 2, 2
    real_time_bids: |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh
      OUT, 17:00, 18:00, iso_committed_flexible, 0, 0, 0, 0, 0
      DERATED, 17:00, 18:00, iso_committed_flexible, 60, 60, 0, 0, 0, 60, 15
      RELEASED, 17:00, 18:00, iso_committed_flexible, 100, 100, 0, 0, 0, 100, 15
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    17:00, A, RELEASED, DAMAP, 7920.00
    17:00, A, OUT, DA_NON_SYNCHRONIZED_RESERVE, 500.00
    17:00, A, OUT, RT_NON_SYNCHRONIZED_RESERVE, -20000.00
    17:00, A, DERATED, DA_SUPPLY, 1200.00
    17:00, A, DERATED, DA_SPINNING_RESERVE, 200.00
    17:00, A, DERATED, RT_SPINNING_RESERVE, -8000.00
    17:00, A, RELEASED, DA_SUPPLY, 1200.00
    17:00, A, RELEASED, DA_SPINNING_RESERVE, 200.00
    17:00, A, RELEASED, RT_SPINNING_RESERVE, -8000.00

- name: added_regulation_counts_at_its_margin
  arithmetic: |
    It sold 100 MW on a bid of $20, and is backed to 80 to carry 20 MW of regulation, bid at $8 and paid $10.
    20 × (40 - 20) - 20 × (10 - 8) = 360.00. The AGC signal takes it to 70, which the adjustment makes good,
    10 × (40 - 20) = 200.00, and which is no under-generation.
  files:
    resources: &one |
      resource_id, customer_id, kind, ptid, uol_mw
      G, A, generator, 61761, 100
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      G, 10:00, 100
    real_time_schedules: |
      resource_id, start, end, mw, agc_mw
      G, 10:00, 11:00, 80, 70
    meter: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 70
    events: |
      event, start, end, resource_id
      regulating, 10:00, 11:00, G
    real_time_ancillary_prices: |
      start, end, regulation
      10:00, 11:00, 10
    real_time_ancillary_schedules: |
      resource_id, start, end, regulation_mw
      G, 10:00, 11:00, 20
    regulation_performance: |
      resource_id, start, end, movement_mw, performance_index
      G, 10:00, 11:00, 0, 1
    day_ahead_bids: &regulates |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh, regulation_usd_per_mwh
      G, 10:00, 11:00, iso_committed_flexible, 100, 100, 0, 0, 0, 100, 20, 8
    real_time_bids: *regulates
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, A, G, DAMAP, 360.00
    10:00, A, G, DA_SUPPLY, 2000.00
    10:00, A, G, RT_REGULATION_ENERGY, -1200.00
    10:00, A, G, REGULATION_REVENUE_ADJUSTMENT, 200.00
    10:00, A, G, RT_REGULATION_CAPACITY, 200.00

- name: bilateral_cut_in_real_time
  arithmetic: |
    A bilateral of 50 MW is cut to 20. G makes 20 and buys nothing back, so it has no margin to be assured.
    L takes 50, and pays 30 × 40.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, A, generator, 61761, 100
      L, B, load, 61761,
    bilateral_schedules: |
      resource_id, hour_beginning, market, mw
      G, 10:00, day_ahead, 50
      G, 10:00, real_time, -30
      L, 10:00, day_ahead, 50
      L, 10:00, real_time, -30
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 20
    meter: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 20
      L, 10:00, 11:00, 50
    day_ahead_bids: *regulates
    real_time_bids: *regulates
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, B, L, RT_LOAD, -1200.00

- name: bilateral_cut_below_nothing
  files:
    resources: *one
    bilateral_schedules: |
      resource_id, hour_beginning, market, mw
      G, 10:00, day_ahead, 50
      G, 10:00, real_time, -51
  refused: [its real-time rows cut more than was scheduled]

- name: special_case_reserves
  arithmetic: |
    It sold 10 MW of spinning reserve for two hours at $20, on a bid of $2. Called at 17:00, it reduces 15 MW at $40.
    The award is converted, though no row says 0: it buys back 10 × 50 and is assured 10 × 48 (4.4.2.5).
    10 MW settle as a supplier's and 5 as its own, with a guarantee of 5 × (500 - 40).
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      S, A, special_case, 61761
    day_ahead_ancillary_prices: |
      start, end, spinning
      16:00, 18:00, 20
    real_time_ancillary_prices: |
      start, end, spinning
      16:00, 18:00, 50
    day_ahead_ancillary_schedules: |
      resource_id, start, end, spinning_mw
      S, 16:00, 18:00, 10
    real_time_ancillary_schedules: |
      resource_id, start, end, spinning_mw
      S, 16:00, 17:00, 10
    events: |
      event, start, end, resource_id
      special_case_request, 17:00, 18:00, S
    meter: |
      resource_id, start, end, mw
      S, 17:00, 18:00, 15
    day_ahead_bids: |
      resource_id, start, end, spinning_usd_per_mwh
      S, 00:00, 24:00, 2
    real_time_bids: |
      resource_id, start, end, nomination_usd_per_mwh
      S, 00:00, 24:00, 500
  branches: [ancillary_converted]
  silent: [not used]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    16:00, A, S, DA_SPINNING_RESERVE, 200.00
    17:00, A, S, DA_SPINNING_RESERVE, 200.00
    17:00, A, S, RT_SPINNING_RESERVE, -500.00
    17:00, A, S, DAMAP, 480.00
    17:00, A, S, RT_DEMAND_SIDE_SUPPLY, 400.00
    17:00, A, S, RT_SPECIAL_CASE, 200.00
    00:00, A, S, RT_BPCG_SPECIAL_CASE, 2300.00
