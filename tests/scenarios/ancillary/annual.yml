- name: voltage_support_and_black_start
  day: 2012-02-29
  arithmetic: |
    100 MVAr × $2,592.01 = 259,201.00 a year. Two twelfths are 43,200.17 and one is 21,600.08, so February has
    21,600.09. The second unit starts on the 10th with 60 MVAr and has 120 from the 20th:
    (60 × 2,400 / 12 × 10 + 120 × 2,400 / 12 × 10) / 29 = 12,413.79.
    Black start on day 60 of 366: 100,000 × 60 / 366 = 16,393.44, less 100,000 × 59 / 366 = 16,120.22, is 273.22.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw, valid_from
      G, ACME, generator, 61761, 100, 2012-02-01
      NEW, ACME, generator, 61761, 100, 2012-02-01
    voltage_support: |
      resource_id, tested_mvar, rate_usd_per_mvar_year, valid_from, valid_to
      G, 100, 2592.01, 2012-01-01, 2012-02-29
      NEW, 60, 2400, 2012-02-10, 2012-02-19
      NEW, 120, 2400, 2012-02-20, 2012-02-29
    black_start: &black_start |
      resource_id, annual_usd
      G, 100000
  branches: [voltage_whole_month, voltage_part_month, black_start_day]
  expected:
    rtd-2019: |
      hour, customer_id, resource_id, charge_code, amount_usd
      00:00, ACME, G, VOLTAGE_SUPPORT, 21600.09
      00:00, ACME, NEW, VOLTAGE_SUPPORT, 12413.79
      00:00, ACME, G, BLACK_START, 273.22

- name: annual_payments_within_a_month
  day: 2001-01-02
  arithmetic: |
    Voltage support waits for the month's last day. Black start on day 2 of 365: 547.95 - 273.97 = 273.98.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, uol_mw
      G, ACME, generator, 61761, 100
    voltage_support: |
      resource_id, tested_mvar, rate_usd_per_mvar_year
      G, 100, 2400
    black_start: *black_start
  expected:
    scd-2001: |
      hour, customer_id, resource_id, charge_code, amount_usd
      00:00, ACME, G, BLACK_START, 273.98

- name: voltage_support_of_a_retired_unit
  day: 2012-04-30
  arithmetic: It served 10 of April's 30 days, so it gets a third of 100 × 2,400 / 12 = 6,666.67, on the month's last day.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, valid_from, valid_to
      RETIRED, ACME, generator, 61761, 2012-04-01, 2012-04-10
      OTHER, ACME, generator, 61761, ,
    voltage_support: |
      resource_id, tested_mvar, rate_usd_per_mvar_year, valid_from, valid_to
      RETIRED, 100, 2400, 2012-04-01, 2012-04-10
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    00:00, ACME, RETIRED, VOLTAGE_SUPPORT, 6666.67
