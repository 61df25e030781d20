- name: invalid_bids
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      G, ACME, generator, 61761, 100,
      W, ACME, wind, 61761, 100,
      B, ACME, storage, 61761, 10, -10
      I, ACME, import, 61845, ,
      S, ACME, special_case, 61761, ,
    real_time_bids: |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, lol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh, step_2_mw, step_2_usd_per_mwh, normal_mw_per_minute, emergency_mw_per_minute
      G, 00:00, 00:30, iso_committed_fixed, 100, 100, , 10, 0, 0
      G, 01:00, 02:00, iso_committed_fixed, 100, 100, , 10, 0, 0, 50
      G, 02:00, 03:00, iso_committed_fixed, 100, 100, , 10, 0, 0, , , 50, 20
      G, 03:00, 04:00, iso_committed_fixed, 100, 100, , 10, 0, 0, 50, 20, 50, 30
      G, 04:00, 05:00, iso_committed_fixed, 100, 100, , 10, 0, 0, 50, 20, 60, 19.99
      G, 05:00, 06:00, iso_committed_fixed, 100, 100, , 10, 0, 0, 5, 20
      G, 06:00, 07:00, , 100, 100, , 10, 0, 0
      G, 07:00, 08:00, iso_committed_fixed, 100, , , 10, 0, 0
      G, 08:00, 09:00, iso_committed_fixed, 100, 99, , 10, 0, 0
      G, 09:00, 10:00, iso_committed_fixed, 100, 100, , 10, 0,
      G, 10:00, 11:00, iso_committed_fixed, 100, 100, , 10, 0, 0, , , , , 5, 4
      G, 11:00, 12:00, iso_committed_fixed, 100, 100, , 10, 0, 0, , , , , 0.9, 4
      G, 12:00, 13:00, self_committed_fixed, 100, 100, , , 50
      W, 00:00, 01:00, self_committed_flexible, 100, 100
      W, 01:00, 02:00, iso_committed_flexible, 100, 100, , 0, 0, 5
      B, 00:00, 01:00, iso_committed_flexible, 10, 10
      B, 01:00, 02:00, iso_committed_flexible, 10, 10, -10, 2
      I, 00:00, 01:00
      S, 00:00, 01:00
  refused:
    - G's bid covers part of an hour
    - "step_1_usd_per_mwh: G's bid has half a step"
    - G's bid skips a step
    - "step_2_mw: G's bid has a step that ends no higher"
    - "step_2_usd_per_mwh: G's bid has a step priced below the one before"
    - G's bid has a step that ends below its minimum
    - G's bid has no mode
    - "emergency_uol_mw: G's bid lacks an upper operating limit"
    - G's bid has an emergency limit below its normal one
    - "start_up_usd: G's bid is ISO-committed and needs this"
    - G's bid responds slower in an emergency
    - G's bid responds by less than 1% of its capacity
    - G's bid has a minimum generation cost but not its MW
    - W's bid must be iso_committed_flexible
    - "start_up_usd: W's bid must have zero here"
    - B's bid has no lower operating limit
    - B's bid has both withdrawals and minimum generation
    - I's bid has no Decremental Bid
    - S's bid has no Minimum Payment Nomination
    - real_time_bids_

- name: missing_bids
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 100
      I, ACME, import, 61845,
      J, ACME, import, 61845,
      D, ACME, demand_reduction, 61761,
    day_ahead_schedules: |
      resource_id, start, end, mw
      G, 10:00, 12:00, 80
      I, 10:00, 12:00, 50
      J, 10:00, 11:00, 50
      D, 10:00, 11:00, 5
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 12:00, 80
      I, 10:00, 12:00, 20
      J, 10:00, 11:00, 20
    events: |
      event, start, end
      import_curtailed, 10:00, 12:00
    day_ahead_ancillary_schedules: &reserves |
      resource_id, start, end, spinning_mw, regulation_mw
      G, 10:00, 11:00, 5, 5
    real_time_ancillary_schedules: *reserves
    day_ahead_bids: |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, step_1_mw, step_1_usd_per_mwh, decremental_usd_per_mwh, regulation_usd_per_mwh
      G, 10:00, 11:00, self_committed_flexible, 100, 100, 79, 30, , 4
      I, 10:00, 12:00, , , , , , 10
      D, 10:00, 11:00
    real_time_bids: |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, step_1_mw, step_1_usd_per_mwh, decremental_usd_per_mwh
      G, 10:00, 11:00, self_committed_flexible, 100, 100, 79, 30
      I, 10:00, 11:00, , , , , , -1
      J, 10:00, 11:00, , , , , , -1
    aborted_starts: |
      resource_id, start_up_usd, start_up_hours, completed_hours, aborted_by_iso
      G, 1000, 48, 49, true
    commitments: |
      resource_id, start, end, market, commitment
      G, 10:00, 10:30, day_ahead, iso
  refused:
    - G has no row in day_ahead_bids in the hour beginning
    - G has no row in real_time_bids in the hour beginning
    - G is scheduled day-ahead beyond the end of its curve
    - G is dispatched beyond the end of its curve
    - "spinning_usd_per_mwh: G has an award but no bid for it"
    - "regulation_usd_per_mwh: G provides regulation but has no bid for it"
    - I was curtailed and has no Energy Profile
    - I has no row in real_time_bids
    - J was curtailed and has no row in day_ahead_bids
    - D is scheduled to reduce but has no bid
    - G's aborted start needs start_up_hours above 0
    - G's day-ahead commitment covers part of an hour

- name: bilateral_without_a_price
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 100
    day_ahead_prices: |
      start, end, lbmp
      10:00, 11:00, missing
    bilateral_schedules: |
      resource_id, hour_beginning, market, mw
      G, 10:00, day_ahead, 20
    day_ahead_bids: |
      resource_id, hour_beginning, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd
      G, 10:00, iso_committed_fixed, 100, 100, 20, 900, 0
  refused: [G has no day-ahead LBMP for its guarantee]

- name: doubtful_bids
  arithmetic: |
    RIVER and STEAM do not run. G follows its schedule of 10 MW, earning 200.00 on a bid of 100.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, exemption
      RIVER, ACME, run_of_river, 61761, 10,
      STEAM, ACME, generator, 61761, 10, steam
      G, ACME, generator, 61761, 10,
    day_ahead_schedules: &ten |
      resource_id, start, end, mw
      G, 10:00, 11:00, 10
    real_time_schedules: *ten
    meter: *ten
    events: |
      event, start, end, resource_id
      flexible_bid, 10:00, 11:00, STEAM
    day_ahead_bids: |
      resource_id, hour_beginning, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd
      G, 10:00, iso_committed_fixed, 10, 10, 10, 100, 0
    real_time_bids: |
      resource_id, hour_beginning, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd
      RIVER, 10:00, self_committed_flexible, 10, 10
      STEAM, 10:00, self_committed_fixed, 10, 10
      G, 10:00, iso_committed_fixed, 10, 10, 10, 150, 0
  warns:
    - RIVER bids as flexible with no flexible_bid event
    - STEAM bids as fixed despite a flexible_bid event
    - G raises its minimum generation bid after being scheduled
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, ACME, G, DA_SUPPLY, 200.00
