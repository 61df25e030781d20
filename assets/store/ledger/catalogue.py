"""Every charge code that some versions may have: ours, and those that the user's tables and extensions added."""

from collections.abc import Iterable

from assets.common.sql import parquet_rows, records
from assets.store.ledger.versions import Version
from assets.store.ledger.views import connect
from assets.tariff.charges import Charge, charges

ADDED_CODES = "added_codes"


def catalogue(versions: Iterable[Version]) -> dict[str, Charge]:
    """Of both books. An added code is described as its latest day did, so no extension need be at hand."""
    files = [version.table(ADDED_CODES) for version in versions if version.has(ADDED_CODES)]
    if not files:
        return charges()
    query = f"""
        select * exclude (operating_day) from {parquet_rows(files)}
        qualify operating_day = max(operating_day) over (partition by charge_code) order by charge_code
    """
    with connect() as connection:
        return charges() | {row["charge_code"]: Charge(**row, rulebooks=()) for row in records(connection, query)}
