- name: movement_on_its_eve
  day: 2013-06-25
  arithmetic: |
    5 MW of regulation earn 5 × 12 / 12 in five minutes. Movement is not yet paid.
  files: &regulation
    resources: |
      resource_id, customer_id, kind, ptid
      L, A, load, 61761
    real_time_ancillary_prices: |
      start, end, regulation, movement
      10:00, 11:00, 12, 0.5
    real_time_ancillary_schedules: |
      resource_id, start, end, regulation_mw
      L, 10:00, 10:05, 5
    regulation_performance: |
      resource_id, start, end, movement_mw, performance_index
      L, 10:00, 10:05, 20, 1
  warns: [regulation movement is not paid before 2013-06-26]
  expected:
    rtd-2019: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, A, L, RT_REGULATION_CAPACITY, 5.00

- name: movement_on_its_first_day
  day: 2013-06-26
  arithmetic: |
    The same, and 20 MW of movement at $0.50.
  files: *regulation
  expected:
    rtd-2019: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, A, L, RT_REGULATION_CAPACITY, 5.00
      10:00, A, L, RT_REGULATION_MOVEMENT, 10.00
