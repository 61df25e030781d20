# Unless a scenario says otherwise, the day-ahead LBMP is $20 and the real-time LBMP is $40.
- name: pickup_limit_and_curtailment_run_on
  first_day: 2025-09-04
  day: 2025-09-05
  arithmetic: |
    P bids $3000 an hour for 60 MW, so five minutes at $40 lose 50. A pickup ended at 23:55, so the first two
    intervals stand alone: 100.00. The third, at $100, gains 250, and the day has no guarantee. Energy: 400 + 500.
    RAMP's base point rose from 0 to 103 at 23:55, so its limit is 25 at midnight and 25 + 75 / 4 = 43.75 at 00:05.
    It makes 31.75: 12 × $10 / 12 = 10.00. Energy: 31.75 × 40 / 12 = 105.83.
    D and NEW bid $20 and $500 to begin. D's curtailment began at 23:00, so only NEW is paid the 500.
  files:
    resources: &three |
      resource_id, customer_id, kind, ptid, uol_mw
      P, A, generator, 61761, 60
      RAMP, A, generator, 61761, 100
      D, A, demand_reduction, 61761,
      NEW, A, demand_reduction, 61761,
    real_time_prices: &third |
      start, end, lbmp
      00:10, 00:15, 100
    day_ahead_ancillary_prices: &regulation |
      start, end, regulation
      00:00, 24:00, 10
    real_time_ancillary_prices: *regulation
    events: |
      event, start, end
      large_reserve_pickup, 2025-09-04 23:50, 2025-09-04 23:55
    day_ahead_schedules: |
      resource_id, start, end, mw
      D, 2025-09-04 23:00, 01:00, 2
      NEW, 00:00, 01:00, 2
    real_time_schedules: |
      resource_id, start, end, mw
      P, 2025-09-04 23:00, 00:15, 60
      RAMP, 2025-09-04 23:55, 00:05, 103
    meter: |
      resource_id, start, end, mw
      P, 2025-09-04 23:00, 00:15, 60
      RAMP, 00:00, 00:05, 31.75
      D, 2025-09-04 23:00, 01:00, 2
      NEW, 00:00, 01:00, 2
    day_ahead_bids: &reduction_bids |
      resource_id, start, end, reduction_usd_per_mwh, initiation_usd
      D, 00:00, 01:00, 20, 500
      NEW, 00:00, 01:00, 20, 500
    real_time_bids: &sixty |
      resource_id, hour_beginning, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd
      P, 00:00, iso_committed_fixed, 60, 60, 60, 3000, 0
  silent: [are absent]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, A, P, RT_BPCG_SUPPLEMENTAL, 100.00
    00:00, A, P, RT_SUPPLY, 900.00
    00:00, A, RAMP, RT_UNDERGEN, -10.00
    00:00, A, RAMP, RT_SUPPLY, 105.83
    00:00, A, NEW, DA_BPCG_DEMAND_REDUCTION, 500.00
    00:00, A, D, DA_DR_LSE, 40.00
    00:00, A, D, DA_DR_INCENTIVE, 40.00
    00:00, A, D, RT_DR_LSE, -90.00
    00:00, A, NEW, DA_DR_LSE, 40.00
    00:00, A, NEW, DA_DR_INCENTIVE, 40.00
    00:00, A, NEW, RT_DR_LSE, -90.00

- name: day_before_has_an_error
  first_day: 2025-09-07
  day: 2025-09-08
  arithmetic: |
    The same, but two base points of the day before disagree, so nothing runs on and the day says so.
    P's day nets 100 - 250. RAMP's limit starts at 100: 68.25 × 10 / 12 = 56.88. D is paid its 500.
    The hour's price is (11 × 40 + 100) / 12 = 45.
  files:
    resources: *three
    real_time_prices: *third
    day_ahead_ancillary_prices: *regulation
    real_time_ancillary_prices: *regulation
    events: |
      event, start, end
      large_reserve_pickup, 2025-09-07 23:50, 2025-09-07 23:55
    day_ahead_schedules: |
      resource_id, start, end, mw
      D, 2025-09-07 23:00, 01:00, 2
    real_time_schedules: |
      resource_id, start, end, mw
      P, 2025-09-07 23:00, 00:15, 60
      P, 2025-09-07 23:00, 2025-09-07 23:30, 61
      RAMP, 2025-09-07 23:55, 00:05, 103
    meter: |
      resource_id, start, end, mw
      P, 2025-09-07 23:00, 00:15, 60
      RAMP, 00:00, 00:05, 31.75
      D, 2025-09-07 23:00, 01:00, 2
    day_ahead_bids: *reduction_bids
    real_time_bids: *sixty
  warns:
    - the inputs of 2025-09-07 are absent or have errors, so P settled as if no pickup
    - so RAMP settled as if the base point had been steady
    - so D settled as if no curtailment ran on
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, A, P, RT_SUPPLY, 900.00
    00:00, A, RAMP, RT_UNDERGEN, -56.88
    00:00, A, RAMP, RT_SUPPLY, 105.83
    00:00, A, D, DA_BPCG_DEMAND_REDUCTION, 500.00
    00:00, A, D, DA_DR_LSE, 40.00
    00:00, A, D, DA_DR_INCENTIVE, 40.00
    00:00, A, D, RT_DR_LSE, -90.00

- name: day_before_is_absent
  arithmetic: |
    G is on at midnight with a scheduled start. Nothing shows that it was paid before, so it is paid now, with a
    warning: 900 + 800 - 40 × 20. STEADY just runs to its schedule, and nothing before midnight could change that.
    ARRIVAL is as G, but its registration begins today.
  day: 2025-09-10
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, valid_to
      G, A, generator, 61761, 100
      STEADY, A, generator, 61761, 100
      ARRIVAL, A, generator, 61761, 100, 2025-09-11
    day_ahead_schedules: &first_hour |
      resource_id, start, end, mw
      G, 00:00, 01:00, 40
      STEADY, 00:00, 01:00, 40
      ARRIVAL, 00:00, 01:00, 40
    real_time_schedules: *first_hour
    meter: *first_hour
    day_ahead_bids: &even |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh
      G, 00:00, 01:00, iso_committed_flexible, 100, 100, 40, 800, 900, 100, 30
      STEADY, 00:00, 01:00, iso_committed_flexible, 100, 100, 40, 800, 900, 100, 30
      ARRIVAL, 00:00, 01:00, iso_committed_flexible, 100, 100, 40, 800, 900, 100, 30
    real_time_bids: *even
    starts: |
      resource_id, hour_beginning, day_ahead_starts, real_time_starts
      G, 00:00, 1, 0
      ARRIVAL, 00:00, 1, 0
  warns: [so G settled as if a start scheduled for the first run had not been made then]
  silent: [STEADY, ARRIVAL]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, A, G, DA_BPCG, 900.00
    00:00, A, G, DA_SUPPLY, 800.00
    00:00, A, STEADY, DA_SUPPLY, 800.00
    00:00, A, ARRIVAL, DA_BPCG, 900.00
    00:00, A, ARRIVAL, DA_SUPPLY, 800.00

- name: curtailment_over_midnight_in_2001
  first_day: 2004-03-01
  day: 2004-03-02
  arithmetic: |
    Its curtailment began the day before, so its $500 is not spread over today: 2 MW at the price of $20, which is
    above its bid. Its LSE pays 2 × 40.
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      D, A, demand_reduction, 61761
    day_ahead_schedules: &two |
      resource_id, start, end, mw
      D, 2004-03-01 23:00, 01:00, 2
    meter: *two
    day_ahead_bids: |
      resource_id, start, end, reduction_usd_per_mwh, initiation_usd
      D, 2004-03-01 23:00, 01:00, 15, 500
  expected:
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      00:00, A, D, DA_DR_BID_PAYMENT, 40.00
      00:00, A, D, RT_DR_ADD_BACK, -80.00
