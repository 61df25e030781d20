# Unless a scenario says otherwise, the day-ahead LBMP is $20 and the real-time LBMP is $40, everywhere.
- name: a_storm_in_the_repeated_hour
  day: 2011-11-06
  arithmetic: |
    For the hour between the two 01:30s, NEAR makes 100 MW at $120 in place of FAR's at $40. Each of the two hours has
    half of it: 6,000 paid and 2,000 bought back. The storm costs 80 × 100 / 2 = 4,000 in each, so UPSTATE bears none.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      FAR, GEN, generator, 61752, 200
      NEAR, GEN, generator, 61761, 200
      UPSTATE, LSE, load, 61752
      NYISO, ISO, iso
    real_time_prices: |
      start, end, ptid, lbmp, published_congestion
      2011-11-06 01:30-04:00, 2011-11-06 01:30-05:00, 61761, 120, -80
    day_ahead_schedules: |
      resource_id, start, end, mw
      FAR, 2011-11-06 01:00-04:00, 02:00, 100
      UPSTATE, 2011-11-06 01:00-04:00, 02:00, 100
    real_time_schedules: |
      resource_id, start, end, mw
      FAR, 2011-11-06 01:00-04:00, 2011-11-06 01:30-04:00, 100
      NEAR, 2011-11-06 01:30-04:00, 2011-11-06 01:30-05:00, 100
      FAR, 2011-11-06 01:30-05:00, 02:00, 100
    meter: |
      resource_id, start, end, mw
      FAR, 2011-11-06 01:00-04:00, 2011-11-06 01:30-04:00, 100
      NEAR, 2011-11-06 01:30-04:00, 2011-11-06 01:30-05:00, 100
      FAR, 2011-11-06 01:30-05:00, 02:00, 100
      UPSTATE, 2011-11-06 01:00-04:00, 02:00, 100
    storm_watch_constraints: |
      constraint_id, start, end, shadow_price_usd_per_mwh, day_ahead_flow_mw, real_time_flow_mw
      LINE, 2011-11-06 01:30-04:00, 2011-11-06 01:30-05:00, 80, 300, 200
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    2011-11-06 01:00-04:00, GEN, FAR, DA_SUPPLY, 2000.00
    2011-11-06 01:00-05:00, GEN, FAR, DA_SUPPLY, 2000.00
    2011-11-06 01:00-04:00, LSE, UPSTATE, DA_LOAD, -2000.00
    2011-11-06 01:00-05:00, LSE, UPSTATE, DA_LOAD, -2000.00
    2011-11-06 01:00-04:00, GEN, FAR, RT_SUPPLY, -2000.00
    2011-11-06 01:00-05:00, GEN, FAR, RT_SUPPLY, -2000.00
    2011-11-06 01:00-04:00, GEN, NEAR, RT_SUPPLY, 6000.00
    2011-11-06 01:00-05:00, GEN, NEAR, RT_SUPPLY, 6000.00
    2011-11-06 01:00-04:00, ISO, NYISO, ISO_ACCOUNT, -4000.00
    2011-11-06 01:00-05:00, ISO, NYISO, ISO_ACCOUNT, -4000.00

- name: the_iso_gets_back_what_it_bore
  day: 2011-01-31
  arithmetic: |
    A storm costs 100 an hour. The ISO bore two hours on the 10th, when OLD was all of Zone J: 200.00. It bears one
    more from 23:00 today, and the hour after midnight is February's. Three loads pay 33.33 each for that one. The
    account gets back 300.00, and the last cent is rounding. At 23:00, 220 - 3 × 40 - 100 leaves no residual.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, valid_from, valid_to
      OLD, LSE, load, 61761, , 2011-01-10, 2011-01-10
      J1, LSE, load, 61761
      J2, LSE, load, 61761
      J3, LSE, load, 61761
      G, GEN, generator, 61761, 10
      NYISO, ISO, iso, , , 2011-01-10
    real_time_schedules: |
      resource_id, start, end, mw
      G, 23:00, 24:00, 5.5
    meter: |
      resource_id, start, end, mw
      G, 23:00, 24:00, 5.5
      J1, 23:00, 24:00, 1
      J2, 23:00, 24:00, 1
      J3, 23:00, 24:00, 1
    storm_watch_constraints: |
      constraint_id, start, end, shadow_price_usd_per_mwh, day_ahead_flow_mw, real_time_flow_mw
      LINE, 2011-01-10 15:00, 2011-01-10 17:00, 100, 5, 4
      LINE, 23:00, 25:00, 100, 5, 4
    storm_watch_shares: |
      resource_id, share
      OLD, 1
      J1, 0.33333333
      J2, 0.33333333
      J3, 0.33333334
  branches: [iso_storm_cents]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, LSE, OLD, STORM_WATCH, -200.00
    00:00, LSE, J1, STORM_WATCH, -33.33
    00:00, LSE, J2, STORM_WATCH, -33.33
    00:00, LSE, J3, STORM_WATCH, -33.33
    00:00, ISO, NYISO, ISO_ACCOUNT, 300.00
    00:00, ISO, NYISO, ISO_ROUNDING, -0.01
    23:00, ISO, NYISO, ISO_ACCOUNT, -100.00
    23:00, GEN, G, RT_SUPPLY, 220.00
    23:00, LSE, J1, RT_LOAD, -40.00
    23:00, LSE, J2, RT_LOAD, -40.00
    23:00, LSE, J3, RT_LOAD, -40.00

- name: a_storm_that_zone_j_would_not_bear
  day: 2011-04-30
  files:
    resources: |
      resource_id, customer_id, kind, ptid, valid_from
      L, LSE, load, 61761, 2011-04-10
      NYISO, ISO, iso, , 2011-04-10
    storm_watch_constraints: |
      constraint_id, start, end, shadow_price_usd_per_mwh, day_ahead_flow_mw, real_time_flow_mw
      LINE, 2011-04-10 15:00, 2011-04-10 17:00, 100, 5, 4
    storm_watch_shares: |
      resource_id, share
      L, 0.9
  refused: [add up to 0.9 for the storm of 2011-04-10. In a whole market Zone J bears all]

- name: fuel_by_the_months_mwh
  first_day: 2011-06-29
  day: 2011-06-30
  arithmetic: |
    G is there for 2 of June's 30 days: 15,000 / 15 = 1,000.00. Zone J drew 6 MWh under OLD on the 29th, and 1 under NEW
    and 2 at SHOP on the 30th: 666.67, 111.11 and 222.22. The day's own fuel, 30 × (5 - 4) = 30, goes by the day's
    MWh alone: 10 and 20 more. FAR is in another zone. Each load gets back the 40 a MWh that it pays.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, valid_from, valid_to
      G, GEN, generator, 61761
      L, OLD, load, 61761, 2011-06-29, 2011-06-29
      L, NEW, load, 61761, 2011-06-30
      SHOP, NEW, load, 61761
      FAR, NEW, load, 61752
      NYISO, ISO, iso
    meter: |
      resource_id, start, end, mw
      L, 2011-06-29 23:00, 00:00, 6
      FAR, 2011-06-29 23:00, 00:00, 50
      L, 00:00, 01:00, 1
      SHOP, 00:00, 01:00, 2
    alternate_fuel_agreements: |
      resource_id, rate_usd
      G, 15000
    alternate_fuel_burns: |
      resource_id, hour_beginning, fuel_mmbtu, fuel_usd_per_mmbtu, gas_usd_per_mmbtu, in_reference_level
      G, 15:00, 30, 5, 4, false
  branches: [share_of_month]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, GEN, G, ALTERNATE_FUEL_AGREEMENT, 1000.00
    15:00, GEN, G, ALTERNATE_FUEL_VARIABLE, 30.00
    00:00, OLD, L, UPLIFT_LOCAL_RELIABILITY, -666.67
    00:00, NEW, L, UPLIFT_LOCAL_RELIABILITY, -121.11
    00:00, NEW, SHOP, UPLIFT_LOCAL_RELIABILITY, -242.22
    00:00, NEW, L, RT_LOAD, -40.00
    00:00, NEW, L, RESIDUAL, 40.00
    00:00, NEW, SHOP, RT_LOAD, -80.00
    00:00, NEW, SHOP, RESIDUAL, 80.00

- name: a_participant_that_left_gets_the_same_share
  first_day: 2011-07-30
  day: 2011-07-31
  arithmetic: It drew 6 of the month's 9 MWh, so it bears 666.67 of 1,000, and none of the last day's 30.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, valid_to
      L, OLD, load, 61761, 2011-07-30
    meter: |
      resource_id, start, end, mw
      L, 2011-07-30 23:00, 00:00, 6
    market_totals: |
      hour_beginning, charge_code, cost_usd, withdrawals_mwh, zone
      00:00, ALTERNATE_FUEL_AGREEMENT, 1000, 9, J
      00:00, UPLIFT_LOCAL_RELIABILITY, 30, 3, J
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, OLD, L, UPLIFT_LOCAL_RELIABILITY, -666.67

- name: a_day_of_the_month_is_missing
  day: 2011-08-31
  files:
    resources: |
      resource_id, customer_id, kind, ptid, valid_from
      L, LSE, load, 61761, 2011-08-30
    market_totals: |
      hour_beginning, charge_code, cost_usd, withdrawals_mwh, zone
      00:00, ALTERNATE_FUEL_AGREEMENT, 1000, 9, J
  refused: [Monthly charges on 2011-08-31 need every day of the month. Mend 2011-08-30 first]

- name: fuel_stated_in_mid_month
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      L, LSE, load, 61761
    market_totals: |
      hour_beginning, charge_code, cost_usd, withdrawals_mwh, zone
      00:00, ALTERNATE_FUEL_AGREEMENT, 1000, 9, J
  refused: [ALTERNATE_FUEL_AGREEMENT is shared by the month]
