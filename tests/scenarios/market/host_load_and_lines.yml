# Unless a scenario says otherwise, the day-ahead LBMP is $20 and the real-time LBMP is $40.
- name: host_load
  arithmetic: |
    The bus is at $40 and zone J at $60. B injects 4 MW for half an hour: 4 × 40 × 0.5 = 80.00 to its owner.
    It then withdraws 3: -3 × 60 × 0.5 = -90.00 to its LSE alone. OWN has no other LSE: -1 × 60 = -60.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid, zone, uol_mw, lse_id
      B, ACME, btm_ng, 23500, J, 10, CEDAR
      OWN, ACME, btm_ng, 61761, , 10,
    real_time_prices: |
      start, end, ptid, lbmp
      10:00, 11:00, 61761, 60
    real_time_schedules: |
      resource_id, start, end, mw
      B, 10:00, 11:00, 4
    meter: |
      resource_id, start, end, mw
      B, 10:00, 10:30, 4
      B, 10:30, 11:00, -3
      OWN, 10:00, 11:00, -1
  branches: [host_load]
  expected: |
    hour, customer_id, resource_id, charge_code, amount_usd
    10:00, ACME, B, RT_SUPPLY, 80.00
    10:00, CEDAR, B, RT_HOST_LOAD, -90.00
    10:00, ACME, OWN, RT_HOST_LOAD, -60.00

- name: host_load_without_a_price
  files:
    resources: |
      resource_id, customer_id, kind, ptid, zone, uol_mw
      B, ACME, btm_ng, 23500, , 10
      C, ACME, btm_ng, 23500, K, 10
    meter: |
      resource_id, start, end, mw
      B, 10:00, 11:00, -3
      C, 10:00, 11:00, -3
  refused: [but has no zone to price that, zone K has no real-time price then]

- name: controllable_line
  arithmetic: |
    It delivers 100 MW day-ahead at $50 (5000.00) and takes 102 at $20 (-2040.00). It really delivers 90:
    -10 × 70 = -700.00 at the receiving end, and 10.2 × 40 = 408.00 back at the sending end.
    At 11:00 it delivers 5 unscheduled, with both ends at $40: 200.00 and -5.1 × 40 = -204.00.
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      DC, ACME, controllable_line, 61761
    controllable_lines: |
      resource_id, withdrawal_ptid, loss_share
      DC, 61756, 0.02
    day_ahead_prices: |
      start, end, ptid, lbmp
      10:00, 11:00, 61761, 50
    real_time_prices: |
      start, end, ptid, lbmp
      10:00, 11:00, 61761, 70
    day_ahead_schedules: |
      resource_id, hour_beginning, mw
      DC, 10:00, 100
    meter: |
      resource_id, start, end, mw
      DC, 00:00, 10:00, 0
      DC, 10:00, 11:00, 90
      DC, 11:00, 12:00, 5
      DC, 12:00, 24:00, 0
  branches: [line_injects, line_withdraws]
  expected:
    der-2024 storage-2020: |
      hour, customer_id, resource_id, charge_code, amount_usd, quantity_mwh
      10:00, ACME, DC, DA_LINE_INJECTION, 5000.00, 100
      10:00, ACME, DC, DA_LINE_WITHDRAWAL, -2040.00, -102
      10:00, ACME, DC, RT_LINE_INJECTION, -700.00, -10
      10:00, ACME, DC, RT_LINE_WITHDRAWAL, 408.00, 10.2
      11:00, ACME, DC, RT_LINE_INJECTION, 200.00, 5
      11:00, ACME, DC, RT_LINE_WITHDRAWAL, -204.00, -5.1

- name: controllable_lines_lack_inputs
  files:
    resources: |
      resource_id, customer_id, kind, ptid
      ONE_END, ACME, controllable_line, 61761
      LOOP, ACME, controllable_line, 61761
      FAR, ACME, controllable_line, 61761
    controllable_lines: |
      resource_id, withdrawal_ptid, loss_share
      LOOP, 61761, 0
      FAR, 61756, 0
    real_time_prices: |
      start, end, ptid, lbmp
      10:00, 11:00, 61756, missing
    meter: |
      resource_id, start, end, mw
      FAR, 00:00, 24:00, -1
  refused:
    - ONE_END has no sending end
    - LOOP has both ends at PTID 61761
    - LOOP has no meter reading
    - FAR's sending end, PTID 61756, has no real-time price for 12 intervals
    - FAR has a negative flow
