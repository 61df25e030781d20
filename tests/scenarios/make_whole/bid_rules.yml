# Unless a scenario says otherwise, the day-ahead LBMP is $20, the real-time LBMP $40 and the threshold $30.
- name: bids_that_the_iso_would_turn_away
  arithmetic: |
    Each is settled as given. G and FIXED sell 10 MW on a bid of $10. B holds 5 MWh, buys 10 at 80% and sells 14 of
    the 13 that it then has; its bid is the price, so it has no guarantee. Regulation is free.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      G, A, generator, 61761, 20,
      FIXED, A, generator, 61761, 20,
      B, A, storage, 61761, 20, -20
      D, A, demand_reduction, 61761, ,
    day_ahead_schedules: &sold |
      resource_id, start, end, mw
      G, 10:00, 11:00, 10
      FIXED, 10:00, 11:00, 10
      B, 09:00, 10:00, -10
      B, 10:00, 11:00, 14
    real_time_schedules: *sold
    meter: *sold
    day_ahead_ancillary_prices: &free |
      start, end
      00:00, 24:00
    real_time_ancillary_prices: *free
    day_ahead_ancillary_schedules: &five |
      resource_id, start, end, regulation_mw
      G, 10:00, 11:00, 5
    real_time_ancillary_schedules: *five
    regulation_performance: |
      resource_id, start, end, movement_mw, performance_index
      G, 10:00, 11:00, 0, 1
    day_ahead_bids: |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh, regulation_usd_per_mwh, reduction_usd_per_mwh, lol_mw, energy_level_mode, beginning_energy_mwh, lower_storage_mwh, upper_storage_mwh, round_trip_efficiency
      G, 10:00, 11:00, iso_committed_flexible, 20, 20, 0, 0, 0, 20, 10, 3
      FIXED, 10:00, 11:00, iso_committed_fixed, 20, 20, 0, 0, 0, 20, 10
      D, 10:00, 11:00, , , , , , , 5, 29, , 29.99
      B, 09:00, 10:00, iso_committed_flexible, 20, 20, , , , 20, 20, , , -20, iso_managed, 5, 0, 40, 0.8
      B, 10:00, 11:00, iso_committed_flexible, 20, 20, , , , 20, 20, , , -20, self_managed, 5, 0, 40, 0.8
    real_time_bids: |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh, regulation_usd_per_mwh
      G, 10:00, 11:00, self_committed_flexible, 20, 20, 5, 0, 0, 20, 10, 4
      FIXED, 10:00, 11:00, self_committed_fixed, 20, 20, 0, 0, 0, 20, 10
      D, 10:00, 11:00, , , , , , , 5, 74
  warns:
    - G raises its regulation bid after being scheduled
    - G raises its minimum generation level
    - G changes its bid mode after being scheduled
    - D bids its reduction below the Monthly Net Benefit Offer Floor
    - D bids its energy below the Monthly Net Benefit Offer Floor
    - D bids its energy below the least that the demand side may
    - B's day-ahead schedule takes it beyond its storage limits in the hour beginning
    - B changes who manages its Energy Level
  silent: [FIXED]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, A, G, DA_SUPPLY, 200.00
    10:00, A, FIXED, DA_SUPPLY, 200.00
    09:00, A, B, DA_SUPPLY, -200.00
    10:00, A, B, DA_SUPPLY, 280.00

- name: impossible_storage_levels
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      B, A, storage, 61761, 20, -20
    day_ahead_bids: |
      resource_id, hour_beginning, bid_mode, beginning_energy_mwh, lower_storage_mwh, upper_storage_mwh, round_trip_efficiency
      B, 01:00, iso_committed_flexible, 5, 50, 40
      B, 02:00, iso_committed_flexible, 41, 0, 40
      B, 03:00, iso_committed_flexible, 5, 0, 40, 0
  refused: [has a Lower Storage Limit above its upper one, begins outside its storage limits, has an efficiency of 0]

- name: hour_ahead_bids_of_2001
  arithmetic: |
    Each sold 10 MW on a bid of $15, for 200.00, and makes them. RAISED then asks $16 for those MW, which 2001 forbids.
    EXTRA asks less for them, and more only for the next 10.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      RAISED, ACME, generator, 61761, 20
      EXTRA, ACME, generator, 61761, 20
    day_ahead_bids: |
      resource_id, hour_beginning, bid_mode, step_1_mw, step_1_usd_per_mwh
      RAISED, 10:00, iso_committed_flexible, 20, 15
      EXTRA, 10:00, iso_committed_flexible, 20, 15
    real_time_bids: |
      resource_id, hour_beginning, bid_mode, step_1_mw, step_1_usd_per_mwh, step_2_mw, step_2_usd_per_mwh
      RAISED, 10:00, iso_committed_flexible, 10, 16, 20, 90
      EXTRA, 10:00, iso_committed_flexible, 10, 14, 20, 90
    day_ahead_schedules: &ten_each |
      resource_id, start, end, mw
      RAISED, 10:00, 11:00, 10
      EXTRA, 10:00, 11:00, 10
    real_time_schedules: *ten_each
    meter: *ten_each
  warns: [RAISED raises its bid for energy that was scheduled day-ahead]
  silent: [EXTRA raises]
  expected:
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, RAISED, DA_SUPPLY, 200.00
      10:00, ACME, EXTRA, DA_SUPPLY, 200.00
