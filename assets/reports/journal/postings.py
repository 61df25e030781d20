"""What a journal posts: how each day's lines now stand, less what closed months have booked for them.

A line stands as what is on invoices, plus an accrual for the rest. So whatever has happened since a close, its
postings and the later ones add up to the latest lines.
"""

from datetime import date

from assets.common.sql import Connection, insert_rows, parquet_rows
from assets.reports.invoice.store import Billing
from assets.reports.journal.chart import ACCRUAL, PAYABLE, RECEIVABLE
from assets.reports.journal.closes import POSTINGS, Close
from assets.store.ledger.catalogue import added_code_rows
from assets.store.ledger.versions import Version
from assets.tariff.charges import charges

KINDS = ("reversal", "prior_period", "billed", "accrual")
# No counterparty is '', so that it joins.
KEY = "operating_day, book, customer_id, counterparty, resource_id, charge_code"
KEY_COLUMNS = """
    operating_day date, book varchar, customer_id varchar, counterparty varchar, resource_id varchar,
    charge_code varchar
"""
# `role` names the other side. `basis` is the invoice, or for an accrual how it was estimated, if it was.
TABLES = f"""
    create table standing ({KEY_COLUMNS}, role varchar, basis varchar, amount_usd decimal(18, 2));
    create table postings (
        {KEY_COLUMNS}, role varchar, basis varchar, amount_usd decimal(18, 2), kind varchar, is_turned boolean,
        account varchar, other_account varchar
    );
    create table booked as from postings;
    create table families (operating_day date, book varchar, charge_code varchar, family varchar);
    create table our_families (charge_code varchar, our_family varchar)
"""
BILLED = f"""
    insert into standing
    select {KEY}, if(total_usd < 0, '{PAYABLE}', '{RECEIVABLE}'), invoice, sum(amount_usd)
    from (
        select *, {{party}}, sum(amount_usd) over (partition by invoice, customer_id) as total_usd from {{lines}}
    )
    where operating_day between $first and $last
    group by all having sum(amount_usd) <> 0
"""
ACCRUED = f"""
    insert into standing
    select {KEY}, '{ACCRUAL}', if(bool_or(is_estimate), 'meter estimated', ''), sum(amount_usd)
    from (
        select {KEY}, amount_usd, is_estimate
        from (select * replace (coalesce(counterparty, '') as counterparty) from lines_by_hour)
        union all
        select {KEY}, -amount_usd, false from standing
    )
    group by all having sum(amount_usd) <> 0
"""
ESTIMATED = f"""
    insert into standing
    select
        operating_day, 'iso', customer_id, '', resource_id, charge_code, '{ACCRUAL}',
        'pool estimated from the $/MWh of ' || strftime(rate_month, '%Y-%m'), amount_usd
    from pool_estimates where amount_usd <> 0
"""
OF_THE_MONTH = f"""
    insert into postings by name
    select *, if(role = '{ACCRUAL}', 'accrual', 'billed') as kind, false as is_turned
    from standing where operating_day >= $month
"""
OF_CLOSED_MONTHS = f"""
    insert into postings by name
    with changes as (
        select {KEY}, role, basis, sum(amount_usd) as amount_usd
        from (from standing union all select {KEY}, role, basis, -amount_usd from booked)
        where operating_day < $month
        group by all having sum(amount_usd) <> 0
    ),
    -- An accrual is turned round in the first journal after its close. If it is accrued again, it then rests until
    -- it is billed or changes. Otherwise every month would repeat all the fuel that was ever burnt.
    due as (
        select {KEY} from changes
        union
        select {KEY} from booked group by all having bool_or(kind = 'accrual') and not bool_or(is_turned)
    ),
    -- In the accounts that it was booked to, whatever the chart now says.
    turned as (
        select {KEY}, role, basis, account, other_account, -sum(amount_usd) as amount_usd
        from booked semi join due using ({KEY})
        where role = '{ACCRUAL}'
        group by all having sum(amount_usd) <> 0
    ),
    accruals as (
        select {KEY}, -sum(amount_usd) as accrued_usd, bool_or(basis <> '') as was_estimate from turned group by all
    ),
    new as (
        select *, row_number() over (partition by {KEY} order by role = '{ACCRUAL}', basis) = 1 as is_first
        from (
            from changes where role <> '{ACCRUAL}'
            union all
            from standing semi join due using ({KEY}) where role = '{ACCRUAL}'
        )
    ),
    -- All that follows an estimate takes its place. A firm accrual is replaced at its own amount, so that a
    -- correction shows in `prior_period` whether or not its month was billed when it closed.
    replacing as (
        select {KEY}, role, basis, amount_usd from new semi join (from accruals where was_estimate) using ({KEY})
        union all
        select {KEY}, coalesce(role, '{ACCRUAL}'), coalesce(basis, ''), accrued_usd
        from accruals left join (from new where is_first) using ({KEY})
        where not was_estimate
    ),
    corrections as (
        select {KEY}, role, basis, sum(amount_usd) as amount_usd
        from (
            select {KEY}, role, basis, amount_usd from new
            union all
            select {KEY}, role, basis, -amount_usd from replacing
        )
        group by all having sum(amount_usd) <> 0
    )
    select *, 'reversal' as kind, true as is_turned from turned
    union all by name
    select *, 'reversal' as kind, false as is_turned from replacing
    union all by name
    select *, 'prior_period' as kind, false as is_turned from corrections
"""


def post(connection: Connection, month: date, days: list[date], billings: list[Billing], closes: list[Close]) -> None:
    """Makes the table `postings` from `lines_by_hour` and `pool_estimates`. `days` start with the closed months'."""
    connection.execute(TABLES)
    for is_iso, party in ((True, "'iso' as book, '' as counterparty"), (False, "'own' as book")):
        if files := [billing.lines for billing in billings if (billing.period.counterparty is None) == is_iso]:
            query = BILLED.format(party=party, lines=parquet_rows(files, by_name=True))
            connection.execute(query, {"first": days[0], "last": days[-1]})
    connection.execute(ACCRUED)
    connection.execute(ESTIMATED)
    if closes:
        connection.execute(f"insert into booked by name from {parquet_rows(each.file(POSTINGS) for each in closes)}")
    for query in (OF_THE_MONTH, OF_CLOSED_MONTHS):
        connection.execute(query, {"month": month})


def add_families(connection: Connection, versions: list[Version]) -> None:
    """Makes the view `to_map`. A withdrawn contract is known only to its days' earlier versions."""
    insert_rows(connection, "our_families", [(code, charge.family) for code, charge in charges().items()])
    if rows := added_code_rows(versions):
        connection.execute(f"""
            insert into families
            select operating_day, book, charge_code, arg_max(family, version) from ({rows}) group by all
        """)
    connection.execute("""
        create view to_map as
        select postings.*, coalesce(family, our_family, '') as family
        from postings
        left join families using (operating_day, book, charge_code)
        left join our_families using (charge_code)
    """)
