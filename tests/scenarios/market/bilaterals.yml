# Unless a scenario says otherwise, the day-ahead LBMP is $20 and the real-time LBMP is $40.
- name: counted_as_scheduled
  arithmetic: |
    G is paid only for the 50 MW sold to the market: 1000.00. Two day-ahead bilaterals of 20 and 10 and a real-time
    one of 15 make its schedule 95: (100 - 95) × 40 = 200.00. At 11:00 it has only a bilateral of 30 and makes
    nothing: -30 × 40 = -1200.00. L buys 10 (-200.00) and has bilaterals of 30 + 15: -(60 - 55) × 40 = -200.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 200
      L, CEDAR, load, 61761,
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      G, 10:00, 50
      L, 10:00, 10
    bilateral_schedules: |
      resource_id, hour_beginning, market, mw, transaction_id
      G, 10:00, day_ahead, 20, T1
      G, 10:00, day_ahead, 10, T2
      G, 10:00, real_time, 15, T3
      G, 11:00, day_ahead, 30,
      L, 10:00, day_ahead, 30,
      L, 10:00, real_time, 15,
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 100
    meter: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 100
      L, 10:00, 11:00, 60
  expected:
    der-2024 scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, G, DA_SUPPLY, 1000.00
      10:00, ACME, G, RT_SUPPLY, 200.00
      11:00, ACME, G, RT_SUPPLY, -1200.00
      10:00, CEDAR, L, DA_LOAD, -200.00
      10:00, CEDAR, L, RT_LOAD, -200.00

- name: storage_buys_bilaterally
  arithmetic: It bought 8 MW bilaterally and withdrew 10, so it pays for 2 × 40 = 80.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      S, ACME, storage, 61761, 20, -20
    bilateral_schedules: |
      resource_id, hour_beginning, market, mw
      S, 02:00, day_ahead, -8
    real_time_schedules: |
      resource_id, start, end, mw
      S, 02:00, 03:00, -10
    meter: |
      resource_id, start, end, mw
      S, 02:00, 03:00, -10
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    02:00, ACME, S, RT_SUPPLY, -80.00

- name: negative_for_a_load
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      L, CEDAR, load, 61761
    bilateral_schedules: |
      resource_id, hour_beginning, market, mw
      L, 10:00, day_ahead, -8
  refused: [L has a negative bilateral]
