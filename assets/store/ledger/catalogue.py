"""Every charge code that some versions may have: ours, and those that the user's tables and extensions added."""

from collections.abc import Iterable
from pathlib import Path

from assets.common.sql import Connection, path_list, records
from assets.store.home import Home
from assets.store.ledger.versions import BOTH, OWN, Version, days_folder
from assets.store.ledger.views import connect, stored_rows
from assets.tariff.charges import Charge, charges

ADDED_CODES = "added_codes"


def catalogue(versions: Iterable[Version], book: str = BOTH) -> dict[str, Charge]:
    """An added code is described as its latest day did, so no extension need be at hand."""
    return _with_ours(_files(versions), book)


def whole_catalogue(home: Home, book: str) -> dict[str, Charge]:
    """Of every version, for a reader that does not know its days yet."""
    return _with_ours(list(days_folder(home).glob(f"*/v*/{ADDED_CODES}.parquet")), book)


def added_codes(connection: Connection, versions: Iterable[Version]) -> list[Charge]:
    """Each way in which these versions describe one, the latest last."""
    return _read(connection, files) if (files := _files(versions)) else []


def added_code_rows(versions: Iterable[Version]) -> str | None:
    """A query of each version's added codes. None where they have none."""
    return stored_rows(path_list(files)) if (files := _files(versions)) else None


def _files(versions: Iterable[Version]) -> list[Path]:
    return [version.table(ADDED_CODES) for version in versions if version.has(ADDED_CODES)]


def _with_ours(files: list[Path], book: str) -> dict[str, Charge]:
    ours = {} if book == OWN else charges()
    if not files:
        return ours
    with connect() as connection:
        return ours | {each.charge_code: each for each in _read(connection, files) if book in (BOTH, each.book)}


def _read(connection: Connection, files: list[Path]) -> list[Charge]:
    query = f"""
        select * exclude (operating_day, version) from ({stored_rows(path_list(files))})
        group by all order by charge_code, max((operating_day, version)), rule
    """
    return [Charge(**row, rulebooks=()) for row in records(connection, query)]
