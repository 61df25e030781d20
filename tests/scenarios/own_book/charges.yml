- name: a_fee_on_every_kind_of_energy
  arithmetic: |
    The load takes 10 MWh, the generator makes 20, a virtual load buys 30 and a TCC holds 40.
    The fee is -10 × 0.1234 = -1.23, -20 × 0.05 = -1.00, -30 × 0.02 = -0.60 and -40 × 0.01 = -0.40.
    A project is borne by zone J's loads alone: -10 × 1.5 = -15.00, and the load in A pays none.
    A manager takes $25 a day for the generator, in the own book.
    Energy is -400.00 for each load and 800.00 for the generator. The virtual pays 600.00 and gets 1,200.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, source_ptid
      L, ACME, load, 61761, ,
      WEST, OTHER, load, 61752, ,
      G, ACME, generator, 61761, 100,
      V, ACME, virtual_load, 61761, ,
      T, ACME, tcc, 61761, , 61752
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      V, 10:00, 30
      T, 10:00, 40
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 20
    meter: |
      resource_id, start, end, mw
      L, 10:00, 11:00, 10
      WEST, 10:00, 11:00, 10
      G, 10:00, 11:00, 20
    charges: |
      charge_code, basis, rate_usd, book, customer_id, resource_id, kind, zone, counterparty
      FERC_FEE, withdrawal_mwh, 0.1234, , ACME, , , ,
      FERC_FEE, injection_mwh, 0.05, , , , , ,
      FERC_FEE, virtual_mwh, 0.02, , , , , ,
      FERC_FEE, tcc_mwh, 0.01, , , , , ,
      PROJECT, withdrawal_mwh, 1.5, iso, , , load, J,
      MANAGER, day, 25, own, , G, , , AGENT
      LEASE, month, 900, own, , G, , ,
  branches: [per_withdrawal_mwh, per_injection_mwh, per_virtual_mwh, per_tcc_mwh, per_day]
  expected: |
    hour, customer_id, resource_id, charge_code, counterparty, amount_usd
    10:00, ACME, L, FERC_FEE, , -1.23
    10:00, ACME, G, FERC_FEE, , -1.00
    10:00, ACME, V, FERC_FEE, , -0.60
    10:00, ACME, T, FERC_FEE, , -0.40
    10:00, ACME, L, PROJECT, , -15.00
    00:00, ACME, G, MANAGER, AGENT, -25.00
    10:00, ACME, L, RT_LOAD, , -400.00
    10:00, OTHER, WEST, RT_LOAD, , -400.00
    10:00, ACME, G, RT_SUPPLY, , 800.00
    10:00, ACME, V, DA_VIRTUAL_LOAD, , -600.00
    10:00, ACME, V, RT_VIRTUAL_LOAD, , 1200.00

- name: a_months_charge_and_manual_lines
  day: 2018-08-31
  arithmetic: |
    Capacity is 1,200.00 for the month, less a refund of 200.50 under the same code: -999.50. The lease ended on the 10th.
    Two brokers are paid under one code. A line for no resource has the customer in that place.
  files:
    resources: &load |
      resource_id, customer_id, kind, ptid
      L, ACME, load, 61761
    charges: |
      charge_code, basis, rate_usd, valid_from, valid_to
      CAPACITY, month, 1200, 2018-08-31, 2018-08-31
      LEASE, month, 900, 2018-08-10, 2018-08-10
    manual_lines: |
      customer_id, charge_code, amount_usd, resource_id, book, counterparty
      ACME, CAPACITY, 200.50, L, ,
      ACME, BROKER, -10, , own, ONE
      ACME, BROKER, -20, , own, TWO
      ACMEE, INTEREST, 5, , , BANK
  branches: [per_month, entered_by_hand]
  warns:
    - LEASE is not billed for 2018-08
    - ACMEE has no resource
    - INTEREST has a counterparty but no book
  expected: |
    hour, customer_id, resource_id, charge_code, counterparty, amount_usd
    00:00, ACME, L, CAPACITY, , -999.50
    00:00, ACME, ACME, BROKER, ONE, -10.00
    00:00, ACME, ACME, BROKER, TWO, -20.00
    00:00, ACMEE, ACMEE, INTEREST, , 5.00

- name: a_whole_market_closes_without_the_own_book
  arithmetic: |
    The generator is paid 400.00 and the load pays it. The fee of -10 × 0.5 = -5.00 and a manual 2.00 go to the ISO's account: 5.00
    and -2.00. The load's retail sale of 10 × 60 = 600.00 is in no pool and has no other side here.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      L, LSE, load, 61761,
      G, ACME, generator, 61761, 100
      ISO, NYISO, iso, ,
    real_time_schedules: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 10
    meter: |
      resource_id, start, end, mw
      L, 10:00, 11:00, 10
      G, 10:00, 11:00, 10
    charges: |
      charge_code, basis, rate_usd
      FERC_FEE, withdrawal_mwh, 0.5
    manual_lines: |
      customer_id, charge_code, amount_usd
      LSE, INTEREST, 2
    contracts: |
      contract_id, customer_id, counterparty, type, side, strike_usd_per_mwh, resource_id
      RETAIL, LSE, SHOPS, sale, sell, 60, L
  expected: |
    hour, customer_id, resource_id, charge_code, counterparty, amount_usd
    10:00, ACME, G, RT_SUPPLY, , 400.00
    10:00, LSE, L, RT_LOAD, , -400.00
    10:00, LSE, L, FERC_FEE, , -5.00
    10:00, NYISO, ISO, ISO_ACCOUNT, , 5.00
    00:00, LSE, LSE, INTEREST, , 2.00
    00:00, NYISO, ISO, ISO_ACCOUNT, , -2.00
    10:00, LSE, L, RETAIL, SHOPS, 600.00

- name: a_code_means_one_thing
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      L, ACME, load, 61761,
      G, ACME, generator, 323000, 10
    charges: |
      charge_code, basis, rate_usd, book, kind, zone
      Ntac, day, 1, , ,
      FEE, day, 1, own, load,
      FEE, day, 2, own, , J
      RENT, day, 1, own, ,
    manual_lines: |
      customer_id, charge_code, amount_usd, book
      ACME, FUEL_COST, 1, own
      ACME, RENT, 1, iso
      ACME, A+B, 1, iso
  refused:
    - Ntac is already the code of a charge that nysettle computes
    - FUEL_COST is already the code
    - L fits both this row of FEE and charges
    - FEE goes by zone, and G has none
    - RENT is also at
    - A+B could not be reconciled

- name: a_row_that_charges_nobody_is_named
  arithmetic: |
    A battery's charging is no withdrawal of a load's, the load is not OTHER's, and ACMEE is nobody. The host load is
    its LSE's, and takes nothing today. Only the lease is billed: -3.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, lol_mw, lse_id
      L, ACME, load, 61761, , ,
      S, OTHER, storage, 61761, 10, -10,
      B, ACME, btm_ng, 61761, 10, , OTHER
    charges: |
      charge_code, basis, rate_usd, customer_id, resource_id, kind
      CHARGING, withdrawal_mwh, 1, , , storage
      CROSSED, day, 1, OTHER, L,
      SLIP, day, 1, ACMEE, ,
      HOST, withdrawal_mwh, 1, OTHER, B, load
      LEASE, day, 3, OTHER, S,
  warns: [CHARGING charges nobody, CROSSED charges nobody, SLIP charges nobody]
  silent: [HOST charges nobody, LEASE charges nobody]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, OTHER, S, LEASE, -3.00

- name: a_correction_with_another_key_replaces_nothing
  arithmetic: |
    The broker's -10.00 stands for both ONE and TWO, and the lease of -3.00 for both loads. The agent's first row is
    withdrawn, so only TWO's -20.00 stands. The swap's strike is the LBMP, so both of its rows give nothing.
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      L, ACME, load, 61761
      M, ACME, load, 61761
    manual_lines: |
      customer_id, charge_code, amount_usd, book, counterparty
      ACME, BROKER, -10, own, ONE
      ACME, AGENT, -20, own, ONE
    corrections/a/manual_lines: |
      customer_id, charge_code, amount_usd, book, counterparty
      ACME, BROKER, -10, own, TWO
      ACME, AGENT, -20, own, TWO
      ACME, AGENT, 0, own, ONE
    charges: |
      charge_code, basis, rate_usd, resource_id
      LEASE, day, 3, L
    corrections/a/charges: |
      charge_code, basis, rate_usd, resource_id
      LEASE, day, 3, M
    contracts: |
      contract_id, customer_id, counterparty, type, side, strike_usd_per_mwh, mw, resource_id, index
      HEDGE, ACME, BANK, swap, sell, 20, 1, L, day_ahead
    corrections/a/contracts: |
      contract_id, customer_id, counterparty, type, side, strike_usd_per_mwh, mw, resource_id, index
      HEDGE, ACME, BANK, swap, sell, 20, 1, M, day_ahead
  warns: [BROKER is billed both, LEASE is billed both, HEDGE is billed both]
  silent: [AGENT is billed both]
  expected: |
    hour, customer_id, resource_id, charge_code, counterparty, amount_usd
    00:00, ACME, ACME, BROKER, ONE, -10.00
    00:00, ACME, ACME, BROKER, TWO, -10.00
    00:00, ACME, ACME, AGENT, TWO, -20.00
    00:00, ACME, L, LEASE, , -3.00
    00:00, ACME, M, LEASE, , -3.00

- name: the_largest_values_are_refused_by_name
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 10000000
    meter: |
      resource_id, start, end, mw
      G, 10:00, 11:00, 10000000
    charges: |
      charge_code, basis, rate_usd
      FEE, injection_mwh, 999999999
    contracts: |
      contract_id, customer_id, counterparty, type, side, strike_usd_per_mwh, mw, resource_id, index, floor_usd_per_mwh
      HEDGE, ACME, BANK, swap, sell, -100000, 10000000, G, real_time, 100000
      VPPA, ACME, BANK, cfd, sell, -100000, , G, day_ahead, 100000
      PPA, ACME, BANK, sale, sell, 100000, , G, ,
    running_costs: |
      resource_id, heat_rate_mmbtu_per_mwh, fuel, variable_usd_per_mwh
      G, 100, gas, 100000
    fuel_prices: |
      fuel, start, end, usd_per_mmbtu
      gas, 10:00, 11:00, 100000
  refused:
    - FEE would be a billion dollars or more
    - HEDGE would be a billion
    - VPPA would be a billion
    - ": PPA would be a billion"
    - A running cost would be a billion
