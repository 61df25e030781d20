"""Which account takes a line, and which takes its other side."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from assets.common.problems import Problem

# What a row may ask of a line. Of two rows that ask as much, the one that asks for the earlier of these wins.
SELECTORS = ("charge_code", "resource_id", "counterparty", "family", "book", "customer_id")
RECEIVABLE, PAYABLE, ACCRUAL = ROLES = ("receivable", "payable", "accrual")
# Each selector's value in lower case, or None for any.
Pattern = tuple[str | None, ...]
Line = Mapping[str, str | None]


def pattern_of(cells: Line) -> Pattern:
    return tuple(text.casefold() if (text := cells.get(name)) else None for name in SELECTORS)


@dataclass(frozen=True)
class Chart:
    # By role, which is None for the lines themselves.
    accounts: dict[tuple[str | None, Pattern], str]
    file: str | None = None
    sha256: str | None = None
    warnings: list[Problem] = field(default_factory=list)
    # The first line of the file on which each selector has each value.
    named: dict[str, dict[str, int]] = field(default_factory=lambda: defaultdict(dict))

    @cached_property
    def _shapes(self) -> list[tuple[bool, ...]]:
        """The sets of cells that rows fill in, strongest first."""
        shapes = {tuple(cell is not None for cell in pattern) for _, pattern in self.accounts}
        return sorted(shapes, key=lambda shape: (sum(shape), shape), reverse=True)

    def account(self, line: Line, role: str | None = None) -> str | None:
        cells = pattern_of(line)
        for shape in self._shapes:
            # A line with no counterparty fits no row that asks for one.
            pattern = tuple((cell or "") if is_asked else None for cell, is_asked in zip(cells, shape, strict=True))
            if found := self.accounts.get((role, pattern)):
                return found
        return BALANCING[role] if role else None


BALANCING = {RECEIVABLE: "Accounts receivable", PAYABLE: "Accounts payable", ACCRUAL: "Accrued settlements"}
BY_FAMILY = {
    "Energy": ("energy", "der", "demand_reduction", "station_power"),
    "Ancillary services": ("reserves", "regulation", "undergeneration", "voltage_support", "black_start"),
    "Make-whole payments": ("make_whole",),
    "Uplift and ancillary charges": ("uplift", "ancillary_charges", "local_reliability"),
    "Transmission": ("transmission",),
    "Contracts": ("contracts",),
    "Running costs": ("costs",),
}
BY_BOOK = {"Other ISO charges": "iso", "Other income and costs": "own"}
BUILT_IN = Chart(
    {
        **{(None, pattern_of({"family": name})): account for account, names in BY_FAMILY.items() for name in names},
        **{(None, pattern_of({"book": book})): account for account, book in BY_BOOK.items()},
    }
)
