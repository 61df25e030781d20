- name: storm_watch
  day: 2013-08-31
  arithmetic: |
    On 1 August, 120 × (900 - 700) × 1.5 h = 36,000. On the 31st, 60 × (500 - 450) × 5 / 60 h = 250, and nothing while
    more flowed than was scheduled. A share of 0.0333 of 36,250 is 1,207.125, so -1207.13.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, valid_from
      L, LSE, load, 61761, 2013-08-01
      UPSTATE, LSE, load, 61752
    storm_watch_constraints: |
      constraint_id, start, end, shadow_price_usd_per_mwh, day_ahead_flow_mw, real_time_flow_mw
      LINE, 2013-08-01 15:00, 2013-08-01 16:30, 120, 900, 700
      CABLE, 10:00, 10:05, 60, 500, 450
      CABLE, 10:05, 10:10, 60, 500, 560
    storm_watch_shares: |
      resource_id, share
      L, 0.0333
  branches: [storm_flow_lost, storm_flow_kept]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, LSE, L, STORM_WATCH, -1207.13

- name: storm_of_another_month
  day: 2013-09-30
  arithmetic: The storm of 31 August is within thirty days, but belongs to August's bill.
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      L, LSE, load, 61761
    storm_watch_shares: |
      resource_id, share
      L, 0.5
  warns: [storm_watch_constraints has no row in 2013-09]

- name: wrong_zones_and_shares
  day: 2013-10-31
  files:
    resources: |
      resource_id, customer_id, kind, ptid, valid_from, valid_to
      L, LSE, load, 61761
      UPSTATE, LSE, load, 61752
      G, GEN, generator, 61752
      GONE, LSE, virtual_load, 61761, 2013-09-01, 2013-09-02
    storm_watch_constraints: |
      constraint_id, start, end, shadow_price_usd_per_mwh, day_ahead_flow_mw, real_time_flow_mw
      LINE, 10:00, 11:00, 100, 500, 400
    storm_watch_shares: |
      resource_id, share
      UPSTATE, 0.6
      G, 0.5
      GONE, 0.5
    alternate_fuel_agreements: |
      resource_id, rate_usd
      G, 1000
  refused:
    - L is a load in Zone J and the month had a Storm Watch, but it has no share
    - UPSTATE is in Zone A, but Storm Watch is settled only in Zone J
    - GONE is not valid on any day of 2013-10
    - add up to 1.1 for the storm of 2013-10-31
    - G is in Zone A, but alternate fuel is settled only in Zone J or K

- name: alternate_fuel
  day: 2013-12-31
  arithmetic: |
    10:00: 400 × (15.25 - 4) = 4500.00. 11:00, with an agreed $0.30: 100.5 × 11.55 = 1160.775, so 1160.78.
    12:00 gas costs as much, so not even the agreed cost is paid; at 13:00 the reference level has it.
    The agreement pays its 25,000.00 regardless.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, valid_from
      G, GEN, generator, 61762, 2013-12-01
    alternate_fuel_burns: |
      resource_id, hour_beginning, fuel_mmbtu, fuel_usd_per_mmbtu, gas_usd_per_mmbtu, in_reference_level, agreed_usd_per_mmbtu
      G, 10:00, 400, 15.25, 4, false
      G, 11:00, 100.5, 15.25, 4, false, 0.30
      G, 12:00, 400, 15.25, 15.25, false, 0.30
      G, 13:00, 400, 15.25, 4, true
    alternate_fuel_agreements: |
      resource_id, rate_usd
      G, 25000
  branches: [fuel_recovered, fuel_no_dearer, fuel_in_reference_level, fuel_agreement]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, GEN, G, ALTERNATE_FUEL_AGREEMENT, 25000.00
    10:00, GEN, G, ALTERNATE_FUEL_VARIABLE, 4500.00
    11:00, GEN, G, ALTERNATE_FUEL_VARIABLE, 1160.78

- name: nothing_monthly_before_the_last_day
  day: 2014-01-30
  arithmetic: On the 30th the unit pays for its energy, -5 × 40 = -200.00, and no monthly charge is billed.
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      U, A, generator, 61761
    station_power: |
      resource_id, owner_id, remote_rate_usd_per_mwh, third_party_rate_usd_per_mwh
      U, A, 2, 3
    storm_watch_constraints: |
      constraint_id, start, end, shadow_price_usd_per_mwh, day_ahead_flow_mw, real_time_flow_mw
      LINE, 10:00, 11:00, 100, 500, 400
    storm_watch_shares: |
      resource_id, share
      U, 0.5
    alternate_fuel_agreements: |
      resource_id, rate_usd
      U, 1000
    meter: |
      resource_id, start, end, mw
      U, 10:00, 11:00, -5
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, A, U, RT_SUPPLY, -200.00
