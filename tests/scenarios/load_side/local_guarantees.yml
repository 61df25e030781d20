# The day-ahead LBMP is $20 and the real-time LBMP is $40, unless a scenario says otherwise. G is in Zone J.
- name: only_the_local_hours
  arithmetic: |
    G's 10 MW cost 500 an hour and earn 200. It is committed for the state at 10:00 and 11:00, with a start of 100, and
    for the zone at 12:00. Of its 1,000, the zone bears 300. The other 700 go 5 MWh to 25: 116.67 and 583.33.
  files: &three_hours
    resources: &resources |
      resource_id, customer_id, kind, ptid, uol_mw
      G, GEN, generator, 61761, 10
      CITY, LSE, load, 61761
      FAR, LSE2, load, 61752
      NYISO, ISO, iso
    day_ahead_bids: &bids |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd
      G, 00:00, 24:00, iso_committed_flexible, 10, 10, 10, 500, 100
    real_time_bids: *bids
    day_ahead_schedules: &flows |
      resource_id, start, end, mw
      G, 10:00, 13:00, 10
      CITY, 10:00, 11:00, 5
      FAR, 10:00, 11:00, 5
      FAR, 11:00, 13:00, 10
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 13:00, 10
    meter: *flows
    starts: |
      resource_id, hour_beginning, day_ahead_starts, real_time_starts
      G, 10:00, 1, 1
    commitments: |
      resource_id, start, end, market, commitment
      G, 10:00, 12:00, day_ahead, reliability
      G, 12:00, 13:00, day_ahead, local_reliability
      G, 10:00, 10:15, real_time, local_reliability
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, GEN, G, DA_SUPPLY, 200.00
    11:00, GEN, G, DA_SUPPLY, 200.00
    12:00, GEN, G, DA_SUPPLY, 200.00
    10:00, LSE, CITY, DA_LOAD, -100.00
    10:00, LSE2, FAR, DA_LOAD, -100.00
    11:00, LSE2, FAR, DA_LOAD, -200.00
    12:00, LSE2, FAR, DA_LOAD, -200.00
    00:00, GEN, G, DA_BPCG, 1000.00
    00:00, LSE, CITY, UPLIFT_LOCAL_RELIABILITY, -300.00
    00:00, LSE, CITY, UPLIFT_GUARANTEES, -116.67
    00:00, LSE2, FAR, UPLIFT_GUARANTEES, -583.33

- name: no_more_than_was_paid
  arithmetic: |
    At $60 the state's two hours earn 1,200 against 1,100, so the guarantee is 300 - 100 = 200, all of it the zone's.
  files:
    <<: *three_hours
    day_ahead_prices: |
      start, end, lbmp
      10:00, 12:00, 60
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, GEN, G, DA_SUPPLY, 600.00
    11:00, GEN, G, DA_SUPPLY, 600.00
    12:00, GEN, G, DA_SUPPLY, 200.00
    10:00, LSE, CITY, DA_LOAD, -300.00
    10:00, LSE2, FAR, DA_LOAD, -300.00
    11:00, LSE2, FAR, DA_LOAD, -600.00
    12:00, LSE2, FAR, DA_LOAD, -200.00
    00:00, GEN, G, DA_BPCG, 200.00
    00:00, LSE, CITY, UPLIFT_LOCAL_RELIABILITY, -200.00

- name: a_local_hour_that_pays_its_way
  arithmetic: At $60 the zone's hour gains 100, so it causes nothing. The 700 - 100 = 600 go 5 to 25.
  files:
    <<: *three_hours
    day_ahead_prices: |
      start, end, lbmp
      12:00, 13:00, 60
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, GEN, G, DA_SUPPLY, 200.00
    11:00, GEN, G, DA_SUPPLY, 200.00
    12:00, GEN, G, DA_SUPPLY, 600.00
    10:00, LSE, CITY, DA_LOAD, -100.00
    10:00, LSE2, FAR, DA_LOAD, -100.00
    11:00, LSE2, FAR, DA_LOAD, -200.00
    12:00, LSE2, FAR, DA_LOAD, -600.00
    00:00, GEN, G, DA_BPCG, 600.00
    00:00, LSE, CITY, UPLIFT_GUARANTEES, -100.00
    00:00, LSE2, FAR, UPLIFT_GUARANTEES, -500.00

- name: a_start_goes_with_the_commitment_that_made_it
  arithmetic: |
    In real time G loses 500 - 400 = 100 an hour. At 10:30 it starts for the state, and from 10:45 stays for the zone.
    At 23:30 it starts for the zone, and from 23:45 stays for the state. Each bears a start and two quarter hours,
    100 + 50 = 150. The state's goes to 5 MWh each.
  files:
    resources: *resources
    day_ahead_bids: *bids
    real_time_bids: *bids
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:30, 11:00, 10
      G, 23:30, 24:00, 10
    meter: |
      resource_id, start, end, mw
      G, 10:30, 11:00, 10
      G, 23:30, 24:00, 10
      CITY, 10:30, 11:00, 10
      FAR, 23:30, 24:00, 10
    starts: |
      resource_id, hour_beginning, day_ahead_starts, real_time_starts
      G, 10:00, 0, 1
      G, 23:00, 0, 1
    commitments: |
      resource_id, start, end, market, commitment
      G, 10:30, 10:45, real_time, iso
      G, 10:45, 11:00, real_time, local_reliability
      G, 23:30, 23:45, real_time, local_reliability
      G, 23:45, 24:00, real_time, reliability
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, GEN, G, RT_SUPPLY, 200.00
    23:00, GEN, G, RT_SUPPLY, 200.00
    10:00, LSE, CITY, RT_LOAD, -200.00
    23:00, LSE2, FAR, RT_LOAD, -200.00
    00:00, GEN, G, RT_BPCG, 300.00
    00:00, LSE, CITY, UPLIFT_LOCAL_RELIABILITY, -150.00
    00:00, LSE, CITY, UPLIFT_GUARANTEES, -75.00
    00:00, LSE2, FAR, UPLIFT_GUARANTEES, -75.00

- name: storm_watch_in_the_city
  arithmetic: |
    G loses 300 an hour: at 10:00 for its zone, with a start of 100, and then two hours for Storm Watch. Today Zone J
    bears all 1,000. In 2001 it bears only the 400, and the other 600 go 5 MWh to 25.
  files:
    <<: *three_hours
    commitments: |
      resource_id, start, end, market, commitment
      G, 10:00, 11:00, day_ahead, local_reliability
      G, 11:00, 13:00, day_ahead, storm_watch
  branches: {der-2024: [storm_watch_to_zone_j], scd-2001: [storm_watch_to_state]}
  expected:
    der-2024: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, GEN, G, DA_SUPPLY, 200.00
      11:00, GEN, G, DA_SUPPLY, 200.00
      12:00, GEN, G, DA_SUPPLY, 200.00
      10:00, LSE, CITY, DA_LOAD, -100.00
      10:00, LSE2, FAR, DA_LOAD, -100.00
      11:00, LSE2, FAR, DA_LOAD, -200.00
      12:00, LSE2, FAR, DA_LOAD, -200.00
      00:00, GEN, G, DA_BPCG, 1000.00
      00:00, LSE, CITY, UPLIFT_LOCAL_RELIABILITY, -1000.00
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, GEN, G, DA_SUPPLY, 200.00
      11:00, GEN, G, DA_SUPPLY, 200.00
      12:00, GEN, G, DA_SUPPLY, 200.00
      10:00, LSE, CITY, DA_LOAD, -100.00
      10:00, LSE2, FAR, DA_LOAD, -100.00
      11:00, LSE2, FAR, DA_LOAD, -200.00
      12:00, LSE2, FAR, DA_LOAD, -200.00
      00:00, GEN, G, DA_BPCG, 1000.00
      00:00, LSE, CITY, UPLIFT_LOCAL_RELIABILITY, -400.00
      00:00, LSE, CITY, UPLIFT_GUARANTEES, -100.00
      00:00, LSE2, FAR, UPLIFT_GUARANTEES, -500.00

- name: storm_watch_outside_the_city
  arithmetic: |
    G is in FAR's zone, and loses 100 an hour in real time. It starts, for 100, at 10:00 for Storm Watch, and stays at
    11:00 for its zone and at 12:00 for the state. Its 60 of unbid costs at 10:00 count as under any reliability
    commitment. So Zone J bears 260 and FAR's zone 100, and the state's 100 go 10 MWh to 20. In 2001 there are no
    unbid costs, and the state bears 300.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, GEN, generator, 61752, 10
      CITY, LSE, load, 61761
      FAR, LSE2, load, 61752
      NYISO, ISO, iso
    day_ahead_bids: *bids
    real_time_bids: *bids
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 13:00, 10
    meter: |
      resource_id, start, end, mw
      G, 10:00, 13:00, 10
      CITY, 10:00, 11:00, 10
      FAR, 11:00, 13:00, 10
    starts: |
      resource_id, hour_beginning, day_ahead_starts, real_time_starts
      G, 10:00, 0, 1
    unbid_costs: |
      resource_id, hour_beginning, start_up_usd
      G, 10:00, 60
    commitments: |
      resource_id, start, end, market, commitment
      G, 10:00, 11:00, real_time, storm_watch
      G, 11:00, 12:00, real_time, local_reliability
      G, 12:00, 13:00, real_time, reliability
  branches: {der-2024: [storm_watch_to_zone_j, unbid_cost], scd-2001: [storm_watch_to_state]}
  expected:
    der-2024: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, GEN, G, RT_SUPPLY, 400.00
      11:00, GEN, G, RT_SUPPLY, 400.00
      12:00, GEN, G, RT_SUPPLY, 400.00
      10:00, LSE, CITY, RT_LOAD, -400.00
      11:00, LSE2, FAR, RT_LOAD, -400.00
      12:00, LSE2, FAR, RT_LOAD, -400.00
      00:00, GEN, G, RT_BPCG, 460.00
      00:00, LSE, CITY, UPLIFT_LOCAL_RELIABILITY, -260.00
      00:00, LSE2, FAR, UPLIFT_LOCAL_RELIABILITY, -100.00
      00:00, LSE, CITY, UPLIFT_GUARANTEES, -33.33
      00:00, LSE2, FAR, UPLIFT_GUARANTEES, -66.67
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, GEN, G, RT_SUPPLY, 400.00
      11:00, GEN, G, RT_SUPPLY, 400.00
      12:00, GEN, G, RT_SUPPLY, 400.00
      10:00, LSE, CITY, RT_LOAD, -400.00
      11:00, LSE2, FAR, RT_LOAD, -400.00
      12:00, LSE2, FAR, RT_LOAD, -400.00
      00:00, GEN, G, RT_BPCG, 400.00
      00:00, LSE2, FAR, UPLIFT_LOCAL_RELIABILITY, -100.00
      00:00, LSE, CITY, UPLIFT_GUARANTEES, -100.00
      00:00, LSE2, FAR, UPLIFT_GUARANTEES, -200.00
