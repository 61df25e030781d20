models:
  - name: performance_tracking
    description: Scheduled against actual energy (MST 4.5.7). One row for each supplier or load and hour.
    columns:
      - &operating_day {name: operating_day, description: The day in America/New_York.}
      - &hour_beginning {name: hour_beginning, description: The hour.}
      - {name: customer_id, description: Whose resource it is.}
      - {name: resource_id, description: The supplier or load.}
      - {name: kind, description: Its kind. A supplier's MWh are injections and a load's are withdrawals.}
      - name: day_ahead_mwh
        description: The schedule that real time balances against, with bilaterals and after any capacity limit.
      - name: scheduled_mwh
        description: A supplier's base points, or its AGC signal while it regulates. For a load, day_ahead_mwh.
      - {name: actual_mwh, description: "Metered energy. An aggregation's is net, and counts its reductions."}
      - {name: deviation_mwh, description: Actual less scheduled.}
      - name: unpaid_mwh
        description: >
          Output that did not settle, being above the base point and tolerance or the AGC signal, or made in an
          unpaid start-up. An aggregation's unpaid reductions are not counted; they are in rule_lines.
      - {name: unpaid_usd, description: What that energy would have earned at the real-time LBMP.}
      - {name: is_estimate, description: Whether a schedule stood in for a missing meter.}
  - name: rate_schedule_1_credit
    description: >
      Financial Impact Charges, which the ISO uses to lower Rate Schedule 1 for the whole market (MST 4.5.2.2).
      One row for each hour and customer that paid any.
    columns:
      - *operating_day
      - *hour_beginning
      - {name: customer_id, description: Who paid the charges. The credit is not paid back to this customer.}
      - {name: from_imports_usd, description: Collected for failed imports.}
      - {name: from_exports_usd, description: Collected for failed exports.}
      - {name: credit_usd, description: "Their sum, which is the credit."}
