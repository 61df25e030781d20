"""The sentences that go with a margin's figures."""

from assets.common.clock import month_end
from assets.reports.margin import Margin, MarginRow
from assets.reports.margin.avoidable import Avoidable
from assets.reports.not_computed import not_computed_lines
from assets.reports.wording import counted, days_text

CAUSE_NAMES = {
    "outages": "Outages bought back",
    "above_tolerance": "Output above tolerance",
    "penalties": "Penalties",
    "failed_checkouts": "Failed checkouts",
    "forecast_error": "Load forecast error",
}
SIGNS = "Positive is earned and negative is spent. MWh are metered, and a load's are negative."
GAIN = "The day-ahead gain is within the ISO's column: it is what trading day-ahead earned above real-time prices."
UNBALANCED = "It leaves out hubs, bilaterals, congestion contracts and Demand Reduction."
SPLIT = "Price and volume split the change in the ISO's energy lines, for each metered resource that flows one way."
ASSUMED = "What counts as avoidable is our assumption. The margin is already net of it."
STALE = "Inputs have changed since these days were last settled: {}. See `nysettle status`."
LOST_INPUTS = "These days lack inputs that their previous versions had: {}. See `nysettle diff`."
UNPRICED = "A day-ahead position has no stored real-time price on {}, so its gain is left blank."
NOTHING_AVOIDABLE = "No avoidable cost was found."


def warnings_of(margin: Margin, as_of: str | None = None) -> list[str]:
    gaps, first = margin.gaps, margin.total.period.first
    then = f" as of {as_of}" if as_of else ""
    sentences = (
        (f"Not published{then}, so not included: {{}}.", [day for day in gaps.unpublished if day >= first]),
        (
            f"The periods are not both fully published{then}, so the change is not like for like. Missing: {{}}.",
            gaps.unpublished if margin.previous else [],
        ),
        (STALE, gaps.stale),
        (LOST_INPUTS, gaps.lost_inputs),
        ("Some meters are estimates on {}.", gaps.estimated),
        (UNPRICED, gaps.unpriced),
    )
    told = [days_text(days).join(sentence.rsplit("{}", 1)) for sentence, days in sentences if days]
    return told + not_computed_lines(gaps.not_computed)


def notes_of(margin: Margin) -> list[str]:
    period, unpublished = margin.total.period, margin.gaps.unpublished
    has_unbalanced = any(each.exact_gain is None for each in margin.total.holdings.values())
    notes = [SIGNS, f"{GAIN} {UNBALANCED}" if has_unbalanced else GAIN]
    ends = [month_end(part.last) for part in period.months()]
    if open_months := [f"{end:%Y-%m}" for end in ends if end > period.last or end in unpublished]:
        notes.append(
            f"Monthly lines, such as an index REC, stand on a month's last day. Those of {', '.join(open_months)} "
            "are not included."
        )
    return notes


def rest_of(row: MarginRow) -> str:
    """Empty where there is no change to take apart."""
    if row.change is None:
        return ""
    old, new = row.change.previous, row.figures
    own = {
        "contracts": new.contracts_usd - old.contracts_usd,
        "running costs": new.costs_usd - old.costs_usd,
        "other own lines": new.other_usd - old.other_usd,
    }
    parts = {"the ISO's other lines": row.change.rest_usd - sum(own.values())} | own
    told = "; ".join(f"{name} {amount:+,}" for name, amount in parts.items() if amount)
    return f"The rest is: {told}." if told else ""


def netting_of(each: Avoidable) -> str:
    """Empty where no hour gained."""
    if not each.gained_usd:
        return ""
    return (
        f"{CAUSE_NAMES[each.cause]} lost {each.cost_usd + each.gained_usd:,} in {counted(each.hours, 'hour')}, "
        f"and gained {each.gained_usd:,} in others."
    )
