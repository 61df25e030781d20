# Unless a scenario says otherwise, the day-ahead LBMP is $20 and the real-time LBMP is $40.
- name: a_store_is_assured_only_what_its_other_hours_do_not_make_up
  arithmetic: |
    Each bought 10 MW at 03:00 and sold 10 MW at 17:00 and 18:00, on a bid of $18. All are dispatched to 4 MW in both
    selling hours, which loses 6 × (40 - 18) = 132 an hour. Day-ahead, -200 + 400 is above the bids' -180 + 360.
    AS_BOUGHT charges as scheduled, and gets 132.00 twice.
    BOUGHT_LESS charges 3 MW, and gains 7 × 22 = 154. That takes all of 17:00, and leaves 132 - 22 = 110.00 at 18:00.
    SOLD_LATER gives 2 MW at 23:00, and gains 2 × 22 = 44: 88.00 and 132.00.
    BOUGHT_MORE charges 12 MW. The loss of 2 × 22 = 44 raises no margin assurance, and is its real-time guarantee.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      AS_BOUGHT, ACME, storage, 61761, 10, -12
      BOUGHT_LESS, ACME, storage, 61761, 10, -12
      SOLD_LATER, ACME, storage, 61761, 10, -12
      BOUGHT_MORE, ACME, storage, 61761, 10, -12
    day_ahead_schedules: |
      resource_id, start, end, mw
      AS_BOUGHT, 03:00, 04:00, -10
      AS_BOUGHT, 17:00, 19:00, 10
      BOUGHT_LESS, 03:00, 04:00, -10
      BOUGHT_LESS, 17:00, 19:00, 10
      SOLD_LATER, 03:00, 04:00, -10
      SOLD_LATER, 17:00, 19:00, 10
      BOUGHT_MORE, 03:00, 04:00, -10
      BOUGHT_MORE, 17:00, 19:00, 10
    real_time_schedules: &stored |
      resource_id, start, end, mw
      AS_BOUGHT, 03:00, 04:00, -10
      AS_BOUGHT, 17:00, 19:00, 4
      BOUGHT_LESS, 03:00, 04:00, -3
      BOUGHT_LESS, 17:00, 19:00, 4
      SOLD_LATER, 03:00, 04:00, -10
      SOLD_LATER, 17:00, 19:00, 4
      BOUGHT_MORE, 03:00, 04:00, -12
      BOUGHT_MORE, 17:00, 19:00, 4
      SOLD_LATER, 23:00, 24:00, 2
    meter: *stored
    day_ahead_bids: &stores |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, lol_mw, step_1_mw, step_1_usd_per_mwh
      AS_BOUGHT, 00:00, 24:00, iso_committed_flexible, 10, 10, -12, 10, 18
      BOUGHT_LESS, 00:00, 24:00, iso_committed_flexible, 10, 10, -12, 10, 18
      SOLD_LATER, 00:00, 24:00, iso_committed_flexible, 10, 10, -12, 10, 18
      BOUGHT_MORE, 00:00, 24:00, iso_committed_flexible, 10, 10, -12, 10, 18
    real_time_bids: *stores
  branches: [damap_made_up, damap_reduced]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    17:00, ACME, AS_BOUGHT, DAMAP, 132.00
    18:00, ACME, AS_BOUGHT, DAMAP, 132.00
    18:00, ACME, BOUGHT_LESS, DAMAP, 110.00
    17:00, ACME, SOLD_LATER, DAMAP, 88.00
    18:00, ACME, SOLD_LATER, DAMAP, 132.00
    17:00, ACME, BOUGHT_MORE, DAMAP, 132.00
    18:00, ACME, BOUGHT_MORE, DAMAP, 132.00
    00:00, ACME, BOUGHT_MORE, RT_BPCG, 44.00
    03:00, ACME, BOUGHT_LESS, RT_SUPPLY, 280.00
    03:00, ACME, BOUGHT_MORE, RT_SUPPLY, -80.00
    23:00, ACME, SOLD_LATER, RT_SUPPLY, 80.00
    03:00, ACME, AS_BOUGHT, DA_SUPPLY, -200.00
    17:00, ACME, AS_BOUGHT, DA_SUPPLY, 200.00
    18:00, ACME, AS_BOUGHT, DA_SUPPLY, 200.00
    17:00, ACME, AS_BOUGHT, RT_SUPPLY, -240.00
    18:00, ACME, AS_BOUGHT, RT_SUPPLY, -240.00
    03:00, ACME, BOUGHT_LESS, DA_SUPPLY, -200.00
    17:00, ACME, BOUGHT_LESS, DA_SUPPLY, 200.00
    18:00, ACME, BOUGHT_LESS, DA_SUPPLY, 200.00
    17:00, ACME, BOUGHT_LESS, RT_SUPPLY, -240.00
    18:00, ACME, BOUGHT_LESS, RT_SUPPLY, -240.00
    03:00, ACME, SOLD_LATER, DA_SUPPLY, -200.00
    17:00, ACME, SOLD_LATER, DA_SUPPLY, 200.00
    18:00, ACME, SOLD_LATER, DA_SUPPLY, 200.00
    17:00, ACME, SOLD_LATER, RT_SUPPLY, -240.00
    18:00, ACME, SOLD_LATER, RT_SUPPLY, -240.00
    03:00, ACME, BOUGHT_MORE, DA_SUPPLY, -200.00
    17:00, ACME, BOUGHT_MORE, DA_SUPPLY, 200.00
    18:00, ACME, BOUGHT_MORE, DA_SUPPLY, 200.00
    17:00, ACME, BOUGHT_MORE, RT_SUPPLY, -240.00
    18:00, ACME, BOUGHT_MORE, RT_SUPPLY, -240.00

- name: a_limit_of_its_own_earns_nothing
  arithmetic: |
    CLIMBING sold 100 MW at a bid of $15, and has base points of 60. The first half hour is its own limit, so only the
    second is assured: 40 × (40 - 15) / 2 = 500.00.
    DRAGGED has no schedule, and runs at 100 MW for an hour, on a bid of $2,500 for 50 MW and $80 above. Its own limit
    put it there, so only the minimum is covered: 2500 - 50 × 40 = 500.00. ORDERED also gets 50 × (80 - 40): 2500.00.
    RAISED sold its minimum of 50 MW for $1,000. In real time it bids a minimum of 100 MW for $9,000, and is run there.
    By that bid the extra 50 MW lose 4500 - 2000 = 2500, which is not covered.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      CLIMBING, ACME, generator, 61761, 100
      DRAGGED, ACME, generator, 61761, 100
      ORDERED, ACME, generator, 61761, 100
      RAISED, ACME, generator, 61761, 100
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      CLIMBING, 00:00, 100
      RAISED, 00:00, 50
    real_time_schedules: &followed |
      resource_id, start, end, mw
      CLIMBING, 00:00, 01:00, 60
      DRAGGED, 00:00, 01:00, 100
      ORDERED, 00:00, 01:00, 100
      RAISED, 00:00, 01:00, 100
    meter: *followed
    events: |
      event, start, end, resource_id
      own_limit, 00:00, 00:30, CLIMBING
      own_limit, 00:00, 01:00, DRAGGED
    day_ahead_bids: |
      resource_id, hour_beginning, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh
      CLIMBING, 00:00, iso_committed_flexible, 100, 100, 0, 0, 0, 100, 15
      RAISED, 00:00, iso_committed_flexible, 100, 100, 50, 1000, 0, 100, 80
    real_time_bids: |
      resource_id, hour_beginning, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh
      CLIMBING, 00:00, iso_committed_flexible, 100, 100, 0, 0, 0, 100, 15
      DRAGGED, 00:00, iso_committed_flexible, 100, 100, 50, 2500, 0, 100, 80
      ORDERED, 00:00, iso_committed_flexible, 100, 100, 50, 2500, 0, 100, 80
      RAISED, 00:00, iso_committed_flexible, 110, 110, 100, 9000, 0, 110, 80
  branches: [damap_own_limit, bpcg_own_limit, bpcg_minimum_raised]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, ACME, CLIMBING, DAMAP, 500.00
    00:00, ACME, DRAGGED, RT_BPCG, 500.00
    00:00, ACME, ORDERED, RT_BPCG, 2500.00
    00:00, ACME, CLIMBING, DA_SUPPLY, 2000.00
    00:00, ACME, RAISED, DA_SUPPLY, 1000.00
    00:00, ACME, CLIMBING, RT_SUPPLY, -1600.00
    00:00, ACME, DRAGGED, RT_SUPPLY, 4000.00
    00:00, ACME, ORDERED, RT_SUPPLY, 4000.00
    00:00, ACME, RAISED, RT_SUPPLY, 2000.00
