"""What the first release offered to assets of one's own, and nysettle's no longer use. Their old modules lead here."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import dagster as dg

from assets.common.sql import scalar
from assets.pipeline.outcome import DayOutcome
from assets.pipeline.run import Run
from assets.rules import python_rules
from assets.store.ledger.versions import versions_of
from orchestration.defs import checks
from orchestration.defs.checks import MOST_PROBLEMS_SHOWN as MOST_PROBLEMS_SHOWN
from orchestration.defs.lineage import charges_of, key_of
from orchestration.defs.reporting import row_count, table_events
from orchestration.defs.specs import GROUPS as GROUPS

Body = Callable[[dg.AssetExecutionContext, Run], Iterator[Any]]
RESOURCE_INTERVALS = key_of("resource_intervals")
LINES_BY_HOUR = key_of("lines_by_hour")
INGEST_CHECKS = {name: text for name, (_, text) in checks.INGEST_CHECKS.items()}


def dollars(run: Run) -> dict[str, Any]:
    return _total(run, "marts.lines_by_hour") if "lines_by_hour" in run.built else {}


def python_rule_figures(run: Run, name: str) -> dict[str, Any]:
    lines = f"""(
        select divide_to_cents(sum(exact_amount), max(divisor)) as amount_usd
        from {python_rules()[name].table} group by hour_beginning, customer_id, resource_id, charge_code
    )"""
    return row_count(run, key_of(name)) | (_total(run, lines) if charges_of(name) else {})


def version_figures(run: Run, outcome: DayOutcome) -> dict[str, Any]:
    manifest = next(each for each in versions_of(run.home, outcome.day) if each.number == outcome.version).manifest
    copied = {name: manifest[name] for name in ("version", "stage", "rulebook", "amount_usd")}
    return {"status": outcome.status, "dagster/row_count": manifest["lines"], **copied}


def report_raw_tables(context: dg.AssetExecutionContext, run: Run) -> None:
    _report(context, run, lambda key: key.path[0] == "raw")


def report_models(context: dg.AssetExecutionContext, run: Run, skip: set[dg.AssetKey]) -> None:
    _report(context, run, lambda key: key.path[0] != "raw" and key.path[-1] in run.built and key not in skip)


def check_results(run: Run, key: dg.AssetKey, names: Iterable[str]) -> Iterator[dg.AssetCheckResult]:
    wanted = set(names)
    for result in checks.check_results(run, [spec.key for spec in checks.check_specs()]):
        if isinstance(result, dg.AssetCheckResult) and result.check_name in wanted:
            yield result._replace(asset_key=key)


def _total(run: Run, lines: str) -> dict[str, Any]:
    total = scalar(run.connection, f"select coalesce(sum(amount_usd), 0) from {lines}")
    return {"amount_usd": f"{total:,.2f}"}


def _report(context: dg.AssetExecutionContext, run: Run, is_wanted: Callable[[dg.AssetKey], bool]) -> None:
    for event in table_events(run, ()):
        if isinstance(event, dg.AssetMaterialization) and is_wanted(event.asset_key):
            context.log_event(event)
