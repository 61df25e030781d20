# Unless a scenario says otherwise, the day-ahead LBMP is $20, the real-time LBMP is $40, ancillary prices that
# it does not list are zero, and a supplier's energy schedule and meter are zero.
- name: three_reserves
  arithmetic: |
    G is priced at its own bus, and takes the reserve prices of its zone, J, not those of zone A.
    Day-ahead: spinning 10 × 7 = 70.00, non-synchronized 20 × 5 = 100.00, 30-minute 30 × 3 = 90.00.
    Spinning: (4 - 10) × 12 × 0.5 + (15 - 10) × 12 × 0.5 = -6.00. Non-synchronized: (0 - 20) × 9 × 0.5 = -90.00.
    30-minute follows its award. From 11:00 to 11:10 it has no award and 5 MW: 5 × 2.5 / 6 = 2.0833 = 2.08.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, zone, uol_mw
      G, ACME, generator, 23512, J, 100
      OTHER, ACME, generator, 61752, , 100
    day_ahead_ancillary_prices: |
      start, end, ptid, spinning, non_synchronized, thirty_minute
      10:00, 11:00, 61761, 7, 5, 3
      10:00, 11:00, 61752, 1, 1, 1
    real_time_ancillary_prices: |
      start, end, ptid, spinning, non_synchronized, thirty_minute
      10:00, 12:00, 61761, 12, 9, 2.5
      10:00, 12:00, 61752, 1, 1, 1
    day_ahead_ancillary_schedules: |
      resource_id, hour_beginning, spinning_mw, non_synchronized_mw, thirty_minute_mw
      G, 10:00, 10, 20, 30
    real_time_ancillary_schedules: |
      resource_id, start, end, spinning_mw, non_synchronized_mw, thirty_minute_mw
      G, 10:00, 10:30, 4, 20, 30
      G, 10:30, 11:00, 15, 0, 30
      G, 11:00, 11:10, , , 5
  branches: [ancillary_award, ancillary_balancing]
  expected:
    der-2024 rtd-2019: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, G, DA_SPINNING_RESERVE, 70.00
      10:00, ACME, G, DA_NON_SYNCHRONIZED_RESERVE, 100.00
      10:00, ACME, G, DA_THIRTY_MINUTE_RESERVE, 90.00
      10:00, ACME, G, RT_SPINNING_RESERVE, -6.00
      10:00, ACME, G, RT_NON_SYNCHRONIZED_RESERVE, -90.00
      11:00, ACME, G, RT_THIRTY_MINUTE_RESERVE, 2.08

- name: regulation_in_pickups
  arithmetic: |
    Day-ahead 12 × 10 = 120.00. All regulation is set to zero for 10 minutes each in a small pickup and in a
    maximum generation pickup called for another zone, but not in a Transmission Owner's: -12 × 30 × 20/60 = -120.00.
    Spinning reserve is not touched: 6 × 2 = 12.00. Performance counts only the other 40 minutes:
    -1.1 × 0.5 × 12 × max(10, 30) × 40/60 = -132.00.
    2001 has no such rule: 12 × 10 = 120.00 and 6 × 2 = 12.00.
  files:
    resources: &generator |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 100
    day_ahead_ancillary_prices: |
      start, end, regulation
      10:00, 11:00, 10
    real_time_ancillary_prices: |
      start, end, regulation, spinning
      10:00, 11:00, 30, 2
    day_ahead_ancillary_schedules: |
      resource_id, hour_beginning, regulation_mw
      G, 10:00, 12
    real_time_ancillary_schedules: |
      resource_id, start, end, regulation_mw, spinning_mw
      G, 10:00, 11:00, 12, 6
    regulation_performance: |
      resource_id, start, end, movement_mw, performance_index
      G, 10:00, 11:00, 0, 0.5
    events: |
      event, start, end, zone
      small_reserve_pickup, 10:00, 10:10,
      max_gen_pickup, 10:20, 10:30, K
      to_reserve_pickup, 10:40, 10:50, J
  warns: [is scheduled to regulate but has no regulating event]
  branches:
    der-2024: [regulation_suspended]
  expected:
    der-2024: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, G, DA_REGULATION_CAPACITY, 120.00
      10:00, ACME, G, RT_REGULATION_CAPACITY, -120.00
      10:00, ACME, G, RT_REGULATION_PERFORMANCE, -132.00
      10:00, ACME, G, RT_SPINNING_RESERVE, 12.00
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, G, REGULATION_CAPACITY_AVAILABILITY, 120.00
      10:00, ACME, G, SPINNING_RESERVE_AVAILABILITY, 12.00

- name: movement_and_performance
  arithmetic: |
    Day-ahead 10 × 12 = 120.00. Balancing: (16 - 10) × 6 × 0.5 + (4 - 10) × 18 × 0.5 = -36.00.
    Movement: 40 × 0.25 × 0.9 + 20 × 0.5 × 0.8 = 17.00.
    Performance 10:00-10:05, with 6 MW added: 1.1 × 0.1 × (6 × 6 + 10 × max(12, 6)) / 12 = 1.43;
    10:30-10:35, with none added: 1.1 × 0.2 × 4 × max(12, 18) / 12 = 1.32. Together -2.75.
    In 2001 only availability is paid: 10 × 12 × 0.5 + 6 × 6 × 0.5 + 4 × 12 × 0.5 = 102.00.
  files:
    resources: *generator
    day_ahead_ancillary_prices: |
      start, end, regulation
      10:00, 11:00, 12
    real_time_ancillary_prices: |
      start, end, regulation, movement
      10:00, 10:30, 6, 0.25
      10:30, 11:00, 18, 0.5
    day_ahead_ancillary_schedules: |
      resource_id, hour_beginning, regulation_mw
      G, 10:00, 10
    real_time_ancillary_schedules: |
      resource_id, start, end, regulation_mw
      G, 10:00, 10:30, 16
      G, 10:30, 11:00, 4
    regulation_performance: |
      resource_id, start, end, movement_mw, performance_index
      G, 10:00, 10:05, 40, 0.9
      G, 10:05, 10:30, 0, 1
      G, 10:30, 10:35, 20, 0.8
      G, 10:35, 11:00, 0, 1
    real_time_schedules: |
      resource_id, start, end, mw, agc_mw
      G, 10:00, 11:00, 0, 0
    events: |
      event, start, end, resource_id
      regulating, 10:00, 11:00, G
  branches:
    der-2024: [regulation_movement, regulation_performance]
    scd-2001: [regulation_available, availability_added]
  expected:
    der-2024 rtd-2019: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, G, DA_REGULATION_CAPACITY, 120.00
      10:00, ACME, G, RT_REGULATION_CAPACITY, -36.00
      10:00, ACME, G, RT_REGULATION_MOVEMENT, 17.00
      10:00, ACME, G, RT_REGULATION_PERFORMANCE, -2.75
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, G, REGULATION_CAPACITY_AVAILABILITY, 102.00

- name: demand_side_and_aggregation
  arithmetic: |
    Neither has an energy schedule. The provider, not the LSE, is paid: 3 × 7 = 21.00 and (1 - 3) × 12 = -24.00.
    The aggregation has no award and 2 MW in real time: 2 × 12 = 24.00. A virtual can hold no reserve.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lse_id
      STORE, PROVIDER, demand_reduction, 61761, , UTILITY
      FLEET, ACME, der_aggregation, 61761, 5,
      VIRTUAL, ACME, virtual_supply, 61761, ,
    day_ahead_ancillary_prices: |
      start, end, spinning
      10:00, 11:00, 7
    real_time_ancillary_prices: |
      start, end, spinning
      10:00, 11:00, 12
    day_ahead_ancillary_schedules: |
      resource_id, hour_beginning, spinning_mw
      STORE, 10:00, 3
      VIRTUAL, 10:00, 3
    real_time_ancillary_schedules: |
      resource_id, start, end, spinning_mw
      STORE, 10:00, 11:00, 1
      FLEET, 10:00, 11:00, 2
      VIRTUAL, 10:00, 11:00, 1
  warns: [VIRTUAL is of kind virtual_supply]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, PROVIDER, STORE, DA_SPINNING_RESERVE, 21.00
    10:00, PROVIDER, STORE, RT_SPINNING_RESERVE, -24.00
    10:00, ACME, FLEET, RT_SPINNING_RESERVE, 24.00

- name: capacity_limited_reserves
  arithmetic: |
    Awards of 40 + 30 + 20 + 10 = 100 MW exceed the 60 that it bid in. Day-ahead, each is paid $1.
    The approved schedule is 25, 20, 15 and 0, so it buys back 15 × 12 = 180, 10 × 9 = 90, 5 × 2 = 10, 10 × 6 = 60.
    In real time only spinning differs from that: (20 - 25) × 12 = -60.00. Spinning in all is (20 - 40) × 12 = -240.
  files:
    resources: *generator
    day_ahead_ancillary_prices: |
      start, end, spinning, non_synchronized, thirty_minute, regulation
      10:00, 11:00, 1, 1, 1, 1
    real_time_ancillary_prices: |
      start, end, spinning, non_synchronized, thirty_minute, regulation
      10:00, 11:00, 12, 9, 2, 6
    day_ahead_ancillary_schedules: |
      resource_id, hour_beginning, spinning_mw, non_synchronized_mw, thirty_minute_mw, regulation_mw
      G, 10:00, 40, 30, 20, 10
    real_time_ancillary_schedules: |
      resource_id, start, end, spinning_mw, non_synchronized_mw, thirty_minute_mw, regulation_mw
      G, 10:00, 11:00, 20, 20, 15, 0
    capacity_limits: |
      resource_id, hour_beginning, bid_uol_mw, reduced_uol_mw, energy_mw, spinning_mw, non_synchronized_mw, thirty_minute_mw, regulation_mw
      G, 10:00, 60, 60, 0, 25, 20, 15, 0
  branches: [ancillary_capacity_limited, ancillary_balancing_when_limited]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, ACME, G, DA_SPINNING_RESERVE, 40.00
    10:00, ACME, G, DA_NON_SYNCHRONIZED_RESERVE, 30.00
    10:00, ACME, G, DA_THIRTY_MINUTE_RESERVE, 20.00
    10:00, ACME, G, DA_REGULATION_CAPACITY, 10.00
    10:00, ACME, G, RT_CAPACITY_LIMITED_SPINNING_RESERVE, -180.00
    10:00, ACME, G, RT_CAPACITY_LIMITED_NON_SYNCHRONIZED_RESERVE, -90.00
    10:00, ACME, G, RT_CAPACITY_LIMITED_THIRTY_MINUTE_RESERVE, -10.00
    10:00, ACME, G, RT_CAPACITY_LIMITED_REGULATION_CAPACITY, -60.00
    10:00, ACME, G, RT_SPINNING_RESERVE, -60.00

- name: limited_storage_while_regulating
  arithmetic: |
    Each gives 10 MW for half an hour at $60, against a signal of 8, and takes 6 MW for the other half at $20.
    Regulation energy is 8 × 60 × 0.5 - 6 × 20 × 0.5 = 180.00. The flywheel's net is 2 MWh at the hour's $40,
    which is 80.00, so its adjustment is 80 - 180 = -100.00, for 2 - 1 = 1 MWh more.
    In the next hour it is not regulating, and takes 1 MW at $40 like any other: -40.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      FLYWHEEL, ACME, storage, 61761, 20, -20
      BATTERY, ACME, storage, 61761, 20, -20
    limited_storage: |
      resource_id
      FLYWHEEL
    real_time_prices: |
      start, end, lbmp
      10:00, 10:30, 60
      10:30, 11:00, 20
    real_time_schedules: |
      resource_id, start, end, mw, agc_mw
      FLYWHEEL, 10:00, 10:30, 0, 8
      FLYWHEEL, 10:30, 11:00, 0, -6
      BATTERY, 10:00, 10:30, 0, 8
      BATTERY, 10:30, 11:00, 0, -6
    meter: |
      resource_id, start, end, mw
      FLYWHEEL, 10:00, 10:30, 10
      FLYWHEEL, 10:30, 11:00, -6
      FLYWHEEL, 11:00, 12:00, -1
      BATTERY, 10:00, 10:30, 10
      BATTERY, 10:30, 11:00, -6
    events: |
      event, start, end
      regulating, 10:00, 11:00
  warns: [persistent under-generation and over-withdrawal were not assessed]
  branches: [limited_storage_net]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd, quantity_mwh
    10:00, ACME, BATTERY, RT_REGULATION_ENERGY, 180.00, 1
    10:00, ACME, FLYWHEEL, RT_REGULATION_ENERGY, 180.00, 1
    10:00, ACME, FLYWHEEL, RT_LIMITED_STORAGE_ENERGY, -100.00, 1
    11:00, ACME, FLYWHEEL, RT_SUPPLY, -40.00, -1

- name: reserves_of_2001
  arithmetic: |
    Spinning 10 × 7 = 70.00, and nothing is bought back when it falls to 4. Non-synchronized 20 × 5 = 100, and 6 more
    for half an hour at $9 = 27: 127.00. 30-minute 30 × 3 = 90.00. H has 5 MW of spinning at $12 = 60.00.
    Both are held back for 15 minutes and paid the higher cost, $16: 10 × 16 / 4 = 40.00 and 5 × 16 / 4 = 20.00.
    The later texts pay no lost opportunity and do balance: spinning (4 - 10) × 12 × 0.5 = -36.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 100
      H, ACME, generator, 61761, 100
    day_ahead_ancillary_prices: |
      start, end, spinning, non_synchronized, thirty_minute
      10:00, 11:00, 7, 5, 3
    real_time_ancillary_prices: |
      start, end, spinning, non_synchronized, thirty_minute
      10:00, 11:00, 12, 9, 2
    day_ahead_ancillary_schedules: |
      resource_id, hour_beginning, spinning_mw, non_synchronized_mw, thirty_minute_mw
      G, 10:00, 10, 20, 30
    real_time_ancillary_schedules: |
      resource_id, start, end, spinning_mw, non_synchronized_mw, thirty_minute_mw
      G, 10:00, 10:30, 10, 20, 30
      G, 10:30, 11:00, 4, 26, 30
      H, 10:00, 11:00, 5, 0, 0
    lost_opportunity: |
      resource_id, start, end, reduction_mw, cost_usd_per_mwh
      G, 10:00, 10:15, 10, 11
      H, 10:00, 10:15, 5, 16
  branches:
    scd-2001: [reserve_selected, availability_added, restricted_for_spinning_reserve]
  expected:
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, G, SPINNING_RESERVE_AVAILABILITY, 70.00
      10:00, ACME, G, NON_SYNCHRONIZED_RESERVE_AVAILABILITY, 127.00
      10:00, ACME, G, THIRTY_MINUTE_RESERVE_AVAILABILITY, 90.00
      10:00, ACME, G, RESERVE_LOST_OPPORTUNITY, 40.00
      10:00, ACME, H, SPINNING_RESERVE_AVAILABILITY, 60.00
      10:00, ACME, H, RESERVE_LOST_OPPORTUNITY, 20.00
    rtd-2019: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, G, DA_SPINNING_RESERVE, 70.00
      10:00, ACME, G, DA_NON_SYNCHRONIZED_RESERVE, 100.00
      10:00, ACME, G, DA_THIRTY_MINUTE_RESERVE, 90.00
      10:00, ACME, G, RT_SPINNING_RESERVE, -36.00
      10:00, ACME, G, RT_NON_SYNCHRONIZED_RESERVE, 27.00
      10:00, ACME, H, RT_SPINNING_RESERVE, 60.00
