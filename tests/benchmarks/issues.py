"""Grouping a large statement's differences into issues, and saving them. The ledger is written directly."""

import json
import shutil
import sys
from datetime import UTC, date, datetime

from assets.common.clock import days_between
from assets.common.files import draft_in
from assets.common.sql import literal, scalar
from assets.store.home import Home
from assets.store.ledger.disputes import disputes
from assets.store.ledger.versions import MANIFEST, commit, start_ledger
from assets.store.ledger.views import connect
from tests.benchmarks.measure import measure, show, unpacked
from tests.reports.billing.ledgers import TABLES, total
from tests.support import command_line, csv_rows

BEFORE_ISSUES = "3ecad5ab5a4dd7160149099a7ad4fc6a98a19c60"
DAYS = days_between(date(2024, 7, 1), date(2024, 7, 31))
# Each is one resource's 744 hours of one charge.
SERIES = 680
# A charge's rate, or none where it goes by the hour's price.
RATES = {
    "DA_LOAD": None,
    "RT_LOAD": None,
    "NTAC": "1.25",
    "TSC": "7.10",
    "SCHEDULE_1_WITHDRAWAL": "0.93",
    "LOAD_RESERVES": "0.41",
    "LOAD_REGULATION": "0.17",
    "UPLIFT_LOCAL_RELIABILITY": "0.28",
}
DEARER = "divide_to_cents(quantity_mwh * (price + 0.07), 1)"
# Each error's cause, its lines, and the MWh and dollars that the statement has for them.
PLANTED = (
    ("price", "charge_code = 'NTAC'", "quantity_mwh", DEARER),
    (
        "quantity",
        "series = 8 and operating_day = '2024-07-15'",
        "quantity_mwh - 10",
        "divide_to_cents((quantity_mwh - 10) * price, 1)",
    ),
    ("missing from statement", "series = 19", "null", "null"),
    ("sign", "series = 32 and operating_day = '2024-07-20'", "quantity_mwh", "-amount_usd"),
    ("rounding", "charge_code = 'LOAD_RESERVES' and hash(series, hour) % 20 = 0", "quantity_mwh", "amount_usd + 0.01"),
)
ONE_RATE = ((None, "true", "quantity_mwh", DEARER),)
AT_RANDOM = ((None, "true", "quantity_mwh", "amount_usd + (5 + hash(hour, series, 1) % 5000)::int * 0.01"),)


def write_ledger(connection, home, series):
    rates = ", ".join(
        f"({index}, {literal(code)}, {rate or 'null'})" for index, (code, rate) in enumerate(RATES.items())
    )
    connection.execute(f"""
        create table month as
        select
            series, hour, date '{DAYS[0]}' + (hour // 24)::int as operating_day,
            timestamptz '{DAYS[0]} 00:00-04:00' + to_hours(hour) as hour_beginning, 'ACME' as customer_id,
            format('LOAD_{{:03d}}', series // {len(RATES)}) as resource_id, charge_code,
            (-(20000 + hash(series // {len(RATES)}, hour, charge_code = 'DA_LOAD') % 80000)::int * 0.001)
                ::decimal(18, 6) as quantity_mwh,
            coalesce(rate, (2000 + hash(hour, charge_code) % 6000)::int * 0.01)::decimal(9, 2) as price,
            divide_to_cents(quantity_mwh * price, 1)::decimal(18, 2) as amount_usd, false as is_estimate
        from range({series}) as a(series), range({24 * len(DAYS)}) as b(hour),
            (values {rates}) as c(n, charge_code, rate)
        where series % {len(RATES)} = n
    """)
    start_ledger(home)
    manifest = {"stage": "initial", "rulebook": "der-2024", "inputs": [], "parameters": {}, "code_version": "0"}
    for day in DAYS:
        own = f"select * exclude (series, hour, price) from month where operating_day = '{day}'"
        connection.execute(f"create or replace view given as {own}")
        with draft_in(home.ledger) as draft:
            draft.mkdir()
            for name, query in TABLES.items():
                connection.execute(f"copy ({query}) to {literal(draft / f'{name}.parquet')}")
            (draft / MANIFEST).write_text(json.dumps(manifest | {"published_at": datetime.now(UTC).isoformat()}))
            commit(home, draft, day, 1)


def write_statement(connection, path, errors):
    """Gives each error's cause, lines and dollars."""
    mwh, usd = (" ".join(f"when {error[1]} then {error[index]}" for error in errors) for index in (2, 3))
    connection.execute(f"""
        copy (
            select
                strftime(timezone('America/New_York', hour_beginning), '%Y-%m-%dT%H:00:00-04:00') as hour_beginning,
                customer_id, resource_id, charge_code, case {mwh} else quantity_mwh end as quantity_mwh,
                case {usd} else amount_usd end as amount
            from month where amount is not null order by hour, series
        ) to {literal(path)}
    """)
    query = "select count(*), sum(coalesce({}, 0) - amount_usd) from month where {}"
    return [(cause, *connection.execute(query.format(usd, lines)).fetchone()) for cause, lines, _, usd in errors]


def reconcile(home, path, *options, checkout=None):
    words = ["reconcile", "--statement", path, "--from", DAYS[0], "--to", DAYS[-1], "--format", "csv", *options]
    if checkout:
        return measure([sys.executable, "-P", "-m", "orchestration", *words, "--home", home.root], PYTHONPATH=checkout)
    return measure(command_line(*words, "--home", home.root))


def times(one, other):
    return f"{one.processor_seconds / other.processor_seconds:.2f}×"


def compare(label, home, path, planted, earlier):
    by_issue, by_line = reconcile(home, path, "--by", "issue"), reconcile(home, path)
    found = csv_rows(by_issue.stdout)
    assert total(found, "difference_usd") == sum(usd for *_, usd in planted)
    assert total(found, "lines") == sum(lines for _, lines, _ in planted) == by_line.stdout.count("\n") - 1
    if planted[0][0]:
        told = [(row["cause"], int(row["lines"]), total([row], "difference_usd")) for row in found]
        assert sorted(told) == sorted(planted), told
    show(label, f"{total(found, 'lines'):,} lines differ, in {len(found):,} issues")
    show("  by issue", by_issue.processor_text())
    show("  by line", f"{by_line.processor_text()}; by issue takes {times(by_issue, by_line)}")
    if earlier:
        before = reconcile(home, path, checkout=earlier)
        show(
            "  by line, before there were issues",
            f"{before.processor_text()}; by issue takes {times(by_issue, before)}",
        )
    return by_issue


def save(home, path, planted, right):
    """The statement twice, and then one that puts it all right."""
    claimed_usd = -sum(usd for cause, _, usd in planted if cause != "rounding")
    for label, statement in (("--save", path), ("--save again", path), ("--save of a true-up", right)):
        show(f"  {label}", reconcile(home, statement, "--by", "issue", "--save").processor_text())
        assert sum(each.open_usd for each in disputes(home)) == (claimed_usd if statement == path else 0)
    assert sum(each.recovered_usd for each in disputes(home)) == claimed_usd


def issues(folder):
    """A month's statement of 500,000 lines, by issue and by line, in processor seconds."""
    earlier = folder / "earlier" if unpacked(BEFORE_ISSUES, folder / "earlier") else None
    path, right, measured = folder / "statement.csv", folder / "right.csv", []
    for series in (SERIES // 10, SERIES):
        with connect() as connection:
            write_ledger(connection, home := Home(folder / f"home{series}"), series)
            planted = write_statement(connection, path, PLANTED)
            if not measured:  # So that nothing is timed while Python compiles it.
                for checkout in {None, earlier}:
                    reconcile(home, path, checkout=checkout)
            label = f"planted errors in {scalar(connection, 'select count(*) from month'):,} lines"
            measured.append(compare(label, home, path, planted, earlier))
            if series < SERIES:
                continue
            show("  ten times the lines take", times(*reversed(measured)))
            write_statement(connection, right, [(None, "false", "quantity_mwh", "amount_usd")])
            save(Home(shutil.copytree(home.root, folder / "saved")), path, planted, right)
            for label, errors in (("every line at random", AT_RANDOM), ("every line by one rate", ONE_RATE)):
                compare(label, home, path, planted := write_statement(connection, path, errors), earlier)
            save(home, path, planted, right)
