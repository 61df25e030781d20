"""Lining up the statement's amounts with ours. Whatever is left out of the comparison is told."""

import tempfile
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path

from assets.common.problems import Refusal
from assets.common.sql import Connection, column, insert_rows, literal, parquet_rows, records, scalar
from assets.reports.assumptions import mark_assumptions
from assets.reports.not_computed import not_computed, not_computed_lines
from assets.reports.reconcile.causes import find_causes
from assets.reports.reconcile.layouts import Statement
from assets.reports.reconcile.mapping import IGNORE, Mapping
from assets.reports.wording import counted, days_text, span_text
from assets.store.home import Home
from assets.store.ledger.versions import Version, latest_versions, published_days, versions_of
from assets.store.ledger.views import open_ledger, rows_of

KEY = "operating_day, period, party, resource_id, compared_as"


@dataclass(frozen=True)
class Reconciliation:
    """The connection has the tables `statement_rows`, `our_lines` and `differences`."""

    connection: Connection
    versions: list[Version]
    is_hourly: bool
    tolerance_usd: Decimal
    # lines, iso_usd, our_usd, differing, difference_usd, tolerated, tolerated_usd, estimates
    totals: dict
    warnings: list[str]


def reconcile(
    home: Home,
    statement: Statement,
    mapping: Mapping,
    days: list[date],
    tolerance_usd: Decimal = Decimal(0),
    customer: str | None = None,
) -> Reconciliation:
    versions = latest_versions(home, published_days(home, days[0], days[-1]))
    connection = open_ledger(versions, "lines_by_hour")
    mark_assumptions(connection, versions)
    warnings = [str(problem).removeprefix("warning: ") for problem in (*mapping.warnings, *statement.warnings)]
    has_customers = statement.rows["customer_id"].is_not_null()
    if has_customers.any() and not has_customers.all():
        raise Refusal("Some sheets of the statement name customers and some do not. Take one at a time with --sheet.")
    _load(connection, statement, mapping)
    _take_our_spelling(connection)
    warnings += _leave_out(connection, days, versions, customer)
    older = [old for version in versions for old in versions_of(home, version.day) if old.number < version.number]
    _line_up(connection, mapping, statement.is_hourly, has_customers.any(), customer, older)
    warnings += _repeats(connection)
    find_causes(connection, versions, statement.is_hourly, tolerance_usd, customer)
    [totals] = records(
        connection,
        """
        select
            count(*) filter (iso_usd is not null or our_usd <> 0) as lines,
            coalesce(sum(iso_usd), 0) as iso_usd,
            coalesce(sum(our_usd), 0) as our_usd,
            count(*) filter (abs(difference_usd) > $1) as differing,
            coalesce(sum(difference_usd) filter (abs(difference_usd) > $1), 0) as difference_usd,
            count(*) filter (difference_usd <> 0 and abs(difference_usd) <= $1) as tolerated,
            coalesce(sum(difference_usd) filter (abs(difference_usd) <= $1), 0) as tolerated_usd,
            count(*) filter (is_estimate) as estimates
        from pairs
        """,
        [tolerance_usd],
    )
    if totals["estimates"]:
        warnings.append(f"Estimates are among our lines: {totals['estimates']:,}. Their meters have not arrived.")
    unknown = column(connection, "select distinct billing_code from statement_rows where not is_known order by 1")
    if unknown:
        warnings.append(f"Unknown billing codes: {', '.join(map(repr, unknown))}. Map or ignore them with --mapping.")
    if scalar(connection, "select exists (from apart where our_usd is null)"):  # It may be a line that we left out.
        parties = set(column(connection, "select distinct customer_id from our_lines"))
        left_out = not_computed(home, connection, versions)
        warnings += not_computed_lines(each for each in left_out if each.customer_id in parties)
    return Reconciliation(connection, versions, statement.is_hourly, tolerance_usd, totals, warnings)


def _load(connection: Connection, statement: Statement, mapping: Mapping) -> None:
    connection.execute("create table billing_codes (billing_code varchar, mapped varchar, sign integer)")
    codes = statement.rows["billing_code"].unique()
    insert_rows(connection, "billing_codes", [(code, *mapping.look_up(code)) for code in codes])
    with tempfile.TemporaryDirectory() as folder:
        # Through a file, since handing DuckDB a frame would import pyarrow.
        statement.rows.write_parquet(path := Path(folder) / "rows.parquet")
        connection.execute(f"""
            create table statement_rows as
            select
                * exclude (mapped),
                mapped is not null as is_known,
                coalesce(mapped, billing_code) as compared_as,
                coalesce(hour_beginning, operating_day::timestamptz) as period,
                coalesce(customer_id, '') as party
            from {parquet_rows([path])} inner join billing_codes using (billing_code)
        """)


def _take_our_spelling(connection: Connection) -> None:
    """An id in another letter case stands for ours, where only one fits."""
    connection.execute("""
        update statement_rows set resource_id = ours.spelling
        from (
            select lower(resource_id) as folded, min(resource_id) as spelling from lines_by_hour
            group by folded having min(resource_id) = max(resource_id)
        ) as ours
        where lower(resource_id) = folded and resource_id <> spelling
    """)


def _leave_out(connection: Connection, days: list[date], versions: list[Version], customer: str | None) -> list[str]:
    span = span_text(days[0], days[-1])
    is_outside = f"operating_day not between '{days[0]}' and '{days[-1]}'"
    if scalar(connection, f"select bool_and({is_outside}) from statement_rows"):
        held = days_text(column(connection, "select distinct operating_day from statement_rows"))
        raise Refusal(f"The statement has no row for {span}. Its days are {held}: change --from and --to.")
    if customer is not None:
        ours = column(connection, "select distinct customer_id from lines_by_hour order by 1")
        if customer not in [*ours, *column(connection, "select distinct customer_id from statement_rows")]:
            raise Refusal(f"Neither side has a line of {customer!r} on these days. Ours are of: {', '.join(ours)}.")
    warnings = []
    for condition, why, named in (
        (is_outside, f"outside {span}", "operating_day"),
        (f"customer_id <> {literal(customer)}", "of other customers", "customer_id"),
        (f"is_known and compared_as = '{IGNORE}'", "ignored by the mapping", "billing_code"),
    ):
        query = f"count(*), divide_to_cents(sum(amount_usd * sign), 1), list(distinct {named})"
        [(count, usd, names)] = connection.execute(f"select {query} from statement_rows where {condition}").fetchall()
        if count:
            which = days_text(names) if named == "operating_day" else ", ".join(sorted(names))
            warnings.append(f"Not compared: {counted(count, 'row')} of the statement, {usd:,} USD, {why} ({which}).")
            connection.execute(f"delete from statement_rows where {condition}")
    unpublished = set(days) - {version.day for version in versions}
    if billed := unpublished & set(column(connection, "select distinct operating_day from statement_rows")):
        raise Refusal(
            f"The statement bills {days_text(billed)}, which we have not published, so there is nothing to hold it "
            "against. Settle those days with `nysettle run`, or change --from and --to."
        )
    if unpublished:
        warnings.append(f"Not compared: {days_text(unpublished)}, neither published nor on the statement.")
    return warnings


def _line_up(
    connection: Connection,
    mapping: Mapping,
    is_hourly: bool,
    has_customers: bool,
    customer: str | None,
    older: list[Version],
) -> None:
    connection.execute("create table groups (charge_code varchar, grouped_as varchar)")
    insert_rows(connection, "groups", [(code, mapping.compared_as(code)) for code in mapping.groups])

    def keyed(lines: str) -> str:
        return f"""
            select
                * exclude (grouped_as),
                coalesce(grouped_as, charge_code) as compared_as,
                {"hour_beginning" if is_hourly else "operating_day::timestamptz"} as period,
                {"customer_id" if has_customers else "''"} as party
            from ({lines}) left join groups using (charge_code)
            where customer_id = coalesce({literal(customer)}, customer_id)
        """

    connection.execute(f"""
        create table our_lines as {keyed("from marked_lines")};

        create view older_lines as {keyed(rows_of(older, "lines_by_hour") or "from lines_by_hour limit 0")};

        create table theirs as
        select
            {KEY},
            divide_to_cents(sum(amount_usd * sign), 1) as iso_usd,
            -- Billing codes that split one charge may each repeat its quantity, so theirs cannot be added up.
            if(min(billing_code) = max(billing_code) and count(quantity_mwh) = count(*), sum(quantity_mwh), null)
                as iso_mwh,
            if(count(*) = 1, min(price_usd_per_mwh), null) as iso_usd_per_mwh,
            bool_and(is_known) as is_known,
            count(*) > count(distinct (billing_code, part)) as is_repeated,
            min(place) as place,
            list_sort(list(distinct line)) as lines
        from statement_rows
        group by all;

        create table ours as
        select
            {KEY},
            sum(amount_usd) as our_usd,
            if(min(charge_code) = max(charge_code), sum(quantity_mwh), null) as our_mwh,
            string_agg(distinct customer_id, ' + ' order by customer_id) as our_customer,
            bool_or(is_estimate) as is_estimate,
            bool_or(is_assumption) as is_assumption,
            max(version) as version
        from our_lines
        group by all;

        create table pairs as
        select *, (coalesce(iso_usd, 0) - coalesce(our_usd, 0))::decimal(18, 2) as difference_usd
        from theirs full join ours using ({KEY})
    """)


def _repeats(connection: Connection) -> list[str]:
    repeats = records(connection, "select place, lines from theirs where is_repeated order by all")
    if not repeats:
        return []
    first = f"{repeats[0]['place']}, lines {', '.join(map(str, repeats[0]['lines'][:5]))}"
    return [f"The statement gives {counted(len(repeats), 'line')} in several rows, which are added up. First: {first}."]
