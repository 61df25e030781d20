"""Each check as an asset check, on the table that it guards."""

from collections.abc import Collection, Iterable, Iterator

import dagster as dg

from assets.common.clock import days_text
from assets.common.extensions import per_extensions
from assets.common.problems import Problem
from assets.common.sql import records
from assets.pipeline.run import DETERMINANTS, INGEST, MARTS, Run
from assets.pipeline.transform.selection import checks, follows_python
from orchestration.defs.failures import in_launchpad_words
from orchestration.defs.lineage import FILES, key_of, latest_step, raw_key, read_keys, step_of

MOST_PROBLEMS_SHOWN = 50
# The checks that are not dbt models.
INGEST_CHECKS = {
    "files_are_readable": (FILES, "Every file that the days rest on can be read without a guess."),
    "rows_agree": (FILES, "No two rows say different things about the same time."),
    "day_is_finished": (raw_key("real_time_prices"), "The real-time prices reach midnight and hold no forecast rows."),
    "intervals_are_usual": (raw_key("intervals"), "No RTD interval is unusually long. It only warns."),
    "resources_are_registered": (raw_key("resources"), "Every row's resource is registered and valid on its day."),
    "rulebook_calendar": (raw_key("rulebook_calendar"), "Every rulebook that the inbox chooses exists."),
    "rulebook_parameters": (raw_key("rulebook_parameters"), "Every override names a parameter and fits its type."),
    "charges_are_known": (dg.AssetKey(["marts", "lines_by_hour"]), "Every line's code is in the charge_codes seed."),
}


@per_extensions
def check_specs() -> list[dg.AssetCheckSpec]:
    """A model's YAML names its table in `meta.guards`. Without that it is the first that the check reads."""
    guarded = INGEST_CHECKS | {
        name: (key_of(table) if (table := node.config.meta.get("guards")) else read_keys(name)[0], node.description)
        for name, node in checks().items()
    }
    return [dg.AssetCheckSpec(name, asset=key, description=text) for name, (key, text) in guarded.items()]


def step_of_check(spec: dg.AssetCheckSpec) -> str:
    """Never before its table, or Dagster would take it for a check of the last run's."""
    own = INGEST if spec.name not in checks() else MARTS if follows_python(spec.name) else DETERMINANTS
    return latest_step(own, step_of(spec.asset_key))


def check_results(
    run: Run, specs: Iterable[dg.AssetCheckSpec], selected: Collection[dg.AssetCheckKey]
) -> Iterator[dg.AssetCheckResult | dg.AssetCheckEvaluation]:
    """A failed check blocks its own days at publishing, so Dagster must not stop the whole run for it."""
    due = [each.day for each in run.plan.due]
    # An error on an earlier day of the month refuses its last day. A warning stays with its own day.
    query = "from raw.problems where severity = 'error' or list_contains($due, operating_day) order by all"
    found, has_sound_days = records(run.connection, query, {"due": due}), run.has_sound_days()
    for spec in specs:
        rows = [row for row in found if row["check_name"] == spec.name]
        is_idle = spec.name in checks() and spec.name not in run.built
        # One that never ran, because every day had been refused by then, has not passed.
        if is_idle and (spec.key not in selected or not has_sound_days):
            continue
        problems = dict.fromkeys(
            str(Problem(row["message"], row["file"], row["line"], row["column_name"], (), row["severity"]))
            for row in rows
        )
        shown = "\n".join(sorted(problems, key=lambda text: not text.startswith("error"))[:MOST_PROBLEMS_SHOWN])
        has_errors = any(row["severity"] == "error" for row in rows)
        yield (dg.AssetCheckResult if spec.key in selected else dg.AssetCheckEvaluation)(
            asset_key=spec.asset_key,
            check_name=spec.name,
            passed=not rows,
            severity=dg.AssetCheckSeverity.ERROR if has_errors else dg.AssetCheckSeverity.WARN,
            description="These days have nothing for it to check." if is_idle else None,
            metadata={"days": days_text(due)} | ({"problems": in_launchpad_words(shown)} if rows else {}),
        )
