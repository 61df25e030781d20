- name: a_wrong_sign_warns_and_settles
  arithmetic: The solar plant is metered from the grid's side, and is charged as it is read. -10 × 40 = -400.00.
  warns: ["column mw: PV runs opposite to its schedule", "Injection is positive", "set `sign = -1` for it in layouts.toml"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      PV, ACME, solar, 61761, 20
    real_time_schedules: |
      resource_id, start, end, mw
      PV, 10:00, 11:00, 10
    meter: |
      resource_id, start, end, mw
      PV, 10:00, 11:00, -10
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, ACME, PV, RT_SUPPLY, -400.00

- name: meters_with_another_sign
  arithmetic: Energy is free, so there are no amounts.
  warns:
    - "column mw: TURNED runs opposite to its schedule"
    - "column mw: MINIMUM runs opposite to its schedule"
    - "column mwh: HOURLY runs opposite to its schedule"
    - "column mw: TELEMETRY runs opposite to its schedule"
    - "column mwh: SHOP runs opposite to its schedule, so one of the two seems to have the wrong sign. A load's"
    - "column mwh: MILL gives energy all day, so its meter seems to have the wrong sign"
    - "HOME has a negative meter reading, so it is paid for that energy. Check the sign. A load's consumption is positive"
    - UNASKED draws power all day
    - UNSIGNED is scheduled to withdraw, but its meter is never negative, so it seems to lack a sign
    - ONE_WAY is scheduled to withdraw, but its meter is never negative
  silent: ["mwh: TELEMETRY", HOME runs, HOME gives]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      TURNED, ACME, storage, 61761, 10, -10
      UNSIGNED, ACME, storage, 61761, 10, -10
      ONE_WAY, ACME, storage, 61761, 10, -10
      HOURLY, ACME, storage, 61761, 10, -10
      MINIMUM, ACME, generator, 61761, 500
      TELEMETRY, ACME, solar, 61761, 20
      UNASKED, ACME, solar, 61761, 20
      SHOP, LSE, load, 61761
      MILL, LSE, load, 61761
      HOME, LSE, load, 61761
    real_time_prices: &free |
      start, end, lbmp
      00:00, 24:00, 0
    day_ahead_prices: *free
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      SHOP, 10:00, 5
    real_time_schedules: |
      resource_id, start, end, mw
      TURNED, 03:00, 05:00, -8
      TURNED, 17:00, 19:00, 7
      UNSIGNED, 03:00, 05:00, -8
      UNSIGNED, 17:00, 19:00, 7
      ONE_WAY, 03:00, 05:00, -8
      ONE_WAY, 17:00, 19:00, 7
      HOURLY, 03:00, 04:00, -8
      HOURLY, 17:00, 18:00, 7
      MINIMUM, 10:00, 12:00, 40
      TELEMETRY, 10:00, 11:00, 10
    meter: |
      resource_id, start, end, mw
      TURNED, 03:00, 05:00, 8
      TURNED, 17:00, 19:00, -7
      UNSIGNED, 03:00, 05:00, 8
      UNSIGNED, 17:00, 19:00, 7
      ONE_WAY, 17:00, 19:00, 7
      MINIMUM, 10:00, 12:00, -39
      TELEMETRY, 10:00, 11:00, -10
      UNASKED, 10:00, 14:00, -12
      HOME, 10:00, 11:00, -5
    revenue_meter: |
      resource_id, hour_beginning, mwh
      HOURLY, 03:00, 8
      HOURLY, 17:00, -7
      TELEMETRY, 10:00, 10
      SHOP, 10:00, -5
      MILL, 10:00, -5
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd

- name: honest_meters_below_zero
  arithmetic: |
    Energy is free, so there are no amounts. A unit trips and draws station power; solar draws at night and under snow; a
    host's plant trips; a battery misses dispatches, is out of service, follows AGC or goes both ways in an hour; a load exports.
  silent: [sign]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      TRIPPED, ACME, generator, 61761, 100
      COLD, ACME, generator, 61761
      NIGHT, ACME, solar, 61761, 20
      SNOW, ACME, solar, 61761, 20
      HOST, ACME, btm_ng, 61761, 10
      MISSES, ACME, storage, 61761, 10, -10
      OUT, ACME, storage, 61761, 10, -10
      REGULATES, ACME, storage, 61761, 10, -10
      BOTH_WAYS, ACME, storage, 61761, 10, -10
      ROOF, LSE, load, 61761
    real_time_prices: *free
    day_ahead_prices: *free
    real_time_schedules: |
      resource_id, start, end, mw, agc_mw
      TRIPPED, 06:00, 22:00, 80
      NIGHT, 10:00, 14:00, 12
      SNOW, 10:00, 14:00, 0.1
      HOST, 06:00, 22:00, 8
      MISSES, 03:00, 05:00, -8
      MISSES, 17:00, 19:00, 7
      OUT, 03:00, 07:00, -8
      REGULATES, 10:00, 11:00, 3, -3
      BOTH_WAYS, 10:00, 10:45, -4
      BOTH_WAYS, 10:45, 11:00, 10
    meter: |
      resource_id, start, end, mw
      TRIPPED, 00:00, 24:00, -8
      COLD, 00:00, 24:00, -3
      NIGHT, 00:00, 06:00, -0.1
      NIGHT, 10:00, 14:00, 11
      SNOW, 00:00, 24:00, -0.1
      HOST, 00:00, 24:00, -30
      MISSES, 03:00, 03:30, 3
      MISSES, 04:00, 05:00, -8
      MISSES, 18:00, 19:00, 7
      REGULATES, 10:00, 11:00, -3
      BOTH_WAYS, 10:00, 10:45, -4
      BOTH_WAYS, 10:45, 11:00, 10
    revenue_meter: |
      resource_id, hour_beginning, mwh
      BOTH_WAYS, 10:00, 2.5
      ROOF, 03:00, 1
      ROOF, 12:00, -4
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
