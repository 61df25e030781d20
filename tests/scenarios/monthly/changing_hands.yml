- name: station_power_follows_the_hour
  first_day: 2016-05-30
  day: 2016-05-31
  arithmetic: |
    SOLD draws 6 MWh at $40 while OLD holds it, and 2 at $70 under NEW. Its owner's other unit makes 4, so half of the 8
    is remote and half third-party, in each hour. OLD: remote 3 × 2 = 6.00, retail 3 × 5 = 15.00, rebate 3 × 40 = 120.00
    from its LSE. NEW: 2.00, 5.00, and 1 × 70 = 70.00 from another LSE. NEW also pays the day's 2 × 70 = 140.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lse_id, valid_from, valid_to
      SOLD, OLD, generator, 61761, 100, LSE_OLD, 2016-05-30, 2016-05-30
      SOLD, NEW, generator, 61761, 100, LSE_NEW, 2016-05-31, 2016-05-31
      OTHER, OLD, generator, 61761, 100
    station_power: |
      resource_id, owner_id, remote_rate_usd_per_mwh, third_party_rate_usd_per_mwh
      SOLD, A, 2, 5
      OTHER, A
    real_time_prices: |
      start, end, lbmp
      10:00, 11:00, 70
    real_time_schedules: |
      resource_id, start, end, mw
      OTHER, 2016-05-30 08:00, 2016-05-30 09:00, 4
    meter: |
      resource_id, start, end, mw
      OTHER, 2016-05-30 08:00, 2016-05-30 09:00, 4
      SOLD, 2016-05-30 23:00, 00:00, -6
      SOLD, 10:00, 11:00, -2
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, OLD, SOLD, STATION_POWER_REMOTE_TSC, -6.00
    00:00, OLD, SOLD, STATION_POWER_RETAIL_TSC, -15.00
    00:00, OLD, SOLD, STATION_POWER_REBATE, 120.00
    00:00, LSE_OLD, SOLD, STATION_POWER_LSE, -120.00
    00:00, NEW, SOLD, STATION_POWER_REMOTE_TSC, -2.00
    00:00, NEW, SOLD, STATION_POWER_RETAIL_TSC, -5.00
    00:00, NEW, SOLD, STATION_POWER_REBATE, 70.00
    00:00, LSE_NEW, SOLD, STATION_POWER_LSE, -70.00
    10:00, NEW, SOLD, RT_SUPPLY, -140.00

- name: charges_by_the_day
  day: 2016-07-31
  arithmetic: |
    A storm costs 1,000 × 100 MW an hour, and runs from 22:00 on the 10th to 01:00 on the 11th. MOVED, with a tenth, is
    OLD's until the 10th: 20,000.00, and then NEW's: 10,000.00. LEFT, with a hundredth, was there on the 10th alone:
    2,000.00. LATE came after the storm, and needs no share.
    UNIT is OLD's for 30 days and NEW's for one: its agreement of 31,000 pays 30,000.00 and 1,000.00, and so does its
    voltage support, 100 × 3,720 / 12. NEWCOMER has terms all month but exists for one day: 1,000.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, valid_from, valid_to
      MOVED, OLD, load, 61761, 2016-07-01, 2016-07-10
      MOVED, NEW, load, 61761, 2016-07-11
      LEFT, OLD, load, 61761, 2016-07-01, 2016-07-10
      LATE, NEW, load, 61761, 2016-07-20
      UNIT, OLD, generator, 61761, 2016-07-01, 2016-07-30
      UNIT, NEW, generator, 61761
      NEWCOMER, NEW, generator, 61761
    storm_watch_constraints: |
      constraint_id, start, end, shadow_price_usd_per_mwh, day_ahead_flow_mw, real_time_flow_mw
      LINE, 2016-07-10 22:00, 2016-07-11 01:00, 1000, 500, 400
    storm_watch_shares: |
      resource_id, share
      MOVED, 0.1
      LEFT, 0.01
    alternate_fuel_agreements: |
      resource_id, rate_usd
      UNIT, 31000
    voltage_support: |
      resource_id, tested_mvar, rate_usd_per_mvar_year, valid_from
      UNIT, 100, 3720, 2016-07-01
      NEWCOMER, 100, 3720, 2016-07-01
  branches: [fuel_agreement_part_month]
  warns: ["LEFT is not valid on 2016-07-11, so it bears none"]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, OLD, MOVED, STORM_WATCH, -20000.00
    00:00, NEW, MOVED, STORM_WATCH, -10000.00
    00:00, OLD, LEFT, STORM_WATCH, -2000.00
    00:00, OLD, UNIT, ALTERNATE_FUEL_AGREEMENT, 30000.00
    00:00, NEW, UNIT, ALTERNATE_FUEL_AGREEMENT, 1000.00
    00:00, OLD, UNIT, VOLTAGE_SUPPORT, 30000.00
    00:00, NEW, UNIT, VOLTAGE_SUPPORT, 1000.00
    00:00, NEW, NEWCOMER, VOLTAGE_SUPPORT, 1000.00

- name: forgotten_or_held_twice
  day: 2016-09-30
  files:
    resources: |
      resource_id, customer_id, kind, ptid, valid_from, valid_to
      LEFT, OLD, load, 61761, 2016-09-01, 2016-09-29
      UNIT, OLD, generator, 61761, 2016-09-01, 2016-09-15
      UNIT, NEW, generator, 61761, 2016-09-15
    storm_watch_constraints: |
      constraint_id, start, end, shadow_price_usd_per_mwh, day_ahead_flow_mw, real_time_flow_mw
      LINE, 2016-09-10 15:00, 2016-09-10 16:00, 1000, 500, 400
    alternate_fuel_agreements: |
      resource_id, rate_usd
      UNIT, 3000
  refused:
    - LEFT is a load in Zone J and the month had a Storm Watch, but it has no share
    - UNIT has registrations that disagree on 2016-09-15
