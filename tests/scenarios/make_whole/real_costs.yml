# Unless a scenario says otherwise, the day-ahead LBMP is $20, the real-time LBMP $40 and the threshold $30.
- name: energy_not_made_or_not_paid
  arithmetic: |
    Each bids $1200 an hour for 40 MW and $30 above. NOSHOW is told 40 at -$50 and makes nothing: no loss.
    OVER starts for $5000, is told 40 at $10 and then at $100, when it makes 100 and is paid for 43.
    5000 + 2 × 1200 + 3 × 30 - 400 - 4300 = 2790.00.
    UNASKED holds 30-minute reserve, and runs at $10 with no base point: none of that settles or is guaranteed.
    CALLED does the same under a reserve activation: it is paid 400, and 1200 - 400 = 800.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      NOSHOW, A, generator, 61761, 100
      OVER, A, generator, 61761, 100
      UNASKED, A, generator, 61761, 100
      CALLED, A, generator, 61761, 100
    real_time_prices: |
      start, end, lbmp
      10:00, 11:00, -50
      14:00, 15:00, 10
      15:00, 16:00, 100
    real_time_schedules: |
      resource_id, start, end, mw
      NOSHOW, 10:00, 11:00, 40
      OVER, 14:00, 16:00, 40
    meter: |
      resource_id, start, end, mw
      OVER, 14:00, 15:00, 40
      OVER, 15:00, 16:00, 100
      UNASKED, 14:00, 15:00, 40
      CALLED, 14:00, 15:00, 40
    real_time_ancillary_prices: &free |
      start, end
      00:00, 24:00
    real_time_ancillary_schedules: |
      resource_id, start, end, thirty_minute_mw
      UNASKED, 14:00, 15:00, 50
    events: |
      event, start, end, resource_id
      reserve_activation, 14:00, 15:00, CALLED
    real_time_bids: |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh
      NOSHOW, 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 5000, 100, 30
      OVER, 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 5000, 100, 30
      UNASKED, 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 5000, 100, 30
      CALLED, 00:00, 24:00, iso_committed_flexible, 100, 100, 40, 1200, 5000, 100, 30
    starts: |
      resource_id, hour_beginning, day_ahead_starts, real_time_starts
      OVER, 14:00, 0, 1
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, A, OVER, RT_BPCG, 2790.00
    14:00, A, OVER, RT_SUPPLY, 400.00
    15:00, A, OVER, RT_SUPPLY, 4300.00
    00:00, A, CALLED, RT_BPCG, 800.00
    14:00, A, CALLED, RT_SUPPLY, 400.00

- name: regulating_unit_ends_on_its_bids
  arithmetic: |
    It bids $2400 an hour for 40 MW and $30 above, and follows the AGC signal from 50 MW up to 60. It costs 3000 and
    is paid 2400, of which the adjustment takes back 10 × (40 - 30). Its guarantee is 700.00, not 600.
    The 2001 text has no adjustment, so there it is 600.00.
  files:
    resources: &one |
      resource_id, customer_id, kind, ptid, uol_mw
      G, A, generator, 61761, 100
    real_time_schedules: |
      resource_id, start, end, mw, agc_mw
      G, 10:00, 11:00, 50, 60
    meter: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 60
    events: |
      event, start, end, resource_id
      regulating, 10:00, 11:00, G
    real_time_bids: |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh
      G, 10:00, 11:00, iso_committed_flexible, 100, 100, 40, 2400, 0, 100, 30
  expected:
    der-2024: |
      hour, customer_id, resource_id, charge_code, amount_usd
      00:00, A, G, RT_BPCG, 700.00
      10:00, A, G, RT_REGULATION_ENERGY, 2400.00
      10:00, A, G, REGULATION_REVENUE_ADJUSTMENT, -100.00
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      00:00, A, G, RT_BPCG, 600.00
      10:00, A, G, RT_REGULATION_ENERGY, 2400.00

- name: a_gain_is_used_once
  arithmetic: |
    It sold 60 MW at its bid of $20. At $40 it is half an hour at 20 MW, losing 400, and half at 80, gaining 200:
    margin assurance is 200.00. At 13:00 it runs 50 MW at $10 and loses 500. Taking the 200 off again would leave it
    below its bids, so the guarantee is 500.00.
  files:
    resources: *one
    real_time_prices: |
      start, end, lbmp
      13:00, 14:00, 10
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      G, 10:00, 60
    real_time_schedules: &moved |
      resource_id, start, end, mw
      G, 10:00, 10:30, 20
      G, 10:30, 11:00, 80
      G, 13:00, 14:00, 50
    meter: *moved
    day_ahead_bids: &twenty |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh
      G, 10:00, 14:00, iso_committed_flexible, 100, 100, 0, 0, 0, 100, 20
    real_time_bids: *twenty
  branches: [bpcg_gain_used_once]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, A, G, RT_BPCG, 500.00
    10:00, A, G, DAMAP, 200.00
    10:00, A, G, DA_SUPPLY, 1200.00
    10:00, A, G, RT_SUPPLY, -400.00
    13:00, A, G, RT_SUPPLY, 500.00

- name: voltage_support_is_netted_once
  day: 2025-08-12
  arithmetic: |
    A day of voltage support is 100 × 3720 / 12 / 31 = 1000. Each loses 1500 in real time, at 14:00.
    LARGE also loses 1400 day-ahead: 400.00 and 1500.00. SMALL loses 300: nothing, and 1500 - 700 = 800.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      LARGE, A, generator, 61761, 10
      SMALL, A, generator, 61761, 10
    voltage_support: |
      resource_id, tested_mvar, rate_usd_per_mvar_year
      LARGE, 100, 3720
      SMALL, 100, 3720
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      LARGE, 10:00, 10
      SMALL, 10:00, 10
    real_time_schedules: &two_runs |
      resource_id, start, end, mw
      LARGE, 10:00, 11:00, 10
      SMALL, 10:00, 11:00, 10
      LARGE, 14:00, 15:00, 10
      SMALL, 14:00, 15:00, 10
    meter: *two_runs
    day_ahead_bids: &costly |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh
      LARGE, 10:00, 11:00, iso_committed_fixed, 10, 10, 10, 1600, 0
      SMALL, 10:00, 11:00, iso_committed_fixed, 10, 10, 10, 500, 0
      LARGE, 14:00, 15:00, iso_committed_fixed, 10, 10, 10, 1900, 0
      SMALL, 14:00, 15:00, iso_committed_fixed, 10, 10, 10, 1900, 0
    real_time_bids: *costly
  branches: [bpcg_voltage_support]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, A, LARGE, DA_BPCG, 400.00
    00:00, A, LARGE, RT_BPCG, 1500.00
    00:00, A, SMALL, RT_BPCG, 800.00
    10:00, A, LARGE, DA_SUPPLY, 200.00
    10:00, A, SMALL, DA_SUPPLY, 200.00
    14:00, A, LARGE, RT_SUPPLY, 400.00
    14:00, A, SMALL, RT_SUPPLY, 400.00

- name: ineligibility_never_raises_a_guarantee
  arithmetic: |
    MIXED bids $50. At 10:00 it gains 10 × (100 - 50) day-ahead, and the real-time price is below the threshold.
    At 14:00 it loses 10 × (50 - 10) and is eligible. The gain still counts, so it has no guarantee.
    DELIVERS and FAILS bid $80 against $50 at 17:00, below the threshold. Reducing or not, neither has one.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      MIXED, A, der_aggregation, 61761, 10, 0
      DELIVERS, A, der_aggregation, 61761, 10, 0
      FAILS, A, der_aggregation, 61761, 10, 0
    day_ahead_prices: |
      start, end, lbmp
      10:00, 11:00, 100
      14:00, 15:00, 10
      17:00, 18:00, 50
    real_time_prices: |
      start, end, lbmp
      10:00, 11:00, 20
      17:00, 18:00, 20
    day_ahead_schedules: &tens |
      resource_id, start, end, mw
      MIXED, 10:00, 11:00, 10
      MIXED, 14:00, 15:00, 10
      DELIVERS, 17:00, 18:00, 10
      FAILS, 17:00, 18:00, 10
    real_time_schedules: *tens
    meter: |
      resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw
      MIXED, 10:00, 11:00, 0, 0, 10
      MIXED, 14:00, 15:00, 0, 0, 10
      DELIVERS, 17:00, 18:00, 0, 0, 10
    day_ahead_bids: &der_bids |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh
      MIXED, 00:00, 24:00, iso_committed_flexible, 10, 10, , , , 10, 50
      DELIVERS, 00:00, 24:00, iso_committed_flexible, 10, 10, , , , 10, 80
      FAILS, 00:00, 24:00, iso_committed_flexible, 10, 10, , , , 10, 80
    real_time_bids: *der_bids
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, A, MIXED, DA_SUPPLY, 1000.00
    14:00, A, MIXED, DA_SUPPLY, 100.00
    10:00, A, MIXED, RT_SUPPLY, -200.00
    14:00, A, MIXED, RT_SUPPLY, -400.00
    14:00, A, MIXED, RT_DER_REDUCTION, 400.00
    17:00, A, DELIVERS, DA_SUPPLY, 500.00
    17:00, A, FAILS, DA_SUPPLY, 500.00
    17:00, A, DELIVERS, RT_SUPPLY, -200.00
    17:00, A, FAILS, RT_SUPPLY, -200.00

- name: margins_and_activation_in_2001
  arithmetic: |
    GT starts for $5000, breaks even on 40 MW, and earns 60 × 20 on spinning reserve: 3800.00 (4.23).
    DSR earns 10 × 20 on its reserve, and 10 × 40 on the energy of its activation (4.21).
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      GT, A, generator, 61761, 100
      DSR, A, demand_reduction, 61761,
    real_time_schedules: |
      resource_id, start, end, mw
      GT, 17:00, 18:00, 40
    meter: |
      resource_id, start, end, mw
      GT, 17:00, 18:00, 40
      DSR, 17:00, 18:00, 10
    real_time_ancillary_prices: |
      start, end, spinning
      17:00, 18:00, 20
    real_time_ancillary_schedules: |
      resource_id, start, end, spinning_mw
      GT, 17:00, 18:00, 60
      DSR, 17:00, 18:00, 10
    events: |
      event, start, end, resource_id
      reserve_activation, 17:00, 18:00, DSR
    real_time_bids: |
      resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, start_up_usd, step_1_mw, step_1_usd_per_mwh
      GT, 17:00, 18:00, iso_committed_flexible, 100, 100, 40, 1600, 5000, 100, 50
    starts: |
      resource_id, hour_beginning, day_ahead_starts, real_time_starts
      GT, 17:00, 0, 1
  branches: [reduction_on_activation]
  expected:
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      00:00, A, GT, RT_BPCG, 3800.00
      17:00, A, GT, RT_SUPPLY, 1600.00
      17:00, A, GT, SPINNING_RESERVE_AVAILABILITY, 1200.00
      17:00, A, DSR, SPINNING_RESERVE_AVAILABILITY, 200.00
      17:00, A, DSR, RT_ACTIVATED_REDUCTION, 400.00

- name: activation_without_a_meter_in_2001
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      DSR, A, demand_reduction, 61761
    events: |
      event, start, end, resource_id
      reserve_activation, 17:00, 18:00, DSR
  refused: ["DSR had its reserves activated in 12 intervals", has no meter reading]
  expected:
    scd-2001:

- name: import_with_a_bilateral
  arithmetic: |
    10 MW in the market and 90 bilaterally, bid at $50 against $20: 100 × 30 = 3000.00 (4.6.6.2).
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      I, A, import, 61845
    day_ahead_schedules: &ten |
      resource_id, start, end, mw
      I, 17:00, 18:00, 10
    real_time_schedules: *ten
    bilateral_schedules: |
      resource_id, hour_beginning, market, mw
      I, 17:00, day_ahead, 90
    day_ahead_bids: |
      resource_id, hour_beginning, decremental_usd_per_mwh
      I, 17:00, 50
  silent: [not used]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, A, I, DA_BPCG_IMPORT, 3000.00
    17:00, A, I, DA_IMPORT, 200.00
