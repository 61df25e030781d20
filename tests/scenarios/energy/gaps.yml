- name: gaps_with_a_cause
  refused:
    # Each of its nine rows covers 15 minutes: 288 - 9 × 3 = 261.
    - STEPS changes its step, which leaves gaps in 261 of the day's intervals
    - The step up to this row is 60 minutes, but the file's usual step is 15 minutes
    - Give start and end, or a duration column, or a file for each step.
    - HISTORIAN has irregular stamps
    - The step up to this row is 7 minutes, but the file's usual step is 1 minute,
    - LATE has irregular stamps
    - The step up to this row is 907 seconds
    - AWARDS changes its step
  silent: [--estimate, no meter reading, no real-time schedule]
  unfilled: [meter, real_time_schedules]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      STEPS, LSE, load, 61761
      HISTORIAN, LSE, load, 61761
      LATE, LSE, load, 61761
      AWARDS, T, import, 61845
    meter: |
      resource_id, interval_end, mw
      STEPS, 01:00, 1
      STEPS, 02:00, 1
      STEPS, 03:00, 1
      STEPS, 04:00, 1
      STEPS, 04:15, 1
      STEPS, 04:30, 1
      STEPS, 04:45, 1
      STEPS, 05:00, 1
      STEPS, 05:15, 1
      HISTORIAN, 00:01, 1
      HISTORIAN, 00:02, 1
      HISTORIAN, 00:05, 1
      HISTORIAN, 00:06, 1
      HISTORIAN, 00:13, 1
      HISTORIAN, 00:15, 1
      LATE, 00:15, 1
      LATE, 00:30, 1
      LATE, 00:45, 1
      LATE, 01:00:07, 1
      LATE, 01:15, 1
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      AWARDS, 11:00, 5
    real_time_schedules: |
      resource_id, interval_end, mw
      AWARDS, 10:00, 5
      AWARDS, 10:15, 5
      AWARDS, 10:30, 5
      AWARDS, 10:45, 5
      AWARDS, 11:00, 5
      AWARDS, 11:30, 5
      AWARDS, 12:00, 5
      AWARDS, 12:30, 5
      AWARDS, 13:00, 5

- name: holes_in_steady_series
  refused:
    # Six quarter hours are 18 intervals. The stamp at 02:12:20 adds one to the day.
    - HOLES has no meter reading for 271 intervals
    - ON_RTD has no meter reading
    - or run with --estimate
  silent: [step, irregular, blank]
  unfilled: [meter]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      HOLES, LSE, load, 61761
      ON_RTD, LSE, load, 61761
    real_time_prices: |
      start, end, lbmp
      02:10, 02:12:20, 40
    meter: |
      resource_id, interval_end, mw
      HOLES, 00:15, 1
      HOLES, 00:30, 1
      HOLES, 00:45, 1
      HOLES, 01:15, 1
      HOLES, 01:45, 1
      HOLES, 02:00, 1
      ON_RTD, 01:55, 1
      ON_RTD, 02:00, 1
      ON_RTD, 02:05, 1
      ON_RTD, 02:12:20, 1
      ON_RTD, 02:15, 1

- name: blank_values
  refused:
    - BLANK lacks a value for 3 of the day's intervals
    - This row is there, but its mw is blank
    - BILLED lacks a value for 12 of the day's intervals
    - its mwh is blank
    # The revenue meter stands in for its blank, so only the hole is left.
    - COVERED has no meter reading for 12 intervals
  unfilled: [meter]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      BLANK, LSE, load, 61761
      BILLED, LSE, load, 61761
      COVERED, LSE, load, 61761
    meter: |
      resource_id, start, end, mw
      BLANK, 00:00, 10:00, 1
      BLANK, 10:00, 10:15,
      BLANK, 10:15, 24:00, 1
      BILLED, 01:00, 24:00, 1
      COVERED, 00:00, 01:00,
      COVERED, 01:00, 23:00, 1
    revenue_meter: |
      resource_id, hour_beginning, mwh
      BILLED, 00:00,
      COVERED, 00:00, 1

- name: two_channels_in_one_column
  refused: [The file seems to hold two channels or directions, "`keep` or `negative` for the file in layouts.toml"]
  silent: [Remove one]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      L, LSE, load, 61761
    meter: |
      resource_id, start, end, mw
      L, 10:00, 11:00, 5
      L, 11:00, 12:00, 6
      L, 12:00, 13:00, 0
      L, 13:00, 14:00, 0
      L, 10:00, 12:00, 0
      L, 12:00, 14:00, 2

- name: a_second_value_at_some_stamps
  refused: ["If the file holds two channels or directions", "If not: Remove one"]
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      L, LSE, load, 61761
    meter: |
      resource_id, start, end, mw
      L, 06:00, 07:00, 5
      L, 07:00, 08:00, 5
      L, 08:00, 09:00, 5
      L, 09:00, 10:00, 5
      L, 10:00, 11:00, 5
      L, 11:00, 12:00, 5
      L, 12:00, 13:00, 5
      L, 13:00, 14:00, 5
      L, 10:00, 14:00, 2
