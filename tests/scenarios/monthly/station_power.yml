- name: remote_and_third_party
  first_day: 2013-01-30
  day: 2013-01-31
  arithmetic: |
    Owner A: G1 nets 10 - 2 = 8 MWh and so supplies itself for nothing. G2 nets -6 - 4 = -10 and G3 -3.
    The affiliate's G4 has 100 to spare, which does not count. A's deficit of 13 - 8 = 5 falls on G2, the most negative.
    Remote supply at $2: G2 5 MWh, -10.00; G3 3 MWh, -6.00. Third-party transmission 5 × 3.50 = -17.50.
    The 5 MWh are spread 6 to 4: 3 × 40 + 2 × 70 = 260.00 back to G2 and from its LSE, with losses of 2 × 5 = 10.00.
    The day's energy is billed as ever (4.7.3): -4 × 70 = -280.00, of it losses -20.00, and -3 × 40 = -120.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lse_id
      G1, GEN, generator, 61761, 100
      G2, GEN, generator, 61761, 100, LSE
      G3, GEN, wind, 61761, 100, LSE
      G4, GEN, generator, 61761, 100
    station_power: |
      resource_id, owner_id, remote_rate_usd_per_mwh, third_party_rate_usd_per_mwh
      G1, A
      G2, A, 2, 3.50
      G3, A, 2, 3.50
      G4, AFFILIATE
    real_time_prices: |
      start, end, lbmp, losses
      10:00, 11:00, 70, 5
    real_time_schedules: |
      resource_id, start, end, mw
      G1, 2013-01-30 08:00, 2013-01-30 09:00, 10
      G4, 2013-01-30 08:00, 2013-01-30 09:00, 100
    meter: |
      resource_id, start, end, mw
      G1, 2013-01-30 08:00, 2013-01-30 09:00, 10
      G1, 2013-01-30 09:00, 2013-01-30 10:00, -2
      G2, 2013-01-30 10:00, 2013-01-30 11:00, -6
      G2, 10:00, 11:00, -4
      G3, 12:00, 13:00, -3
      G4, 2013-01-30 08:00, 2013-01-30 09:00, 100
  branches: [station_remote, station_third_party, station_rebate, station_lse]
  expected:
    rtd-2019: |
      hour, customer_id, resource_id, charge_code, amount_usd, losses_usd, quantity_mwh
      00:00, GEN, G2, STATION_POWER_REMOTE_TSC, -10.00, 0, -5
      00:00, GEN, G3, STATION_POWER_REMOTE_TSC, -6.00, 0, -3
      00:00, GEN, G2, STATION_POWER_RETAIL_TSC, -17.50, 0, -5
      00:00, GEN, G2, STATION_POWER_REBATE, 260.00, 10.00, 5
      00:00, LSE, G2, STATION_POWER_LSE, -260.00, -10.00, -5
      10:00, GEN, G2, RT_SUPPLY, -280.00, -20.00, -4
      12:00, GEN, G3, RT_SUPPLY, -120.00, 0, -3

- name: joint_owners
  first_day: 2013-02-27
  day: 2013-02-28
  arithmetic: |
    JOINT nets 20 MWh, a quarter for each of A, B and C. Each also has a unit that nets -7, and transmission costs $1.
    A may call on its 5: remote -5.00, third-party 2 MWh: -2.00, rebate 2 × 40 = 80.00.
    B's share is a sale and C has no right to call, so all 7 are third-party: -7.00 and 280.00.
    UC's 7 MWh fall on three equal hours, as 2.3333, 2.3334 and 2.3333. UB left on the 27th and is still billed.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lse_id, valid_to
      JOINT, GEN, generator, 61761, 100
      UA, GEN, generator, 61761, 100, LSE
      UB, GEN, generator, 61761, 100, LSE, 2013-02-27
      UC, GEN, generator, 61761, 100, LSE
    station_power: |
      resource_id, owner_id, share, may_call_energy, is_sale, remote_rate_usd_per_mwh, third_party_rate_usd_per_mwh
      JOINT, A, 0.25, true, false
      JOINT, B, 0.25, true, true
      JOINT, C, 0.25, false, false
      UA, A, , , , 1, 1
      UB, B, , , , 1, 1
      UC, C, , , , 1, 1
    real_time_schedules: |
      resource_id, start, end, mw
      JOINT, 2013-02-27 00:00, 2013-02-27 01:00, 20
      JOINT, 2013-02-27 01:00, 24:00, 0
      UA, 2013-02-27 00:00, 24:00, 0
      UB, 2013-02-27 00:00, 00:00, 0
      UC, 2013-02-27 00:00, 24:00, 0
    meter: |
      resource_id, start, end, mw
      JOINT, 2013-02-27 00:00, 2013-02-27 01:00, 20
      JOINT, 2013-02-27 01:00, 24:00, 0
      UA, 2013-02-27 00:00, 2013-02-27 01:00, -7
      UA, 2013-02-27 01:00, 24:00, 0
      UB, 2013-02-27 00:00, 2013-02-27 01:00, -7
      UB, 2013-02-27 01:00, 00:00, 0
      UC, 2013-02-27 00:00, 2013-02-27 03:00, -3
      UC, 2013-02-27 03:00, 2013-02-27 04:00, 2
      UC, 2013-02-27 04:00, 24:00, 0
  unfilled: [meter, real_time_schedules]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd, quantity_mwh
    00:00, GEN, UA, STATION_POWER_REMOTE_TSC, -5.00, -5
    00:00, GEN, UA, STATION_POWER_RETAIL_TSC, -2.00, -2
    00:00, GEN, UA, STATION_POWER_REBATE, 80.00, 2
    00:00, LSE, UA, STATION_POWER_LSE, -80.00, -2
    00:00, GEN, UB, STATION_POWER_RETAIL_TSC, -7.00, -7
    00:00, GEN, UB, STATION_POWER_REBATE, 280.00, 7
    00:00, LSE, UB, STATION_POWER_LSE, -280.00, -7
    00:00, GEN, UC, STATION_POWER_RETAIL_TSC, -7.00, -7
    00:00, GEN, UC, STATION_POWER_REBATE, 280.00, 7
    00:00, LSE, UC, STATION_POWER_LSE, -280.00, -7

- name: external_generators
  first_day: 2013-04-29
  day: 2013-04-30
  arithmetic: |
    Each owner has a unit that nets -5 MWh, and transmission costs $2 remotely and $3 from a third party (4.7.7).
    A imported 5 from a generator with output to spare: remote, -10.00. B imported only 4, which does not cover it, and
    C's generator was itself negative: for each -15.00, and 5 × 40 = 200.00 rebated and charged, as it is its own LSE.
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      UA, A, generator, 61761
      UB, B, generator, 61761
      UC, C, generator, 61761
      XA, A, import, 61847
      XB, B, import, 61847
      XC, C, import, 61847
    station_power: |
      resource_id, owner_id, remote_rate_usd_per_mwh, third_party_rate_usd_per_mwh, external_output_mwh
      UA, A, 2, 3
      UB, B, 2, 3
      UC, C, 2, 3
      XA, A, , , 900
      XB, B, , , 900
      XC, C, , , -1
    real_time_schedules: |
      resource_id, start, end, mw
      XA, 2013-04-29 08:00, 2013-04-29 09:00, 5
      XB, 2013-04-29 08:00, 2013-04-29 09:00, 4
      XC, 2013-04-29 08:00, 2013-04-29 09:00, 5
    meter: |
      resource_id, start, end, mw
      UA, 2013-04-29 10:00, 2013-04-29 11:00, -5
      UB, 2013-04-29 10:00, 2013-04-29 11:00, -5
      UC, 2013-04-29 10:00, 2013-04-29 11:00, -5
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, A, UA, STATION_POWER_REMOTE_TSC, -10.00
    00:00, B, UB, STATION_POWER_RETAIL_TSC, -15.00
    00:00, B, UB, STATION_POWER_REBATE, 200.00
    00:00, B, UB, STATION_POWER_LSE, -200.00
    00:00, C, UC, STATION_POWER_RETAIL_TSC, -15.00
    00:00, C, UC, STATION_POWER_REBATE, 200.00
    00:00, C, UC, STATION_POWER_LSE, -200.00

- name: not_in_2001
  day: 2013-05-31
  arithmetic: The 2001 text has none of these rules. The unit pays only for its energy, -5 × 40 = -200.00.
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
  warns: [does not net station power, settles no Storm Watch, settles no alternate fuel]
  expected:
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, A, U, RT_SUPPLY, -200.00

- name: month_is_not_whole
  first_day: 2013-06-29
  day: 2013-06-30
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      U, A, generator, 61761
    station_power: |
      resource_id, owner_id, remote_rate_usd_per_mwh, third_party_rate_usd_per_mwh
      U, A, 2, 3
    meter: |
      resource_id, start, end, mw
      U, 00:00, 24:00, -1
  unfilled: [meter]
  refused:
    - U has no meter reading for 288 intervals, the first ending 2013-06-29
    - Monthly charges on 2013-06-30 need every day of the month. Mend 2013-06-29 first

- name: blanks_and_shares
  day: 2013-07-31
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      U, A, generator, 61761
      J, A, generator, 61761
      X, A, import, 61847
    station_power: |
      resource_id, owner_id, share
      U, A
      J, A, 0.6
      J, B, 0.6
      X, A
    meter: |
      resource_id, start, end, mw
      U, 10:00, 11:00, -5
  refused:
    - U took more than it gave in the month, so station power needs its remote_rate_usd_per_mwh
    - needs its third_party_rate_usd_per_mwh
    - J is jointly owned, so station power needs its may_call_energy
    - X is an import, so station power needs its external_output_mwh
    - shares of J add up to 1.2
