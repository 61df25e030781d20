# Unless a scenario says otherwise, the day-ahead LBMP is $20 and the real-time LBMP is $40.
- name: who_is_assured
  arithmetic: |
    Each sold 100 MW on a bid of $15, is dispatched to 60, and buys back 40 × 40 = 1600.00. It saves 40 × 15, and so
    loses 1000.00. That is paid to FLEXIBLE, to MOVED (out of merit) and to LIMITED (for energy, and derated), and
    not again as a real-time guarantee. It is not paid to FIXED, to WIND, to DERATED, which bid a limit of 60, or to
    CUT, whose limit the ISO lowered. LAGGING makes 50, below 60 - 3, and buys back 50 × 40 = 2000.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      FLEXIBLE, ACME, generator, 61761, 100
      MOVED, ACME, generator, 61761, 100
      LIMITED, ACME, generator, 61761, 100
      FIXED, ACME, generator, 61761, 100
      WIND, ACME, wind, 61761, 100
      DERATED, ACME, generator, 61761, 100
      CUT, ACME, generator, 61761, 100
      LAGGING, ACME, generator, 61761, 100
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      FLEXIBLE, 00:00, 100
      MOVED, 00:00, 100
      LIMITED, 00:00, 100
      FIXED, 00:00, 100
      WIND, 00:00, 100
      DERATED, 00:00, 100
      CUT, 00:00, 100
      LAGGING, 00:00, 100
    real_time_schedules: |
      resource_id, start, end, mw
      FLEXIBLE, 00:00, 01:00, 60
      MOVED, 00:00, 01:00, 60
      LIMITED, 00:00, 01:00, 60
      FIXED, 00:00, 01:00, 60
      WIND, 00:00, 01:00, 60
      DERATED, 00:00, 01:00, 60
      CUT, 00:00, 01:00, 60
      LAGGING, 00:00, 01:00, 60
    meter: |
      resource_id, start, end, mw
      FLEXIBLE, 00:00, 01:00, 60
      MOVED, 00:00, 01:00, 60
      LIMITED, 00:00, 01:00, 60
      FIXED, 00:00, 01:00, 60
      WIND, 00:00, 01:00, 60
      DERATED, 00:00, 01:00, 60
      CUT, 00:00, 01:00, 60
      LAGGING, 00:00, 01:00, 50
    events: |
      event, start, end, resource_id
      out_of_merit, 00:00, 01:00, MOVED
      energy_limited, 00:00, 01:00, LIMITED
      uol_reduced, 00:00, 01:00, CUT
    day_ahead_bids: |
      resource_id, hour_beginning, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh
      FLEXIBLE, 00:00, iso_committed_flexible, 100, 100, 0, 0, 0, 100, 15
      MOVED, 00:00, self_committed_fixed, 100, 100, 0, 0, 0, 100, 15
      LIMITED, 00:00, iso_committed_fixed, 60, 100, 0, 0, 0, 100, 15
      FIXED, 00:00, iso_committed_fixed, 100, 100, 0, 0, 0, 100, 15
      WIND, 00:00, iso_committed_flexible, 100, 100, 0, 0, 0, 100, 15
      DERATED, 00:00, iso_committed_flexible, 100, 100, 0, 0, 0, 100, 15
      CUT, 00:00, iso_committed_flexible, 100, 100, 0, 0, 0, 100, 15
      LAGGING, 00:00, iso_committed_flexible, 100, 100, 0, 0, 0, 100, 15
    real_time_bids: |
      resource_id, hour_beginning, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh
      FLEXIBLE, 00:00, iso_committed_flexible, 100, 100, 0, 0, 0, 100, 15
      MOVED, 00:00, self_committed_fixed, 100, 100, 0, 0, 0, 100, 15
      LIMITED, 00:00, iso_committed_fixed, 60, 60, 0, 0, 0, 60, 15
      FIXED, 00:00, iso_committed_fixed, 100, 100, 0, 0, 0, 100, 15
      WIND, 00:00, iso_committed_flexible, 100, 100, 0, 0, 0, 100, 15
      DERATED, 00:00, iso_committed_flexible, 60, 60, 0, 0, 0, 60, 15
      CUT, 00:00, iso_committed_flexible, 100, 100, 0, 0, 0, 100, 15
      LAGGING, 00:00, iso_committed_flexible, 100, 100, 0, 0, 0, 100, 15
  branches: [damap_reduced, damap_not_flexible, damap_wind_or_solar, damap_derated, damap_undergenerating]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, ACME, FLEXIBLE, DAMAP, 1000.00
    00:00, ACME, MOVED, DAMAP, 1000.00
    00:00, ACME, LIMITED, DAMAP, 1000.00
    00:00, ACME, FLEXIBLE, DA_SUPPLY, 2000.00
    00:00, ACME, MOVED, DA_SUPPLY, 2000.00
    00:00, ACME, LIMITED, DA_SUPPLY, 2000.00
    00:00, ACME, FIXED, DA_SUPPLY, 2000.00
    00:00, ACME, WIND, DA_SUPPLY, 2000.00
    00:00, ACME, DERATED, DA_SUPPLY, 2000.00
    00:00, ACME, CUT, DA_SUPPLY, 2000.00
    00:00, ACME, LAGGING, DA_SUPPLY, 2000.00
    00:00, ACME, FLEXIBLE, RT_SUPPLY, -1600.00
    00:00, ACME, MOVED, RT_SUPPLY, -1600.00
    00:00, ACME, LIMITED, RT_SUPPLY, -1600.00
    00:00, ACME, FIXED, RT_SUPPLY, -1600.00
    00:00, ACME, WIND, RT_SUPPLY, -1600.00
    00:00, ACME, DERATED, RT_SUPPLY, -1600.00
    00:00, ACME, CUT, RT_SUPPLY, -1600.00
    00:00, ACME, LAGGING, RT_SUPPLY, -2000.00

- name: gains_offset_losses
  arithmetic: |
    It sold 60 MW for three hours, bidding $400 for 40 MW, $15 up to 80 MW and $50 above.
    10:00: half an hour off loses (60 × 40 - 400 - 20 × 15) / 2 = 850; half an hour at 80 gains 20 × 25 / 2 = 250: 600.00.
    11:00, at $10: dispatched to 40, it gains 20 × 5, so nothing is due.
    12:00: held at 100, it gains 20 × 25 and loses 20 × 10; no margin is lost.
    13:00: unscheduled, at 100 MW and $10, it loses 400 + 600 + 1000 - 1000 = 1000. The real-time guarantee is that
    less 250, 100 and 300 = 350.00; the 850 is not counted twice. In 2001 only the guarantee exists.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 100
    real_time_prices: |
      start, end, lbmp
      11:00, 12:00, 10
      13:00, 14:00, 10
    day_ahead_schedules: |
      resource_id, start, end, mw
      G, 10:00, 13:00, 60
    real_time_schedules: &dispatch |
      resource_id, start, end, mw
      G, 10:30, 11:00, 80
      G, 11:00, 12:00, 40
      G, 12:00, 14:00, 100
    meter: *dispatch
    day_ahead_bids: &bid |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh, step_2_mw, step_2_usd_per_mwh
      G, 10:00, 14:00, iso_committed_flexible, 100, 100, 40, 400, 0, 80, 15, 100, 50
    real_time_bids: *bid
  branches:
    der-2024: [damap_reduced, damap_not_reduced, damap_margin_kept, bpcg_bought_back]
  expected:
    der-2024: |
      hour, customer_id, resource_id, charge_code, amount_usd
      00:00, ACME, G, RT_BPCG, 350.00
      10:00, ACME, G, DAMAP, 600.00
      10:00, ACME, G, DA_SUPPLY, 1200.00
      11:00, ACME, G, DA_SUPPLY, 1200.00
      12:00, ACME, G, DA_SUPPLY, 1200.00
      10:00, ACME, G, RT_SUPPLY, -800.00
      11:00, ACME, G, RT_SUPPLY, -200.00
      12:00, ACME, G, RT_SUPPLY, 1600.00
      13:00, ACME, G, RT_SUPPLY, 1000.00
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      00:00, ACME, G, RT_BPCG, 350.00
      10:00, ACME, G, DA_SUPPLY, 1200.00
      11:00, ACME, G, DA_SUPPLY, 1200.00
      12:00, ACME, G, DA_SUPPLY, 1200.00
      10:00, ACME, G, RT_SUPPLY, -800.00
      11:00, ACME, G, RT_SUPPLY, -200.00
      12:00, ACME, G, RT_SUPPLY, 1600.00
      13:00, ACME, G, RT_SUPPLY, 1000.00

- name: reserves_and_regulation
  arithmetic: |
    Spinning falls from 10 to 4: 6 × (12 - 2) = 60. Regulation falls from 5 to 0: 5 × (9 - 3) = 30.
    30-minute reserve rises from 0 to 8, with no bid: -8 × 1. 82.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      B, ACME, storage, 61761, 20, -20
    day_ahead_ancillary_prices: |
      start, end, spinning, regulation
      10:00, 11:00, 5, 6
    real_time_ancillary_prices: |
      start, end, spinning, thirty_minute, regulation
      10:00, 11:00, 12, 1, 9
    day_ahead_ancillary_schedules: |
      resource_id, hour_beginning, spinning_mw, regulation_mw
      B, 10:00, 10, 5
    real_time_ancillary_schedules: |
      resource_id, start, end, spinning_mw, thirty_minute_mw, regulation_mw
      B, 10:00, 11:00, 4, 8, 0
    day_ahead_bids: |
      resource_id, hour_beginning, bid_mode, normal_uol_mw, emergency_uol_mw, lol_mw, step_1_mw, step_1_usd_per_mwh, step_2_mw, step_2_usd_per_mwh, spinning_usd_per_mwh, regulation_usd_per_mwh
      B, 10:00, iso_committed_flexible, 20, 20, -20, 0, 10, 20, 90, 2, 3
    real_time_bids: |
      resource_id, hour_beginning, bid_mode, normal_uol_mw, emergency_uol_mw, lol_mw, step_1_mw, step_1_usd_per_mwh, step_2_mw, step_2_usd_per_mwh
      B, 10:00, iso_committed_flexible, 20, 20, -20, 0, 10, 20, 90
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, ACME, B, DAMAP, 82.00
    10:00, ACME, B, DA_SPINNING_RESERVE, 50.00
    10:00, ACME, B, DA_REGULATION_CAPACITY, 30.00
    10:00, ACME, B, RT_SPINNING_RESERVE, -72.00
    10:00, ACME, B, RT_THIRTY_MINUTE_RESERVE, 8.00
    10:00, ACME, B, RT_REGULATION_CAPACITY, -45.00

- name: storage_scheduled_to_withdraw
  arithmetic: |
    At 17:00 it sold 10 MW on a bid of $18 and is dispatched to 4, which loses 6 × (40 - 18) = 132. 03:00 has no
    formula, but it does not withdraw then, and gains 10 × (40 - 18) = 220 by selling back. That makes up for the loss.
    Day-ahead it pays 10 × 2 more than its bid at 03:00 and earns 10 × 2 more at 17:00, so there is no guarantee.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      B, ACME, storage, 61761, 10, -10
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      B, 03:00, -10
      B, 17:00, 10
    real_time_schedules: &four |
      resource_id, start, end, mw
      B, 17:00, 18:00, 4
    meter: *four
    day_ahead_bids: &storage_bid |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, lol_mw, step_1_mw, step_1_usd_per_mwh
      B, 00:00, 24:00, iso_committed_flexible, 10, 10, -10, 10, 18
    real_time_bids: *storage_bid
  branches: [damap_no_formula, damap_made_up]
  warns: [Margin assurance was not computed for the hours in which B was scheduled to withdraw]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    03:00, ACME, B, DA_SUPPLY, -200.00
    03:00, ACME, B, RT_SUPPLY, 400.00
    17:00, ACME, B, DA_SUPPLY, 200.00
    17:00, ACME, B, RT_SUPPLY, -240.00

- name: capacity_limit
  arithmetic: |
    It sold 100 MW and asked to be limited to 90. It buys back 10 × 40 = 400.00, and none of that is assured.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 90
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      G, 10:00, 100
    capacity_limits: |
      resource_id, hour_beginning, bid_uol_mw, reduced_uol_mw, energy_mw
      G, 10:00, 90, 90, 90
    real_time_schedules: &ninety |
      resource_id, start, end, mw
      G, 10:00, 11:00, 90
    meter: *ninety
    day_ahead_bids: &limited_bid |
      resource_id, hour_beginning, bid_mode, normal_uol_mw, emergency_uol_mw, step_1_mw, step_1_usd_per_mwh
      G, 10:00, self_committed_flexible, 90, 100, 100, 15
    real_time_bids: *limited_bid
  branches: [damap_capacity_limited]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, ACME, G, DA_SUPPLY, 2000.00
    10:00, ACME, G, RT_CAPACITY_LIMITED_ENERGY, -400.00
