"""Each hour's day-ahead position against real time, whichever release stored the day."""

from assets.common.sql import Connection, column, parquet_rows
from assets.store.ledger.versions import Version
from assets.store.ledger.views import REFERENCE, mart_sql, rows_of

MART = "day_ahead_positions"
# Day-ahead trades that real time does not balance, and the mart leaves out. They need have no real-time price.
UNBALANCED = ("DA_HUB", "DA_TUC", "TCC_PAYMENT", "DA_DR_LSE", "DA_DR_INCENTIVE", "DA_DR_BID_PAYMENT")


def add_positions(ledger: Connection, versions: list[Version], chosen: str) -> None:
    """Makes the table `positions`. Where a version lacks the mart, its SQL runs on that version's exact rows."""
    traded = set(column(ledger, "select distinct operating_day from iso_lines where starts_with(charge_code, 'DA')"))
    stored = [version.table(MART) for version in versions if version.has(MART)]
    older = [version for version in versions if version.day in traded and not version.has(MART)]
    rows = f"(from ({rows_of(older or versions[:1], 'rule_lines')}) where {bool(older)})"
    sources = [f"({REFERENCE.sub(lambda _: rows, mart_sql(MART))})", *([parquet_rows(stored)] if stored else [])]
    read = "operating_day, hour_beginning, customer_id, resource_id, exact_day_ahead_gain, short_mwh, short_usd"
    queries = (f"select {read} from {source} where {chosen}" for source in sources)
    ledger.execute(f"create table positions as {' union all '.join(queries)}")
