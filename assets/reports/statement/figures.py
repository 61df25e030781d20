"""The tables that a statement's page and workbook share. `own_*` tables hold one customer's rows, of any book."""

from assets.common.sql import Connection, insert_rows, literal
from assets.reports.accounts import open_accounts
from assets.reports.assumptions import mark_assumptions
from assets.reports.export import SAYS_SOMETHING
from assets.store.ledger.catalogue import added_codes
from assets.store.ledger.versions import ISO, OWN, Version
from assets.store.ledger.views import book_of, open_ledger, rows_of
from assets.tariff.charges import charges

HOURS_RANKED = 10
CHARTED = ("lines_by_hour", "rule_lines", "performance")
NO_PERFORMANCE = """
    select
        operating_day, hour_beginning, customer_id, resource_id, quantity_mwh as day_ahead_mwh,
        quantity_mwh as scheduled_mwh, quantity_mwh as actual_mwh, quantity_mwh as unpaid_mwh,
        amount_usd as unpaid_usd, is_estimate
    from lines_by_hour limit 0
"""
MARKS = """
    bool_or(is_assumption) as is_assumption, bool_or(is_estimate) as is_estimate,
    coalesce(sum(assumed_usd), 0) as assumed_usd
"""
BY_MARKET = """
    coalesce(sum(amount_usd) filter (market = 'day_ahead'), 0) as day_ahead_usd,
    coalesce(sum(amount_usd) filter (market = 'real_time'), 0) as real_time_usd,
    coalesce(sum(amount_usd) filter (market not in ('day_ahead', 'real_time')), 0) as other_usd,
    coalesce(sum(amount_usd), 0) as amount_usd
"""
# The page knows a line by its hour, resource and charge, so an own line's charge is shown with its counterparty.
LABEL = f"if(book = '{OWN}', concat(charge_code, ' (own', ', ' || counterparty, ')'), charge_code)"
BILLED = "(from own_lines where is_shown)"
TOTAL = f"select {BY_MARKET}, {MARKS} from {BILLED}"
BY_CHARGE = f"""
    select
        family, charge_code, description, market, section, sum(quantity_mwh) as quantity_mwh,
        sum(amount_usd) as amount_usd, {MARKS}
    from own_lines
    group by family, charge_code, description, market, section
    having bool_or(is_shown)
    order by starts_with(family, 'own book: '), family <> 'energy', family, market, charge_code
"""
BY_RESOURCE = f"select resource_id, {BY_MARKET}, {MARKS} from {BILLED} group by all order by resource_id"
BY_DAY = f"select operating_day, {BY_MARKET}, {MARKS} from {BILLED} group by all order by operating_day"
# A day-ahead purchase was chosen, and a charge for a whole day or month belongs to no one hour.
MAY_BE_COSTLY = "market not in ('day_ahead', 'daily', 'monthly')"
_COSTLY_HOURS = f"""
    select
        hour_beginning,
        sum(least(amount_usd, 0)) filter ({MAY_BE_COSTLY}) as charged_usd,
        sum(amount_usd) as net_usd,
        first(resource_id order by amount_usd, resource_id, charge_code) filter ({MAY_BE_COSTLY}) as resource_id,
        first(charge_code order by amount_usd, resource_id, charge_code) filter ({MAY_BE_COSTLY}) as charge_code,
        min(amount_usd) filter ({MAY_BE_COSTLY}) as largest_charge_usd,
        {MARKS}
    from {BILLED} as billed
    where market not in ('daily', 'monthly')
"""
COSTLIEST_HOURS = f"""
    {_COSTLY_HOURS}
    group by hour_beginning
    having charged_usd < 0
    order by charged_usd, hour_beginning
    limit {HOURS_RANKED}
"""
# The hours are ranked first, since finding the largest charge of every resource's every hour is slow.
COSTLIEST_BY_RESOURCE = f"""
    {_COSTLY_HOURS} and (resource_id, hour_beginning) in (
        select (resource_id, hour_beginning) from own_lines
        where {MAY_BE_COSTLY} and amount_usd < 0
        group by resource_id, hour_beginning
        qualify row_number() over (partition by resource_id order by sum(amount_usd), hour_beginning) <= {HOURS_RANKED}
    )
    group by billed.resource_id, hour_beginning
"""
UNPAID = """
    select
        resource_id, count(*) as hours, sum(unpaid_mwh) as unpaid_mwh, sum(unpaid_usd) as unpaid_usd,
        first(hour_beginning order by unpaid_usd desc, hour_beginning) as worst_hour,
        max(unpaid_usd) as worst_hour_usd, bool_or(is_estimate) as is_estimate
    from own_performance
    where unpaid_mwh <> 0
    group by resource_id
    order by sum(own_performance.unpaid_usd) desc, resource_id
"""


def open_period(versions: list[Version], by_account: bool = False) -> Connection:
    """`party_lines` and `party_intervals` have, as their `customer_id`, whoever gets a statement."""
    book = book_of(versions)
    if by_account:
        connection, performance = open_accounts(versions), NO_PERFORMANCE
        mark_assumptions(connection, versions, "accounts")
        connection.execute("""
            create view party_lines as select * replace (account_id as customer_id) from marked_lines;
            -- Intervals are not split, so only a line that one account has whole keeps them.
            create view party_intervals as
            select rule_lines.* replace (account_id as customer_id)
            from rule_lines inner join accounts using (hour_beginning, customer_id, resource_id, charge_code)
            where accounts.share = 1
        """)
    else:
        connection = open_ledger(versions, "lines_by_hour", "rule_lines")
        performance = rows_of(versions if book != OWN else [], "performance_tracking") or NO_PERFORMANCE
        mark_assumptions(connection, versions)
        connection.execute(f"""
            create view party_lines as from marked_lines;
            create view party_intervals as
            select * replace ({"charge_code" if book == ISO else LABEL} as charge_code) from rule_lines
        """)
    connection.execute(f"""
        create view performance as {performance};
        create table catalogue (
            charge_code varchar, family varchar, market varchar, section varchar, description varchar,
            book varchar, is_assumed_rule boolean
        )
    """)
    known = {(c.charge_code, c.book): c for c in (*charges().values(), *added_codes(connection, versions))}
    rows = [
        (c.charge_code, c.family, c.market, c.section, c.description, c.book, c.is_assumption) for c in known.values()
    ]
    insert_rows(connection, "catalogue", rows)
    _open_charted(connection, versions, by_account)
    return connection


def _open_charted(connection: Connection, versions: list[Version], by_account: bool) -> None:
    """The ISO's rows from which a party's resources are drawn.

    Prices and meters are not split, so a sub-account gets the whole resource, on the days that it shares in its energy.
    """
    for name in CHARTED:
        if by_account:
            stored = rows_of(versions, "performance_tracking") or NO_PERFORMANCE
            query = f"""
                select whole.* replace (account_id as customer_id)
                from ({stored if name == "performance" else f"from {name}"}) as whole
                inner join (
                    select distinct operating_day, customer_id, resource_id, account_id from accounts
                    where charge_code in (select charge_code from catalogue where family in ('energy', 'der'))
                ) using (operating_day, customer_id, resource_id)
            """
        else:
            query = f"from {name}" + f" where book = '{ISO}'" * (book_of(versions) != ISO and name != "performance")
        connection.execute(f"create view charted_{name} as {query}")


def choose_customer(connection: Connection, customer: str, with_zeros: bool = False, book: str = ISO) -> None:
    lines = f"(select *, '{ISO}' as book from party_lines)" if book == ISO else "party_lines"
    connection.execute(
        f"""
        create or replace table own_lines as
        select
            * replace (coalesce(family, 'other') as family, coalesce(market, 'other') as market),
            coalesce(? or {SAYS_SOMETHING}, false) as is_shown
        from {lines} left join catalogue using (charge_code, book)
        where customer_id = ?
        """,
        [with_zeros, customer],
    )
    connection.execute("create or replace table own_performance as from performance where customer_id = ?", [customer])
    for name in CHARTED:
        own = f"from charted_{name} where customer_id = {literal(customer)}"
        connection.execute(f"create or replace view own_charted_{name} as {own}")


def label_own_book(connection: Connection) -> None:
    """For the page, once the workbook is written."""
    connection.execute(
        f"update own_lines set charge_code = {LABEL}, family = 'own book: ' || family where book = '{OWN}'"
    )
