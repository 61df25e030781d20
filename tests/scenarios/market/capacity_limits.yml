# Unless a scenario says otherwise, the day-ahead LBMP is $20 and the real-time LBMP is $40.
- name: obligation_is_blank_or_too_high
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 100
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      G, 10:00, 95
    bilateral_schedules: |
      resource_id, hour_beginning, market, mw
      G, 10:00, day_ahead, 5
    day_ahead_ancillary_schedules: |
      resource_id, hour_beginning, spinning_mw
      G, 10:00, 20
    capacity_limits: |
      resource_id, hour_beginning, bid_uol_mw, reduced_uol_mw, energy_mw
      G, 10:00, 100, 105, 101
  refused:
    - G has a day-ahead schedule but no obligation in spinning_mw
    - G has an obligation above its day-ahead schedule in energy_mw
