# Unless a scenario says otherwise, the day-ahead LBMP is $20 and the real-time LBMP is $40, everywhere.
- name: host_load_is_load
  arithmetic: |
    CAMPUS draws 4 MW for half an hour and then gives 2, so its LSE pays for 2 MWh, -80.00, and its owner is paid for
    1, 40.00. TOWN draws 6: -240.00. The residual of -280 goes back 2 to 6: 70.00 and 210.00. So too are shared the
    fuel of 8 × (5 - 4) = 8 in Zone J, -2.00 and -6.00, and black start of 36,500 / 365 = 100, -25.00 and -75.00.
    Zone J's TSC is 2 × 7 = 14.00 and 6 × 7 = 42.00. The owner pays 1 × 0.50 on what it injects. The ISO takes 56.50.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, zone, uol_mw, lse_id
      CAMPUS, OWNER, btm_ng, 23512, J, 10, UTILITY
      TOWN, LSE, load, 61761
      G, GEN, generator, 61761, , 10
      NYISO, ISO, iso
    real_time_schedules: |
      resource_id, start, end, mw
      CAMPUS, 10:30, 11:00, 2
    meter: |
      resource_id, start, end, mw
      CAMPUS, 10:00, 10:30, -4
      CAMPUS, 10:30, 11:00, 2
      TOWN, 10:00, 11:00, 6
    alternate_fuel_burns: |
      resource_id, hour_beginning, fuel_mmbtu, fuel_usd_per_mmbtu, gas_usd_per_mmbtu, in_reference_level
      G, 15:00, 8, 5, 4, false
    black_start: |
      resource_id, annual_usd
      G, 36500
    load_rates: |
      charge_code, usd_per_mwh, zone
      TSC, 4
      TSC, 7, J
      SCHEDULE_1_INJECTION, 0.50
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, UTILITY, CAMPUS, RT_HOST_LOAD, -80.00
    10:00, OWNER, CAMPUS, RT_SUPPLY, 40.00
    10:00, LSE, TOWN, RT_LOAD, -240.00
    10:00, UTILITY, CAMPUS, RESIDUAL, 70.00
    10:00, LSE, TOWN, RESIDUAL, 210.00
    15:00, GEN, G, ALTERNATE_FUEL_VARIABLE, 8.00
    00:00, UTILITY, CAMPUS, UPLIFT_LOCAL_RELIABILITY, -2.00
    00:00, LSE, TOWN, UPLIFT_LOCAL_RELIABILITY, -6.00
    00:00, GEN, G, BLACK_START, 100.00
    00:00, UTILITY, CAMPUS, LOAD_BLACK_START, -25.00
    00:00, LSE, TOWN, LOAD_BLACK_START, -75.00
    10:00, UTILITY, CAMPUS, TSC, -14.00
    10:00, LSE, TOWN, TSC, -42.00
    10:00, OWNER, CAMPUS, SCHEDULE_1_INJECTION, -0.50
    10:00, ISO, NYISO, ISO_ACCOUNT, 56.50

- name: storage_pays_for_the_wires
  arithmetic: |
    At 02:00 it takes 12 MW for half an hour and gives 12 for the rest: 6 MWh, so TSC 6 × 4 = 24.00 and NTAC 6.00.
    At 03:00 it takes 12 MW, -480.00, and holds reserves (at no price) for 45 minutes: 3 MWh, 12.00 and 3.00.
    At 04:00 it takes 12 MW, -480.00, and is out of merit for 50 minutes: 2 MWh, 8.00 and 2.00.
    It pays no other rate on withdrawals, and shares no pool.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      S, ACME, storage, 61761, 20, -20
    real_time_schedules: &charging |
      resource_id, start, end, mw
      S, 02:00, 02:30, -12
      S, 02:30, 03:00, 12
      S, 03:00, 05:00, -12
    meter: *charging
    day_ahead_ancillary_prices: &free |
      start, end, spinning
      03:00, 04:00, 0
    real_time_ancillary_prices: *free
    real_time_ancillary_schedules: |
      resource_id, start, end, spinning_mw
      S, 03:00, 03:45, 5
    events: |
      resource_id, start, end, event
      S, 04:00, 04:30, out_of_merit_withdrawal
      S, 04:30, 04:50, out_of_merit
    load_rates: |
      charge_code, usd_per_mwh
      TSC, 4
      NTAC, 1
      SCHEDULE_1_WITHDRAWAL, 1
      LOAD_VOLTAGE_SUPPORT, 1
    market_totals: |
      hour_beginning, charge_code, cost_usd, withdrawals_mwh
      00:00, UPLIFT_GUARANTEES, 1000, 100
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    02:00, ACME, S, TSC, -24.00
    02:00, ACME, S, NTAC, -6.00
    03:00, ACME, S, RT_SUPPLY, -480.00
    03:00, ACME, S, TSC, -12.00
    03:00, ACME, S, NTAC, -3.00
    04:00, ACME, S, RT_SUPPLY, -480.00
    04:00, ACME, S, TSC, -8.00
    04:00, ACME, S, NTAC, -2.00

- name: bilaterals_across_the_border
  arithmetic: |
    Prices are the same everywhere, so no path pays for usage. TSC is $4, injection $1, and the guarantees $10 a MWh.
    OUT exports 10 MW, cut to 4 for half the hour: 7 MWh, so 28.00 and 70.00. THROUGH wheels 5: 20.00, 5.00 and 50.00.
    IN imports 2 MW for the market (2 × 20 = 40.00) and a bilateral of 30, cut by 10: 22.00. Its path, Z_IN, is the same
    20 MW and pays nothing. A_IN is another trader's 8 MW from that bus, with no import: 8.00. INSIDE crosses no border.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, source_ptid
      OUT, TRADER, transmission, 55857, 61752
      THROUGH, TRADER, transmission, 61845, 61846
      IN, TRADER, import, 61847
      Z_IN, TRADER, transmission, 61761, 61847
      A_IN, OTHER, transmission, 61761, 61847
      INSIDE, TRADER, transmission, 61761, 61752
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      OUT, 10:00, 10
      THROUGH, 10:00, 5
      IN, 10:00, 2
      Z_IN, 10:00, 30
      A_IN, 10:00, 8
      INSIDE, 10:00, 50
    real_time_schedules: |
      resource_id, start, end, mw
      OUT, 10:30, 11:00, 4
      IN, 10:00, 11:00, 2
      Z_IN, 10:00, 11:00, 20
    bilateral_schedules: |
      resource_id, hour_beginning, market, mw
      IN, 10:00, day_ahead, 30
      IN, 10:00, real_time, -10
    load_rates: |
      charge_code, usd_per_mwh, zone
      TSC, 4
      TSC, 7, J
      SCHEDULE_1_INJECTION, 1
      SCHEDULE_1_INJECTION, 3, J
    market_totals: |
      hour_beginning, charge_code, cost_usd, withdrawals_mwh
      00:00, UPLIFT_GUARANTEES, 1000, 100
      00:00, LOAD_BLACK_START, 1000, 100
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, TRADER, OUT, TSC, -28.00
    00:00, TRADER, OUT, UPLIFT_GUARANTEES, -70.00
    10:00, TRADER, THROUGH, TSC, -20.00
    10:00, TRADER, THROUGH, SCHEDULE_1_INJECTION, -5.00
    00:00, TRADER, THROUGH, UPLIFT_GUARANTEES, -50.00
    10:00, TRADER, IN, DA_IMPORT, 40.00
    10:00, TRADER, IN, SCHEDULE_1_INJECTION, -22.00
    10:00, OTHER, A_IN, SCHEDULE_1_INJECTION, -8.00

- name: a_reduction_makes_no_rent
  arithmetic: |
    Zone J is $100 in both markets, of it $80 congestion, and A is $20. The line carries G's 100 MW, so the rent is
    80 × 100 = 8,000.00. CITY buys 150 (-15,000.00), and a reduction of 50 leaves it 50 to sell back (5,000.00).
    Its LSE is paid 5,000 and charged 5,000, so there is no residual. The loads bear the incentive of 5,000.
  files: &reduction
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lse_id
      G, GEN, generator, 61752, 200
      CITY, LSE, load, 61761
      DR, PROVIDER, demand_reduction, 61761, , LSE
      NYISO, ISO, iso
    day_ahead_prices: &congested |
      start, end, ptid, lbmp, published_congestion
      10:00, 11:00, 61761, 100, -80
    real_time_prices: *congested
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      G, 10:00, 100
      CITY, 10:00, 150
      DR, 10:00, 50
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 100
    meter: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 100
      CITY, 10:00, 11:00, 100
      DR, 10:00, 11:00, 50
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, GEN, G, DA_SUPPLY, 2000.00
    10:00, LSE, CITY, DA_LOAD, -15000.00
    10:00, LSE, CITY, RT_LOAD, 5000.00
    10:00, LSE, DR, DA_DR_LSE, 5000.00
    10:00, LSE, DR, RT_DR_LSE, -5000.00
    10:00, PROVIDER, DR, DA_DR_INCENTIVE, 5000.00
    10:00, LSE, CITY, UPLIFT_DEMAND_RESPONSE, -5000.00
    10:00, ISO, NYISO, NET_CONGESTION_RENT, 8000.00

- name: nor_does_one_of_2001
  day: 2002-06-12
  arithmetic: |
    As above, but the reduction is paid its bid, 50 × 110 = 5,500.00. The zone bears the 500 above the price, and the
    waived energy of 5,000. The rent is 8,000.00 still, and no pool has anything to share.
  files:
    <<: *reduction
    day_ahead_bids: |
      resource_id, hour_beginning, reduction_usd_per_mwh
      DR, 10:00, 110
    demand_reduction_shares: |
      resource_id, zone, customer_id, share
      DR, J, LSE, 1
  expected:
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      10:00, GEN, G, DA_SUPPLY, 2000.00
      10:00, LSE, CITY, DA_LOAD, -15000.00
      10:00, LSE, CITY, RT_LOAD, 5000.00
      10:00, PROVIDER, DR, DA_DR_BID_PAYMENT, 5500.00
      10:00, LSE, DR, RT_DR_ADD_BACK, -5000.00
      10:00, LSE, DR, DA_DR_ENERGY_WAIVER, 5000.00
      10:00, LSE, DR, DA_DR_EXCESS_SHARE, -500.00
      10:00, LSE, DR, DA_DR_WAIVER_SHARE, -5000.00
      10:00, ISO, NYISO, NET_CONGESTION_RENT, 8000.00
