"""The row counts, dollar totals and check results that the UI shows.

Figures cover the whole run, except the ledger's, which are for each day. Dollars are text, to stay exact.
"""

from collections.abc import Iterable, Iterator
from typing import Any

import dagster as dg

from assets.common.problems import Problem
from assets.common.sql import column, records, scalar
from assets.pipeline.outcome import DayOutcome
from assets.pipeline.run import Run
from assets.pipeline.transform.selection import checks, models
from assets.rules import python_rules
from assets.store.day_files import sealed_tables
from assets.store.ledger.versions import versions_of
from assets.tariff.datasets import all_datasets
from orchestration.defs.lineage import charges_of, key_of, raw_key

MOST_PROBLEMS_SHOWN = 50
# By run id. The command line runs its job in its own process and reads the result here.
OUTCOMES: dict[str, list[DayOutcome]] = {}


def row_count(run: Run, key: dg.AssetKey) -> dict[str, Any]:
    if key.path[-1] in models() and key.path[0] != "raw" and key.path[-1] not in run.built:
        return {}
    return {"dagster/row_count": scalar(run.connection, f"select count(*) from {'.'.join(key.path)}")}


def dollars(run: Run) -> dict[str, Any]:
    if "lines_by_hour" not in run.built:
        return {}
    total = scalar(run.connection, "select coalesce(sum(amount_usd), 0) from marts.lines_by_hour")
    return {"amount_usd": f"{total:,.2f}"}


def python_rule_figures(run: Run, name: str) -> dict[str, Any]:
    figures = row_count(run, key_of(name))
    if charges_of(name):
        total = scalar(
            run.connection,
            f"""
            select coalesce(sum(amount_usd), 0) from (
                select divide_to_cents(sum(exact_amount), max(divisor)) as amount_usd
                from {python_rules()[name].table} group by hour_beginning, customer_id, resource_id, charge_code
            )
            """,
        )
        figures["amount_usd"] = f"{total:,.2f}"
    return figures


def version_figures(run: Run, outcome: DayOutcome) -> dict[str, Any]:
    manifest = next(v for v in versions_of(run.home, outcome.day) if v.number == outcome.version).manifest
    return {
        "status": outcome.status,
        "dagster/row_count": manifest["lines"],
        **{name: manifest[name] for name in ("version", "stage", "rulebook", "amount_usd")},
    }


def report_raw_tables(context: dg.AssetExecutionContext, run: Run) -> None:
    filled = [name for name in all_datasets() if name in run.present]
    for name in [*filled, "days", "hours", "intervals", "rulebooks"] if run.plan.due else []:
        context.log_event(dg.AssetMaterialization(raw_key(name), metadata=row_count(run, raw_key(name))))


def report_models(context: dg.AssetExecutionContext, run: Run, skip: set[dg.AssetKey]) -> None:
    """Counting a view's rows would run it again, so a rule's figures come from its hourly lines."""
    by_code = []
    if "lines_by_hour" in run.built:
        query = "select charge_code, count(*) as lines, sum(amount_usd) as usd from marts.lines_by_hour group by 1"
        by_code = records(run.connection, query)
    tables = column(run.connection, "select table_name from duckdb_tables() where schema_name <> 'raw'")
    tables += sealed_tables(run.connection)
    for name in run.built:
        if name in checks() or key_of(name) in skip:
            continue
        figures = row_count(run, key_of(name)) if name in tables else {}
        if codes := {charge.charge_code for charge in charges_of(name)}:
            own = [row for row in by_code if row["charge_code"] in codes]
            figures["hourly_lines"] = sum(row["lines"] for row in own)
            figures["amount_usd"] = f"{sum(row['usd'] or 0 for row in own):,.2f}"
        elif name.startswith(("lines_by", "customer_totals")):
            figures |= dollars(run)
        context.log_event(dg.AssetMaterialization(key_of(name), metadata=figures))


def check_results(run: Run, key: dg.AssetKey, names: Iterable[str]) -> Iterator[dg.AssetCheckResult]:
    """A failed check blocks its own days at publishing, so Dagster must not stop the whole run for it."""
    for name in names:
        rows = records(run.connection, "from raw.problems where check_name = ? order by all", [name])
        problems = dict.fromkeys(
            str(Problem(row["message"], row["file"], row["line"], row["column_name"], (), row["severity"]))
            for row in rows
        )
        is_idle = not run.plan.due or (name in checks() and name not in run.built)
        has_errors = any(row["severity"] == "error" for row in rows)
        yield dg.AssetCheckResult(
            asset_key=key,
            check_name=name,
            passed=not rows,
            severity=dg.AssetCheckSeverity.ERROR if has_errors else dg.AssetCheckSeverity.WARN,
            description="This run had nothing for it to check." if is_idle else None,
            metadata={"problems": "\n".join(list(problems)[:MOST_PROBLEMS_SHOWN])} if rows else {},
        )
