"""What the first release offered to assets of one's own, and nysettle's no longer use. Their old modules lead here."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import dagster as dg

from assets.common.sql import scalar
from assets.pipeline.outcome import DayOutcome
from assets.pipeline.run import Run
from assets.store.ledger.versions import versions_of
from orchestration.defs import checks
from orchestration.defs.assets import tables_and_ledger
from orchestration.defs.checks import MOST_PROBLEMS_SHOWN as MOST_PROBLEMS_SHOWN
from orchestration.defs.lineage import charges_of, key_of, upstream
from orchestration.defs.reporting import hourly_lines_of, row_count, table_events
from orchestration.defs.specs import GROUPS as GROUPS
from orchestration.defs.specs import all_specs as all_specs

Body = Callable[[dg.AssetExecutionContext, Run], Iterator[Any]]
STEPS = [tables_and_ledger]
RESOURCE_INTERVALS = key_of("resource_intervals")
LINES_BY_HOUR = key_of("lines_by_hour")
# Nothing fills this any more.
OUTCOMES: dict[str, list[DayOutcome]] = {}
INGEST_CHECKS = {name: text for name, (_, text) in checks.INGEST_CHECKS.items()}


def dollars(run: Run) -> dict[str, Any]:
    return _total(run, "marts.lines_by_hour") if "lines_by_hour" in run.built else {}


def python_rule_figures(run: Run, name: str) -> dict[str, Any]:
    return row_count(run, key_of(name)) | (_total(run, hourly_lines_of(name)) if charges_of(name) else {})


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
    specs = [spec for spec in checks.check_specs() if spec.name in wanted]
    for result in checks.check_results(run, specs, [spec.key for spec in specs]):
        if isinstance(result, dg.AssetCheckResult):
            yield result._replace(asset_key=key)


def _total(run: Run, lines: str) -> dict[str, Any]:
    total = scalar(run.connection, f"select coalesce(sum(amount_usd), 0) from {lines}")
    return {"amount_usd": f"{total:,.2f}"}


def _report(context: dg.AssetExecutionContext, run: Run, is_wanted: Callable[[dg.AssetKey], bool]) -> None:
    for event in table_events(run, [key for key in upstream() if is_wanted(key)]):
        context.log_event(event)
