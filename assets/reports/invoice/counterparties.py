"""Whose the own book's lines now are, against whom they were billed to."""

from datetime import date
from difflib import get_close_matches

from assets.common.grouping import some_of
from assets.common.problems import Refusal
from assets.common.sql import column, parquet_rows
from assets.reports.invoice.store import OWN_INVOICES, Billing, billings_in
from assets.store.home import Home
from assets.store.ledger.versions import latest_versions, published_days
from assets.store.ledger.views import connect

NO_OWN_LINES = """(
    select null::date as operating_day, '' as customer_id, '' as charge_code, '' as counterparty, 0 as amount_usd
    where false
)"""


def _latest_lines(home: Home, days: list[date]) -> str:
    versions = [version for version in latest_versions(home, days) if version.has("own_lines_by_hour")]
    return parquet_rows(version.table("own_lines_by_hour") for version in versions) if versions else NO_OWN_LINES


def refuse_unknown(home: Home, counterparty: str) -> None:
    """An invoice stands for ever, so none is issued to a misspelt name."""
    lines = _latest_lines(home, published_days(home))
    with connect() as connection:
        known = column(connection, f"select distinct counterparty from {lines} where counterparty not null order by 1")
    if counterparty not in known:
        close = [name for name in known if name.casefold() == counterparty.casefold()]
        close += get_close_matches(counterparty, known, n=1)
        hint = f"Did you mean {close[0]!r}?" if close else f"The own book has: {some_of(known) or 'none'}."
        raise Refusal(f"No published line has the counterparty {counterparty!r}. {hint}")


def days_with_lines(home: Home, counterparty: str, days: list[date]) -> list[date]:
    query = f"select distinct operating_day from {_latest_lines(home, days)} where counterparty = ? and amount_usd <> 0"
    with connect() as connection:
        return sorted(column(connection, query, [counterparty]))


def still_billed_to(home: Home, billing: Billing) -> list[str]:
    """Other counterparties that were billed for these same charges and days, which are no longer theirs."""
    counterparty = billing.period.counterparty
    others = [each for each in billings_in(home, OWN_INVOICES) if each.period.counterparty != counterparty]
    if not others:
        return []
    key = "operating_day, customer_id, charge_code"
    query = f"""
        select distinct counterparty from {parquet_rows(each.lines for each in others)} as theirs
        semi join {parquet_rows([billing.lines])} as ours using ({key})
        anti join {_latest_lines(home, sorted(billing.versions))} as latest using ({key}, counterparty)
        where list_contains(?::date[], operating_day)
        group by {key}, counterparty having sum(amount_usd) <> 0 order by 1
    """
    with connect() as connection:
        return column(connection, query, [sorted(billing.versions)])
