# Unless a scenario says otherwise, the day-ahead LBMP is $20, the real-time LBMP is $40, and a supplier's
# schedule and meter are zero.
- name: tolerance
  arithmetic: |
    Day-ahead 90 MW × $25 = 2250.00, of which losses 90 × 1 = 90.00 and congestion 90 × 4 = 360.00.
    T = 3% of 200 = 6. 10:00-10:30 output 104 is within 100 + 6: (104 - 90) × 50 × 0.5 = 350.00.
    10:30-11:00 output 120 is capped at 106: (106 - 90) × 50 × 0.5 = 400.00. Together 750.00 on 15 MWh,
    with losses 15 × 2 = 30.00 and congestion 15 × 10 = 150.00 (NYISO publishes it as -10).
    In 2001 there is no tolerance: (100 - 90) × 50 = 500.00 on 10 MWh.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 200
    day_ahead_prices: |
      start, end, lbmp, losses, published_congestion
      10:00, 11:00, 25, 1, -4
    real_time_prices: |
      start, end, lbmp, losses, published_congestion
      10:00, 11:00, 50, 2, -10
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      G, 10:00, 90
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 100
    meter: |
      resource_id, start, end, mw
      G, 10:00, 10:30, 104
      G, 10:30, 11:00, 120
  branches:
    der-2024: [day_ahead, within_tolerance, capped, compensable_overgeneration, not_scheduled]
    scd-2001: [no_tolerance]
  expected:
    der-2024 storage-2020 rtd-2019 der-filing der-draft: |
      hour, customer_id, resource_id, charge_code, amount_usd, losses_usd, congestion_usd, quantity_mwh
      10:00, ACME, G, DA_SUPPLY, 2250.00, 90.00, 360.00, 90
      10:00, ACME, G, RT_SUPPLY, 750.00, 30.00, 150.00, 15
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd, losses_usd, congestion_usd, quantity_mwh
      10:00, ACME, G, DA_SUPPLY, 2250.00, 90.00, 360.00, 90
      10:00, ACME, G, RT_SUPPLY, 500.00, 20.00, 100.00, 10

- name: zero_base_point
  arithmetic: |
    With a base point of 0 there is no tolerance, so 5 MW of output settles as 0: (0 - 10) × 40 = -400.00.
    Day-ahead 10 × 20 = 200.00. Station power of 2 MW in the next hour is bought: -2 × 40 = -80.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      G, ACME, generator, 61761, 200
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      G, 10:00, 10
    meter: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 5
      G, 11:00, 12:00, -2
  branches: [not_scheduled, capped]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, ACME, G, DA_SUPPLY, 200.00
    10:00, ACME, G, RT_SUPPLY, -400.00
    11:00, ACME, G, RT_SUPPLY, -80.00

- name: negative_price
  arithmetic: |
    The price is -$10 and T = 6. Day-ahead 100 × 20 = 2000.00 in both hours.
    10:00 output 130, above the day-ahead 100, settles in full under every text: 30 × -10 = -300.00.
    11:00 output 80 on a base point of 50 is below the day-ahead 100. Section 4.5.2.1 settles all of it:
    (80 - 100) × -10 = 200.00. Section 4.5.3.1 of 2019 caps it at 56: (56 - 100) × -10 = 440.00.
    2001 caps it at 50: (50 - 100) × -10 = 500.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      G, ACME, generator, 61761, 200
    real_time_prices: |
      start, end, lbmp
      10:00, 12:00, -10
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      G, 10:00, 100
      G, 11:00, 100
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 100
      G, 11:00, 12:00, 50
    meter: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 130
      G, 11:00, 12:00, 80
  branches:
    der-2024: [negative_price]
    scd-2001: [negative_price_2001]
  expected:
    der-2024 storage-2020 der-filing: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, G, DA_SUPPLY, 2000.00
      11:00, ACME, G, DA_SUPPLY, 2000.00
      10:00, ACME, G, RT_SUPPLY, -300.00
      11:00, ACME, G, RT_SUPPLY, 200.00
    rtd-2019 der-draft: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, G, DA_SUPPLY, 2000.00
      11:00, ACME, G, DA_SUPPLY, 2000.00
      10:00, ACME, G, RT_SUPPLY, -300.00
      11:00, ACME, G, RT_SUPPLY, 440.00
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, G, DA_SUPPLY, 2000.00
      11:00, ACME, G, DA_SUPPLY, 2000.00
      10:00, ACME, G, RT_SUPPLY, -300.00
      11:00, ACME, G, RT_SUPPLY, 500.00

- name: pickups
  arithmetic: |
    Base point 100, output 130, T = 6, $40. In a pickup an hour pays 130 × 40 = 5200.00; outside one,
    106 × 40 = 4240.00 (2001: 100 × 40 = 4000.00). 10:00 is a large pickup, 11:00 a small one, which counts only in
    2001, 12:00 a maximum generation pickup in the unit's zone, 13:00 one in another zone, and 14:00 a Transmission
    Owner's. 15:00 has a pickup from 15:02 to 15:30, which holds for the six intervals that end within it:
    (130 + 106) / 2 × 40 = 4720.00 (2001: (130 + 100) / 2 × 40 = 4600.00).
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      G, ACME, generator, 61761, 200
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 16:00, 100
    meter: |
      resource_id, start, end, mw
      G, 10:00, 16:00, 130
    events: |
      event, start, end, zone, resource_id
      large_reserve_pickup, 10:00, 11:00
      small_reserve_pickup, 11:00, 12:00
      max_gen_pickup, 12:00, 13:00, N.Y.C.
      max_gen_pickup, 13:00, 14:00, K
      to_reserve_pickup, 14:00, 15:00, J
      large_reserve_pickup, 15:02, 15:30
  branches: [pickup]
  expected:
    der-2024 rtd-2019: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, G, RT_SUPPLY, 5200.00
      11:00, ACME, G, RT_SUPPLY, 4240.00
      12:00, ACME, G, RT_SUPPLY, 5200.00
      13:00, ACME, G, RT_SUPPLY, 4240.00
      14:00, ACME, G, RT_SUPPLY, 5200.00
      15:00, ACME, G, RT_SUPPLY, 4720.00
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, G, RT_SUPPLY, 5200.00
      11:00, ACME, G, RT_SUPPLY, 5200.00
      12:00, ACME, G, RT_SUPPLY, 5200.00
      13:00, ACME, G, RT_SUPPLY, 4000.00
      14:00, ACME, G, RT_SUPPLY, 5200.00
      15:00, ACME, G, RT_SUPPLY, 4600.00

- name: pickup_conditions_of_older_texts
  arithmetic: |
    10:00 base point 0, output 30, in a pickup for everyone: 4.5.2.1 pays 30 × 40 = 1200.00, but 4.5.6 of 2019
    pays nothing, as the unit was not told to operate. 11:00 the pickup names it: 1200.00 under both.
    12:00 output 80 on a base point of 50 is below the day-ahead 100 (2000.00): (80 - 100) × 40 = -800.00 under
    4.5.2.1, and (56 - 100) × 40 = -1760.00 under 4.5.3.1 of 2019.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      G, ACME, generator, 61761, 200
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      G, 12:00, 100
    real_time_schedules: |
      resource_id, start, end, mw
      G, 12:00, 13:00, 50
    meter: |
      resource_id, start, end, mw
      G, 10:00, 12:00, 30
      G, 12:00, 13:00, 80
    events: |
      event, start, end, zone, resource_id
      large_reserve_pickup, 10:00, 13:00
      to_reserve_pickup, 11:00, 12:00, , G
  expected:
    der-2024: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, G, RT_SUPPLY, 1200.00
      11:00, ACME, G, RT_SUPPLY, 1200.00
      12:00, ACME, G, DA_SUPPLY, 2000.00
      12:00, ACME, G, RT_SUPPLY, -800.00
    rtd-2019 der-draft: |
      hour, customer_id, resource_id, charge_code, amount_usd
      11:00, ACME, G, RT_SUPPLY, 1200.00
      12:00, ACME, G, DA_SUPPLY, 2000.00
      12:00, ACME, G, RT_SUPPLY, -1760.00

- name: exemptions
  arithmetic: |
    Base point 10, output 30, T = 3% of 100 = 3, $40. Exempt: 30 × 40 = 1200.00. Otherwise 13 × 40 = 520.00, or
    10 × 40 = 400.00 in 2001. A flexible bid of one minute ends STEAM's exemption for the whole of 11:00, but not in
    2001. `intermittent` exempts only in 2001. A Behind-the-Meter resource is never exempt.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      PURPA, ACME, generator, 61761, 100, , purpa
      STEAM, ACME, generator, 61761, 100, , steam
      HYDRO, ACME, generator, 61761, 100, , intermittent
      BTM, ACME, btm_ng, 61761, 100, , purpa
    real_time_schedules: |
      resource_id, start, end, mw
      PURPA, 10:00, 11:00, 10
      STEAM, 10:00, 12:00, 10
      HYDRO, 10:00, 11:00, 10
      BTM, 10:00, 11:00, 10
    meter: |
      resource_id, start, end, mw
      PURPA, 10:00, 11:00, 30
      STEAM, 10:00, 12:00, 30
      HYDRO, 10:00, 11:00, 30
      BTM, 10:00, 11:00, 30
    events: |
      event, start, end, zone, resource_id
      flexible_bid, 11:20, 11:21, , STEAM
  branches: [exempt]
  expected:
    der-2024: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, PURPA, RT_SUPPLY, 1200.00
      10:00, ACME, STEAM, RT_SUPPLY, 1200.00
      11:00, ACME, STEAM, RT_SUPPLY, 520.00
      10:00, ACME, HYDRO, RT_SUPPLY, 520.00
      10:00, ACME, BTM, RT_SUPPLY, 520.00
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, PURPA, RT_SUPPLY, 1200.00
      10:00, ACME, STEAM, RT_SUPPLY, 1200.00
      11:00, ACME, STEAM, RT_SUPPLY, 1200.00
      10:00, ACME, HYDRO, RT_SUPPLY, 1200.00
      10:00, ACME, BTM, RT_SUPPLY, 400.00

- name: exemption_lapses_with_reserves
  arithmetic: |
    In 2001 a reserve schedule at 11:00 ends the exemption: 10 × 40 = 400.00 in place of 30 × 40 = 1200.00.
    The reserve itself clears at $0.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      G, ACME, generator, 61761, 100, , purpa
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 12:00, 10
    meter: |
      resource_id, start, end, mw
      G, 10:00, 12:00, 30
    day_ahead_ancillary_schedules: |
      resource_id, hour_beginning, spinning_mw
      G, 11:00, 5
    real_time_ancillary_schedules: |
      resource_id, start, end, spinning_mw
      G, 00:00, 11:00, 0
      G, 11:00, 12:00, 5
      G, 12:00, 24:00, 0
    day_ahead_ancillary_prices: |
      start, end, spinning
      00:00, 24:00, 0
    real_time_ancillary_prices: |
      start, end, spinning
      00:00, 24:00, 0
  expected:
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, G, RT_SUPPLY, 1200.00
      11:00, ACME, G, RT_SUPPLY, 400.00

- name: steam_cap_is_met
  arithmetic: |
    533 MW of steam units may be exempt since 2020: 30 × 40 = 1200.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      S, ACME, generator, 61761, 533, , steam
    meter: |
      resource_id, start, end, mw
      S, 10:00, 11:00, 30
  expected:
    der-2024 storage-2020: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, S, RT_SUPPLY, 1200.00

- name: new_intermittent_cap_is_met
  arithmetic: |
    Each makes 15 MW with no base point. In 2001 OLD is exempt whatever its size, and so are the 30 + 20 = 50 MW of
    new units: 15 × 40 = 600.00. Later texts exempt none of them.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, exemption
      OLD, ACME, generator, 61761, 400, intermittent
      NEW_1, ACME, generator, 61761, 30, new_intermittent
      NEW_2, ACME, generator, 61761, 20, new_intermittent
    meter: |
      resource_id, start, end, mw
      OLD, 10:00, 11:00, 15
      NEW_1, 10:00, 11:00, 15
      NEW_2, 10:00, 11:00, 15
  branches: {scd-2001: [exempt]}
  expected:
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, OLD, RT_SUPPLY, 600.00
      10:00, ACME, NEW_1, RT_SUPPLY, 600.00
      10:00, ACME, NEW_2, RT_SUPPLY, 600.00
    rtd-2019: |
      hour, customer_id, resource_id, charge_code, amount_usd

- name: operating_states
  arithmetic: |
    Base point 100, output 130, $40. Derated (10:00): 100 × 40 = 4000.00, also while testing (14:00).
    Starting, stopping or testing (11:00 to 13:00): 130 × 40 = 5200.00. In 2001 nothing above the base point is
    paid, 4000.00, and nothing at all while starting.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      G, ACME, generator, 61761, 200
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 15:00, 100
    meter: |
      resource_id, start, end, mw
      G, 10:00, 15:00, 130
    events: |
      event, start, end, zone, resource_id
      uol_reduced, 10:00, 11:00, , G
      start_up, 11:00, 12:00, , G
      shut_down, 12:00, 13:00, , G
      testing, 13:00, 15:00, , G
      uol_reduced, 14:00, 15:00, , G
  branches:
    der-2024: [derated, starting_stopping_or_testing]
    scd-2001: [start_up_unpaid]
  expected:
    der-2024: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, G, RT_SUPPLY, 4000.00
      11:00, ACME, G, RT_SUPPLY, 5200.00
      12:00, ACME, G, RT_SUPPLY, 5200.00
      13:00, ACME, G, RT_SUPPLY, 5200.00
      14:00, ACME, G, RT_SUPPLY, 4000.00
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, G, RT_SUPPLY, 4000.00
      12:00, ACME, G, RT_SUPPLY, 4000.00
      13:00, ACME, G, RT_SUPPLY, 4000.00
      14:00, ACME, G, RT_SUPPLY, 4000.00

- name: intermittent_kinds
  arithmetic: |
    Base point 10, output 30, $40. With no limit: 30 × 40 = 1200.00. At 11:00 WIND has an output limit and RIVER a
    flexible bid, so T = 3: 13 × 40 = 520.00. SUN and GAS need no upper limit, since no rule reads it.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      WIND, ACME, wind, 61761, 100
      SUN, ACME, solar, 61761
      RIVER, ACME, run_of_river, 61761, 100
      GAS, ACME, landfill_gas, 61761
    real_time_schedules: |
      resource_id, start, end, mw
      WIND, 10:00, 12:00, 10
      SUN, 10:00, 11:00, 10
      RIVER, 10:00, 12:00, 10
      GAS, 10:00, 11:00, 10
    meter: |
      resource_id, start, end, mw
      WIND, 10:00, 12:00, 30
      SUN, 10:00, 11:00, 30
      RIVER, 10:00, 12:00, 30
      GAS, 10:00, 11:00, 30
    events: |
      event, start, end, zone, resource_id
      output_limit, 11:00, 12:00, , WIND
      flexible_bid, 11:00, 12:00, , RIVER
  branches: [wind_or_solar, limited_control]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, ACME, WIND, RT_SUPPLY, 1200.00
    11:00, ACME, WIND, RT_SUPPLY, 520.00
    10:00, ACME, SUN, RT_SUPPLY, 1200.00
    10:00, ACME, RIVER, RT_SUPPLY, 1200.00
    11:00, ACME, RIVER, RT_SUPPLY, 520.00
    10:00, ACME, GAS, RT_SUPPLY, 1200.00

- name: storage_withdrawals
  arithmetic: |
    Scheduled to withdraw 40, T = 3% of 50 = 1.5, $40. Day-ahead at 10:00: -30 × 20 = -600.00.
    10:00 it takes only 20, and pays for 38.5: (-38.5 + 30) × 40 = -340.00. 11:00 it takes 45: -45 × 40 = -1800.00.
    12:00 it is out of merit, and pays for the 20 that it took: -800.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      B, ACME, storage, 61761, 60, -50
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      B, 10:00, -30
    real_time_schedules: |
      resource_id, start, end, mw
      B, 10:00, 13:00, -40
    meter: |
      resource_id, start, end, mw
      B, 10:00, 11:00, -20
      B, 11:00, 12:00, -45
      B, 12:00, 13:00, -20
    events: |
      event, start, end, zone, resource_id
      out_of_merit_withdrawal, 12:00, 13:00, , B
  branches: [withdrawal_tolerance, out_of_merit_withdrawal]
  expected:
    der-2024 storage-2020 der-filing der-draft: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, B, DA_SUPPLY, -600.00
      10:00, ACME, B, RT_SUPPLY, -340.00
      11:00, ACME, B, RT_SUPPLY, -1800.00
      12:00, ACME, B, RT_SUPPLY, -800.00

- name: regulating
  arithmetic: |
    Day-ahead 90 × 20 = 1800.00. Regulating from 10:00 to 10:30 with AGC 110: output 120 for 15 minutes, then 105:
    ((110 - 90) + (105 - 90)) × 40 × 0.25 = 350.00. The rest of the hour is ordinary: (100 - 90) × 40 × 0.5 = 200.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      G, ACME, generator, 61761, 200
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      G, 10:00, 90
    real_time_schedules: |
      resource_id, start, end, mw, agc_mw
      G, 10:00, 10:30, 100, 110
      G, 10:30, 11:00, 100
    meter: |
      resource_id, start, end, mw
      G, 10:00, 10:15, 120
      G, 10:15, 10:30, 105
      G, 10:30, 11:00, 100
    events: |
      event, start, end, zone, resource_id
      regulating, 10:00, 10:30, , G
  branches: [regulating]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, ACME, G, DA_SUPPLY, 1800.00
    10:00, ACME, G, RT_REGULATION_ENERGY, 350.00
    10:00, ACME, G, RT_SUPPLY, 200.00

- name: parameter_override
  arithmetic: |
    With the tolerance set to 5%, T = 10: 110 × 40 = 4400.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, exemption
      G, ACME, generator, 61761, 200
    rulebook_parameters: |
      parameter, value
      overgeneration_tolerance, 0.05
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 100
    meter: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 130
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, ACME, G, RT_SUPPLY, 4400.00
