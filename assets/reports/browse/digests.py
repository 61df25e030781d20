"""What the shelf keeps of a version. Each table is filled by the report that a command runs for the same figures."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from assets.common.sql import Connection, insert_rows
from assets.reports.assumptions import mark_assumptions
from assets.reports.browse.listing import add_rows
from assets.reports.browse.shelf import Digest, Unit
from assets.reports.diff import movements
from assets.reports.export import SAYS_SOMETHING
from assets.reports.margin.avoidable import AVOIDABLE_HOURS
from assets.reports.margin.tables import open_margin
from assets.reports.series import series_query
from assets.reports.statement.figures import NO_PERFORMANCE
from assets.store.home import Home
from assets.store.ledger.catalogue import added_code_rows
from assets.store.ledger.versions import BOTH, ISO, Version, in_book
from assets.store.ledger.views import connect, open_ledger, rows_of
from assets.tariff.charges import charges

USD, MWH = "decimal(18, 2)", "decimal(18, 6)"
WHOSE = "customer_id varchar, resource_id varchar"
KEY = f"{WHOSE}, charge_code varchar, book varchar, counterparty varchar"
LINE = f"""
    version integer, {KEY}, market varchar, part varchar, quantity_mwh {MWH}, amount_usd {USD}, assumed_usd {USD},
    is_assumption boolean, is_estimate boolean, is_shown boolean
"""
# The two greatest figures tell whether any hour moved, where the day's sums cancel.
DAYS_OF_LINES = """
    select
        operating_day, version, customer_id, resource_id, charge_code, book, counterparty, market, part,
        sum(quantity_mwh) as quantity_mwh, sum(amount_usd) as amount_usd, sum(assumed_usd) as assumed_usd,
        bool_or(is_assumption and is_shown) as is_assumption, bool_or(is_estimate) as is_estimate,
        bool_or(is_shown) as is_shown, max(abs(quantity_mwh)) as greatest_mwh, max(abs(amount_usd)) as greatest_usd
    from lines group by all
"""
MOVED = f"""
    hour_beginning timestamptz, {KEY}, difference_usd {USD}, cause varchar, file varchar, detail varchar,
    old_amount_usd {USD}, new_amount_usd {USD}, old_version integer, new_version integer, is_estimate boolean
"""


def _versions(units: list[Unit], book: str) -> list[Version]:
    return in_book((version for (version,) in units), book)


@contextmanager
def _names(home: Home, units: list[Unit]) -> Iterator[Connection]:
    with open_ledger(_versions(units, BOTH), "lines_by_hour") as ledger:
        yield ledger.execute("""
            create view names as
            select distinct operating_day, unnest(['customer', 'resource', 'charge', 'counterparty']) as kind,
                unnest([customer_id, resource_id, charge_code, counterparty]) as name
            from (select distinct operating_day, customer_id, resource_id, charge_code, counterparty from lines_by_hour)
        """)


@contextmanager
def _lines(home: Home, units: list[Unit]) -> Iterator[Connection]:
    versions = _versions(units, BOTH)
    with open_ledger(versions, "lines_by_hour") as ledger:
        mark_assumptions(ledger, versions)
        ledger.execute("""
            create table seed (
                charge_code varchar, book varchar, family varchar, market varchar, section varchar, description varchar
            );
            create table days_read (operating_day date, version integer, stage varchar, rulebook varchar)
        """)
        names = ("charge_code", "book", "family", "market", "section", "description")
        insert_rows(ledger, "seed", [[getattr(each, name) for name in names] for each in charges().values()])
        insert_rows(
            ledger, "days_read", [(v.day, v.number, v.manifest["stage"], v.manifest["rulebook"]) for v in versions]
        )
        added = f"union all by name from ({rows})" if (rows := added_code_rows(versions)) else ""
        yield ledger.execute(f"""
            create table catalogue as
            select distinct on (operating_day, charge_code, book) operating_day, {", ".join(names)}
            from (from days_read, seed {added});

            create table lines as
            select
                * replace (coalesce(market, 'other') as market), coalesce({SAYS_SOMETHING}, false) as is_shown,
                case
                    when book = '{ISO}' then if(market in ('day_ahead', 'real_time'), market, 'other')
                    else if(family in ('contracts', 'costs'), family, 'other_own')
                end as part
            from marked_lines
            left join (select operating_day, charge_code, book, market, family from catalogue)
                using (operating_day, charge_code, book);

            create table days as {DAYS_OF_LINES};
            create view codes as from catalogue semi join days using (operating_day, charge_code, book)
        """)


@contextmanager
def _series(home: Home, units: list[Unit]) -> Iterator[Connection]:
    versions = _versions(units, ISO)
    with open_ledger(versions, "lines_by_hour", "rule_lines") as ledger:
        metered = [version for version in versions if version.has("performance_tracking")]
        performance = f"({rows_of(metered, 'performance_tracking') or NO_PERFORMANCE})"
        yield ledger.execute(f"create view series as {series_query('lines_by_hour', 'rule_lines', performance)}")


@contextmanager
def _margin(home: Home, units: list[Unit]) -> Iterator[Connection]:
    with open_margin(_versions(units, ISO)) as ledger:
        yield ledger.execute(f"create view avoidable_hours as {AVOIDABLE_HOURS}")


@contextmanager
def _moves(home: Home, units: list[Unit]) -> Iterator[Connection]:
    moved = movements(home, [(replace(old, book=BOTH), replace(new, book=BOTH)) for old, new in units])
    with connect() as connection:
        add_rows(connection, "moved", f"operating_day date, {MOVED}", map(vars, moved))
        yield connection


NAMES = Digest({"names": "kind varchar, name varchar"}, _names)
LINES = Digest(
    {
        "lines": f"hour_beginning timestamptz, {LINE}",
        "days": f"{LINE}, greatest_mwh {MWH}, greatest_usd {USD}",
        "codes": "charge_code varchar, book varchar, family varchar, section varchar, description varchar",
        "days_read": "version integer, stage varchar, rulebook varchar",
    },
    _lines,
)
SERIES = Digest(
    {
        "series": f"""
            hour_beginning timestamptz, resource_id varchar, da_price {USD}, rt_price {USD}, day_ahead_mwh {MWH},
            scheduled_mwh {MWH}, actual_mwh {MWH}, is_estimate boolean
        """
    },
    _series,
)
MARGIN = Digest(
    {
        "numbers": "version integer",
        "resource_days": f"""
            {WHOSE}, iso_usd {USD}, contracts_usd {USD}, costs_usd {USD}, other_usd {USD}, energy_usd {USD}, mwh {MWH},
            gross_mwh {MWH}, exact_gain decimal(38, 16), is_unbalanced boolean, is_unpriced boolean,
            is_estimate boolean, is_storage boolean
        """,
        "avoidable_hours": f"hour_beginning timestamptz, {WHOSE}, cause varchar, mwh {MWH}, cost_usd {USD}",
    },
    _margin,
)
MOVES = Digest({"moved": MOVED}, _moves)
