# Unless a scenario says otherwise, the day-ahead LBMP is $20 and the real-time LBMP is $40.
- name: ids_in_another_case
  arithmetic: |
    Only Plant_One fits each spelling. It sells 10 × 20 = 200.00. Its meter of 30 is corrected to 12 under a third
    spelling, and a pickup that names it lifts its cap: 2 × 40 = 80.00. Black start: 36500 / 365 = 100.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      Plant_One, ACME, generator, 61761, 20
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      PLANT_ONE, 10:00, 10
    real_time_schedules: |
      resource_id, start, end, mw
      plant_one, 00:00, 10:00, 0
      plant_one, 10:00, 11:00, 10
      PLANT_one, 11:00, 24:00, 0
    meter: |
      resource_id, start, end, mw
      Plant_One, 10:00, 11:00, 30
    corrections/a/meter: |
      resource_id, start, end, mw
      pLANT_oNE, 10:00, 11:00, 12
    events: |
      event, start, end, resource_id
      max_gen_pickup, 10:00, 11:00, plant_one
    black_start: |
      resource_id, annual_usd
      plant_ONE, 36500
  unfilled: [real_time_schedules]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, ACME, Plant_One, BLACK_START, 100.00
    10:00, ACME, Plant_One, DA_SUPPLY, 200.00
    10:00, ACME, Plant_One, RT_SUPPLY, 80.00

- name: id_that_fits_two_resources
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      TWIN, ACME, load, 61761
      Twin, ACME, load, 61761
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      TWIN, 10:00, 5
      twin, 10:00, 5
  refused: ["twin is not registered, and could be TWIN or Twin"]

- name: rows_of_the_wrong_kind
  arithmetic: |
    A load has no start to abort (4.6.6.6), and a virtual has no bids, reserves or meter. None of those rows is paid
    or checked. The virtual sells 5 × 20 and buys back 5 × 40.
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      L, ACME, load, 61761
      V, ACME, virtual_supply, 61761
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      V, 10:00, 5
    aborted_starts: |
      resource_id, start_up_usd, start_up_hours, completed_hours, aborted_by_iso
      L, 90000, 72, 48, true
      V, 90000, 72, 100, true
    bilateral_schedules: |
      resource_id, hour_beginning, market, mw
      V, 10:00, day_ahead, -20
    day_ahead_bids: |
      resource_id, start, end, step_1_mw
      V, 10:00, 10:30, 5
    regulation_performance: |
      resource_id, start, end, movement_mw, performance_index
      V, 10:00, 10:05, 5, 1
  warns:
    - L is of kind load, which has no use for aborted_starts
    - V is of kind virtual_supply, which has no use for day_ahead_bids
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, ACME, V, DA_VIRTUAL_SUPPLY, 100.00
    10:00, ACME, V, RT_VIRTUAL_SUPPLY, -200.00

- name: members_and_sub_accounts_move_no_line
  arithmetic: |
    It injects 2 MW at $40, whatever it is made of and however its books are split.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      A, ACME, der_aggregation, 61761, 10, 0
    aggregation_members: |
      resource_id, member_id, member_type, ptid, injection_mw, reduction_mw
      A, ROOF, solar, 61761, 5, 0
      A, PLANT, demand_side, 61761, 0, 5
    allocations: |
      resource_id, account_id, share, charge_code
      A, NORTH, 1, RT_SUPPLY
    real_time_schedules: |
      resource_id, start, end, mw
      A, 10:00, 11:00, 2
    meter: |
      resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw
      A, 10:00, 11:00, 2, 0, 0
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, ACME, A, RT_SUPPLY, 80.00
