"""A diff's lines, added up by resource, charge, day or cause."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from assets.common import field_types
from assets.reports.diff import BookMovement, Movement

GROUPINGS = {"resource": "resource_id", "charge": "charge_code", "day": "operating_day", "cause": "cause"}


@dataclass(frozen=True)
class Total:
    # Each is None where the lines have several.
    operating_day: date | None
    customer_id: str | None
    resource_id: str | None
    charge_code: str | None
    cause: str | None
    lines: int
    difference_usd: "field_types.Usd"


@dataclass(frozen=True)
class BookTotal(Total):
    book: str | None
    counterparty: str | None


def grouped(moved: list[Movement], by: str) -> list[tuple[Any, list[Movement]]]:
    """Days in their order, and anything else the largest first."""
    groups: dict[Any, list[Movement]] = defaultdict(list)
    for line in moved:
        groups[getattr(line, GROUPINGS[by])].append(line)
    return sorted(groups.items(), key=lambda group: (0 if by == "day" else -abs(net_usd(group[1])), group[0]))


def totals(moved: list[Movement], by: str) -> list[Total]:
    names = ["operating_day", "customer_id", "resource_id", "charge_code", "cause"]
    has_books = bool(moved) and isinstance(moved[0], BookMovement)
    kind, names = (BookTotal, [*names, "book", "counterparty"]) if has_books else (Total, names)
    return [
        kind(**{name: _common(lines, name) for name in names}, lines=len(lines), difference_usd=net_usd(lines))
        for _, lines in grouped(moved, by)
    ]


def net_usd(lines: list[Movement]) -> Decimal:
    return sum((line.difference_usd for line in lines), Decimal("0.00"))


def _common(lines: list[Movement], name: str) -> Any:
    values = {getattr(line, name) for line in lines}
    return values.pop() if len(values) == 1 else None
