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
