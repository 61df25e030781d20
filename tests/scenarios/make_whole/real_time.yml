# Unless a scenario says otherwise, the day-ahead LBMP is $20 and the real-time LBMP is $40.
- name: peakers
  arithmetic: |
    Each bids $2000 an hour for 40 MW, $60 above that, and $300 a start, and runs from 10:00 to 10:30.
    For 15 minutes the base point is 50 MW at $40: (2000 + 10 × 60 - 2000) / 4 = 150.
    For 15 minutes it is 40 MW at $55: (2000 - 2200) / 4 = -50. With the start, P gets 400.00.
    SELF committed itself and RUN_ON ran on its minimum run time. TOLD bids as self-committed, but the ISO
    committed it for local reliability. Energy: 50 × 40 / 4 + 40 × 55 / 4 = 1050.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      P, ACME, generator, 61761, 50
      SELF, ACME, generator, 61761, 50
      RUN_ON, ACME, generator, 61761, 50
      TOLD, ACME, generator, 61761, 50
      NO_BIDS, ACME, generator, 61761, 50
    real_time_prices: |
      start, end, lbmp
      10:15, 10:30, 55
    real_time_schedules: &run |
      resource_id, start, end, mw
      P, 10:00, 10:15, 50
      P, 10:15, 10:30, 40
      SELF, 10:00, 10:15, 50
      RUN_ON, 10:00, 10:15, 50
      TOLD, 10:00, 10:15, 50
      TOLD, 10:15, 10:30, 40
    meter: *run
    real_time_bids: |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh
      P, 00:00, 24:00, iso_committed_flexible, 50, 50, 40, 2000, 300, 50, 60
      SELF, 00:00, 24:00, self_committed_fixed, 50, 50, 40, 2000, 300, 50, 60
      RUN_ON, 00:00, 24:00, iso_committed_flexible, 50, 50, 40, 2000, 300, 50, 60
      TOLD, 00:00, 24:00, self_committed_fixed, 50, 50, 40, 2000, 300, 50, 60
    starts: |
      resource_id, hour_beginning, day_ahead_starts, real_time_starts
      P, 10:00, 0, 1
      SELF, 10:00, 0, 1
      TOLD, 10:00, 0, 1
    commitments: |
      resource_id, start, end, market, commitment
      RUN_ON, 00:00, 10:15, real_time, minimum_run
      TOLD, 10:00, 10:30, real_time, reliability
  branches: [bpcg_shortfall, bpcg_extra_start, bpcg_self_committed, bpcg_minimum_run]
  warns: ["Make-whole payments were not computed for NO_BIDS, for want of bids"]
  expected:
    der-2024 scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      00:00, ACME, P, RT_BPCG, 400.00
      00:00, ACME, TOLD, RT_BPCG, 400.00
      10:00, ACME, P, RT_SUPPLY, 1050.00
      10:00, ACME, TOLD, RT_SUPPLY, 1050.00
      10:00, ACME, SELF, RT_SUPPLY, 500.00
      10:00, ACME, RUN_ON, RT_SUPPLY, 500.00

- name: output_that_counts
  arithmetic: |
    Each bids $2000 an hour for 40 MW and $60 above that, so at $40 its Economic Operating Point is 40 MW.
    OVER is told 45 and makes 50, so 45 counts: 2000 + 5 × 60 - 1800 = 500.00. Its energy is capped at 46.5 × 40.
    UNDER is told 50 and makes 42, so 42 counts: 2000 + 120 - 1680 = 440.00.
    RAMP is told 10 and makes 10, a quarter of its minimum: 500 - 400 = 100.00.
    TRIP is told 40 and makes nothing, so it has no cost to recover.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      OVER, ACME, generator, 61761, 50
      UNDER, ACME, generator, 61761, 50
      RAMP, ACME, generator, 61761, 50
      TRIP, ACME, generator, 61761, 50
    real_time_schedules: |
      resource_id, start, end, mw
      OVER, 10:00, 11:00, 45
      UNDER, 10:00, 11:00, 50
      RAMP, 10:00, 11:00, 10
      TRIP, 10:00, 11:00, 40
    meter: |
      resource_id, start, end, mw
      OVER, 10:00, 11:00, 50
      UNDER, 10:00, 11:00, 42
      RAMP, 10:00, 11:00, 10
    real_time_bids: |
      resource_id, hour_beginning, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh
      OVER, 10:00, iso_committed_flexible, 50, 50, 40, 2000, 0, 50, 60
      UNDER, 10:00, iso_committed_flexible, 50, 50, 40, 2000, 0, 50, 60
      RAMP, 10:00, iso_committed_flexible, 50, 50, 40, 2000, 0, 50, 60
      TRIP, 10:00, iso_committed_flexible, 50, 50, 40, 2000, 0, 50, 60
  branches: [bpcg_costs_recovered]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, ACME, OVER, RT_BPCG, 500.00
    00:00, ACME, UNDER, RT_BPCG, 440.00
    00:00, ACME, RAMP, RT_BPCG, 100.00
    10:00, ACME, OVER, RT_SUPPLY, 1860.00
    10:00, ACME, UNDER, RT_SUPPLY, 1680.00
    10:00, ACME, RAMP, RT_SUPPLY, 400.00

- name: supplemental_event
  arithmetic: |
    It runs at 60 MW from 10:00 to 10:30 and bids $3000 an hour, so five minutes cost 250 and earn 5 × the LBMP.
    The pickup is the interval ending 10:10, at $500; the next three are at $40, $40 and $52.
    These four stand alone: 0 + 50 + 50 + 0 = 100.00. The first and last, at $40, give the day 50 + 50 = 100.00.
    In 2001 all six are netted: 1500 - 5 × (4 × 40 + 500 + 52) < 0. Energy is 3560.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      P, ACME, generator, 61761, 60
    real_time_prices: |
      start, end, lbmp
      10:05, 10:10, 500
      10:20, 10:25, 52
    real_time_schedules: &half_hour |
      resource_id, start, end, mw
      P, 10:00, 10:30, 60
    meter: *half_hour
    events: |
      event, start, end
      large_reserve_pickup, 10:05, 10:10
    real_time_bids: |
      resource_id, hour_beginning, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd
      P, 10:00, iso_committed_fixed, 60, 60, 60, 3000, 0
  branches:
    der-2024: [bpcg_supplemental_event, bpcg_event_recovered]
  expected:
    der-2024: |
      hour, customer_id, resource_id, charge_code, amount_usd
      00:00, ACME, P, RT_BPCG, 100.00
      10:00, ACME, P, RT_BPCG_SUPPLEMENTAL, 100.00
      10:00, ACME, P, RT_SUPPLY, 3560.00
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, P, RT_SUPPLY, 3560.00

- name: unbid_costs
  arithmetic: |
    Each runs at 10 MW for an hour, earns 400 on a bid of 350, and had 200 + 30 of costs that it did not bid.
    G was committed for reliability: 230 - 50 = 180.00. ECONOMIC was not, BTM's kind is excluded, and AHEAD
    was scheduled day-ahead, where it earns 200. The text of 2001 has no such recovery.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 10
      ECONOMIC, ACME, generator, 61761, 10
      BTM, ACME, btm_ng, 61761, 10
      AHEAD, ACME, generator, 61761, 10
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      AHEAD, 10:00, 10
    real_time_schedules: &ten |
      resource_id, start, end, mw
      G, 10:00, 11:00, 10
      ECONOMIC, 10:00, 11:00, 10
      BTM, 10:00, 11:00, 10
      AHEAD, 10:00, 11:00, 10
    meter: *ten
    real_time_bids: |
      resource_id, hour_beginning, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd
      G, 10:00, iso_committed_fixed, 10, 10, 10, 350, 0
      ECONOMIC, 10:00, iso_committed_fixed, 10, 10, 10, 350, 0
      BTM, 10:00, iso_committed_fixed, 10, 10, 10, 350, 0
      AHEAD, 10:00, iso_committed_fixed, 10, 10, 10, 350, 0
    commitments: |
      resource_id, start, end, market, commitment
      G, 10:00, 11:00, real_time, reliability
      BTM, 10:00, 11:00, real_time, reliability
      AHEAD, 10:00, 11:00, real_time, reliability
    unbid_costs: |
      resource_id, hour_beginning, start_up_usd, min_gen_usd
      G, 10:00, 200, 30
      ECONOMIC, 10:00, 200, 30
      BTM, 10:00, 200, 30
      AHEAD, 10:00, 200, 30
  branches:
    der-2024: [unbid_cost, unbid_not_for_reliability, unbid_kind_excluded, unbid_scheduled_day_ahead]
    scd-2001: [unbid_not_in_rulebook]
  warns: ["AHEAD has no day_ahead_bids, so its day-ahead guarantee"]
  expected:
    der-2024: |
      hour, customer_id, resource_id, charge_code, amount_usd
      00:00, ACME, G, RT_BPCG, 180.00
      10:00, ACME, G, RT_SUPPLY, 400.00
      10:00, ACME, ECONOMIC, RT_SUPPLY, 400.00
      10:00, ACME, BTM, RT_SUPPLY, 400.00
      10:00, ACME, AHEAD, DA_SUPPLY, 200.00
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, G, RT_SUPPLY, 400.00
      10:00, ACME, ECONOMIC, RT_SUPPLY, 400.00
      10:00, ACME, BTM, RT_SUPPLY, 400.00
      10:00, ACME, AHEAD, DA_SUPPLY, 200.00

- name: ancillary_margins
  arithmetic: |
    An hour at 40 MW costs 2000 and earns 1600. Spinning reserve is bid at zero: 10 × 6 = 60. Regulation:
    5 × (9 - 4) = 25. Movement: 20 × (0.5 - 0.2) = 6. Non-synchronized reserve does not count. 400 - 91 = 309.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 60
    real_time_schedules: &forty |
      resource_id, start, end, mw
      G, 10:00, 11:00, 40
    meter: *forty
    day_ahead_ancillary_prices: |
      start, end, spinning
      10:00, 11:00, 0
    real_time_ancillary_prices: |
      start, end, spinning, non_synchronized, regulation, movement
      10:00, 11:00, 6, 2, 9, 0.5
    real_time_ancillary_schedules: |
      resource_id, start, end, spinning_mw, non_synchronized_mw, regulation_mw
      G, 10:00, 11:00, 10, 3, 5
    regulation_performance: |
      resource_id, start, end, movement_mw, performance_index
      G, 10:00, 10:05, 20, 1
      G, 10:05, 11:00, 0, 1
    real_time_bids: |
      resource_id, hour_beginning, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh, regulation_usd_per_mwh, movement_usd_per_mw
      G, 10:00, iso_committed_flexible, 60, 60, 40, 2000, 0, 60, 70, 4, 0.2
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, ACME, G, RT_BPCG, 309.00
    10:00, ACME, G, RT_SUPPLY, 1600.00
    10:00, ACME, G, RT_SPINNING_RESERVE, 60.00
    10:00, ACME, G, RT_NON_SYNCHRONIZED_RESERVE, 6.00
    10:00, ACME, G, RT_REGULATION_CAPACITY, 45.00
    10:00, ACME, G, RT_REGULATION_MOVEMENT, 10.00

- name: regulation_revenue_adjustment
  arithmetic: |
    It bids $30 up to 55 MW and $52 above, its base point is 55 MW, and the LBMP is $40.
    10:00: AGC 65, output 61: 6 × (52 - 40) = 72.00. 11:00: AGC 45, output 40: 10 × (40 - 30) = 100.00.
    12:00: AGC 60, output 55: nothing. 13:00, at $58 on a base point of 55: AGC and output 60: 5 × (52 - 58) = -30.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 70
    real_time_prices: |
      start, end, lbmp
      13:00, 14:00, 58
    real_time_schedules: |
      resource_id, start, end, mw, agc_mw
      G, 10:00, 11:00, 55, 65
      G, 11:00, 12:00, 55, 45
      G, 12:00, 14:00, 55, 60
    meter: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 61
      G, 11:00, 12:00, 40
      G, 12:00, 13:00, 55
      G, 13:00, 14:00, 60
    events: |
      event, start, end, resource_id
      regulating, 10:00, 14:00, G
    real_time_bids: |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, step_1_mw, step_1_usd_per_mwh, step_2_mw, step_2_usd_per_mwh
      G, 10:00, 14:00, self_committed_flexible, 70, 70, 55, 30, 70, 52
  branches:
    der-2024: [adjustment_moved_up, adjustment_moved_down, adjustment_not_moved]
  expected:
    der-2024: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, G, REGULATION_REVENUE_ADJUSTMENT, 72.00
      11:00, ACME, G, REGULATION_REVENUE_ADJUSTMENT, 100.00
      13:00, ACME, G, REGULATION_REVENUE_ADJUSTMENT, -30.00
      10:00, ACME, G, RT_REGULATION_ENERGY, 2440.00
      11:00, ACME, G, RT_REGULATION_ENERGY, 1600.00
      12:00, ACME, G, RT_REGULATION_ENERGY, 2200.00
      13:00, ACME, G, RT_REGULATION_ENERGY, 3480.00
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, G, RT_REGULATION_ENERGY, 2440.00
      11:00, ACME, G, RT_REGULATION_ENERGY, 1600.00
      12:00, ACME, G, RT_REGULATION_ENERGY, 2200.00
      13:00, ACME, G, RT_REGULATION_ENERGY, 3480.00

- name: limited_storage_is_not_adjusted
  arithmetic: |
    It follows the AGC signal to 5 MW for an hour at $40 = 200.00. Other storage would get 5 × (90 - 40) more.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      B, ACME, storage, 61761, 10, -10
    limited_storage: |
      resource_id
      B
    real_time_schedules: |
      resource_id, start, end, mw, agc_mw
      B, 10:00, 11:00, 0, 5
    meter: |
      resource_id, start, end, mw
      B, 10:00, 11:00, 5
    events: |
      event, start, end, resource_id
      regulating, 10:00, 11:00, B
    real_time_bids: |
      resource_id, hour_beginning, bid_mode, normal_uol_mw, emergency_uol_mw, lol_mw, step_1_mw, step_1_usd_per_mwh
      B, 10:00, iso_committed_flexible, 10, 10, -10, 10, 90
  branches: [adjustment_limited_storage]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, ACME, B, RT_REGULATION_ENERGY, 200.00
