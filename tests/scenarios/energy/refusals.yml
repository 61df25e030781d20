- name: missing_meter_and_schedule
  refused: ["G has no meter reading for 12 intervals", "G has no real-time schedule for the interval ending"]
  unfilled: [meter, real_time_schedules]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      G, ACME, generator, 61761, 200
    meter: |
      resource_id, start, end, mw
      G, 00:00, 23:00, 0
    real_time_schedules: |
      resource_id, start, end, mw
      G, 00:00, 23:58, 0

- name: import_without_real_time_row
  refused: ["I has no real-time schedule for 6 intervals"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      I, T, import, 61845
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      I, 10:00, 50
    real_time_schedules: |
      resource_id, start, end, mw
      I, 10:00, 10:30, 50

- name: reduction_without_meter
  refused: ["R has no meter reading for 12 intervals"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      R, P, demand_reduction, 61761
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      R, 10:00, 5

- name: rows_disagree
  refused: ["column mw: disagrees with meter_", "on resource_id L at", "Remove one"]
  silent: [channels]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      L, LSE, load, 61761
    meter: |
      resource_id, start, end, mw
      L, 10:00, 11:00, 10
      L, 10:30, 10:35, 11

- name: registrations_disagree
  refused: ["column uol_mw: disagrees with resources_"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      G, ACME, generator, 61761, 200
      G, ACME, generator, 61761, 201

- name: not_registered
  refused: ["NOBODY is not registered"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      L, LSE, load, 61761
    meter: |
      resource_id, start, end, mw
      NOBODY, 10:00, 11:00, 1

- name: not_valid_that_day
  refused: ["RETIRED is not valid on"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, valid_from, valid_to
      RETIRED, ACME, load, 61761, 2000-01-01, 2000-01-02
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      RETIRED, 10:00, 1

- name: ptid_without_prices
  refused: ["PTID 900002 (G) has no real-time price", "PTID 900002 (G) has no day-ahead price"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      G, ACME, generator, 900002, 200
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      G, 10:00, 1
    real_time_prices: |
      start, end, ptid, lbmp
      00:00, 24:00, 900002, missing
    day_ahead_prices: |
      start, end, ptid, lbmp
      00:00, 24:00, 900002, missing

- name: one_price_row_missing
  refused: ["PTID 61752 (L) has no real-time price for 1 of the day's intervals"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      L, LSE, load, 61752
    real_time_prices: |
      start, end, ptid, lbmp
      10:00, 10:02, 61752, missing

- name: hub_in_an_hour_without_prices
  refused: ["real-time prices are missing for the hour beginning"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      HUB, T, hub_pow, 61761
    real_time_prices: |
      start, end, lbmp
      10:00, 11:00, missing
    real_time_schedules: |
      resource_id, start, end, mw
      HUB, 10:00, 11:00, 4

- name: day_ends_early
  refused: ["are unfinished: they end at"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      L, LSE, load, 61761
    real_time_prices: |
      start, end, lbmp
      22:00, 24:00, missing

- name: forecast_rows_reach_midnight
  refused: ["are unfinished: they end in 15-minute forecast rows"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      L, LSE, load, 61761
    real_time_prices: |
      start, end, lbmp
      23:45, 23:55, missing

- name: blanks_that_a_rule_needs
  refused: ["G needs uol_mw", "B needs lol_mw", "REG needs agc_mw"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      G, ACME, generator, 61761
      B, ACME, storage, 61761, 10
      REG, ACME, generator, 61761, 10
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 5
      B, 10:00, 11:00, -5
    events: |
      event, start, end, zone, resource_id
      regulating, 10:00, 11:00, , REG

- name: no_threshold
  refused: ["D has demand reductions, but there is no threshold for 2023-01"]
  day: 2023-01-10
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      D, AGG, der_aggregation, 61761, 10, -10
    meter: |
      resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw
      D, 10:00, 11:00, 0, 0, 4

- name: blank_among_reductions
  refused: ["D has no demand_reduction_mw for 12 intervals"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      D, AGG, der_aggregation, 61761, 10, -10
    meter: |
      resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw
      D, 10:00, 11:00, 0, 0

- name: storage_before_2020
  refused: ["B is of kind storage, which the rulebook"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      B, ACME, storage, 61761, 10, -10
  expected:
    rtd-2019 scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd

- name: aggregation_before_2024
  refused: ["D is of kind der_aggregation, which the rulebook"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      D, AGG, der_aggregation, 61761, 10, -10
  expected:
    storage-2020 rtd-2019: |
      hour, customer_id, resource_id, charge_code, amount_usd

- name: programme_in_der_texts
  refused: ["R is of kind demand_reduction, which the rulebook"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      R, P, demand_reduction, 61761
  expected:
    der-filing der-draft: |
      hour, customer_id, resource_id, charge_code, amount_usd

- name: virtuals_and_hubs_in_2001
  refused: ["VS is of kind virtual_supply, which the rulebook scd-2001", "HUB is of kind hub_poi"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      VS, T, virtual_supply, 61761
      HUB, T, hub_poi, 61761
  expected:
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd

- name: steam_over_523
  refused: ["add up to 524 MW", "exempts at most 523 MW"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      S1, ACME, generator, 61761, 500, , steam
      S2, ACME, generator, 61761, 24, , steam
  expected:
    rtd-2019 der-filing der-draft: |
      hour, customer_id, resource_id, charge_code, amount_usd

- name: new_intermittent_over_50
  refused:
    - the new intermittent units (N1, N2, N3) add up to 50.1 MW, and the rulebook scd-2001 exempts at most 50 MW
    - N3 is a new intermittent unit, and its uol_mw counts towards the cap
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, exemption
      N1, ACME, wind, 61761, 30, new_intermittent
      N2, ACME, solar, 61761, 20.1, new_intermittent
      N3, ACME, solar, 61761, , new_intermittent
  expected:
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd

- name: steam_over_365
  refused: ["exempts at most 365 MW"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      S1, ACME, generator, 61761, 366, , steam
  expected:
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd

- name: locations
  refused: ["L is of kind load, which is priced at a zone", "G has no zone"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      L, LSE, load, 900001
      G, ACME, generator, 900001, 10
    events: |
      event, start, end, zone, resource_id
      max_gen_pickup, 10:00, 11:00, J

- name: zone_without_prices
  refused: ["R needs the real-time price of zone K"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, zone, lse_id
      R, P, demand_reduction, 900001, K
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      R, 10:00, 5
    meter: |
      resource_id, start, end, mw
      R, 10:00, 11:00, 5

- name: wrong_signs
  refused: ["L has a negative schedule", "D has a negative mw", "G has a negative mwh", "I flowed more than RTC scheduled"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      L, LSE, load, 61761
      D, AGG, der_aggregation, 61761, 10, -10
      G, ACME, generator, 61761, 200
      I, T, import, 61845
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      L, 10:00, -5
    meter: |
      resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw
      D, 10:00, 11:00, -1, 0, 0
      G, 10:00, 11:00, 5
    revenue_meter: |
      resource_id, hour_beginning, mwh, withdrawal_mwh, demand_reduction_mwh
      G, 10:00, -2
    failed_transactions: |
      resource_id, start, end, rtc_mw, actual_mw, within_control
      I, 10:00, 10:15, 5, 6, true

- name: bad_overrides
  refused: ["There is no parameter 'tolerance'", "Write 3% as 0.03"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      L, LSE, load, 61761
    rulebook_parameters: |
      parameter, value
      tolerance, 1
      overgeneration_tolerance, 3
