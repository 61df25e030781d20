"""A margin's rows as a table, for a file or a frame."""

from assets.common.sql import Connection, insert_rows
from assets.reports.margin import KEYS, Margin, MarginRow
from assets.store.ledger.views import connect

FIGURES = (
    "mwh",
    "iso_usd",
    "contracts_usd",
    "costs_usd",
    "other_usd",
    "margin_usd",
    "usd_per_mwh",
    "day_ahead_gain_usd",
)
CHANGES = ("previous_mwh", "previous_margin_usd", "change_usd", "price_usd", "volume_usd", "rest_usd")
TYPES = {
    "operating_day": "date",
    "mwh": "decimal(18, 6)",
    "previous_mwh": "decimal(18, 6)",
    "is_estimate": "boolean",
    "unpublished_days": "integer",
    "previous_unpublished_days": "integer",
} | dict.fromkeys(("customer_id", "resource_id", "month"), "varchar")
QUERY = "from margin"


def figure_cells(row: MarginRow) -> list[object]:
    return [getattr(row.figures, name) for name in FIGURES]


def change_cells(row: MarginRow) -> list[object]:
    if (change := row.change) is None:
        return [None] * len(CHANGES)
    return [change.previous.mwh, change.previous.margin_usd, *(getattr(change, name) for name in CHANGES[2:])]


def open_rows(margin: Margin) -> Connection:
    """A connection for `QUERY`. A file has no total, and each row says how many of its days are missing."""
    names = [*KEYS[margin.by], *FIGURES, "is_estimate", "unpublished_days"]
    names += [*CHANGES, "previous_unpublished_days"] if margin.previous else []
    missing = set(margin.gaps.unpublished)

    def cells(row: MarginRow) -> list[object]:
        own = [*row.key, *figure_cells(row), row.figures.is_estimate, len(missing.intersection(row.period.days))]
        if not margin.previous:
            return own
        return [*own, *change_cells(row), len(missing.intersection(row.period.previous().days))]

    connection = connect()
    columns = ", ".join(f"{name} {TYPES.get(name, 'decimal(18, 2)')}" for name in names)
    connection.execute(f"create table margin ({columns})")
    insert_rows(connection, "margin", map(cells, margin.records))
    return connection
