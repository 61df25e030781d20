"""What the margin lost to causes that the company could have avoided. Every definition is our assumption."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from assets.common.sql import Connection
from assets.reports.margin.periods import Period

PENALTIES = (
    "RT_UNDERGEN",
    "RT_UNDERGEN_OVERWITHDRAWAL",
    "RT_REGULATION_PERFORMANCE",
    "RT_DR_SHORTFALL_PROVIDER",
    "RT_DR_PENALTY",
)
FAILED_CHECKOUTS = ("FIC_IMPORT", "FIC_EXPORT")
# The ISO pays margin assurance where it caused the shortfall, and limited storage is paid for all of its net energy.
ISO_CAUSED, PAID_IN_FULL = "DAMAP", "RT_LIMITED_STORAGE_ENERGY"
HOURLY_CODES = (*PENALTIES, *FAILED_CHECKOUTS, ISO_CAUSED, PAID_IN_FULL)
WORST_HOURS = 3

HOUR = "operating_day, hour_beginning, customer_id, resource_id"
SHORTFALLS = f"""
    select {HOUR}, short_mwh as mwh, short_usd as cost_usd from positions
    semi join (from meters where {{}}) using (operating_day, resource_id)
"""
CHARGED = f"""
    select {HOUR}, null as mwh, -sum(amount_usd) as cost_usd from iso_lines
    where charge_code in {{}} and hour_beginning is not null group by all
"""
UNLESS = "anti join (from iso_lines where charge_code = '{}') using (hour_beginning, resource_id)"
# No dollar is under two causes. The first is of MW not made and the second of MW made, and neither is a line.
CAUSES = {
    # An aggregation's demand reductions deliver its schedule too, and its energy lines do not show them.
    "outages": f"""
        from ({SHORTFALLS.format("kind not in ('load', 'der_aggregation')")}) {UNLESS.format(ISO_CAUSED)}
        where cost_usd > 0
    """,
    "above_tolerance": f"""
        select {HOUR}, unpaid_mwh as mwh, unpaid_usd as cost_usd from meters {UNLESS.format(PAID_IN_FULL)}
        where hour_beginning is not null
    """,
    "penalties": CHARGED.format(PENALTIES),
    "failed_checkouts": CHARGED.format(FAILED_CHECKOUTS),
    # A better forecast would have lost the lucky hours too, so they count against the others.
    "forecast_error": SHORTFALLS.format("kind = 'load'"),
}
AVOIDABLE_HOURS = " union all ".join(
    f"select *, '{cause}' as cause from ({query}) where cost_usd <> 0" for cause, query in CAUSES.items()
)


@dataclass(frozen=True)
class CostlyHour:
    hour_beginning: datetime
    customer_id: str
    resource_id: str
    # Not delivered, not paid, or taken beyond the schedule. None for a charge.
    mwh: Decimal | None
    cost_usd: Decimal


@dataclass(frozen=True)
class Avoidable:
    cause: str
    # Positive is a loss. It is what `hours` hours of some resource lost, less what others gained.
    cost_usd: Decimal
    gained_usd: Decimal
    hours: int
    worst_hours: list[CostlyHour]


def avoidable_costs(ledger: Connection, period: Period, worst: int = WORST_HOURS) -> list[Avoidable]:
    """From `avoidable_hours`, the dearest first. A cause that moved no dollar is left out."""
    costly = f"(from avoidable_hours where operating_day between '{period.first}' and '{period.last}')"
    totals = ledger.execute(f"""
        select cause, sum(cost_usd), sum(greatest(-cost_usd, 0)), count(*) filter (cost_usd > 0) from {costly}
        group by cause order by sum(cost_usd) desc, list_position({list(CAUSES)}, cause)
    """).fetchall()
    worst_hours = f"""
        select hour_beginning, customer_id, resource_id, mwh, cost_usd from {costly} where cause = ? and cost_usd > 0
        order by cost_usd desc, hour_beginning, resource_id, customer_id limit {int(worst)}
    """
    return [
        Avoidable(cause, cost, gained, hours, [CostlyHour(*row) for row in rows])
        for cause, cost, gained, hours in totals
        for rows in [ledger.execute(worst_hours, [cause]).fetchall()]
    ]
