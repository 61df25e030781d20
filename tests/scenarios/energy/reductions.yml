- name: threshold
  arithmetic: |
    The threshold is $30. Base point 8, injection 3, reduction 4, so the cap of 8.3 - 3 is not reached.
    10:00 at $40: injection 120.00, reduction 160.00. 11:00 at exactly $30: 90.00, and 120.00, except in the draft, which
    needs more than the threshold. 12:00 at $29.99: 89.97, and nothing for the reduction. 13:00 at $25 for reliability:
    75.00 and 100.00. 14:00 has a reduction but no schedule, and earns nothing.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      D, AGG, der_aggregation, 61761, 10, -10
    real_time_prices: |
      start, end, lbmp
      11:00, 12:00, 30
      12:00, 13:00, 29.99
      13:00, 14:00, 25
    real_time_schedules: |
      resource_id, start, end, mw
      D, 10:00, 14:00, 8
    meter: |
      resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw
      D, 10:00, 14:00, 3, 0, 4
      D, 14:00, 15:00, 0, 0, 4
    events: |
      event, start, end, zone, resource_id
      reliability_dispatch, 13:00, 14:00, , D
  branches: [reduction_paid, reduction_below_threshold, reduction_for_reliability, reduction_not_scheduled]
  expected:
    der-2024 der-filing: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, AGG, D, RT_SUPPLY, 120.00
      11:00, AGG, D, RT_SUPPLY, 90.00
      12:00, AGG, D, RT_SUPPLY, 89.97
      13:00, AGG, D, RT_SUPPLY, 75.00
      10:00, AGG, D, RT_DER_REDUCTION, 160.00
      11:00, AGG, D, RT_DER_REDUCTION, 120.00
      13:00, AGG, D, RT_DER_REDUCTION, 100.00
    der-draft: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, AGG, D, RT_DER_INJECTION, 120.00
      11:00, AGG, D, RT_DER_INJECTION, 90.00
      12:00, AGG, D, RT_DER_INJECTION, 89.97
      13:00, AGG, D, RT_DER_INJECTION, 75.00
      10:00, AGG, D, RT_DER_REDUCTION, 160.00
      13:00, AGG, D, RT_DER_REDUCTION, 100.00

- name: cap
  arithmetic: |
    Day-ahead 5 × 20 = 100.00. Base point 8, T = 0.3, injection 3, withdrawal 1, reduction 9, $40. Net output is 2.
    10:00: (2 - 5) × 40 = -120.00, and the reduction is capped at 8.3 - 2 = 6.3: 252.00.
    11:00, a pickup: 2 × 40 = 80.00, and all 9: 360.00. 12:00 at -$10 for reliability: -20.00 and 9 × -10 = -90.00.
    The draft buys back -5 × 40 = -200.00, pays the injection 3 × 40 = 120.00 (-30.00 at 12:00), and always caps the
    reduction at 8 - 3 = 5: 200.00 (-50.00 at 12:00).
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      D, AGG, der_aggregation, 61761, 10, -10
    real_time_prices: |
      start, end, lbmp
      12:00, 13:00, -10
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      D, 10:00, 5
    real_time_schedules: |
      resource_id, start, end, mw
      D, 10:00, 13:00, 8
    meter: |
      resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw
      D, 10:00, 13:00, 3, 1, 9
    events: |
      event, start, end, zone, resource_id
      large_reserve_pickup, 11:00, 12:00
      reliability_dispatch, 12:00, 13:00, , D
  branches:
    der-2024: [reduction_capped, reduction_uncapped]
    der-draft: [der_buyback, der_injection]
  expected:
    der-2024: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, AGG, D, DA_SUPPLY, 100.00
      10:00, AGG, D, RT_SUPPLY, -120.00
      11:00, AGG, D, RT_SUPPLY, 80.00
      12:00, AGG, D, RT_SUPPLY, -20.00
      10:00, AGG, D, RT_DER_REDUCTION, 252.00
      11:00, AGG, D, RT_DER_REDUCTION, 360.00
      12:00, AGG, D, RT_DER_REDUCTION, -90.00
    der-draft: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, AGG, D, DA_SUPPLY, 100.00
      10:00, AGG, D, RT_DER_BUYBACK, -200.00
      10:00, AGG, D, RT_DER_INJECTION, 120.00
      11:00, AGG, D, RT_DER_INJECTION, 120.00
      12:00, AGG, D, RT_DER_INJECTION, -30.00
      10:00, AGG, D, RT_DER_REDUCTION, 200.00
      11:00, AGG, D, RT_DER_REDUCTION, 200.00
      12:00, AGG, D, RT_DER_REDUCTION, -50.00

- name: aggregation_withdraws
  arithmetic: |
    Scheduled to withdraw 6, T = 0.3, $40. 10:00 it takes 4 and pays for 5.7: -228.00.
    11:00 it takes 8 and injects 1: the net -7 × 40 = -280.00, while the draft charges all 8: -320.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      D, AGG, der_aggregation, 61761, 10, -10
    real_time_schedules: |
      resource_id, start, end, mw
      D, 10:00, 12:00, -6
    meter: |
      resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw
      D, 10:00, 11:00, 0, 4, 0
      D, 11:00, 12:00, 1, 8, 0
  branches:
    der-2024: [borrowed_withdrawal_tolerance]
    der-draft: [der_withdrawal]
  expected:
    der-2024: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, AGG, D, RT_SUPPLY, -228.00
      11:00, AGG, D, RT_SUPPLY, -280.00
    der-draft: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, AGG, D, RT_DER_WITHDRAWAL, -228.00
      11:00, AGG, D, RT_DER_WITHDRAWAL, -320.00

- name: aggregation_regulates
  arithmetic: |
    AGC 6, injection 3, reduction 4. 10:00 at $40 the reduction is eligible: min(3 + 4, 6) × 40 = 240.00, paid once.
    11:00 at $20 it is not: 3 × 20 = 60.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      D, AGG, der_aggregation, 61761, 10, -10
    real_time_prices: |
      start, end, lbmp
      11:00, 12:00, 20
    real_time_schedules: |
      resource_id, start, end, mw, agc_mw
      D, 10:00, 12:00, 5, 6
    meter: |
      resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw
      D, 10:00, 12:00, 3, 0, 4
    events: |
      event, start, end, zone, resource_id
      regulating, 10:00, 12:00, , D
  branches: [reduction_while_regulating]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, AGG, D, RT_REGULATION_ENERGY, 240.00
    11:00, AGG, D, RT_REGULATION_ENERGY, 60.00

- name: provider_is_its_own_lse
  arithmetic: |
    Scheduled 10 at $20: 200.00. 10:00 verified 6 at $40: incentive 120.00, charge -240.00, shortfall -4 × 40 = -160.00.
    11:00 verified 6 at $15: 120.00, -90.00, and -4 × 20 = -80.00. 12:00 verified 12: 10 × 20 = 200.00 and -480.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, zone, lse_id
      R, P, demand_reduction, 61761
    real_time_prices: |
      start, end, lbmp
      11:00, 12:00, 15
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      R, 10:00, 10
      R, 11:00, 10
      R, 12:00, 10
    meter: |
      resource_id, start, end, mw
      R, 10:00, 12:00, 6
      R, 12:00, 13:00, 12
  branches: [lse_is_paid, incentive, lse_is_charged, own_shortfall]
  expected:
    der-2024 storage-2020 rtd-2019: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, P, R, DA_DR_LSE, 200.00
      11:00, P, R, DA_DR_LSE, 200.00
      12:00, P, R, DA_DR_LSE, 200.00
      10:00, P, R, DA_DR_INCENTIVE, 120.00
      11:00, P, R, DA_DR_INCENTIVE, 120.00
      12:00, P, R, DA_DR_INCENTIVE, 200.00
      10:00, P, R, RT_DR_LSE, -240.00
      11:00, P, R, RT_DR_LSE, -90.00
      12:00, P, R, RT_DR_LSE, -480.00
      10:00, P, R, RT_DR_SHORTFALL_LSE, -160.00
      11:00, P, R, RT_DR_SHORTFALL_LSE, -80.00

- name: provider_and_lse_split
  arithmetic: |
    Scheduled 10, verified 9.5. At its bus the day-ahead price is $20.01 and the real-time $40.02; its zone's is $50.
    LSE: 10 × 20.01 = 200.10; -9.5 × 50 = -475.00; -0.5 × 20.01 = -10.005, so -10.01.
    Provider: 9.5 × 20.01 = 190.095, so 190.10; -0.5 × 40.02 = -20.01, less the LSE's -10.01, is -10.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, zone, lse_id
      R, P, demand_reduction, 900001, J, LSE
    day_ahead_prices: |
      start, end, lbmp
      10:00, 11:00, 20.01
    real_time_prices: |
      start, end, ptid, lbmp
      10:00, 11:00, 900001, 40.02
      10:00, 11:00, 61761, 50
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      R, 10:00, 10
    meter: |
      resource_id, start, end, mw
      R, 10:00, 11:00, 9.5
  branches: [lse_shortfall, provider_shortfall]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, LSE, R, DA_DR_LSE, 200.10
    10:00, LSE, R, RT_DR_LSE, -475.00
    10:00, LSE, R, RT_DR_SHORTFALL_LSE, -10.01
    10:00, P, R, DA_DR_INCENTIVE, 190.10
    10:00, P, R, RT_DR_SHORTFALL_PROVIDER, -10.00
