- name: reserve_activation
  arithmetic: |
    The threshold is $30, and D reduces 4 MW in each hour. 10:00, activated at $40 with no schedule: 4 × 40 = 160.00.
    11:00 at exactly $30: nothing, as 4.6.3 needs more. 12:00, scheduled for 1 MW too: all 4, once, 160.00.
    13:00 the whole zone is activated, and D holds no reserves: nothing. 14:00, regulating with AGC 3: 3 × 40 = 120.00, once.
    15:00 at exactly $30 with a schedule of 5: 4.6.3 gives nothing, but 4.5.7.2 pays 120.00; the draft needs more.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      D, AGG, der_aggregation, 61761, 10, -10
    real_time_prices: |
      start, end, lbmp
      11:00, 12:00, 30
      15:00, 16:00, 30
    real_time_schedules: |
      resource_id, start, end, mw, agc_mw
      D, 12:00, 13:00, 1
      D, 14:00, 15:00, 0, 3
      D, 15:00, 16:00, 5
    meter: |
      resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw
      D, 10:00, 16:00, 0, 0, 4
    events: |
      event, start, end, zone, resource_id
      reserve_activation, 10:00, 13:00, , D
      reserve_activation, 13:00, 14:00, J
      reserve_activation, 14:00, 16:00, , D
      regulating, 14:00, 15:00, , D
  branches: [reduction_activated, reduction_activated_unpaid, threshold_posted]
  expected:
    der-2024: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, AGG, D, RT_DER_REDUCTION, 160.00
      12:00, AGG, D, RT_DER_REDUCTION, 160.00
      14:00, AGG, D, RT_REGULATION_ENERGY, 120.00
      15:00, AGG, D, RT_DER_REDUCTION, 120.00
    der-draft: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, AGG, D, RT_DER_REDUCTION, 160.00
      12:00, AGG, D, RT_DER_REDUCTION, 160.00
      14:00, AGG, D, RT_REGULATION_ENERGY, 120.00

- name: computed_threshold
  day: 2014-03-04
  arithmetic: None is posted, so the computed $39 holds. At $40, 4 × 40 = 160.00; at $38, nothing.
  files: &one_reduction
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      D, AGG, der_aggregation, 61761, 10, -10
    computed_thresholds: |
      threshold_usd_per_mwh
      39
    real_time_prices: |
      start, end, lbmp
      11:00, 12:00, 38
    real_time_schedules: |
      resource_id, start, end, mw
      D, 10:00, 12:00, 5
    meter: |
      resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw
      D, 10:00, 12:00, 0, 0, 4
  branches: [threshold_computed]
  warns: [are held against a computed threshold]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, AGG, D, RT_DER_REDUCTION, 160.00

- name: posted_threshold_wins
  day: 2014-04-01
  arithmetic: The posted $35 holds over the computed $39, so the hour at $38 is paid too, 4 × 38 = 152.00.
  files:
    <<: *one_reduction
    net_benefit_thresholds: |
      threshold_usd_per_mwh
      35
  branches: [threshold_posted]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, AGG, D, RT_DER_REDUCTION, 160.00
    11:00, AGG, D, RT_DER_REDUCTION, 152.00
