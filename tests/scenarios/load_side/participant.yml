# Unless a scenario says otherwise, the day-ahead LBMP is $20 and the real-time LBMP is $40, everywhere.
- name: stated_pools_on_a_day_of_25_hours
  day: 2016-11-06
  arithmetic: |
    L takes 10 MWh in the first 01:00 hour, gives 2 back in the second, which counts as 0, and takes 1 MW for the last
    20 minutes of the day: 10 1/3 MWh. Energy: -400.00, 80.00 and -13.33. OUT takes 5 MWh: -200.00.
    Margin assurance: 1,000.10 × 10 / 200 = 50.005, so -50.01; nothing in the second hour; 90 × (1/3) / 7 = 4.286;
    OUT 1,000.10 × 5 / 200 = 25.0025.
    Guarantees: 30,000 × (31/3) / 400,000 = 0.775, so -0.78, and OUT's 0.375, so -0.38.
    Zone J's local reliability falls on L alone, 900 × (31/3) / 1,000 = 9.30, and Zone K's on neither.
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      L, LSE, load, 61761
      OUT, LSE, export, 61761
    meter: |
      resource_id, start, end, mw
      L, 2016-11-06T00:00-04:00, 2016-11-06T01:00-04:00, 0
      L, 2016-11-06T01:00-04:00, 2016-11-06T01:00-05:00, 10
      L, 2016-11-06T01:00-05:00, 2016-11-06T02:00-05:00, -2
      L, 2016-11-06T02:00-05:00, 2016-11-06T23:40-05:00, 0
      L, 2016-11-06T23:40-05:00, 2016-11-07T00:00-05:00, 1
    real_time_schedules: |
      resource_id, start, end, mw
      OUT, 2016-11-06T01:00-04:00, 2016-11-06T01:00-05:00, 5
    market_totals: |
      hour_beginning, charge_code, cost_usd, withdrawals_mwh, zone
      00:00, UPLIFT_GUARANTEES, 30000, 400000
      00:00, UPLIFT_LOCAL_RELIABILITY, 900, 1000, J
      00:00, UPLIFT_LOCAL_RELIABILITY, 777, 1000, LONGIL
      00:00, UPLIFT_MARGIN_ASSURANCE, 0, 200
      2016-11-06T01:00-04:00, UPLIFT_MARGIN_ASSURANCE, 1000.10, 200
      2016-11-06T01:00-05:00, UPLIFT_MARGIN_ASSURANCE, 500, 200
      02:00, UPLIFT_MARGIN_ASSURANCE, 0, 200
      03:00, UPLIFT_MARGIN_ASSURANCE, 0, 200
      04:00, UPLIFT_MARGIN_ASSURANCE, 0, 200
      05:00, UPLIFT_MARGIN_ASSURANCE, 0, 200
      06:00, UPLIFT_MARGIN_ASSURANCE, 0, 200
      07:00, UPLIFT_MARGIN_ASSURANCE, 0, 200
      08:00, UPLIFT_MARGIN_ASSURANCE, 0, 200
      09:00, UPLIFT_MARGIN_ASSURANCE, 0, 200
      10:00, UPLIFT_MARGIN_ASSURANCE, 0, 200
      11:00, UPLIFT_MARGIN_ASSURANCE, 0, 200
      12:00, UPLIFT_MARGIN_ASSURANCE, 0, 200
      13:00, UPLIFT_MARGIN_ASSURANCE, 0, 200
      14:00, UPLIFT_MARGIN_ASSURANCE, 0, 200
      15:00, UPLIFT_MARGIN_ASSURANCE, 0, 200
      16:00, UPLIFT_MARGIN_ASSURANCE, 0, 200
      17:00, UPLIFT_MARGIN_ASSURANCE, 0, 200
      18:00, UPLIFT_MARGIN_ASSURANCE, 0, 200
      19:00, UPLIFT_MARGIN_ASSURANCE, 0, 200
      20:00, UPLIFT_MARGIN_ASSURANCE, 0, 200
      21:00, UPLIFT_MARGIN_ASSURANCE, 0, 200
      22:00, UPLIFT_MARGIN_ASSURANCE, 0, 0
      23:00, UPLIFT_MARGIN_ASSURANCE, 90, 7
  unfilled: [meter]
  branches: [share_of_stated_pool]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd, quantity_mwh
    2016-11-06T01:00-04:00, LSE, L, RT_LOAD, -400.00, -10
    2016-11-06T01:00-05:00, LSE, L, RT_LOAD, 80.00, 2
    23:00, LSE, L, RT_LOAD, -13.33, -0.333333
    2016-11-06T01:00-04:00, LSE, OUT, RT_EXPORT, -200.00, -5
    2016-11-06T01:00-04:00, LSE, L, UPLIFT_MARGIN_ASSURANCE, -50.01, -10
    2016-11-06T01:00-04:00, LSE, OUT, UPLIFT_MARGIN_ASSURANCE, -25.00, -5
    23:00, LSE, L, UPLIFT_MARGIN_ASSURANCE, -4.29, -0.333333
    00:00, LSE, L, UPLIFT_GUARANTEES, -0.78, -10.333333
    00:00, LSE, OUT, UPLIFT_GUARANTEES, -0.38, -5
    00:00, LSE, L, UPLIFT_LOCAL_RELIABILITY, -9.30, -10.333333

- name: rates
  arithmetic: |
    J and A take 10 MWh and OUT 5. Schedule 1 at 0.8125: 8.125, so -8.13, and 4.0625. Voltage support at 0.4: 4.00 and 2.00.
    The TSC is 7 in Zone J and 3 elsewhere. NTAC has a rate for Zone J alone, so the others are warned of.
    The battery takes 4 MW and then gives 6, half an hour each, and pays on the 3 MWh that it gave: 3 × 0.3 = 0.90. Its
    energy is (6 - 4) / 2 × 40 = 40.00. IN pays 20 × 0.3 = 6.00, and the virtual 25 × 0.1 = 2.50.
    On the 2 MWh that it took, the battery pays TSC of 14.00 and NTAC of 2.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      J, LSE, load, 61761
      A, LSE, load, 61752
      OUT, LSE, export, 61845
      IN, LSE, import, 61845
      B, LSE, storage, 61761, 10, -10
      V, LSE, virtual_supply, 61761
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      V, 10:00, 25
    real_time_schedules: |
      resource_id, start, end, mw
      OUT, 10:00, 11:00, 5
      IN, 10:00, 11:00, 20
      B, 10:00, 10:30, -4
      B, 10:30, 11:00, 6
    meter: |
      resource_id, start, end, mw
      J, 10:00, 11:00, 10
      A, 10:00, 11:00, 10
      B, 10:00, 10:30, -4
      B, 10:30, 11:00, 6
    load_rates: |
      charge_code, usd_per_mwh, zone
      SCHEDULE_1_WITHDRAWAL, 0.8125
      SCHEDULE_1_INJECTION, 0.3
      SCHEDULE_1_VIRTUAL, 0.1
      LOAD_VOLTAGE_SUPPORT, 0.4
      TSC, 3
      TSC, 7, N.Y.C.
      NTAC, 1, J
  branches: [zonal_rate, general_rate]
  warns: ["A is not charged NTAC, which has rates for other zones only"]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, LSE, J, RT_LOAD, -400.00
    10:00, LSE, A, RT_LOAD, -400.00
    10:00, LSE, OUT, RT_EXPORT, -200.00
    10:00, LSE, IN, RT_IMPORT, 800.00
    10:00, LSE, B, RT_SUPPLY, 40.00
    10:00, LSE, V, DA_VIRTUAL_SUPPLY, 500.00
    10:00, LSE, V, RT_VIRTUAL_SUPPLY, -1000.00
    10:00, LSE, J, SCHEDULE_1_WITHDRAWAL, -8.13
    10:00, LSE, A, SCHEDULE_1_WITHDRAWAL, -8.13
    10:00, LSE, OUT, SCHEDULE_1_WITHDRAWAL, -4.06
    10:00, LSE, J, LOAD_VOLTAGE_SUPPORT, -4.00
    10:00, LSE, A, LOAD_VOLTAGE_SUPPORT, -4.00
    10:00, LSE, OUT, LOAD_VOLTAGE_SUPPORT, -2.00
    10:00, LSE, J, TSC, -70.00
    10:00, LSE, A, TSC, -30.00
    10:00, LSE, OUT, TSC, -15.00
    10:00, LSE, J, NTAC, -10.00
    10:00, LSE, B, TSC, -14.00
    10:00, LSE, B, NTAC, -2.00
    10:00, LSE, B, SCHEDULE_1_INJECTION, -0.90
    10:00, LSE, IN, SCHEDULE_1_INJECTION, -6.00
    10:00, LSE, V, SCHEDULE_1_VIRTUAL, -2.50

- name: a_path_bid_in_real_time
  arithmetic: It has no day-ahead schedule, and 12 MW for a quarter of an hour at 70 - 40 cost 12 × 30 / 4 = 90.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, source_ptid
      PATH, TRADER, transmission, 61761, 23512
    real_time_prices: |
      start, end, ptid, lbmp
      23:00, 24:00, 61761, 70
    real_time_schedules: |
      resource_id, start, end, mw
      PATH, 23:45, 24:00, 12
  expected:
    der-2024 scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      23:00, TRADER, PATH, RT_TUC, -90.00

- name: bad_totals_rates_and_shares
  files:
    resources: |
      resource_id, customer_id, kind, ptid, source_ptid
      L, LSE, load, 61761
      NO_SOURCE, LSE, tcc, 61761
      UNPRICED, LSE, transmission, 61761, 23512
    day_ahead_prices: |
      start, end, ptid, lbmp
      10:00, 11:00, 23512, missing
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      UNPRICED, 10:00, 5
    real_time_schedules: |
      resource_id, start, end, mw
      UNPRICED, 10:00, 10:02, 0
    market_totals: |
      hour_beginning, charge_code, cost_usd, withdrawals_mwh, zone
      10:00, LOAD_RESERVES, 100, 1000
      05:00, UPLIFT_GUARANTEES, 100, 1000
      00:00, UPLIFT_LOCAL_RELIABILITY, 100, 1000
      00:00, LOAD_BLACK_START, 100
    load_rates: |
      charge_code, usd_per_mwh
      NTAC, 1
      NTAC, 2
    allocations: |
      resource_id, account_id, share, charge_code
      L, NORTH, 0.33
      L, SOUTH, 0.66
      L, NORTH, 1, NTACK
  refused:
    - LOAD_RESERVES has no total for 23 hours
    - UPLIFT_GUARANTEES is shared by the day
    - UPLIFT_LOCAL_RELIABILITY falls on one zone
    - LOAD_BLACK_START needs the MWh that share it
    - "column usd_per_mwh: disagrees with load_rates"
    - the shares of L add up to 0.99
    - there is no charge code NTACK
    - NO_SOURCE is of kind tcc, which runs from a source
    - PTID 23512 (the source of UNPRICED) has no day-ahead price
    - UNPRICED's real-time schedule covers only part of the interval

- name: a_total_below_its_own
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      L, LSE, load, 61761
    meter: |
      resource_id, start, end, mw
      L, 10:00, 12:00, 600
    market_totals: |
      hour_beginning, charge_code, cost_usd, withdrawals_mwh, zone
      00:00, UPLIFT_GUARANTEES, 100, 1000
      00:00, UPLIFT_LOCAL_RELIABILITY, 100, 0, K
  refused:
    - "column withdrawals_mwh: UPLIFT_GUARANTEES's total is less than your own MWh"
    - 1000 against 1200
    - UPLIFT_LOCAL_RELIABILITY of Zone K has a cost and nobody to share it
