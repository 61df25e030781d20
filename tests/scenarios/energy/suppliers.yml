# Unless a scenario says otherwise, the day-ahead LBMP is $20, the real-time LBMP is $40, and a supplier's
# schedule and meter are zero.
- name: tolerance
  arithmetic: |
    Day-ahead 90 MW × $25 = 2250.00, of which losses 90 × 1 = 90.00 and congestion 90 × 4 = 360.00.
    T = 3% of 200 = 6. 10:00-10:30 output 104 is within 100 + 6: (104 - 90) × 50 × 0.5 = 350.00.
    10:30-11:00 output 120 is capped at 106: (106 - 90) × 50 × 0.5 = 400.00. Together 750.00 on 15 MWh,
    with losses 15 × 2 = 30.00 and congestion 15 × 10 = 150.00 (NYISO publishes it as -10).
    In 2001 there is no tolerance: (100 - 90) × 50 = 500.00 on 10 MWh.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 200
    day_ahead_prices: |
      start, end, lbmp, losses, published_congestion
      10:00, 11:00, 25, 1, -4
    real_time_prices: |
      start, end, lbmp, losses, published_congestion
      10:00, 11:00, 50, 2, -10
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      G, 10:00, 90
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 100
    meter: |
      resource_id, start, end, mw
      G, 10:00, 10:30, 104
      G, 10:30, 11:00, 120
  branches:
    der-2024: [day_ahead, within_tolerance, capped, compensable_overgeneration, not_scheduled]
    scd-2001: [no_tolerance]
  expected:
    der-2024 storage-2020 rtd-2019 der-filing der-draft: |
      hour, customer_id, resource_id, charge_code, amount_usd, losses_usd, congestion_usd, quantity_mwh
      10:00, ACME, G, DA_SUPPLY, 2250.00, 90.00, 360.00, 90
      10:00, ACME, G, RT_SUPPLY, 750.00, 30.00, 150.00, 15
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd, losses_usd, congestion_usd, quantity_mwh
      10:00, ACME, G, DA_SUPPLY, 2250.00, 90.00, 360.00, 90
      10:00, ACME, G, RT_SUPPLY, 500.00, 20.00, 100.00, 10

- name: missing_meter
  unfilled: [meter]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 200
    meter: |
      resource_id, start, end, mw
      G, 00:00, 23:00, 0
  refused: ["G has no meter reading for 12 intervals"]
