- name: award_without_real_time_rows
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      NO_ROW, ACME, generator, 61761, 100
      BLANK, ACME, generator, 61761, 100
      SHORT, ACME, generator, 61761, 100
      MIXED, ACME, generator, 61761, 100
    day_ahead_ancillary_prices: &prices |
      start, end, spinning, regulation
      10:00, 11:00, 7, 10
    real_time_ancillary_prices: *prices
    day_ahead_ancillary_schedules: |
      resource_id, hour_beginning, spinning_mw
      NO_ROW, 10:00, 10
      BLANK, 10:00, 10
      SHORT, 10:00, 10
    real_time_ancillary_schedules: |
      resource_id, start, end, spinning_mw, thirty_minute_mw
      BLANK, 10:00, 11:00, , 5
      SHORT, 10:00, 10:58, 10, 0
      MIXED, 10:00, 10:32, 10, 0
      MIXED, 10:32, 11:00, , 5
  refused:
    - NO_ROW has a day-ahead award but no real-time spinning_mw for 12 intervals
    - BLANK has a day-ahead award but no real-time spinning_mw for 12 intervals
    - SHORT has a day-ahead award but no real-time spinning_mw for the interval
    - MIXED has several rows, some with a blank spinning_mw, for the interval

- name: schedule_without_price_or_zone
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 100
      NO_ZONE, ACME, generator, 23512, 100
      ABROAD, ACME, generator, 61844, 100
    real_time_ancillary_prices: |
      start, end, ptid, spinning
      10:10, 10:15, 61761, missing
    day_ahead_ancillary_schedules: |
      resource_id, hour_beginning, spinning_mw
      G, 10:00, 10
      ABROAD, 10:00, 10
    real_time_ancillary_schedules: |
      resource_id, start, end, spinning_mw
      G, 10:00, 11:00, 10
      ABROAD, 10:00, 11:00, 10
      NO_ZONE, 10:00, 11:00, 10
  refused:
    - G has no day-ahead ancillary price for 12 intervals
    - damasp.csv, with zone J
    - G has no real-time ancillary price for the interval ending
    - NO_ZONE has no real-time ancillary price
    - fill in its zone in resources
    - NYISO publishes none for H Q

- name: regulation_without_performance
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 100
      HOURLY, ACME, generator, 61761, 100
    real_time_ancillary_prices: *prices
    real_time_ancillary_schedules: |
      resource_id, start, end, regulation_mw
      G, 10:00, 11:00, 10
      HOURLY, 10:00, 11:00, 10
    regulation_performance: |
      resource_id, start, end, movement_mw, performance_index
      HOURLY, 10:00, 11:00, 300, 1
  refused:
    - G is scheduled to regulate but has no performance_index for 12 intervals
    - HOURLY has a movement_mw that spans more than one RTD interval

- name: demand_side_award_without_intervals
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      STORE, ACME, demand_reduction, 61761
    real_time_prices: |
      start, end, lbmp
      10:00, 24:00, missing
    day_ahead_ancillary_prices: *prices
    day_ahead_ancillary_schedules: |
      resource_id, hour_beginning, spinning_mw
      STORE, 10:00, 10
  refused: [STORE has a day-ahead award in the hour beginning]

- name: lost_opportunity_without_reserve
  files:
    resources: &generator |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 100
    rulebook_calendar: |
      rulebook
      scd-2001
    lost_opportunity: &held_back |
      resource_id, start, end, reduction_mw, cost_usd_per_mwh
      G, 10:00, 10:15, 10, 11
      G, 11:00, 11:02, 10, 11
  refused: [but no spinning_mw in real_time_ancillary_schedules, but for only a part of it]

- name: ancillary_inputs_that_earn_nothing
  arithmetic: Only the spinning reserve has a schedule, 10 × 7 = 70.00. The rest is reported.
  files:
    resources: *generator
    day_ahead_ancillary_prices: *prices
    real_time_ancillary_prices: *prices
    real_time_ancillary_schedules: |
      resource_id, start, end, spinning_mw
      G, 10:00, 11:00, 10
    real_time_schedules: |
      resource_id, start, end, mw, agc_mw
      G, 10:00, 11:00, 0, 0
    events: |
      event, start, end, resource_id
      regulating, 10:00, 11:00, G
    regulation_performance: |
      resource_id, start, end, movement_mw, performance_index
      G, 10:00, 10:05, 30, 1
    lost_opportunity: *held_back
  warns:
    - G has a regulating event but no real-time regulation schedule
    - G has movement_mw but no real-time regulation schedule
    - der-2024 has no lost opportunity payment
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, ACME, G, RT_SPINNING_RESERVE, 70.00
