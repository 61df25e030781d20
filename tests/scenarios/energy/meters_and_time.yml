- name: one_rounding
  arithmetic: |
    Twelve intervals of 1 MW at $0.06 are half a cent each: 0.06 for the hour, not 0.12. At 11:00 one such interval is
    exactly half a cent, which rounds away from zero for both signs.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      G, ACME, generator, 61761, 200
      L, LSE, load, 61761
    real_time_prices: |
      start, end, lbmp
      10:00, 12:00, 0.06
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 11:05, 1
    meter: |
      resource_id, start, end, mw
      G, 10:00, 11:05, 1
      L, 11:00, 11:05, 1
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, ACME, G, RT_SUPPLY, 0.06
    11:00, ACME, G, RT_SUPPLY, 0.01
    11:00, LSE, L, RT_LOAD, -0.01

- name: averaging
  arithmetic: |
    The interval from 10:00 to 10:05 holds 100 s at 1 MW and 200 s at 2 MW: 1.66666…, kept as 1.6667.
    At $3600: -1.6667 × 3600 / 12 = -500.01.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      L, LSE, load, 61761
    real_time_prices: |
      start, end, lbmp
      10:00, 10:05, 3600
    meter: |
      resource_id, start, end, mw
      L, 10:00, 10:01:40, 1
      L, 10:01:40, 10:05, 2
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, LSE, L, RT_LOAD, -500.01

- name: off_grid_interval
  arithmetic: |
    An interval of 9 s at $4000 within a flat 100 MW: -100 × (4000 × 9 + 40 × 3591) / 3600 = -4990.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      L, LSE, load, 61761
    real_time_prices: |
      start, end, lbmp
      10:05, 10:05:09, 4000
    meter: |
      resource_id, start, end, mw
      L, 10:00, 11:00, 100
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, LSE, L, RT_LOAD, -4990.00

- name: scaling_to_revenue_meter
  arithmetic: |
    Prices are $10 then $100 in each hour. 10:00 telemetry of 10 then 30 is 20 MWh, scaled to 22: -(11 × 10 + 33 × 100) / 2
    = -1705.00. 11:00 sums to zero, 12:00 is incomplete and 13:00 absent, so each is flat: -22 × 55 = -1210.00.
  unfilled: [meter]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      L, LSE, load, 61761
    real_time_prices: |
      start, end, lbmp
      10:00, 10:30, 10
      10:30, 11:00, 100
      11:00, 11:30, 10
      11:30, 12:00, 100
      12:00, 12:30, 10
      12:30, 13:00, 100
      13:00, 13:30, 10
      13:30, 14:00, 100
    meter: |
      resource_id, start, end, mw
      L, 00:00, 10:00, 0
      L, 10:00, 10:30, 10
      L, 10:30, 11:00, 30
      L, 11:00, 12:00, 0
      L, 12:00, 12:30, 7
      L, 14:00, 24:00, 0
    revenue_meter: |
      resource_id, hour_beginning, mwh, withdrawal_mwh, demand_reduction_mwh
      L, 10:00, 22
      L, 11:00, 22
      L, 12:00, 22
      L, 13:00, 22
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, LSE, L, RT_LOAD, -1705.00
    11:00, LSE, L, RT_LOAD, -1210.00
    12:00, LSE, L, RT_LOAD, -1210.00
    13:00, LSE, L, RT_LOAD, -1210.00

- name: battery_parts_scale_apart
  arithmetic: |
    Telemetry is +16 MW at $100 for half the hour, then -10 MW at $10. The revenue meter has 10 MWh given and 4 taken,
    so +20 and -8: (20 × 100 - 8 × 10) / 2 = 960.00. At 11:00 the withdrawal is blank and stays: (2000 - 100) / 2 = 950.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      B, ACME, storage, 61761, 60, -50
    real_time_prices: |
      start, end, lbmp
      10:00, 10:30, 100
      10:30, 11:00, 10
      11:00, 11:30, 100
      11:30, 12:00, 10
    real_time_schedules: |
      resource_id, start, end, mw
      B, 10:00, 10:30, 20
      B, 10:30, 11:00, -8
      B, 11:00, 11:30, 20
      B, 11:30, 12:00, -8
    meter: |
      resource_id, start, end, mw
      B, 10:00, 10:30, 16
      B, 10:30, 11:00, -10
      B, 11:00, 11:30, 16
      B, 11:30, 12:00, -10
    revenue_meter: |
      resource_id, hour_beginning, mwh, withdrawal_mwh, demand_reduction_mwh
      B, 10:00, 10, 4
      B, 11:00, 10
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, ACME, B, RT_SUPPLY, 960.00
    11:00, ACME, B, RT_SUPPLY, 950.00

- name: corrections_override_their_seconds
  arithmetic: |
    The meter says 10 MW. Correction a says 20 from 10:00 to 10:30, and b says 50 from 10:15 to 10:45:
    -(20 × 0.25 + 50 × 0.5 + 10 × 0.25) × 40 = -1300.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      L, LSE, load, 61761
    meter: |
      resource_id, start, end, mw
      L, 10:00, 11:00, 10
    corrections/b/meter: |
      resource_id, start, end, mw
      L, 10:15, 10:45, 50
    corrections/a/meter: |
      resource_id, start, end, mw
      L, 10:00, 10:30, 20
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, LSE, L, RT_LOAD, -1300.00

- name: repeated_rows_count_once
  arithmetic: |
    The same 10 MW is given twice, and again on another grid: -10 × 40 = -400.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      L, LSE, load, 61761
      L, LSE, load, 61761
    meter: |
      resource_id, start, end, mw
      L, 10:00, 11:00, 10
      L, 10:00, 11:00, 10.0
      L, 10:15, 10:30, 10
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, LSE, L, RT_LOAD, -400.00

- name: stamps_reach_back_one_step
  arithmetic: |
    The hub's rows come every 15 minutes. The first reaches back 15 minutes, not to midnight, and the last not over the
    gap before it: 10:00 has 3 × 4 MW × 0.25 = 3 MWh, 120.00, and 14:00 has 1 MWh, 40.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      HUB, T, hub_pow, 61761
    real_time_schedules: |
      resource_id, interval_end, mw
      HUB, 10:15, 4
      HUB, 10:30, 4
      HUB, 10:45, 4
      HUB, 14:30, 4
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, T, HUB, RT_HUB, 120.00
    14:00, T, HUB, RT_HUB, 40.00

- name: meter_in_kw_warns
  arithmetic: |
    30,000 MW on a 200 MW unit is capped at 36: 1440.00.
  warns: ["G reads more than three times its operating limit"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      G, ACME, generator, 61761, 200
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 30
    meter: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 30000
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, ACME, G, RT_SUPPLY, 1440.00

- name: posted_hourly_price_differs
  arithmetic: |
    Ours is $40.00 and NYISO's $40.01, more than half a cent apart. The day still settles: -1 × 40.
  warns: ["differs from NYISO's by up to $0.01 in the hour beginning"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      L, LSE, load, 61761
    posted_hourly_prices: |
      start, end, lbmp
      00:00, 24:00, 40
      10:00, 11:00, 40.01
    meter: |
      resource_id, start, end, mw
      L, 10:00, 11:00, 1
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, LSE, L, RT_LOAD, -40.00
