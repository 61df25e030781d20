# The demand-side scheme of the 2001 text. The real-time LBMP is $40 unless a scenario says otherwise.
- name: last_day_of_the_waiver
  day: 2003-10-30
  arithmetic: |
    R is scheduled for 10 MW in two hours and bids $50 with $200 to start: 50 + 200 / 20 = $60. Its bus is at $20,
    but the zone's price counts.
    14:00, price 45: paid 10 × 60 = 600.00. It reduces 7, so it forfeits 3 × 60 = 180.00 and pays a penalty of
    3 × max(45, 70) = 210.00. Its LSE has 7 × 70 = 490.00 added back and 7 × 45 = 315.00 waived. Above the price:
    7 × (60 - 45) = 105.00. Shares 0.333 (I), 0.333 (J), 0.334 (K), as running totals:
    34.965 -> 34.97, 69.93, 105.00, so 34.97, 34.96, 35.07; and 104.895 -> 104.90, 209.79, 315.00, so 104.90,
    104.89, 105.21.
    15:00, price 80: paid 10 × 80 = 800.00, nothing above the price. It reduces 12, of which local generators make
    4: 10 × 40 = 400.00 is added back and 8 × 80 = 640.00 waived, shared 213.12, 213.12, 213.76.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, zone, lse_id
      R, ACME, demand_reduction, 23500, J, CEDAR
    day_ahead_prices: |
      start, end, ptid, lbmp
      14:00, 15:00, 61761, 45
      15:00, 16:00, 61761, 80
    real_time_prices: |
      start, end, ptid, lbmp
      14:00, 15:00, 61761, 70
    day_ahead_schedules: |
      resource_id, start, end, mw
      R, 14:00, 16:00, 10
    day_ahead_bids: |
      resource_id, start, end, reduction_usd_per_mwh, initiation_usd
      R, 14:00, 16:00, 50, 200
    meter: |
      resource_id, start, end, mw
      R, 14:00, 15:00, 7
      R, 15:00, 16:00, 12
    local_generation: |
      resource_id, hour_beginning, mw
      R, 15:00, 4
    demand_reduction_shares: |
      resource_id, zone, customer_id, share
      R, I, ZONE_I, 0.333
      R, J, CEDAR, 0.333
      R, K, ZONE_K, 0.334
  branches:
    - reduction_at_bid
    - reduction_at_price
    - reduction_forfeited
    - reduction_penalty
    - reduction_added_back
    - energy_waived
    - local_generation_not_waived
    - zonal_benefit_share
  expected:
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      14:00, ACME, R, DA_DR_BID_PAYMENT, 600.00
      14:00, ACME, R, RT_DR_FORFEIT, -180.00
      14:00, ACME, R, RT_DR_PENALTY, -210.00
      14:00, CEDAR, R, RT_DR_ADD_BACK, -490.00
      14:00, CEDAR, R, DA_DR_ENERGY_WAIVER, 315.00
      14:00, ZONE_I, R, DA_DR_EXCESS_SHARE, -34.97
      14:00, CEDAR, R, DA_DR_EXCESS_SHARE, -34.96
      14:00, ZONE_K, R, DA_DR_EXCESS_SHARE, -35.07
      14:00, ZONE_I, R, DA_DR_WAIVER_SHARE, -104.90
      14:00, CEDAR, R, DA_DR_WAIVER_SHARE, -104.89
      14:00, ZONE_K, R, DA_DR_WAIVER_SHARE, -105.21
      15:00, ACME, R, DA_DR_BID_PAYMENT, 800.00
      15:00, CEDAR, R, RT_DR_ADD_BACK, -400.00
      15:00, CEDAR, R, DA_DR_ENERGY_WAIVER, 640.00
      15:00, ZONE_I, R, DA_DR_WAIVER_SHARE, -213.12
      15:00, CEDAR, R, DA_DR_WAIVER_SHARE, -213.12
      15:00, ZONE_K, R, DA_DR_WAIVER_SHARE, -213.76

- name: first_day_without_the_waiver
  day: 2003-10-31
  arithmetic: |
    The price of 50 is above the bid of 10: 3 × 50 = 150.00. It reduces 2: it forfeits 50.00 and pays
    1 × max(50, 40) = 50.00. 2 × 40 = 80.00 is added back. Nothing is waived or shared, so it needs no shares.
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      R, ACME, demand_reduction, 61761
    day_ahead_prices: |
      start, end, lbmp
      14:00, 15:00, 50
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      R, 14:00, 3
    day_ahead_bids: |
      resource_id, start, end, reduction_usd_per_mwh
      R, 14:00, 15:00, 10
    meter: |
      resource_id, start, end, mw
      R, 14:00, 15:00, 2
  expected:
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      14:00, ACME, R, DA_DR_BID_PAYMENT, 150.00
      14:00, ACME, R, RT_DR_FORFEIT, -50.00
      14:00, ACME, R, RT_DR_PENALTY, -50.00
      14:00, ACME, R, RT_DR_ADD_BACK, -80.00

- name: bids_or_shares_are_missing
  files:
    resources: |
      resource_id, customer_id, kind, ptid, zone
      NO_BID, ACME, demand_reduction, 61761,
      NO_SHARES, ACME, demand_reduction, 61761,
      PART, ACME, demand_reduction, 61761,
      FAR, ACME, demand_reduction, 23500, K
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      NO_BID, 14:00, 3
      NO_SHARES, 14:00, 3
      PART, 14:00, 3
      FAR, 14:00, 3
    day_ahead_bids: |
      resource_id, start, end, reduction_usd_per_mwh
      NO_SHARES, 14:00, 15:00, 90
      PART, 14:00, 15:00, 90
    meter: |
      resource_id, start, end, mw
      NO_SHARES, 14:00, 15:00, 3
      PART, 14:00, 15:00, 3
    local_generation: |
      resource_id, hour_beginning, mw
      PART, 14:00, 4
    demand_reduction_shares: |
      resource_id, zone, customer_id, share
      PART, J, CEDAR, 0.9
  refused:
    - NO_BID has no bid for the hour beginning
    - but no shares. Add them to demand_reduction_shares
    - but its shares add up to 0.9.
    - PART has more local generation than verified reduction
    - FAR needs the day-ahead price of zone K
    - FAR needs the real-time price of zone K
  expected:
    scd-2001:
