"""Showing what moved under changed bids."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from assets.common.sql import records
from assets.reports.wording import span_text
from nysettle import OtherBids
from orchestration.cli.console import print_table

LABELS = {
    "day_ahead_mwh": "Day-ahead schedule, MWh",
    "real_time_mwh": "Real time, MWh",
    "day_ahead_usd_per_mwh": "Day-ahead price, $/MWh",
    "real_time_usd_per_mwh": "Real-time price, $/MWh",
    "revenue_usd": "Revenue, $",
    "bid_cost_usd": "Bid cost, $",
    "margin_usd": "Margin over bid cost, $",
}


def print_moves(comparison: OtherBids, change: str) -> None:
    rows: list[Sequence[object]] = []
    unmoved = 0
    for party in records(comparison.totals.connection, comparison.totals.query):
        if not (lines := _lines(party)):
            unmoved += 1
            continue
        name = ", ".join(filter(None, [party["customer_id"], party.get("resource_id")]))
        rows += [*((None if index else name, *line) for index, line in enumerate(lines)), ()]
    notes = [
        "Positive MWh are injected. Positive revenue is paid to the customer. Nothing was published.",
        f"Nothing moved for {unmoved} others." if rows and unmoved else "" if rows else "Nothing moved.",
        f"Each side's commitment is within ${comparison.slack_usd:,.0f} of the least cost, so small moves may be "
        "chance. A lower --gap narrows that."
        if rows and comparison.slack_usd >= 1
        else "",
    ]
    title = f"What if {change}: {span_text(comparison.days[0], comparison.days[-1])}"
    print_table(title, ("Who", "What", "As it stands", "What if", "Difference"), rows, "\n".join(filter(None, notes)))


def _lines(party: dict[str, Any]) -> list[tuple[str, Decimal | None, Decimal | None, Decimal | str | None]]:
    """Empty if nothing moved."""
    pairs = {measure: (party[f"standing_{measure}"], party[f"what_if_{measure}"]) for measure in LABELS}
    if all(standing == changed for standing, changed in pairs.values()):
        return []
    if not any(pairs["bid_cost_usd"]):
        del pairs["bid_cost_usd"], pairs["margin_usd"]
    lines: list[tuple[str, Decimal | None, Decimal | None, Decimal | str | None]] = [
        (LABELS[measure], standing, changed, None if None in (standing, changed) else (changed - standing) or None)
        for measure, (standing, changed) in pairs.items()
        if standing or changed
    ]
    if (gain := party["gain_usd"]) != party["margin_difference_usd"]:
        margin = party["standing_margin_usd"]
        both = (None, "beyond those bids") if gain is None else (margin + gain, gain)
        lines.append(("Margin over the standing bids, $", margin, *both))
    return lines
