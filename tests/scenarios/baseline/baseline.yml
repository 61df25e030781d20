- name: weekday
  day: 2014-05-19
  arithmetic: |
    The ten weekdays, from the highest: 20, 19, 18, 17, then 9 + 3 added back = 12, then 8, 7, 6, 5, 4. The weekend's 50 and
    the eleventh weekday's do not count. The baseline is (12 + 8) / 2 = 10.
    10:00: the load from 09:00 to 09:15 was 10, 11 and 12, so the adjustment is 1: (11 - 6) × 40 = 200.00.
    11:30 follows within the hour and keeps that adjustment: (11 - 7) × 40 / 2 = 80.00.
    15:00: at 14:00 it was 15, and 5 is cut to 20%: (12 - 6) × 40 = 240.00. 18:00: 6 is cut to -2, and a load of 9 is above 8.
  files:
    resources: &aggregation |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      B, AGG, der_aggregation, 61761, 10, 0
    net_benefit_thresholds: &threshold |
      threshold_usd_per_mwh
      30
    meter: &no_injection |
      resource_id, start, end, mw, withdrawal_mw
      B, 00:00, 24:00, 0, 0
    real_time_schedules: |
      resource_id, start, end, mw
      B, 10:00, 11:00, 8
      B, 11:30, 12:00, 8
      B, 15:00, 16:00, 8
      B, 18:00, 19:00, 8
    der_loads: |
      resource_id, start, end, mw, dispatched_reduction_mw
      B, 2014-05-02 00:00, 2014-05-05 00:00, 50, 0
      B, 2014-05-05 00:00, 2014-05-06 00:00, 20, 0
      B, 2014-05-06 00:00, 2014-05-07 00:00, 4, 0
      B, 2014-05-07 00:00, 2014-05-08 00:00, 19, 0
      B, 2014-05-08 00:00, 2014-05-09 00:00, 5, 0
      B, 2014-05-09 00:00, 2014-05-10 00:00, 9, 3
      B, 2014-05-10 00:00, 2014-05-12 00:00, 50, 0
      B, 2014-05-12 00:00, 2014-05-13 00:00, 18, 0
      B, 2014-05-13 00:00, 2014-05-14 00:00, 6, 0
      B, 2014-05-14 00:00, 2014-05-15 00:00, 17, 0
      B, 2014-05-15 00:00, 2014-05-16 00:00, 7, 0
      B, 2014-05-16 00:00, 2014-05-17 00:00, 8, 0
      B, 09:00, 09:05, 10
      B, 09:05, 09:10, 11
      B, 09:10, 09:15, 12
      B, 10:00, 11:00, 6
      B, 11:30, 12:00, 7
      B, 14:00, 15:00, 15
      B, 15:00, 18:00, 6
      B, 18:00, 19:00, 9
  branches: [baseline_weekday]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, AGG, B, RT_DER_REDUCTION, 200.00
    11:00, AGG, B, RT_DER_REDUCTION, 80.00
    15:00, AGG, B, RT_DER_REDUCTION, 240.00

- name: sunday_after_a_clock_change
  day: 2014-11-09
  arithmetic: |
    The last three Sundays at 10:00 on the clock had 9, 12 and 10, the last on the day of 25 hours: 31 / 3 = 10.3333.
    At 09:00 they had 8 and so has today, so there is no adjustment. (10.3333 - 4) × 40 = 253.332, so 253.33.
  files:
    resources: *aggregation
    net_benefit_thresholds: *threshold
    meter: *no_injection
    real_time_schedules: &one_hour |
      resource_id, start, end, mw
      B, 10:00, 11:00, 8
    der_loads: |
      resource_id, start, end, mw, dispatched_reduction_mw
      B, 2014-10-19 09:00, 2014-10-19 10:00, 8, 0
      B, 2014-10-19 10:00, 2014-10-19 11:00, 9, 0
      B, 2014-10-26 09:00, 2014-10-26 10:00, 8, 0
      B, 2014-10-26 10:00, 2014-10-26 11:00, 12, 0
      B, 2014-11-02 09:00, 2014-11-02 10:00, 8, 0
      B, 2014-11-02 10:00, 2014-11-02 11:00, 10, 0
      B, 09:00, 10:00, 8
      B, 10:00, 11:00, 4
  branches: [baseline_weekend]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, AGG, B, RT_DER_REDUCTION, 253.33

- name: dispatch_at_midnight
  day: 2015-01-26
  arithmetic: |
    Monday's baseline is 10. The adjustment is measured on Sunday at 23:00, when the load was 9 with 2 to add back, against
    the three Sundays before at 10: 1. (11 - 6) × 40 = 200.00.
  files:
    resources: *aggregation
    net_benefit_thresholds: *threshold
    meter: *no_injection
    real_time_schedules: |
      resource_id, start, end, mw
      B, 00:00, 01:00, 8
    der_loads: |
      resource_id, start, end, mw, dispatched_reduction_mw
      B, 2015-01-04 23:00, 2015-01-25 23:00, 10, 0
      B, 2015-01-25 23:00, 00:00, 9, 2
      B, 00:00, 01:00, 6
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, AGG, B, RT_DER_REDUCTION, 200.00

- name: too_little_history
  day: 2014-07-21
  files:
    resources: *aggregation
    meter: *no_injection
    real_time_schedules: *one_hour
    der_loads: |
      resource_id, start, end, mw, dispatched_reduction_mw
      B, 2014-07-09 00:00, 2014-07-18 00:00, 10, 0
      B, 2014-07-18 00:00, 24:00, 10
  refused:
    - B's baseline for 2014-07-21 lacks the load on 2014-07-07, 2014-07-08, first at 2014-07-07 09:00:00 EDT
    - lacks the reduction to add back on 2014-07-18,
    - there is no threshold for 2014-07

- name: metered_reduction_wins
  day: 2014-09-08
  arithmetic: The meter's 2 MW is paid, 2 × 40 = 80.00, and not the baseline's 10 - 6.
  files:
    resources: *aggregation
    net_benefit_thresholds: *threshold
    real_time_schedules: *one_hour
    meter: |
      resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw
      B, 10:00, 11:00, 0, 0, 2
    der_loads: |
      resource_id, start, end, mw, dispatched_reduction_mw
      B, 2014-08-20 00:00, 10:00, 10, 0
      B, 10:00, 11:00, 6
  warns: [B has both a metered reduction and a load in der_loads]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, AGG, B, RT_DER_REDUCTION, 80.00

- name: baseline_counts_as_output
  day: 2015-06-22
  arithmetic: |
    The baseline is 10 and the load 6, so the reduction is 4: 4 × 40 = 160.00. That meets the base point of 4, so there
    is no under-generation and no deviation. It bid $50, so the guarantee is 4 × (50 - 40) = 40.00.
  files:
    resources: *aggregation
    net_benefit_thresholds: *threshold
    meter: *no_injection
    real_time_schedules: |
      resource_id, start, end, mw
      B, 10:00, 11:00, 4
    der_loads: |
      resource_id, start, end, mw, dispatched_reduction_mw
      B, 2015-06-01 00:00, 10:00, 10, 0
      B, 10:00, 11:00, 6
    day_ahead_ancillary_prices: &regulation_price |
      start, end, regulation
      00:00, 24:00, 12
    real_time_ancillary_prices: *regulation_price
    real_time_bids: |
      resource_id, hour_beginning, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh
      B, 10:00, iso_committed_flexible, 10, 10, 0, 0, 0, 10, 50
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, AGG, B, RT_DER_REDUCTION, 160.00
    00:00, AGG, B, RT_BPCG, 40.00
  tracked: |
    hour, resource_id, scheduled_mwh, actual_mwh, deviation_mwh
    10:00, B, 4, 4, 0

- name: holidays_are_no_weekdays
  day: 2017-01-05
  arithmetic: |
    Christmas and New Year's Day fell on Sundays, so 26 December and 2 January are holidays, with a load of 1. The ten
    working days reach back to 20 December: five of 20 (20 to 27 December) and five of 10. The baseline is (20 + 10) / 2 = 15.
    Counting the holidays would give 10. At 09:00 today's load is 15, so no adjustment: (15 - 9) × 40 = 240.00.
  files:
    resources: *aggregation
    net_benefit_thresholds: *threshold
    meter: *no_injection
    real_time_schedules: *one_hour
    der_loads: |
      resource_id, start, end, mw, dispatched_reduction_mw
      B, 2016-12-20 00:00, 2016-12-26 00:00, 20, 0
      B, 2016-12-26 00:00, 2016-12-27 00:00, 1, 0
      B, 2016-12-27 00:00, 2016-12-28 00:00, 20, 0
      B, 2016-12-28 00:00, 2017-01-02 00:00, 10, 0
      B, 2017-01-02 00:00, 2017-01-03 00:00, 1, 0
      B, 2017-01-03 00:00, 00:00, 10, 0
      B, 09:00, 10:00, 15
      B, 10:00, 11:00, 9
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, AGG, B, RT_DER_REDUCTION, 240.00

- name: a_holiday_after_earlier_dispatches
  first_day: 2017-11-05
  day: 2017-11-23
  arithmetic: |
    Thanksgiving rests on the three Sundays before it, for which der_loads gives no reductions. On the 5th it was not
    dispatched: 9. On the 12th its meter shows 2 reduced of the 5 asked: 7 + 2 = 9. On the 19th it was told 4, injected 1,
    and has no metered reduction: 9 + 3 = 12. The baseline is 10, and 09:00 gives no adjustment: (10 - 4) × 40 = 240.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      H, AGG, der_aggregation, 61761, 10, 0
    net_benefit_thresholds: *threshold
    real_time_schedules: |
      resource_id, start, end, mw
      H, 2017-11-12 10:00, 2017-11-12 11:00, 5
      H, 2017-11-19 10:00, 2017-11-19 11:00, 4
      H, 10:00, 11:00, 8
    meter: |
      resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw
      H, 2017-11-12 10:00, 2017-11-12 11:00, 0, 0, 2
      H, 2017-11-19 10:00, 2017-11-19 11:00, 1, 0
      H, 00:00, 24:00, 0, 0
    der_loads: |
      resource_id, start, end, mw
      H, 2017-11-05 09:00, 2017-11-05 11:00, 9
      H, 2017-11-12 09:00, 2017-11-12 10:00, 9
      H, 2017-11-12 10:00, 2017-11-12 11:00, 7
      H, 2017-11-19 09:00, 2017-11-19 11:00, 9
      H, 09:00, 10:00, 9
      H, 10:00, 11:00, 4
  warns: [takes it to have reduced all that it was told to on 2017-11-19.]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, AGG, H, RT_DER_REDUCTION, 240.00
