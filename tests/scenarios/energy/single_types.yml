# Aggregations of one type of resource (4.1.10.1). The day-ahead LBMP is $20 and the real-time LBMP is $40.
- name: the_tolerance_is_that_of_the_type
  arithmetic: |
    Each is told 10 MW and makes 15. Solar, wind and landfill gas have no limit: 15 × 40 = 600.00. The others have
    T = 3% of 20 = 0.6, so 10.6 × 40 = 424.00: WIND under its output limit at 11:00; DIESELS, whose exemption an
    aggregation cannot have; MIXED, of two intermittent types; RIVERS, which may not aggregate; and UNLISTED.
    Under the draft only the last three have the DER lines.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, exemption
      SUN, ACME, der_aggregation, 61761, 20
      WIND, ACME, der_aggregation, 61761, 20
      GAS, ACME, der_aggregation, 61761, 20
      DIESELS, ACME, der_aggregation, 61761, 20, purpa
      MIXED, ACME, der_aggregation, 61761, 20
      RIVERS, ACME, der_aggregation, 61761, 20
      UNLISTED, ACME, der_aggregation, 61761, 20
    aggregation_members: |
      resource_id, member_id, member_type, ptid, injection_mw
      SUN, S1, solar, 61761, 10
      SUN, S2, solar, 61761, 10
      WIND, W1, wind, 61761, 10
      WIND, W2, wind, 61761, 10
      GAS, L1, landfill_gas, 61761, 10
      GAS, L2, landfill_gas, 61761, 10
      DIESELS, D1, generator, 61761, 10
      DIESELS, D2, generator, 61761, 10
      MIXED, M1, solar, 61761, 10
      MIXED, M2, wind, 61761, 10
      RIVERS, R1, run_of_river, 61761, 10
      RIVERS, R2, run_of_river, 61761, 10
    real_time_schedules: |
      resource_id, start, end, mw
      SUN, 10:00, 11:00, 10
      WIND, 10:00, 12:00, 10
      GAS, 10:00, 11:00, 10
      DIESELS, 10:00, 11:00, 10
      MIXED, 10:00, 11:00, 10
      RIVERS, 10:00, 11:00, 10
      UNLISTED, 10:00, 11:00, 10
    meter: |
      resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw
      SUN, 10:00, 11:00, 15, 0, 0
      WIND, 10:00, 12:00, 15, 0, 0
      GAS, 10:00, 11:00, 15, 0, 0
      DIESELS, 10:00, 11:00, 15, 0, 0
      MIXED, 10:00, 11:00, 15, 0, 0
      RIVERS, 10:00, 11:00, 15, 0, 0
      UNLISTED, 10:00, 11:00, 15, 0, 0
    events: |
      event, start, end, resource_id
      output_limit, 11:00, 12:00, WIND
  branches: [single_type_aggregation, wind_or_solar, limited_control]
  warns: ["DIESELS's exemption purpa has no effect on a resource of kind der_aggregation"]
  expected:
    der-2024: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, SUN, RT_SUPPLY, 600.00
      10:00, ACME, WIND, RT_SUPPLY, 600.00
      11:00, ACME, WIND, RT_SUPPLY, 424.00
      10:00, ACME, GAS, RT_SUPPLY, 600.00
      10:00, ACME, DIESELS, RT_SUPPLY, 424.00
      10:00, ACME, MIXED, RT_SUPPLY, 424.00
      10:00, ACME, RIVERS, RT_SUPPLY, 424.00
      10:00, ACME, UNLISTED, RT_SUPPLY, 424.00
    der-draft: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, SUN, RT_SUPPLY, 600.00
      10:00, ACME, WIND, RT_SUPPLY, 600.00
      11:00, ACME, WIND, RT_SUPPLY, 424.00
      10:00, ACME, GAS, RT_SUPPLY, 600.00
      10:00, ACME, DIESELS, RT_SUPPLY, 424.00
      10:00, ACME, MIXED, RT_DER_INJECTION, 424.00
      10:00, ACME, RIVERS, RT_DER_INJECTION, 424.00
      10:00, ACME, UNLISTED, RT_DER_INJECTION, 424.00

- name: batteries_settle_as_storage
  arithmetic: |
    Each buys 10 MW day-ahead, -200.00, is told to take them, and takes 5. T = 3% of 20 = 0.6, so -9.4 MW settle:
    (-9.4 + 10) × 40 = 24.00. Only BATTERIES pays the TSC, 5 × 4 = 20.00. Under the draft MIXED sells back
    10 × 40 = 400.00 and pays for 9.4 × 40 = 376.00. BATTERIES began with 5 MWh of its 10, and is warned.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      BATTERIES, ACME, der_aggregation, 61761, 20, -20
      MIXED, ACME, der_aggregation, 61761, 20, -20
    aggregation_members: |
      resource_id, member_id, member_type, ptid, injection_mw
      BATTERIES, B1, storage, 61761, 10
      BATTERIES, B2, storage, 61761, 10
      MIXED, M1, storage, 61761, 10
      MIXED, M2, solar, 61761, 10
    day_ahead_bids: |
      resource_id, hour_beginning, bid_mode, normal_uol_mw, emergency_uol_mw, lol_mw, step_1_mw, step_1_usd_per_mwh, beginning_energy_mwh, upper_storage_mwh, round_trip_efficiency
      BATTERIES, 10:00, self_committed_flexible, 20, 20, -20, 20, 25, 5, 10, 1
    day_ahead_schedules: &ten_taken |
      resource_id, start, end, mw
      BATTERIES, 10:00, 11:00, -10
      MIXED, 10:00, 11:00, -10
    real_time_schedules: *ten_taken
    meter: |
      resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw
      BATTERIES, 10:00, 11:00, 0, 5, 0
      MIXED, 10:00, 11:00, 0, 5, 0
    load_rates: |
      charge_code, usd_per_mwh
      TSC, 4
  branches: [single_type_aggregation, withdrawal_tolerance]
  warns: ["BATTERIES's day-ahead schedule takes it beyond its storage limits"]
  expected:
    der-2024: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, BATTERIES, DA_SUPPLY, -200.00
      10:00, ACME, BATTERIES, RT_SUPPLY, 24.00
      10:00, ACME, BATTERIES, TSC, -20.00
      10:00, ACME, MIXED, DA_SUPPLY, -200.00
      10:00, ACME, MIXED, RT_SUPPLY, 24.00
    der-draft: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, BATTERIES, DA_SUPPLY, -200.00
      10:00, ACME, BATTERIES, RT_SUPPLY, 24.00
      10:00, ACME, BATTERIES, TSC, -20.00
      10:00, ACME, MIXED, DA_SUPPLY, -200.00
      10:00, ACME, MIXED, RT_DER_BUYBACK, 400.00
      10:00, ACME, MIXED, RT_DER_WITHDRAWAL, -376.00

- name: make_whole_payments_go_by_the_type
  arithmetic: |
    Each sold 10 MW at 10:00 on a bid of $15, 200.00, is dispatched to 6, and buys back 4 × 40 = 160.00. It saves
    4 × 15 and loses 100.00, which DIESELS is assured and WIND is not. At 14:00 DIESELS runs for reliability, and
    earns 400.00 on a bid of 150. A generator would recover 300 - 250 = 50 of unbid costs; an aggregation has none.
  files:
    resources: &two_types |
      resource_id, customer_id, kind, ptid, uol_mw
      DIESELS, ACME, der_aggregation, 61761, 10
      WIND, ACME, der_aggregation, 61761, 10
    aggregation_members: &their_members |
      resource_id, member_id, member_type, ptid, injection_mw
      DIESELS, D1, generator, 61761, 5
      DIESELS, D2, generator, 61761, 5
      WIND, W1, wind, 61761, 5
      WIND, W2, wind, 61761, 5
    day_ahead_bids: &bids |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, step_1_mw, step_1_usd_per_mwh
      DIESELS, 10:00, 15:00, iso_committed_flexible, 10, 10, 10, 15
      WIND, 10:00, 11:00, iso_committed_flexible, 10, 10, 10, 15
    real_time_bids: *bids
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      DIESELS, 10:00, 10
      WIND, 10:00, 10
    real_time_schedules: |
      resource_id, start, end, mw
      DIESELS, 10:00, 11:00, 6
      WIND, 10:00, 11:00, 6
      DIESELS, 14:00, 15:00, 10
    meter: |
      resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw
      DIESELS, 10:00, 11:00, 6, 0, 0
      WIND, 10:00, 11:00, 6, 0, 0
      DIESELS, 14:00, 15:00, 10, 0, 0
    commitments: |
      resource_id, start, end, market, commitment
      DIESELS, 14:00, 15:00, real_time, reliability
    unbid_costs: |
      resource_id, hour_beginning, start_up_usd
      DIESELS, 14:00, 300
  branches: [damap_wind_or_solar, unbid_kind_excluded]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, ACME, DIESELS, DA_SUPPLY, 200.00
    10:00, ACME, DIESELS, RT_SUPPLY, -160.00
    10:00, ACME, DIESELS, DAMAP, 100.00
    14:00, ACME, DIESELS, RT_SUPPLY, 400.00
    10:00, ACME, WIND, DA_SUPPLY, 200.00
    10:00, ACME, WIND, RT_SUPPLY, -160.00

- name: wind_is_not_charged_for_falling_short
  arithmetic: |
    Each is told 10 MW from midnight and makes 5, for 5 × 40 = 200.00. The limit is 10 - 3% of 10 = 9.7, so DIESELS
    pays 4.7 × 10 = 47.00. Its spinning reserve is paid, 1 × 2 = 2.00, though it is not qualified to sell any.
  files:
    resources: *two_types
    aggregation_members: *their_members
    day_ahead_ancillary_prices: &ancillary_prices |
      start, end, regulation, spinning
      00:00, 24:00, 10, 2
    real_time_ancillary_prices: *ancillary_prices
    real_time_ancillary_schedules: |
      resource_id, start, end, spinning_mw
      DIESELS, 10:00, 11:00, 1
    real_time_schedules: |
      resource_id, start, end, mw
      DIESELS, 00:00, 01:00, 10
      WIND, 00:00, 01:00, 10
    meter: |
      resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw
      DIESELS, 00:00, 01:00, 5, 0, 0
      WIND, 00:00, 01:00, 5, 0, 0
  branches: [deviation_intermittent]
  warns: ["it has a generating unit, so may sell no spinning reserve or regulation"]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, ACME, DIESELS, RT_SUPPLY, 200.00
    00:00, ACME, DIESELS, RT_UNDERGEN, -47.00
    10:00, ACME, DIESELS, RT_SPINNING_RESERVE, 2.00
    00:00, ACME, WIND, RT_SUPPLY, 200.00

- name: what_a_single_type_cannot_have
  refused:
    - DIESELS has a demand reduction, but its members are all generator
    - WIND has a load to reduce, but its members are all wind
    - WIND has no withdrawal_mw for 12 intervals
    - DIESELS has a negative mw
    - WIND's bid must be iso_committed_flexible
  files:
    resources: *two_types
    aggregation_members: *their_members
    der_loads: |
      resource_id, start, end, mw
      WIND, 10:00, 11:00, 3
    day_ahead_bids: |
      resource_id, hour_beginning, bid_mode, normal_uol_mw, emergency_uol_mw
      WIND, 10:00, self_committed_fixed, 10, 10
    meter: |
      resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw
      DIESELS, 10:00, 11:00, 0, 0, 1
      DIESELS, 11:00, 12:00, -1, 0, 0
      WIND, 10:00, 11:00, 0, , 0

- name: still_an_aggregation_before_2024
  refused: ["WIND is of kind der_aggregation, which the rulebook storage-2020 does not have"]
  files:
    resources: *two_types
    aggregation_members: *their_members
  expected:
    storage-2020: |
      hour, customer_id, resource_id, charge_code, amount_usd
