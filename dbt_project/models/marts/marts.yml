# settlements.duckdb has a view of each of these over the ledger, with these descriptions as comments.
models:
  - name: rule_lines
    description: >
      Every rule's lines, exact and unrounded: one row for each charge, resource and interval. Columns beyond
      those described are the determinants of one rule or another.
    columns:
      - &operating_day {name: operating_day, description: The day in America/New_York.}
      - &hour_beginning
        name: hour_beginning
        description: The hour in which the line is billed. Daily and monthly charges take a day's first hour.
      - &customer_id {name: customer_id, description: Who is paid or charged.}
      - &resource_id {name: resource_id, description: The resource that the line is about.}
      - &charge_code {name: charge_code, description: A code of the charge_codes seed.}
      - &interval_start {name: interval_start, description: When the interval starts.}
      - &interval_end {name: interval_end, description: When the interval ends.}
      - &seconds {name: seconds, description: The interval's length.}
      - &quantity_mw
        name: quantity_mw
        description: The formula's MW factor, with the sign that it has in the amount. Empty where there is none.
      - &price {name: price_usd_per_mwh, description: The formula's price. Empty where there is none.}
      - &branch {name: branch, description: Which case of the rule applied.}
      - {name: exact_amount, description: "The amount in dollars, times `divisor`."}
      - {name: exact_losses, description: "Its loss part, times `divisor`. Empty where it has none."}
      - {name: exact_congestion, description: "Its congestion part, times `divisor`. Empty where it has none."}
      - {name: divisor, description: "A whole number, the same for all rows of one hourly line."}
      - &is_estimate {name: is_estimate, description: Whether a schedule stood in for a missing meter.}
  - name: lines_by_hour
    description: The bill. One row for each hour, customer, resource and charge code, rounded once.
    columns:
      - *operating_day
      - *hour_beginning
      - *customer_id
      - *resource_id
      - *charge_code
      - &quantity_mwh {name: quantity_mwh, description: "The MW factor times hours, to 6 decimals."}
      - &amount_usd {name: amount_usd, description: Positive is paid to the customer; negative is charged.}
      - &energy_usd {name: energy_usd, description: The amount less its loss and congestion parts.}
      - &losses_usd {name: losses_usd, description: The part due to marginal losses.}
      - &congestion_usd {name: congestion_usd, description: The part due to congestion.}
      - &rulebook {name: rulebook, description: The rulebook that settled the day.}
      - &version {name: version, description: The day's version in the ledger. Empty until it is published.}
      - *is_estimate
  - name: lines_by_interval
    description: One row for each row of `rule_lines`, in cents that add up to the hourly line.
    columns:
      - *operating_day
      - *hour_beginning
      - *customer_id
      - *resource_id
      - *charge_code
      - *quantity_mwh
      - *amount_usd
      - *energy_usd
      - *losses_usd
      - *congestion_usd
      - *rulebook
      - *version
      - *is_estimate
      - *interval_start
      - *interval_end
      - *seconds
      - *quantity_mw
      - *price
      - *branch
  - name: lines_by_day
    description: One row for each day, customer, resource and charge code; the sum of its hourly lines.
    columns:
      - *operating_day
      - *customer_id
      - *resource_id
      - *charge_code
      - *quantity_mwh
      - *amount_usd
      - *energy_usd
      - *losses_usd
      - *congestion_usd
      - *rulebook
      - *version
      - *is_estimate
  - name: customer_totals_by_day
    description: One row for each day and customer.
    columns:
      - *operating_day
      - *customer_id
      - *amount_usd
      - &paid_usd {name: paid_usd, description: The sum of the positive hourly lines.}
      - &charged_usd {name: charged_usd, description: The sum of the negative hourly lines.}
      - *is_estimate
  - name: customer_totals_by_month
    description: One row for each month and customer.
    columns:
      - {name: month, description: As 2024-07.}
      - *customer_id
      - *amount_usd
      - *paid_usd
      - *charged_usd
      - *is_estimate
      - {name: days_settled, description: How many of the month's days have lines for the customer.}

  - name: performance_tracking
    description: Scheduled against actual energy (MST 4.5.7). One row for each supplier or load and hour.
    columns:
      - *operating_day
      - *hour_beginning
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
  - name: pool_lines
    description: >
      What filled a whole market's pools. One row for each hourly line and pool; a day-ahead energy line's
      congestion part stands apart, in the congestion rent.
  - name: market_totals
    description: >
      A whole market's pools, in the layout of the input of that name. One row for each pool, zone and period.
  - name: residual_parts
    description: The five parts of a whole market's RESIDUAL pool. One row for each hour.
  - name: money_flows
    description: >
      Who paid whom in a whole market. One row for each day, pool, customer and kind of resource; a pool's rows add
      up to zero.
  - name: lines_by_account
    description: >
      The hourly lines split among sub-accounts by largest remainder. One row for each line and account; a line
      with no allocation has its customer as its account.
