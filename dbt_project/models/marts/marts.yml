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
