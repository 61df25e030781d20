# Unless a scenario says otherwise, the day-ahead LBMP is $20 and the real-time LBMP is $40.
- name: one_start_is_paid_once
  arithmetic: |
    Every price is $30 and each bids $1200 an hour for 40 MW, so energy breaks even. A start is $10000.
    EARLY and FIXED start at 05:45 for 06:00, and FIXED is self-committed in real time once scheduled: one start, in
    the day-ahead guarantee. UNLISTED comes on for its schedule with no real-time start listed: the same.
    NEVER_RAN is out all day, and FAILED makes nothing after its real-time start: nothing.
    THROUGH is kept on between two scheduled runs, so it makes one of its two starts.
    AGAIN misses its scheduled start, and the ISO starts it at 17:00: the real-time guarantee pays that one.
    TWICE has no row for its second start. UNASKED starts and runs with no base point. Energy is 1200 an hour.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      EARLY, A, generator, 61761, 100
      FIXED, A, generator, 61761, 100
      UNLISTED, A, generator, 61761, 100
      NEVER_RAN, A, generator, 61761, 100
      FAILED, A, generator, 61761, 100
      THROUGH, A, generator, 61761, 100
      AGAIN, A, generator, 61761, 100
      TWICE, A, generator, 61761, 100
      UNASKED, A, generator, 61761, 100
    day_ahead_prices: &thirty |
      start, end, lbmp
      00:00, 24:00, 30
    real_time_prices: *thirty
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      EARLY, 06:00, 40
      FIXED, 06:00, 40
      UNLISTED, 06:00, 40
      NEVER_RAN, 06:00, 40
      THROUGH, 06:00, 40
      AGAIN, 06:00, 40
      TWICE, 06:00, 40
      THROUGH, 08:00, 40
    real_time_schedules: |
      resource_id, start, end, mw
      EARLY, 05:45, 07:00, 40
      FIXED, 05:45, 07:00, 40
      UNLISTED, 06:00, 07:00, 40
      FAILED, 06:00, 07:00, 40
      THROUGH, 06:00, 09:00, 40
      AGAIN, 17:00, 18:00, 40
      TWICE, 06:00, 07:00, 40
      TWICE, 17:00, 18:00, 40
    meter: |
      resource_id, start, end, mw
      EARLY, 05:45, 07:00, 40
      FIXED, 05:45, 07:00, 40
      UNLISTED, 06:00, 07:00, 40
      THROUGH, 06:00, 09:00, 40
      AGAIN, 17:00, 18:00, 40
      TWICE, 06:00, 07:00, 40
      TWICE, 17:00, 18:00, 40
      UNASKED, 06:00, 07:00, 40
    day_ahead_bids: |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh
      EARLY, 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 10000, 100, 30
      UNLISTED, 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 10000, 100, 30
      NEVER_RAN, 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 10000, 100, 30
      THROUGH, 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 10000, 100, 30
      AGAIN, 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 10000, 100, 30
      TWICE, 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 10000, 100, 30
      FIXED, 00:00, 24:00, iso_committed_fixed, 100, 100, 40, 1200, 10000, 100, 30
    real_time_bids: |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh
      EARLY, 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 10000, 100, 30
      UNLISTED, 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 10000, 100, 30
      NEVER_RAN, 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 10000, 100, 30
      FAILED, 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 10000, 100, 30
      THROUGH, 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 10000, 100, 30
      AGAIN, 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 10000, 100, 30
      TWICE, 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 10000, 100, 30
      UNASKED, 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 10000, 100, 30
      FIXED, 05:00, 06:00, iso_committed_fixed, 100, 100, 40, 1200, 10000, 100, 30
      FIXED, 06:00, 07:00, self_committed_fixed, 100, 100, 40, 1200, 10000, 100, 30
    starts: |
      resource_id, hour_beginning, day_ahead_starts, real_time_starts
      EARLY, 05:00, 0, 1
      EARLY, 06:00, 1, 0
      FIXED, 05:00, 0, 1
      FIXED, 06:00, 1, 0
      UNLISTED, 06:00, 1, 0
      NEVER_RAN, 06:00, 1, 0
      FAILED, 06:00, 0, 1
      THROUGH, 06:00, 1, 1
      THROUGH, 08:00, 1, 0
      AGAIN, 06:00, 1, 0
      AGAIN, 17:00, 0, 1
      TWICE, 06:00, 1, 1
      UNASKED, 06:00, 0, 1
  branches: [start_not_made, bpcg_start_without_output, bpcg_start_not_dispatched]
  warns: ["TWICE seems to start in the hour beginning"]
  silent: [EARLY seems, UNLISTED seems, THROUGH seems, AGAIN seems, are absent]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, A, EARLY, DA_BPCG, 10000.00
    00:00, A, FIXED, DA_BPCG, 10000.00
    00:00, A, UNLISTED, DA_BPCG, 10000.00
    00:00, A, THROUGH, DA_BPCG, 10000.00
    00:00, A, TWICE, DA_BPCG, 10000.00
    00:00, A, AGAIN, RT_BPCG, 10000.00
    06:00, A, EARLY, DA_SUPPLY, 1200.00
    06:00, A, FIXED, DA_SUPPLY, 1200.00
    06:00, A, UNLISTED, DA_SUPPLY, 1200.00
    06:00, A, NEVER_RAN, DA_SUPPLY, 1200.00
    06:00, A, THROUGH, DA_SUPPLY, 1200.00
    06:00, A, AGAIN, DA_SUPPLY, 1200.00
    06:00, A, TWICE, DA_SUPPLY, 1200.00
    08:00, A, THROUGH, DA_SUPPLY, 1200.00
    05:00, A, EARLY, RT_SUPPLY, 300.00
    05:00, A, FIXED, RT_SUPPLY, 300.00
    06:00, A, NEVER_RAN, RT_SUPPLY, -1200.00
    06:00, A, AGAIN, RT_SUPPLY, -1200.00
    07:00, A, THROUGH, RT_SUPPLY, 1200.00
    17:00, A, AGAIN, RT_SUPPLY, 1200.00
    17:00, A, TWICE, RT_SUPPLY, 1200.00

- name: starts_over_midnight
  first_day: 2025-09-01
  day: 2025-09-02
  arithmetic: |
    Energy breaks even as above, and each runs in the first hour. MIDNIGHT started at 23:45 for it, and the day before
    guaranteed that: nothing. OWN_WORD did so self-committed, which that day did not cover: 10000 day-ahead.
    WARMING started at 22:00 with no base point until a real-time dispatch at 00:00: 10000 in real time.
    LATE came on at 23:55 for a start scheduled and paid the day before, and lists it at 00:00: nothing.
    AT_MIDNIGHT was off until 00:00 and lists no start. ALL_NIGHT was on all along.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      MIDNIGHT, A, generator, 61761, 100
      OWN_WORD, A, generator, 61761, 100
      WARMING, A, generator, 61761, 100
      LATE, A, generator, 61761, 100
      AT_MIDNIGHT, A, generator, 61761, 100
      ALL_NIGHT, A, generator, 61761, 100
    day_ahead_prices: *thirty
    real_time_prices: *thirty
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      LATE, 2025-09-01 23:00, 40
      MIDNIGHT, 00:00, 40
      OWN_WORD, 00:00, 40
      LATE, 00:00, 40
      AT_MIDNIGHT, 00:00, 40
      ALL_NIGHT, 00:00, 40
    real_time_schedules: |
      resource_id, start, end, mw
      MIDNIGHT, 2025-09-01 23:45, 01:00, 40
      OWN_WORD, 2025-09-01 23:45, 01:00, 40
      WARMING, 00:00, 01:00, 40
      LATE, 2025-09-01 23:55, 01:00, 40
      AT_MIDNIGHT, 00:00, 01:00, 40
      ALL_NIGHT, 2025-09-01 00:00, 01:00, 40
    meter: |
      resource_id, start, end, mw
      MIDNIGHT, 2025-09-01 23:45, 01:00, 40
      OWN_WORD, 2025-09-01 23:45, 01:00, 40
      WARMING, 2025-09-01 22:30, 01:00, 40
      LATE, 2025-09-01 23:55, 01:00, 40
      AT_MIDNIGHT, 00:00, 01:00, 40
      ALL_NIGHT, 2025-09-01 00:00, 01:00, 40
    day_ahead_bids: &both_days |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh
      MIDNIGHT, 2025-09-01 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 10000, 100, 30
      OWN_WORD, 2025-09-01 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 10000, 100, 30
      WARMING, 2025-09-01 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 10000, 100, 30
      LATE, 2025-09-01 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 10000, 100, 30
      AT_MIDNIGHT, 2025-09-01 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 10000, 100, 30
      ALL_NIGHT, 2025-09-01 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 10000, 100, 30
    real_time_bids: *both_days
    commitments: |
      resource_id, start, end, market, commitment
      OWN_WORD, 2025-09-01 23:00, 00:00, real_time, self
    starts: |
      resource_id, hour_beginning, day_ahead_starts, real_time_starts
      MIDNIGHT, 2025-09-01 23:00, 0, 1
      MIDNIGHT, 00:00, 1, 0
      OWN_WORD, 2025-09-01 23:00, 0, 1
      OWN_WORD, 00:00, 1, 0
      WARMING, 2025-09-01 22:00, 0, 1
      LATE, 2025-09-01 23:00, 1, 0
      LATE, 00:00, 0, 1
  branches: [start_made_day_before, bpcg_start_of_day_before]
  warns: ["AT_MIDNIGHT seems to start in the hour beginning 2025-09-02 00:00"]
  silent: [ALL_NIGHT, WARMING, are absent]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, A, OWN_WORD, DA_BPCG, 10000.00
    00:00, A, WARMING, RT_BPCG, 10000.00
    00:00, A, WARMING, RT_SUPPLY, 1200.00
    00:00, A, MIDNIGHT, DA_SUPPLY, 1200.00
    00:00, A, OWN_WORD, DA_SUPPLY, 1200.00
    00:00, A, LATE, DA_SUPPLY, 1200.00
    00:00, A, AT_MIDNIGHT, DA_SUPPLY, 1200.00
    00:00, A, ALL_NIGHT, DA_SUPPLY, 1200.00
