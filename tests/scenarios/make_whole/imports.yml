# Unless a scenario says otherwise, the day-ahead LBMP is $20 and the real-time LBMP is $40.
- name: guarantees
  arithmetic: |
    Day-ahead: 50 × (26 - 20) + 50 × (18 - 20) = 200.00. At 12:00 it flows 10 MW in real time alone, at $40 on a bid
    of $90, and has no guarantee. The text of 2001 has none for imports.
  files:
    resources: &one_import |
      resource_id, customer_id, kind, ptid
      I, ACME, import, 61845
    day_ahead_schedules: |
      resource_id, start, end, mw
      I, 10:00, 12:00, 50
    real_time_schedules: |
      resource_id, start, end, mw
      I, 10:00, 12:00, 50
      I, 12:00, 13:00, 10
    day_ahead_bids: |
      resource_id, hour_beginning, decremental_usd_per_mwh
      I, 10:00, 26
      I, 11:00, 18
    real_time_bids: |
      resource_id, hour_beginning, decremental_usd_per_mwh
      I, 12:00, 90
  branches: [bpcg_real_time_import]
  expected:
    der-2024: |
      hour, customer_id, resource_id, charge_code, amount_usd
      00:00, ACME, I, DA_BPCG_IMPORT, 200.00
      10:00, ACME, I, DA_IMPORT, 1000.00
      11:00, ACME, I, DA_IMPORT, 1000.00
      12:00, ACME, I, RT_IMPORT, 400.00
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, I, DA_IMPORT, 1000.00
      11:00, ACME, I, DA_IMPORT, 1000.00
      12:00, ACME, I, RT_IMPORT, 400.00

- name: curtailments
  arithmetic: |
    It sold 50 MW and flows 20 in each hour. 10:00: 30 × (40 - 15) = 750.00. 11:00: a bid of -$5 counts as 0: 1200.00.
    12:00: the LBMP of $10 is under its bid. 13:00: its profile is 49. 14:00: its real-time bid of 0 is above -$0.01.
    15:00: the ISO did not curtail it.
  files:
    resources: *one_import
    real_time_prices: |
      start, end, lbmp
      12:00, 13:00, 10
    day_ahead_schedules: |
      resource_id, start, end, mw
      I, 10:00, 16:00, 50
    real_time_schedules: |
      resource_id, start, end, mw
      I, 10:00, 16:00, 20
    events: |
      event, start, end, resource_id
      import_curtailed, 10:00, 15:00, I
    day_ahead_bids: |
      resource_id, start, end, decremental_usd_per_mwh
      I, 10:00, 11:00, 15
      I, 11:00, 12:00, -5
      I, 12:00, 16:00, 15
    real_time_bids: |
      resource_id, start, end, decremental_usd_per_mwh, energy_profile_mw
      I, 10:00, 13:00, -0.01, 50
      I, 13:00, 14:00, -0.01, 49
      I, 14:00, 15:00, 0, 50
  branches:
    [curtailment_paid, curtailment_no_loss, curtailment_low_profile, curtailment_high_bid, curtailment_not_by_iso]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, ACME, I, IMPORT_CURTAILMENT, 750.00
    11:00, ACME, I, IMPORT_CURTAILMENT, 1200.00
    10:00, ACME, I, DA_IMPORT, 1000.00
    11:00, ACME, I, DA_IMPORT, 1000.00
    12:00, ACME, I, DA_IMPORT, 1000.00
    13:00, ACME, I, DA_IMPORT, 1000.00
    14:00, ACME, I, DA_IMPORT, 1000.00
    15:00, ACME, I, DA_IMPORT, 1000.00
    10:00, ACME, I, RT_IMPORT, -1200.00
    11:00, ACME, I, RT_IMPORT, -1200.00
    12:00, ACME, I, RT_IMPORT, -300.00
    13:00, ACME, I, RT_IMPORT, -1200.00
    14:00, ACME, I, RT_IMPORT, -1200.00
    15:00, ACME, I, RT_IMPORT, -1200.00
