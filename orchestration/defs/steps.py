"""The partitioned assets: one for each step of a run. Each is a thin wrapper around assets/pipeline/run.py."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import dagster as dg

from assets.pipeline.outcome import DayOutcome, distinct_problems
from assets.pipeline.run import DETERMINANTS, INGEST, MARTS, Run
from assets.pipeline.transform.selection import checks, follows_python
from assets.rules import python_rules
from orchestration.defs import reporting
from orchestration.defs.backfills import backfill_policy
from orchestration.defs.lineage import FILES, LEDGER, all_specs, key_of
from orchestration.defs.partitions import daily
from orchestration.defs.resources import Settlement

Body = Callable[[dg.AssetExecutionContext, Run], Iterator[Any]]
RESOURCE_INTERVALS = key_of("resource_intervals")
LINES_BY_HOUR = key_of("lines_by_hour")
INGEST_CHECKS = {
    "files_are_readable": "Every file that the days rest on can be read without a guess.",
    "rows_agree": "No two rows say different things about the same time.",
    "day_is_finished": "The real-time prices reach midnight and hold no forecast rows.",
    "resources_are_registered": "Every row's resource is registered and valid on its day.",
}


class DaysRefused(dg.Failure):
    def __init__(self, outcomes: list[DayOutcome]) -> None:
        refused = ", ".join(str(outcome.day) for outcome in outcomes if outcome.status == "refused")
        errors = [str(problem) for problem in distinct_problems(outcomes) if problem.severity == "error"]
        super().__init__("\n".join([f"Not published: {refused}.", *errors]), allow_retries=False)


def _step(
    key: dg.AssetKey, after: Iterable[dg.AssetKey], body: Body, step_checks: dict[str, str] | None = None
) -> dg.AssetsDefinition:
    spec = all_specs()[key]
    deps = dict.fromkeys([*(dep.asset_key for dep in spec.deps), *after])

    @dg.multi_asset(
        name=key.path[-1],
        specs=[spec.replace_attributes(deps=deps, partitions_def=daily, skippable=key == LEDGER)],
        check_specs=[
            dg.AssetCheckSpec(name, asset=key, description=text) for name, text in (step_checks or {}).items()
        ],
        backfill_policy=backfill_policy(),
    )
    def step(context: dg.AssetExecutionContext, settlement: Settlement) -> Iterator[Any]:
        run = settlement.run_for(context)
        yield from body(context, run)
        yield from reporting.check_results(run, key, step_checks or {})

    return step


def _ingest(context: dg.AssetExecutionContext, run: Run) -> Iterator[Any]:
    run.advance_to(INGEST)
    reporting.report_raw_tables(context, run)
    yield dg.MaterializeResult(metadata={"files": len(run.plan.inputs), "days_to_settle": len(run.plan.due)})


def _determinants(context: dg.AssetExecutionContext, run: Run) -> Iterator[Any]:
    run.advance_to(DETERMINANTS)
    yield dg.MaterializeResult(metadata=reporting.row_count(run, RESOURCE_INTERVALS))


def _python_rule(name: str) -> Body:
    def body(context: dg.AssetExecutionContext, run: Run) -> Iterator[Any]:
        run.advance_to(name)
        yield dg.MaterializeResult(metadata=reporting.python_rule_figures(run, name))

    return body


def _marts(context: dg.AssetExecutionContext, run: Run) -> Iterator[Any]:
    run.advance_to(MARTS)
    reporting.report_models(context, run, skip={RESOURCE_INTERVALS, LINES_BY_HOUR})
    yield dg.MaterializeResult(metadata=reporting.row_count(run, LINES_BY_HOUR) | reporting.dollars(run))


def _publish(context: dg.AssetExecutionContext, run: Run) -> Iterator[Any]:
    """Each day is reported on its own, so that a refused day shows as failed and the others do not."""
    outcomes = run.publish(context.run.run_id)
    reporting.OUTCOMES[context.run.run_id] = outcomes
    for outcome in outcomes:
        if outcome.status != "refused":
            figures = reporting.version_figures(run, outcome)
            yield dg.AssetMaterialization(LEDGER, partition=outcome.day.isoformat(), metadata=figures)
    if any(outcome.status == "refused" for outcome in outcomes):
        raise DaysRefused(outcomes)


def _dbt_checks(after_python: bool) -> dict[str, str]:
    return {name: node.description for name, node in checks().items() if follows_python(name) == after_python}


STEPS = [
    _step(FILES, [], _ingest, INGEST_CHECKS),
    _step(RESOURCE_INTERVALS, [FILES], _determinants, _dbt_checks(after_python=False)),
    *(_step(key_of(name), [RESOURCE_INTERVALS], _python_rule(name)) for name in python_rules()),
    _step(LINES_BY_HOUR, map(key_of, python_rules()), _marts, _dbt_checks(after_python=True)),
    _step(LEDGER, [], _publish),
]
