# Unless a scenario says otherwise, the day-ahead LBMP is $20 and the real-time LBMP is $40.
- name: reserve_activation
  arithmetic: |
    G sold 10 day-ahead (200.00), has a base point of 10, T = 3, and makes 30. Activated for half the hour, all of
    it settles, once: (30 - 10) × 40 × 0.5 = 400.00. Then it is capped: 3 × 40 × 0.5 = 60.00, or nothing in 2001.
    H provides no reserves, so the activation of the whole market passes it by: 13 × 40 = 520.00, or 400.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 100
      H, ACME, generator, 61761, 100
    events: |
      event, start, end, resource_id
      reserve_activation, 10:00, 10:30, G
      reserve_activation, 10:00, 10:30,
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      G, 10:00, 10
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 10
      H, 10:00, 11:00, 10
    meter: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 30
      H, 10:00, 11:00, 30
  branches: [reserve_activation]
  expected:
    der-2024 rtd-2019: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, G, DA_SUPPLY, 200.00
      10:00, ACME, G, RT_SUPPLY, 460.00
      10:00, ACME, H, RT_SUPPLY, 520.00
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, G, DA_SUPPLY, 200.00
      10:00, ACME, G, RT_SUPPLY, 400.00
      10:00, ACME, H, RT_SUPPLY, 400.00

- name: activation_of_an_aggregation_with_reserves
  arithmetic: |
    D has reserves that hour, priced at zero, so the zone's activation covers it. With a base point of 0 its 6 MW
    would be unpaid; activated for half the hour it gets 6 × 40 × 0.5 = 120.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      D, ACME, der_aggregation, 61761, 10, -2
    events: |
      event, start, end, zone
      reserve_activation, 10:00, 10:30, J
    real_time_ancillary_prices: |
      start, end
      00:00, 24:00
    real_time_ancillary_schedules: |
      resource_id, start, end, spinning_mw
      D, 00:00, 10:30, 0
      D, 10:30, 11:00, 6
      D, 11:00, 24:00, 0
    meter: |
      resource_id, start, end, mw, withdrawal_mw, demand_reduction_mw
      D, 10:00, 11:00, 6, 0, 0
  branches:
    der-draft: [der_activated]
  expected:
    der-2024: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, D, RT_SUPPLY, 120.00
    der-draft: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, ACME, D, RT_DER_INJECTION, 120.00

- name: special_case_conversion
  arithmetic: |
    14:00: S sold 2 MW of energy (40.00) and 3 of reserves, priced at zero, and reduces 9 on request. The first 5
    settle as a supplier's, (5 - 2) × 40 = 120.00, and the other 4 as a Special Case Resource's, 160.00.
    15:00: the request touches the hour. It sold 2 and reduces 1: -1 × 40 = -40.00, with nothing beyond.
    16:00: no request. It sold 2 and reduces 9, and only 2 settle.
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      S, ACME, special_case, 61761
    events: |
      event, start, end, zone
      special_case_request, 14:00, 15:10, J
    day_ahead_ancillary_prices: |
      start, end
      00:00, 24:00
    real_time_ancillary_prices: |
      start, end
      00:00, 24:00
    day_ahead_schedules: |
      resource_id, start, end, mw
      S, 14:00, 17:00, 2
    day_ahead_ancillary_schedules: |
      resource_id, hour_beginning, spinning_mw
      S, 14:00, 3
    real_time_ancillary_schedules: |
      resource_id, start, end, spinning_mw
      S, 00:00, 24:00, 0
    meter: |
      resource_id, start, end, mw
      S, 14:00, 15:00, 9
      S, 15:00, 16:00, 1
      S, 16:00, 17:00, 9
  branches: [demand_side_converted, demand_side_scheduled, special_case_reduction]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    14:00, ACME, S, DA_SUPPLY, 40.00
    14:00, ACME, S, RT_DEMAND_SIDE_SUPPLY, 120.00
    14:00, ACME, S, RT_SPECIAL_CASE, 160.00
    15:00, ACME, S, DA_SUPPLY, 40.00
    15:00, ACME, S, RT_DEMAND_SIDE_SUPPLY, -40.00
    16:00, ACME, S, DA_SUPPLY, 40.00

- name: emergency_demand_response
  arithmetic: |
    The emergency event names E, so it wins over the Special Case request to everyone. 14:00: E sold 1 MW (20.00) and
    reduces 3, so 2 are paid the floor: 2 × 500 = 1000.00. 15:00: the hour's price is (400 + 800) / 2 = 600, so
    3 × 600 = 1800.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      E, ACME, special_case, 61761
    events: |
      event, start, end, resource_id
      special_case_request, 14:00, 16:00,
      emergency_demand_response, 14:00, 16:00, E
    real_time_prices: |
      start, end, lbmp
      15:00, 15:30, 400
      15:30, 16:00, 800
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      E, 14:00, 1
    meter: |
      resource_id, start, end, mw
      E, 14:00, 16:00, 3
  branches: [emergency_at_floor, emergency_at_price]
  expected:
    der-2024 rtd-2019: |
      hour, customer_id, resource_id, charge_code, amount_usd
      14:00, ACME, E, DA_SUPPLY, 20.00
      14:00, ACME, E, RT_EMERGENCY_REDUCTION, 1000.00
      15:00, ACME, E, RT_EMERGENCY_REDUCTION, 1800.00

- name: requests_that_cannot_be_settled
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      S, ACME, special_case, 61761
      NOWHERE, ACME, special_case, 23500
      L, ACME, load, 61761
    events: |
      event, start, end, zone, resource_id
      special_case_request, 14:00, 16:00, J,
      emergency_demand_response, 15:00, 16:00, J,
      special_case_request, 14:00, 16:00, , L
  refused:
    - S is covered by both a special_case_request and an emergency_demand_response in the hour beginning
    - S has no meter reading for 24 intervals
    - NOWHERE has no zone
  warns: ["L is of kind load, so its special_case_request has no effect"]
