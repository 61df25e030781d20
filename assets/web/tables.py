"""A table that sorts, filters, pages and downloads, with its state in the address under its own name."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from math import ceil
from typing import Any, Literal

from assets.common.clock import EASTERN
from assets.reports.browse.listing import Listing, Row
from assets.reports.explain.rows import shown
from assets.reports.page import hour_text
from assets.reports.tabular import MOST_SHEET_ROWS
from assets.reports.wording import page_number
from assets.web.address import Address

Kind = Literal[
    "text", "words", "code", "day", "hour", "time", "clock", "usd", "exact", "price", "mwh", "count", "number"
]
MARKS = {"is_estimate": "estimate", "is_incomplete": "incomplete", "is_late": "late"}


def _clock(moment: datetime) -> str:
    return f"{moment.astimezone(EASTERN):%H:%M:%S %Z}".replace(":00 ", " ")


FORMATS: dict[str, Callable[[Any], str]] = {
    "hour": hour_text,
    "time": lambda moment: f"{moment.astimezone(EASTERN):%Y-%m-%d %H:%M:%S %Z}",
    "clock": _clock,
    "usd": page_number,
    "exact": lambda usd: page_number(usd, 6),
    "price": page_number,
    "mwh": lambda mwh: page_number(mwh, 3),
    "count": lambda count: f"{count:,}",
    "number": shown,
}
MOMENTS, NUMBERS = ("hour", "time", "clock"), ("usd", "exact", "price", "mwh", "count", "number")


@dataclass(frozen=True)
class Column:
    name: str
    heading: str
    kind: Kind = "text"
    # Where a row's cell leads, if anywhere.
    link: Callable[[Row], str | None] | None = None
    # Dollars are added up, unless a sum of them would mean nothing.
    is_added: bool = True
    # Words for its values, such as `own` or `written_off`.
    names: Mapping[Any, str] = field(default_factory=dict)
    sorted_as: str = ""

    @property
    def is_number(self) -> bool:
        return self.kind in NUMBERS

    def text(self, value: Any) -> str:
        return "" if value is None else self.names.get(value) or FORMATS.get(self.kind, str)(value)


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    listing: Listing
    columns: Sequence[Column]
    # The column that a phone shows beside the first.
    main: str = "amount_usd"
    note: str = ""
    if_empty: str = "There is nothing to show."
    page_rows: int = 25
    is_marked: Callable[[Row], bool] = lambda row: False

    def arranged(self, address: Address) -> "Arranged":
        orders = [f"{sign}{column.name}" for column in self.columns for sign in ("", "-")]
        sort, words = address.one_of(f"{self.name}.sort", orders), address.text(f"{self.name}.filter") or ""
        texts = {each.name: each.names for each in self.columns if each.kind not in (*MOMENTS, *NUMBERS)}
        moments = [each.name for each in self.columns if each.kind in MOMENTS]
        listing = self.listing.holding(words, texts, moments, [each.name for each in self.columns if each.is_number])
        if sort:
            [column] = (each for each in self.columns if each.name == sort.lstrip("-"))
            listing = listing.sorted_by(column.sorted_as or column.name, sort.startswith("-"))
        return Arranged(self, address, listing, sort or "", words, address.count(f"{self.name}.page") or 1)


@dataclass(frozen=True)
class Arranged:
    table: Table
    address: Address
    listing: Listing
    sort: str
    words: str
    page: int

    def read(self) -> "Shown":
        """A page beyond the last is the last, since a table may have shrunk since its link was sent."""
        added = [each.name for each in self.table.columns if each.kind in ("usd", "exact") and each.is_added]
        count, totals = self.listing.added_up(added)
        pages = max(ceil(count / self.table.page_rows), 1)
        before = (min(self.page, pages) - 1) * self.table.page_rows
        rows = self.listing.rows(self.table.page_rows, before) if count else []
        return Shown(rows, count, before, totals, min(self.page, pages), pages)

    def link(self, **changes: str | int | None) -> str:
        own = {f"{self.table.name}.{name}": value for name, value in ({"page": None} | changes).items()}
        return f"{self.address.but({**own})}#{self.table.name}"

    def sorting(self, column: Column) -> str:
        """Figures start with the largest."""
        is_descending = self.sort != f"-{column.name}" if column.is_number else self.sort == column.name
        return self.link(sort=f"{'-' * is_descending}{column.name}")

    def download(self, ending: str) -> str:
        return self.address.but({"download": f"{self.table.name}.{ending}"})


@dataclass(frozen=True)
class Shown:
    rows: list[Row]
    count: int
    before: int
    # Over all the pages.
    totals: dict[str, Decimal | None]
    page: int
    pages: int

    @property
    def fits_a_sheet(self) -> bool:
        return self.count <= MOST_SHEET_ROWS
