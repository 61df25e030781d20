"""The tables that a statement's page and workbook share. `own_*` tables hold one customer's rows."""

from assets.common.sql import Connection, insert_rows
from assets.reports.accounts import open_accounts
from assets.reports.assumptions import mark_assumptions
from assets.reports.export import SAYS_SOMETHING
from assets.store.ledger.versions import Version
from assets.store.ledger.views import open_ledger, rows_of
from assets.tariff.charges import charges

HOURS_RANKED = 10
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
BILLED = "(from own_lines where is_shown)"
TOTAL = f"select {BY_MARKET}, {MARKS} from {BILLED}"
BY_CHARGE = f"""
    select
        family, charge_code, description, market, section, sum(quantity_mwh) as quantity_mwh,
        sum(amount_usd) as amount_usd, {MARKS}
    from own_lines
    group by family, charge_code, description, market, section
    having bool_or(is_shown)
    order by family <> 'energy', family, market, charge_code
"""
BY_RESOURCE = f"select resource_id, {BY_MARKET}, {MARKS} from {BILLED} group by all order by resource_id"
BY_DAY = f"select operating_day, {BY_MARKET}, {MARKS} from {BILLED} group by all order by operating_day"
COSTLIEST_HOURS = f"""
    select
        hour_beginning,
        sum(least(amount_usd, 0)) as charged_usd,
        sum(amount_usd) as net_usd,
        first(resource_id order by amount_usd, resource_id, charge_code) as resource_id,
        first(charge_code order by amount_usd, resource_id, charge_code) as charge_code,
        min(amount_usd) as largest_charge_usd,
        {MARKS}
    from {BILLED}
    where market not in ('daily', 'monthly')
    group by hour_beginning
    having charged_usd < 0
    order by charged_usd, hour_beginning
    limit {HOURS_RANKED}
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
        performance = rows_of(versions, "performance_tracking") or NO_PERFORMANCE
        mark_assumptions(connection, versions)
        connection.execute(
            "create view party_lines as from marked_lines; create view party_intervals as from rule_lines"
        )
    connection.execute(f"""
        create view performance as {performance};
        create table catalogue (
            charge_code varchar, family varchar, market varchar, section varchar, description varchar
        )
    """)
    rows = [(c.charge_code, c.family, c.market, c.section, c.description) for c in charges().values()]
    insert_rows(connection, "catalogue", rows)
    return connection


def choose_customer(connection: Connection, customer: str, with_zeros: bool = False) -> None:
    connection.execute(
        f"""
        create or replace table own_lines as
        select
            * replace (coalesce(family, 'other') as family, coalesce(market, 'other') as market),
            coalesce(? or {SAYS_SOMETHING}, false) as is_shown
        from party_lines left join catalogue using (charge_code)
        where customer_id = ?
        """,
        [with_zeros, customer],
    )
    connection.execute("create or replace table own_performance as from performance where customer_id = ?", [customer])
