"""Every charge code that some versions may have: ours, and those that the user's tables and extensions added."""

from collections.abc import Iterable

from assets.common.sql import literal, path_list, records
from assets.store.ledger.versions import Version
from assets.store.ledger.views import connect, stored_rows
from assets.tariff.charges import Charge, charges

ADDED_CODES = "added_codes"


def added_codes(versions: Iterable[Version]) -> str | None:
    """A query of each version's added codes. None where they have none."""
    files = [version.table(ADDED_CODES) for version in versions if version.has(ADDED_CODES)]
    return stored_rows(path_list(files)) if files else None


def catalogue(versions: Iterable[Version], book: str | None = None) -> dict[str, Charge]:
    """Of both books, or of one. An added code is described as its latest day did, so no extension need be at hand."""
    ours = {code: charge for code, charge in charges().items() if book in (None, charge.book)}
    if not (rows := added_codes(versions)):
        return ours
    query = f"""
        select * exclude (operating_day, version) from ({rows}) where book = coalesce({literal(book)}, book)
        qualify row_number() over (partition by charge_code order by operating_day desc, version desc) = 1
        order by charge_code
    """
    with connect() as connection:
        return ours | {row["charge_code"]: Charge(**row, rulebooks=()) for row in records(connection, query)}
