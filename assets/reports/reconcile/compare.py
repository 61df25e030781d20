"""The steps from a statement that has been read to its differences and issues."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from pathlib import Path

from assets.common.clock import days_text, month_end
from assets.common.sql import Connection, column, records, scalar
from assets.reports.as_of import Then, check_order, some_versions_then, versions_then
from assets.reports.assumptions import mark_assumptions
from assets.reports.not_computed import not_computed, not_computed_lines
from assets.reports.reconcile import pairs, scope
from assets.reports.reconcile.causes import find_causes
from assets.reports.reconcile.layouts import Statement
from assets.reports.reconcile.mapping import Mapping
from assets.reports.reconcile.names import take_our_customers, take_our_names
from assets.reports.reconcile.pairs import KEY as KEY
from assets.reports.reconcile.refunds import mark_refunds
from assets.store.home import Home
from assets.store.ledger.adjustments import moves_its_book
from assets.store.ledger.versions import Version, versions_of
from assets.store.ledger.views import open_ledger


@dataclass(frozen=True)
class Terms:
    """What a statement is held against, where that is not all of the latest lines."""

    as_of: Then | None = None
    # For a true-up that lists only what has changed since then, and which of `pairs.AMOUNTS` it gives.
    since: Then | None = None
    amounts: str | None = None
    # Only the customers that it names, or whose resources it does.
    is_of_own_customers: bool = False
    inbox: Path | None = None
    # Of the statement's file, by which the register knows whether it has seen it.
    sha256: str | None = None


@dataclass(frozen=True)
class Reconciliation:
    """The connection has the tables `statement_rows`, `our_lines`, `pairs`, `differences` and `issues`."""

    connection: Connection
    versions: list[Version]
    is_hourly: bool
    tolerance_usd: Decimal
    # lines, iso_usd, our_usd, differing, difference_usd, tolerated, tolerated_usd, estimates, issues
    totals: dict
    warnings: list[str]
    # None for all.
    customers: list[str] | None = None
    terms: Terms = field(default_factory=Terms)
    # The versions that a true-up's changes start from.
    earlier: list[Version] = field(default_factory=list)
    # Whether any amount is for several days.
    has_periods: bool = False


def reconcile(
    home: Home,
    statement: Statement,
    mapping: Mapping,
    days: list[date],
    tolerance_usd: Decimal = Decimal(0),
    customer: str | None = None,
    terms: Terms | None = None,
) -> Reconciliation:
    terms = terms or Terms()
    check_order(terms.since, terms.as_of)
    versions = some_versions_then(home, days[0], days[-1], terms.as_of)
    earlier = versions_then(home, days[0], days[-1], terms.since) if terms.since else []
    connection = open_ledger(versions, "lines_by_hour")
    mark_assumptions(connection, versions)
    warnings = [str(problem).removeprefix("warning: ") for problem in (*mapping.warnings, *statement.warnings)]
    scope.load_rows(connection, statement, mapping, days)
    take_our_customers(connection)
    warnings += scope.leave_out(connection, days, versions, customer, terms.as_of)
    take_our_names(home, connection, versions, terms.inbox)
    customers = (
        [customer] if customer is not None else _own_customers(connection) if terms.is_of_own_customers else None
    )
    has_periods = scalar(connection, "select bool_or(last_day > operating_day) from periods")
    # Versions are numbered by day, so neither a period nor a change has an older one.
    older = [] if terms.since or has_periods else _older(home, versions)
    warnings += pairs.gather_lines(connection, mapping, statement.is_hourly, customers, older, earlier)
    amounts, judged = pairs.judge_amounts(connection) if terms.since and not terms.amounts else (terms.amounts, [])
    pairs.pair_up(connection, amounts)
    judged += mark_refunds(home, connection, earlier, statement.is_hourly, terms.sha256) if terms.since else []
    sole = customers[0] if customers and len(customers) == 1 else None
    find_causes(connection, versions, statement.is_hourly, tolerance_usd, sole)
    totals = _totals(connection, tolerance_usd)
    warnings += (
        judged + _changes_passed_over(home, connection, days, terms) + _doubts(home, connection, versions, totals)
    )
    return Reconciliation(
        connection,
        versions,
        statement.is_hourly,
        tolerance_usd,
        totals,
        warnings,
        customers,
        terms,
        earlier,
        has_periods,
    )


def _older(home: Home, versions: list[Version]) -> list[Version]:
    return [old for version in versions for old in versions_of(home, version.day) if old.number < version.number]


def _own_customers(connection: Connection) -> list[str] | None:
    named = "select distinct party from statement_rows where party <> '' order by 1"
    owning = "select distinct customer_id from lines_by_hour semi join statement_rows using (resource_id) order by 1"
    return column(connection, named) or column(connection, owning) or None


def _totals(connection: Connection, tolerance_usd: Decimal) -> dict:
    query = """
        select
            count(*) filter (iso_usd is not null or our_usd <> 0) as lines,
            coalesce(sum(iso_usd), 0) as iso_usd,
            coalesce(sum(our_usd), 0) as our_usd,
            count(*) filter (abs(difference_usd) > $1 and not is_refund) as differing,
            coalesce(sum(difference_usd) filter (abs(difference_usd) > $1 and not is_refund), 0) as difference_usd,
            count(*) filter (difference_usd <> 0 and abs(difference_usd) <= $1) as tolerated,
            coalesce(sum(difference_usd) filter (abs(difference_usd) <= $1), 0) as tolerated_usd,
            count(*) filter (is_estimate) as estimates,
            (select count(*) from issues) as issues
        from pairs
    """
    return records(connection, query, [tolerance_usd])[0]


def _changes_passed_over(home: Home, connection: Connection, days: list[date], terms: Terms) -> list[str]:
    """A true-up is of a month, and has no row for a day that it has overlooked."""
    if not terms.since:
        return []
    then, now = (
        versions_then(home, days[0].replace(day=1), month_end(days[-1]), at) for at in (terms.since, terms.as_of)
    )
    latest = {version.day: version for version in now}
    replaced = (version for version in set(then) - set(now) if version.day not in days)
    others = {old.day for old in replaced if moves_its_book(connection, old, latest.get(old.day, old))}
    return [f"Not compared: {days_text(others)}, which we have resettled too. Widen --from and --to."] * bool(others)


def _doubts(home: Home, connection: Connection, versions: list[Version], totals: dict) -> list[str]:
    warnings = []
    if totals["estimates"]:
        warnings.append(f"Estimates are among our lines: {totals['estimates']:,}. Their meters have not arrived.")
    unknown = column(connection, "select distinct compared_as from pairs where not (is_known or is_refund) order by 1")
    if unknown:
        warnings.append(f"Unknown billing codes: {', '.join(map(repr, unknown))}. Map or ignore them with --mapping.")
    if scalar(connection, "select exists (from apart where our_usd is null)"):  # It may be a line that we left out.
        parties = set(column(connection, "select distinct customer_id from our_lines"))
        left_out = not_computed(home, connection, versions)
        warnings += not_computed_lines(each for each in left_out if each.customer_id in parties)
    return warnings
