"""One stored row of a rule, with its determinants, branches and the places of its inputs."""

import re
from dataclasses import dataclass
from datetime import datetime
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import cache
from typing import Any

from assets.common.clock import eastern_text
from assets.common.sources import unpack
from assets.ingest.archived import file_label
from assets.reports.explain.comparison import comparison_of
from assets.tariff.wording import BranchWords

PLACEHOLDER = re.compile(r"\{(\w+)\}")
# The other columns of `rule_lines` are determinants.
NOT_DETERMINANTS = frozenset(
    "operating_day hour_beginning interval_start interval_end seconds customer_id resource_id charge_code "  # noqa: SIM905
    "exact_amount exact_losses exact_congestion exact_unassured divisor is_estimate version book counterparty".split()
)
WIDE = Context(prec=60, rounding=ROUND_HALF_UP)
SHOWN_USD = Decimal("0.000001")


@dataclass(frozen=True)
class Place:
    """Where an input stands. `further_rows` more were averaged with that line, or hold beside it."""

    input: str
    dataset: str
    file: str
    line: int
    further_rows: int

    def __str__(self) -> str:
        return f"{self.file} line {self.line}" + (f" (+{self.further_rows})" if self.further_rows else "")


@dataclass(frozen=True)
class Case:
    branch: str
    reason: str
    is_assumption: bool


@dataclass(frozen=True)
class Interval:
    interval_start: datetime
    interval_end: datetime
    seconds: int
    calculation: str
    # To 6 decimals, for reading. The hour's amount is rounded from the exact sum.
    unrounded_usd: Decimal
    is_estimate: bool
    branches: list[Case]
    determinants: dict[str, Any]
    inputs: list[Place]
    # Which figure was above or below which, in plain words. Empty where there is nothing to say.
    comparison: str = ""


@cache
def is_source(column: str) -> bool:
    return column.endswith("source")


@cache
def is_branch(column: str) -> bool:
    return column.endswith("branch")


def places_of(row: dict[str, Any], inputs: dict[int, dict[str, Any]]) -> list[Place]:
    """`inputs` are those of the row's own version, by file number."""
    places = []
    for column, value in row.items():
        if is_source(column) and isinstance(value, int):
            source = unpack(value)
            item = inputs.get(source.file_id, {"dataset": "", "path": "(a file of an earlier day)", "sheet": None})
            name = column.removesuffix("source").rstrip("_") or item["dataset"]
            places.append(Place(name, item["dataset"], file_label(item), source.line, source.further_rows))
    return places


def shown(value: Any) -> str:
    """Every digit that a number has, and no padding."""
    if isinstance(value, Decimal):
        return f"{value.normalize(WIDE):f}" if value else "0"
    if isinstance(value, datetime):
        return eastern_text(value)
    return str(value).lower() if isinstance(value, bool) else str(value)


def determinants_text(interval: Interval) -> str:
    return "; ".join(f"{name} = {shown(value)}" for name, value in interval.determinants.items())


def filled(formula: str, values: dict[str, Any]) -> str:
    """A value that the row does not hold is left as its name."""

    def number(match: re.Match[str]) -> str:
        value = values.get(match[1])
        if value is None:
            return match[1]
        text = shown(int(value) if isinstance(value, bool) else value)
        follows_operator = formula[: match.start()].rstrip()[-1:] not in ("", "(", ",")
        return f"({text})" if text.startswith("-") and follows_operator else text

    return PLACEHOLDER.sub(number, formula)


def dollars(rows: list[dict[str, Any]]) -> Decimal:
    total = Decimal(0)
    for row in rows:
        total = WIDE.add(total, row["exact_amount"])
    return WIDE.plus(WIDE.divide(total, rows[0]["divisor"]).quantize(SHOWN_USD, context=WIDE)) if rows else total


def interval_of(
    row: dict[str, Any],
    formula: str,
    parameters: dict[str, Any],
    inputs: dict[int, dict[str, Any]],
    reasons: dict[str, BranchWords] | None = None,
) -> Interval:
    """`row` holds only the columns that are not empty. `reasons` are the version's own."""
    return Interval(
        row["interval_start"],
        row["interval_end"],
        row["seconds"],
        filled(formula, parameters | row),
        dollars([row]),
        row.get("is_estimate", False),
        [_case(value, reasons or {}) for column, value in row.items() if is_branch(column)],
        {k: v for k, v in row.items() if not (k in NOT_DETERMINANTS or is_source(k) or is_branch(k))},
        places_of(row, inputs),
        comparison_of(row),
    )


def _case(name: str, reasons: dict[str, BranchWords]) -> Case:
    if name not in reasons:
        return Case(name, "Its reason was not kept.", False)
    return Case(name, reasons[name]["reason"], reasons[name]["is_assumption"])
