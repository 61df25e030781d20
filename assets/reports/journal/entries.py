"""From postings to accounts, and to entries that balance."""

from datetime import date

from assets.common.clock import month_end
from assets.common.problems import Problem, Refusal
from assets.common.sql import Connection, insert_rows, records
from assets.reports.journal.chart import ACCRUAL, SELECTORS, Chart
from assets.reports.journal.postings import KINDS

MOST_UNMAPPED_SHOWN = 30
NAMES = ", ".join(SELECTORS)
ENTRY = "kind, of_month, customer_id, book, counterparty, is_turned, role, basis"


def assign_accounts(connection: Connection, chart: Chart) -> None:
    """Makes the table `mapped`. What is turned round has its accounts already."""
    lines = records(connection, f"select distinct {NAMES}, role from to_map where not is_turned order by all")
    rows = [(*line.values(), chart.account(line), chart.account(line, line["role"])) for line in lines]
    if unmapped := [line for line, row in zip(lines, rows, strict=True) if row[-2] is None]:
        _refuse(chart, unmapped)
    columns = ", ".join(f"{name} varchar" for name in (*SELECTORS, "role", "new_account", "new_other_account"))
    connection.execute(f"create table chart ({columns})")
    insert_rows(connection, "chart", rows)
    connection.execute(f"""
        create table mapped as
        select to_map.* exclude (family) replace (
            coalesce(account, new_account) as account, coalesce(other_account, new_other_account) as other_account
        )
        from to_map left join chart using ({NAMES}, role)
    """)


def _refuse(chart: Chart, lines: list[dict[str, str]]) -> None:
    """Each code once, with one of its lines."""
    problems = []
    for code, line in {line["charge_code"]: line for line in lines}.items():
        facts = ", ".join(f"{name} {line[name]!r}" for name in SELECTORS[1:] if line[name])
        problems.append(Problem(f"No row maps {code!r} ({facts}). Add one.", chart.file))
    more = len(problems) - MOST_UNMAPPED_SHOWN
    told = [*map(str, problems[:MOST_UNMAPPED_SHOWN]), *[f"error: {more} more codes."] * (more > 0)]
    raise Refusal("\n".join(told).removeprefix("error: "), problems)


def entries_query(month: date) -> str:
    """What is paid to the customer is a credit. No entry mixes customers, invoices or months."""
    return f"""
        with dated as (select *, strftime(operating_day, '%Y-%m') as of_month from mapped),
        sides as (
            select {ENTRY}, account, false as is_other, resource_id || ' ' || charge_code as what, amount_usd from dated
            union all
            select {ENTRY}, other_account, true, null, -amount_usd from dated
        ),
        summed as (
            select {ENTRY}, account, is_other, what, sum(amount_usd) as usd from sides group by all having usd <> 0
        ),
        numbered as (
            select *, dense_rank() over (
                order by
                    list_position({list(KINDS)}, kind), of_month, customer_id, book, counterparty, not is_turned,
                    role = '{ACCRUAL}', basis
            ) as number
            from summed
        )
        select
            printf('{month:%Y-%m}-%04d', number) as entry_id,
            if(kind = 'reversal', date '{month}', date '{month_end(month)}') as "date",
            kind,
            account,
            greatest(-usd, 0)::decimal(18, 2) as debit_usd,
            greatest(usd, 0)::decimal(18, 2) as credit_usd,
            concat_ws(
                '; ',
                of_month || ' ' || customer_id
                || case when book = 'iso' then ' with the ISO' when counterparty <> '' then ' with ' || counterparty
                    else '' end,
                what,
                case
                    when role <> '{ACCRUAL}' then 'invoice ' || basis
                    when is_turned then 'accrual turned round'
                    when kind = 'reversal' then 'accrued in its place'
                    else 'not invoiced'
                end,
                if(role = '{ACCRUAL}', nullif(basis, ''), null)
            ) as memo
        from numbered
        order by number, is_other, account, what
    """
