- name: a_swap_on_the_day_ahead_price
  arithmetic: |
    The strike is the usual LBMP of $20, so only two hours differ. At 10:00, 25 × (20 - 31.25) = -281.25.
    At 11:00 the price is negative: 25 × (20 + 5) = 625.00. The buyer has the other side. Nothing is priced at 61752.
  files:
    resources: &idle |
      resource_id, customer_id, kind, ptid
      V, ACME, virtual_load, 61761
    day_ahead_prices: |
      start, end, ptid, lbmp
      10:00, 11:00, 61752, 31.25
      11:00, 12:00, 61752, -5
    contracts: |
      contract_id, customer_id, counterparty, type, side, strike_usd_per_mwh, mw, ptid, index
      Sold, ACME, BANK, swap, sell, 20, 25, 61752, day_ahead
      Bought, ACME, FUND, swap, buy, 20, 25, 61752, day_ahead
  branches: [swap_sold, swap_bought]
  expected: |
    hour, customer_id, resource_id, charge_code, counterparty, amount_usd, quantity_mwh
    10:00, ACME, ACME, Sold, BANK, -281.25, 25
    11:00, ACME, ACME, Sold, BANK, 625.00, 25
    10:00, ACME, ACME, Bought, FUND, 281.25, -25
    11:00, ACME, ACME, Bought, FUND, -625.00, -25

- name: a_floor_holds_in_each_interval
  arithmetic: |
    Real time is -100 for 20 minutes and 70 for 40. With a floor of 0 the index is (0 × 20 + 70 × 40) / 60 = 46.667, and
    10 × (40 - 46.667) = -66.67. Without one it is (-2000 + 2800) / 60 = 13.333, and 10 × (40 - 13.333) = 266.67.
    A floor on the hour's mean would have given 266.67 for both.
  files:
    resources: *idle
    real_time_prices: |
      start, end, lbmp
      10:00, 10:20, -100
      10:20, 11:00, 70
    contracts: |
      contract_id, customer_id, counterparty, type, side, strike_usd_per_mwh, mw, resource_id, index, floor_usd_per_mwh
      FLOORED, ACME, BANK, swap, sell, 40, 10, V, real_time, 0
      PLAIN, ACME, BANK, swap, sell, 40, 10, V, real_time,
  expected: |
    hour, customer_id, resource_id, charge_code, counterparty, amount_usd
    10:00, ACME, V, FLOORED, BANK, -66.67
    10:00, ACME, V, PLAIN, BANK, 266.67

- name: peak_is_the_hours_ending_8_to_23
  day: 2018-07-05
  arithmetic: |
    A Thursday. The hours beginning 06:00, 07:00, 22:00 and 23:00 are at $30. The middle two are peak: 2 × (20 - 30) = -20.00.
    The others are off-peak: 3 × (20 - 30) = -30.00.
  files: &shaped
    resources: *idle
    day_ahead_prices: |
      start, end, lbmp
      06:00, 08:00, 30
      22:00, 24:00, 30
    contracts: |
      contract_id, customer_id, counterparty, type, side, strike_usd_per_mwh, mw, ptid, index, hours
      SHAPE, ACME, BANK, swap, sell, 20, 2, 61761, day_ahead, peak
      SHAPE, ACME, BANK, swap, sell, 20, 3, 61761, day_ahead, off_peak
  expected: |
    hour, customer_id, resource_id, charge_code, counterparty, amount_usd
    06:00, ACME, ACME, SHAPE, BANK, -30.00
    07:00, ACME, ACME, SHAPE, BANK, -20.00
    22:00, ACME, ACME, SHAPE, BANK, -20.00
    23:00, ACME, ACME, SHAPE, BANK, -30.00

- name: a_holiday_has_no_peak
  day: 2018-07-04
  arithmetic: A Wednesday, and Independence Day. All four hours are off-peak, 3 × (20 - 30) = -30.00.
  files: *shaped
  expected: &all_off_peak |
    hour, customer_id, resource_id, charge_code, counterparty, amount_usd
    06:00, ACME, ACME, SHAPE, BANK, -30.00
    07:00, ACME, ACME, SHAPE, BANK, -30.00
    22:00, ACME, ACME, SHAPE, BANK, -30.00
    23:00, ACME, ACME, SHAPE, BANK, -30.00

- name: a_sunday_holiday_is_kept_on_monday
  day: 2011-12-26
  arithmetic: Christmas fell on the Sunday. All four hours are off-peak, 3 × (20 - 30) = -30.00.
  files: *shaped
  expected: *all_off_peak

- name: a_saturday_has_no_peak
  day: 2018-07-07
  arithmetic: All four hours are off-peak, 3 × (20 - 30) = -30.00.
  files: *shaped
  expected: *all_off_peak

- name: the_repeated_hour_counts_twice
  day: 2018-11-04
  arithmetic: |
    The first 01:00 is at $50 in real time and the second at -$10. The load takes 4 MW in both.
    The ISO bills -4 × 50 = -200.00 and 4 × 10 = 40.00. The swap gives 10 × (40 - 50) = -100.00 and 10 × (40 + 10) = 500.00.
    The bought CfD gives -4 × (45 - 50) = 20.00 and -4 × (45 + 10) = -220.00. The sale gives 4 × (5 + 50) = 220.00 and 4 × (5 - 10) = -20.00.
  files:
    resources: &load |
      resource_id, customer_id, kind, ptid
      L, ACME, load, 61761
    real_time_prices: |
      start, end, lbmp
      2018-11-04T01:00-04:00, 2018-11-04T01:00-05:00, 50
      2018-11-04T01:00-05:00, 2018-11-04T02:00-05:00, -10
    meter: |
      resource_id, start, end, mw
      L, 2018-11-04T01:00-04:00, 2018-11-04T02:00-05:00, 4
    contracts: &three |
      contract_id, customer_id, counterparty, type, side, strike_usd_per_mwh, mw, resource_id, index
      SWAP, ACME, BANK, swap, sell, 40, 10, L, real_time
      CFD, ACME, BANK, cfd, buy, 45, , L, real_time
      RETAIL, ACME, SHOPS, sale, sell, 5, , L, real_time
  branches: [difference_bought, index_plus]
  expected: |
    hour, customer_id, resource_id, charge_code, counterparty, amount_usd
    2018-11-04T01:00-04:00, ACME, L, RT_LOAD, , -200.00
    2018-11-04T01:00-05:00, ACME, L, RT_LOAD, , 40.00
    2018-11-04T01:00-04:00, ACME, L, SWAP, BANK, -100.00
    2018-11-04T01:00-05:00, ACME, L, SWAP, BANK, 500.00
    2018-11-04T01:00-04:00, ACME, L, CFD, BANK, 20.00
    2018-11-04T01:00-05:00, ACME, L, CFD, BANK, -220.00
    2018-11-04T01:00-04:00, ACME, L, RETAIL, SHOPS, 220.00
    2018-11-04T01:00-05:00, ACME, L, RETAIL, SHOPS, -20.00

- name: the_skipped_hour_does_not_count
  day: 2018-03-11
  arithmetic: |
    01:00 to 04:00 is two hours, at $50. In each the ISO bills -4 × 50 = -200.00, the swap gives 10 × (40 - 50) = -100.00,
    the CfD -4 × (45 - 50) = 20.00 and the sale 4 × (5 + 50) = 220.00.
  files:
    resources: *load
    real_time_prices: |
      start, end, lbmp
      01:00, 04:00, 50
    meter: |
      resource_id, start, end, mw
      L, 01:00, 04:00, 4
    contracts: *three
  expected: |
    hour, customer_id, resource_id, charge_code, counterparty, amount_usd
    01:00, ACME, L, RT_LOAD, , -200.00
    03:00, ACME, L, RT_LOAD, , -200.00
    01:00, ACME, L, SWAP, BANK, -100.00
    03:00, ACME, L, SWAP, BANK, -100.00
    01:00, ACME, L, CFD, BANK, 20.00
    03:00, ACME, L, CFD, BANK, 20.00
    01:00, ACME, L, RETAIL, SHOPS, 220.00
    03:00, ACME, L, RETAIL, SHOPS, 220.00

- name: a_virtual_ppa_weighs_each_interval_by_its_output
  arithmetic: |
    The farm makes 60 MW for half an hour at -$30, and 20 MW for the other half at $90: 30 and 10 MWh.
    The ISO pays -900 + 900 = 0. A quarter at a strike of 50 gives 0.25 × (30 × 80 + 10 × -40) = 500.00.
    With a floor of 0 it is 0.25 × (30 × 50 + 10 × -40) = 275.00. On the day-ahead $20 at another PTID, 0.5 × 40 × 30 = 600.00.
    The three shares add up to exactly 1. The buyer, who does not own the farm, has the first with the other sign.
    At 11:00 the farm draws 2 MW, which costs it 2 × 40 = 80.00 and is in no contract.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw
      W, ACME, wind, 61761, 100, -2
      V, BUYER, virtual_load, 61761, ,
    real_time_prices: |
      start, end, lbmp
      10:00, 10:30, -30
      10:30, 11:00, 90
    real_time_schedules: &gusts |
      resource_id, start, end, mw
      W, 10:00, 10:30, 60
      W, 10:30, 11:00, 20
      W, 11:00, 12:00, -2
    meter: *gusts
    contracts: |
      contract_id, customer_id, counterparty, type, side, strike_usd_per_mwh, resource_id, share, index, floor_usd_per_mwh, ptid
      VPPA, ACME, BUYER, cfd, sell, 50, W, 0.25, real_time, ,
      FLOORED, ACME, MILL, cfd, sell, 50, W, 0.25, real_time, 0,
      HUB, ACME, MILL, cfd, sell, 50, W, 0.5, day_ahead, , 61752
      MIRROR, BUYER, ACME, cfd, buy, 50, W, 0.25, real_time, ,
  branches: [difference_sold]
  expected: |
    hour, customer_id, resource_id, charge_code, counterparty, amount_usd
    11:00, ACME, W, RT_SUPPLY, , -80.00
    10:00, ACME, W, VPPA, BUYER, 500.00
    10:00, ACME, W, FLOORED, MILL, 275.00
    10:00, ACME, W, HUB, MILL, 600.00
    10:00, BUYER, W, MIRROR, ACME, -500.00

- name: a_strike_changes_at_midnight
  first_day: 2018-07-09
  day: 2018-07-10
  arithmetic: |
    The 10th has the new strikes, and the revenue meter's 3.5 MWh replace the telemetry's 3. The ISO bills -3.5 × 40 = -140.00.
    The fixed sale gives 3.5 × 61.11 = 213.885, which rounds to 213.89, and the CfD 3.5 × (24 - 20) = 14.00.
    The swap's strike falls to the LBMP, and gives nothing.
  files:
    resources: *load
    meter: |
      resource_id, start, end, mw
      L, 2018-07-09 23:00, 01:00, 3
    revenue_meter: |
      resource_id, hour_beginning, mwh
      L, 00:00, 3.5
    contracts: |
      contract_id, customer_id, counterparty, type, side, strike_usd_per_mwh, resource_id, mw, index, valid_from, valid_to
      FIXED, ACME, SHOPS, sale, sell, 55, L, , , , 2018-07-09
      FIXED, ACME, SHOPS, sale, sell, 61.11, L, , , 2018-07-10,
      CFD, ACME, BANK, cfd, sell, 99, L, , day_ahead, , 2018-07-09
      CFD, ACME, BANK, cfd, sell, 24, L, , day_ahead, 2018-07-10,
      SWAP, ACME, BANK, swap, sell, 99, L, 1, day_ahead, , 2018-07-09
      SWAP, ACME, BANK, swap, sell, 20, L, 1, day_ahead, 2018-07-10,
  branches: [fixed_price]
  expected: |
    hour, customer_id, resource_id, charge_code, counterparty, amount_usd
    00:00, ACME, L, RT_LOAD, , -140.00
    00:00, ACME, L, FIXED, SHOPS, 213.89
    00:00, ACME, L, CFD, BANK, 14.00

- name: a_fixed_price_may_name_a_ptid
  arithmetic: The PTID's price does not count. The sale gives 3 × 55 = 165.00, and the ISO bills -3 × 40 = -120.00.
  files:
    resources: *load
    meter: |
      resource_id, start, end, mw
      L, 10:00, 11:00, 3
    contracts: |
      contract_id, customer_id, counterparty, type, side, strike_usd_per_mwh, resource_id, ptid
      FIXED, ACME, SHOPS, sale, sell, 55, L, 61752
  warns: [FIXED has a ptid but no index]
  expected: |
    hour, customer_id, resource_id, charge_code, counterparty, amount_usd
    10:00, ACME, L, RT_LOAD, , -120.00
    10:00, ACME, L, FIXED, SHOPS, 165.00

- name: an_index_rec_in_a_month_of_721_hours
  first_day: 2019-11-01
  day: 2019-11-30
  arithmetic: |
    The farm makes 50 MW for two hours on the 3rd, the two that begin at 01:00, and for one on the 20th. The zone's day-ahead
    price is $20 but for one hour at -$80, so R = (720 × 20 - 80) / 721 = 19.861304. The farm's own bus does not count.
    The strike rises from 80 to 90 on the 16th, and C is 4. 100 × (76 - R) + 50 × (86 - R) = 11,900 - 2,979.1956 = 8,920.80.
    With R rounded to the cent it would be 8,921.00.
  files:
    resources: &farm |
      resource_id, customer_id, kind, ptid, zone, uol_mw
      S, ACME, solar, 323000, A, 100
    day_ahead_prices: |
      start, end, ptid, lbmp
      2019-11-10 12:00, 2019-11-10 13:00, 61752, -80
      2019-11-10 12:00, 2019-11-10 13:00, 323000, 500
    meter: |
      resource_id, start, end, mw
      S, 2019-11-03T01:00-04:00, 2019-11-03T02:00-05:00, 50
      S, 2019-11-20 12:00, 2019-11-20 13:00, 50
    contracts: |
      contract_id, customer_id, counterparty, type, side, strike_usd_per_mwh, resource_id, valid_from, valid_to
      REC, ACME, NYSERDA, index_rec, sell, 80, S, , 2019-11-15
      REC, ACME, NYSERDA, index_rec, sell, 90, S, 2019-11-16,
    reference_prices: &four |
      contract_id, capacity_usd_per_mwh
      REC, 4
  branches: [index_rec_paid]
  expected: |
    hour, customer_id, resource_id, charge_code, counterparty, amount_usd, quantity_mwh
    00:00, ACME, S, REC, NYSERDA, 8920.80, 150

- name: an_index_rec_that_ends_within_a_month_of_743_hours
  first_day: 2019-03-01
  day: 2019-03-31
  arithmetic: |
    It ends on the 15th, so only the 40 MWh of the 10th count, and 90% of them are 36. R is of the whole month, with an
    hour at $763 after the contract's end: (742 × 20 + 763) / 743 = 21. 36 × (15 - 21 - 4) = -360.00, which is paid back.
  files:
    resources: *farm
    day_ahead_prices: |
      start, end, ptid, lbmp
      2019-03-25 18:00, 2019-03-25 19:00, 61761, 763
    meter: |
      resource_id, start, end, mw
      S, 2019-03-10 01:00, 2019-03-10 04:00, 20
      S, 2019-03-16 12:00, 2019-03-16 13:00, 70
    contracts: |
      contract_id, customer_id, counterparty, type, side, strike_usd_per_mwh, resource_id, share, ptid, valid_to
      REC, ACME, NYSERDA, index_rec, sell, 15, S, 0.9, 61761, 2019-03-15
    reference_prices: *four
  branches: [index_rec_returned]
  expected: |
    hour, customer_id, resource_id, charge_code, counterparty, amount_usd, quantity_mwh
    00:00, ACME, S, REC, NYSERDA, -360.00, 36

- name: an_index_rec_needs_both_reference_prices
  first_day: 2019-02-01
  day: 2019-02-28
  files:
    resources: *load
    day_ahead_prices: |
      start, end, lbmp
      2019-02-02 03:00, 2019-02-02 04:00, missing
    contracts: |
      contract_id, customer_id, counterparty, type, side, strike_usd_per_mwh, resource_id
      REC, ACME, NYSERDA, index_rec, sell, 80, L
  refused:
    - REC needs the day-ahead price at PTID 61761 for every hour of 2019-02
    - REC has no reference capacity price for 2019-02

- name: a_contract_needs_its_prices
  files:
    resources: *idle
    day_ahead_prices: |
      start, end, ptid, lbmp
      10:00, 11:00, 61752, missing
    real_time_prices: |
      start, end, ptid, lbmp
      12:00, 12:05, 61752, missing
    contracts: |
      contract_id, customer_id, counterparty, type, side, strike_usd_per_mwh, mw, ptid, index, floor_usd_per_mwh
      A, ACME, BANK, swap, sell, 20, 1, 61752, day_ahead, 0
      B, ACME, BANK, swap, sell, 20, 1, 61752, real_time, 0
  refused:
    - "column ptid: A has no day-ahead price at PTID 61752 in the hour beginning"
    - "column ptid: B has no real-time price at PTID 61752 in the hour beginning"

- name: terms_that_do_not_fit_are_refused
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      L, ACME, load, 61761,
      V, ACME, virtual_load, 61761,
      G, ACME, generator, 323000, 10
    contracts: |
      contract_id, customer_id, counterparty, type, side, strike_usd_per_mwh, resource_id, share, mw, index, hours, floor_usd_per_mwh, ptid
      A, ACME, X, swap, sell, 1, L, , , day_ahead, , ,
      B, ACME, X, swap, sell, 1, L, 0.5, 1, day_ahead, , ,
      C, ACME, X, swap, sell, 1, L, , 1, , , ,
      D, ACME, X, swap, sell, 1, , , 1, day_ahead, , ,
      E, ACME, X, cfd, buy, 1, L, , 1, day_ahead, , ,
      F, ACME, X, cfd, sell, 1, , , , day_ahead, , ,
      G, ACME, X, cfd, sell, 1, V, , , day_ahead, , ,
      H, ACME, X, sale, buy, 1, L, 0.1, , , , 0,
      J, ACME, X, index_rec, sell, 1, G, , , , , ,
      K, ACME, X, index_rec, sell, 1, L, 0.1, , real_time, , ,
      M, ACME, X, index_rec, sell, 1, L, 0.1, , , peak, ,
      N, ACME, X, sale, sell, 1, L, 0.6, , , , ,
      O, ACME, X, sale, sell, 1, L, 0.400000001, , , peak, ,
      P, ACME, X, swap, sell, 1, L, , 1, day_ahead, , ,
      P, ACME, X, swap, sell, 2, L, , 1, day_ahead, peak, ,
      Q, ACME, X, swap, sell, 1, L, , 1, day_ahead, peak, ,
      Q, ACME, Y, swap, sell, 1, L, , 1, day_ahead, off_peak, ,
      R, ACME, X, swap, sell, 1, L, , 1, day_ahead, , ,
      R, ACME, X, swap, sell, 2, L, , 1, day_ahead, , ,
      da_load, ACME, X, swap, sell, 1, L, , 1, day_ahead, , ,
  refused:
    - A is a swap, which needs mw
    - B is a swap, which goes by mw and not by share
    - C needs an index
    - D has no price
    - E goes by a share of a meter
    - F needs a resource_id
    - "G has no meter: V is of kind virtual_load"
    - H has a floor, but no hourly index
    - "J has no price: give it a ptid, or give G a zone"
    - K is an index REC, which settles on the month's day-ahead prices
    - M is an index REC, which covers all hours
    - O brings the shares of L that contracts of type sale sell to 1.000000001 (N, O)
    - P has another strike for the same hours at contracts
    - Q has another customer, counterparty, type or side at contracts
    - "column strike_usd_per_mwh: disagrees with contracts"
    - da_load is already the code of a charge that nysettle computes
