"""The ledger's lines by sub-account."""

from assets.common.problems import Refusal
from assets.common.sql import Connection, column, literal
from assets.reports.export import SAYS_SOMETHING
from assets.store.ledger.versions import ISO, Version
from assets.store.ledger.views import book_of, open_ledger, rows_of


def open_accounts(versions: list[Version], account: str | None = None) -> Connection:
    """A connection with the view `accounts`. On a day with no allocations, each customer is its own account."""
    if book_of(versions) != ISO:
        raise Refusal("Sub-accounts split only the ISO's bill, not the own book. Leave out --book, or the accounts.")
    connection = open_ledger(versions, "lines_by_hour", "rule_lines")
    split = rows_of(versions, "lines_by_account")
    split_days = [str(version.day) for version in versions if version.table("lines_by_account").exists()]
    every = f"""
        select *, customer_id as account_id, 1::decimal(10, 9) as share from lines_by_hour
        where not list_contains({split_days}::date[], operating_day)
        {f"union all by name {split}" if split else ""}
    """
    connection.execute(f"create view accounts as from ({every}) where coalesce(account_id = {literal(account)}, true)")
    if account is not None and not column(connection, "select 1 from accounts limit 1"):
        names = column(connection, f"select distinct account_id from ({every}) order by 1")
        raise Refusal(f"No account {account!r} has lines on these days. These do: {', '.join(names) or 'none'}.")
    return connection


def accounts_query(level: str, with_zeros: bool) -> str:
    if level == "interval":
        raise Refusal("Sub-accounts split hourly lines, so they have no intervals. Take them by hour or by day.")
    times = "" if level == "day" else "hour_beginning, "
    sums = ", ".join(
        f"sum({name})::decimal(18, 2) as {name}"
        for name in ("amount_usd", "energy_usd", "losses_usd", "congestion_usd")
    )
    return f"""
        from (
            select
                operating_day, {times}customer_id, resource_id, charge_code,
                sum(quantity_mwh)::decimal(18, 6) as quantity_mwh, {sums}, rulebook, version,
                bool_or(is_estimate) as is_estimate, account_id, share
            from accounts group by all
        )
        where {"true" if with_zeros else SAYS_SOMETHING}
        order by operating_day, {times}customer_id, account_id, resource_id, charge_code
    """
