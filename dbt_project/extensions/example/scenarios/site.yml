- name: two_hours_at_100_mw
  arithmetic: >-
    Day-ahead, 100 × 20 = 2000.00 an hour. The royalty is -100 × 1.25 = -125.00 an hour. The allowance of 150 MWh
    runs out at 11:30, so the fee is -50 × 2 = -100.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      UNIT, ACME, generator, 61761, 100
    day_ahead_schedules: |
      resource_id, start, end, mw
      UNIT, 10:00, 12:00, 100
    real_time_schedules: |
      resource_id, start, end, mw
      UNIT, 10:00, 12:00, 100
    meter: |
      resource_id, start, end, mw
      UNIT, 10:00, 12:00, 100
    site_agreements: |
      resource_id, landowner, royalty_usd_per_mwh, allowance_mwh, wear_usd_per_mwh
      UNIT, Hill Farm, 1.25, 150, 2
  branches: [royalty_on_output, beyond_allowance]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd, book, counterparty
    10:00, ACME, UNIT, DA_SUPPLY, 2000.00, iso
    11:00, ACME, UNIT, DA_SUPPLY, 2000.00, iso
    10:00, ACME, UNIT, ROYALTY, -125.00, own, Hill Farm
    11:00, ACME, UNIT, ROYALTY, -125.00, own, Hill Farm
    11:00, ACME, UNIT, WEAR_FEE, -100.00, own
