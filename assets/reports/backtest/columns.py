"""A backtest's days as a table, for a file or a frame."""

from assets.common.sql import Connection, insert_rows
from assets.reports.backtest.result import Findings, total
from assets.store.ledger.views import connect

FIGURES = ("day_ahead_mwh", "real_time_mwh", "revenue_usd", "cost_usd", "margin_usd")
# With hindsight, `FIGURES` are hindsight's, and these are what the bids themselves earned.
AS_BID = ("revenue_usd", "margin_usd")
TYPES = {"operating_day": "date", "bids": "varchar"} | dict.fromkeys(FIGURES[:2], "decimal(18, 3)")
QUERY = "from backtest"


def open_rows(found: Findings) -> Connection:
    """A connection for `QUERY`."""
    as_bid, are_several = AS_BID if found.tried[0].hindsight else (), len(found.tried) > 1
    names = ["operating_day", *FIGURES, "actual_revenue_usd", *(f"as_bid_{name}" for name in as_bid)]
    columns = (f"{name} {TYPES.get(name, 'decimal(18, 2)')}" for name in (*names, *["bids"] * are_several))
    rows = (
        (
            day.day,
            *(getattr(shown, name) for name in FIGURES),
            total(found.actual[day.day].values()) if day.day in found.actual else None,
            *(getattr(day, name) for name in as_bid),
            *[tried.name] * are_several,
        )
        for tried in found.tried
        for day, shown in zip(tried.as_bid, tried.hindsight or tried.as_bid, strict=True)
    )
    connection = connect()
    connection.execute(f"create table backtest ({', '.join(columns)})")
    insert_rows(connection, "backtest", rows)
    return connection
