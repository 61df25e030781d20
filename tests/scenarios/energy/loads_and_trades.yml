- name: load
  arithmetic: |
    Day-ahead -100 × 20 = -2000.00 in each hour. 10:00 it takes 110 at $40 (losses 2, congestion 5):
    -10 × 40 = -400.00, with -20.00 and -50.00. 11:00 it takes 70: 30 × 40 = 1200.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      L, LSE, load, 61761
    real_time_prices: |
      start, end, lbmp, losses, published_congestion
      10:00, 11:00, 40, 2, -5
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      L, 10:00, 100
      L, 11:00, 100
    meter: |
      resource_id, start, end, mw
      L, 10:00, 11:00, 110
      L, 11:00, 12:00, 70
  branches: [load_imbalance]
  expected:
    der-2024 scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd, losses_usd, congestion_usd, quantity_mwh
      10:00, LSE, L, DA_LOAD, -2000.00, 0, 0, -100
      11:00, LSE, L, DA_LOAD, -2000.00, 0, 0, -100
      10:00, LSE, L, RT_LOAD, -400.00, -20.00, -50.00, -10
      11:00, LSE, L, RT_LOAD, 1200.00, 0, 0, 30

- name: imports_and_exports
  arithmetic: |
    Day-ahead 50 × 20 = 1000.00, paid to the import and charged to the export. Real time is 80 MW at $10 for half
    the hour and 40 MW at $100 for the rest: (30 × 10 - 10 × 100) × 0.5 = -350.00 for the import, the opposite for the
    export. 2001 takes the mean, 60: 10 × (10 + 100) × 0.5 = 550.00. At 12:00 the import flows 12 MW for 15 minutes with
    no day-ahead schedule, and the missing rows mean none: 12 × 40 × 0.25 = 120.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      I, T, import, 61845
      E, T, export, 61844
    real_time_prices: |
      start, end, lbmp
      10:00, 10:30, 10
      10:30, 11:00, 100
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      I, 10:00, 50
      E, 10:00, 50
    real_time_schedules: |
      resource_id, start, end, mw
      I, 10:00, 10:30, 80
      I, 10:30, 11:00, 40
      E, 10:00, 10:30, 80
      E, 10:30, 11:00, 40
      I, 12:00, 12:15, 12
  branches:
    der-2024: [interval_schedule]
    scd-2001: [hourly_schedule]
  expected:
    der-2024 rtd-2019: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, T, I, DA_IMPORT, 1000.00
      10:00, T, E, DA_EXPORT, -1000.00
      10:00, T, I, RT_IMPORT, -350.00
      10:00, T, E, RT_EXPORT, 350.00
      12:00, T, I, RT_IMPORT, 120.00
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, T, I, DA_IMPORT, 1000.00
      10:00, T, E, DA_EXPORT, -1000.00
      10:00, T, I, RT_IMPORT, 550.00
      10:00, T, E, RT_EXPORT, -550.00
      12:00, T, I, RT_IMPORT, 120.00

- name: virtuals
  arithmetic: |
    The hour's price is (100 × 7 + 40 × 3593) / 3600 = 40.11666…, and is not rounded: 300 × that = 12035.00
    (40.12 would give 12036.00). Day-ahead 300 × 20 = 6000.00. Prices are missing at 03:00, where nobody needs them.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      VS, T, virtual_supply, 61761
      VL, T, virtual_load, 61761
    real_time_prices: |
      start, end, lbmp
      10:00, 10:00:07, 100
      03:00, 04:00, missing
    day_ahead_prices: |
      start, end, lbmp
      03:00, 04:00, missing
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      VS, 10:00, 300
      VL, 10:00, 300
  branches: [virtual]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, T, VS, DA_VIRTUAL_SUPPLY, 6000.00
    10:00, T, VS, RT_VIRTUAL_SUPPLY, -12035.00
    10:00, T, VL, DA_VIRTUAL_LOAD, -6000.00
    10:00, T, VL, RT_VIRTUAL_LOAD, 12035.00

- name: hubs
  arithmetic: |
    Day-ahead 10 × 20 = 200.00, with no real-time side. 8 MW bid in real time for the first 15 minutes is 2 MWh, at the
    hour's price of 100 × 0.25 + 40 × 0.75 = 55, not at those minutes' 100: 110.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      FROM, T, hub_poi, 61761
      TO, T, hub_pow, 61761
    real_time_prices: |
      start, end, lbmp
      10:00, 10:15, 100
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      FROM, 10:00, 10
      TO, 10:00, 10
    real_time_schedules: |
      resource_id, start, end, mw
      FROM, 10:00, 10:15, 8
      TO, 10:00, 10:15, 8
  branches: [hub_is_source, hub_is_sink]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, T, FROM, DA_HUB, -200.00
    10:00, T, TO, DA_HUB, 200.00
    10:00, T, FROM, RT_HUB, -110.00
    10:00, T, TO, RT_HUB, 110.00

- name: failed_wheel
  arithmetic: |
    Both legs fail by 40 MW from 10:00 to 10:30. Congestion is +12 for 15 minutes and -8 for the next 15 (published
    with the other sign). Import: -40 × 12 × 0.25 = -120.00. Export: -40 × 8 × 0.25 = -80.00. All of it is congestion.
    The failure at 11:00 was outside the customer's control. 2001 has no such charge.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      I, T, import, 61845
      E, T, export, 61844
    real_time_prices: |
      start, end, lbmp, published_congestion
      10:00, 10:15, 40, -12
      10:15, 10:30, 40, 8
      11:00, 12:00, 40, -12
    failed_transactions: |
      resource_id, start, end, rtc_mw, actual_mw, within_control
      I, 10:00, 10:30, 100, 60, true
      E, 10:00, 10:30, 100, 60, true
      I, 11:00, 11:30, 100, 60, false
  branches:
    der-2024: [failure_had_impact, failure_had_no_impact]
  expected:
    der-2024 rtd-2019: |
      hour, customer_id, resource_id, charge_code, amount_usd, losses_usd, congestion_usd, quantity_mwh
      10:00, T, I, FIC_IMPORT, -120.00, 0, -120.00, -20
      10:00, T, E, FIC_EXPORT, -80.00, 0, -80.00, -20
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd

- name: a_load_takes_more
  arithmetic: Day-ahead, -100 × 20 = -2000.00. In real time, (100 - 110) × 40 = -400.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      L, LSE, load, 61761
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      L, 10:00, 100
    meter: |
      resource_id, start, end, mw
      L, 10:00, 11:00, 110
  branches: [load_imbalance]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, LSE, L, DA_LOAD, -2000.00
    10:00, LSE, L, RT_LOAD, -400.00
