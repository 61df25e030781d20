"""Settling into a throw-away home, for `check`, `what-if` and `rebuild`."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass

from assets.common.files import draft_in, sweep_drafts
from assets.common.guest import one_at_a_time
from assets.common.progress import stage
from assets.ingest.inputs import Plan
from assets.ingest.request import Request
from assets.pipeline.first_look import hopeless_days
from assets.pipeline.outcome import DayOutcome
from assets.pipeline.plan import make_plan
from assets.store.home import Home, TrialHome


@dataclass(frozen=True)
class Trial:
    # Its ledger holds the days that settled, until the trial ends.
    home: Home
    outcomes: list[DayOutcome]
    plan: Plan


@contextmanager
def trial(home: Home, request: Request) -> Iterator[Trial]:
    """The real ledger and archive are untouched."""
    sweep_drafts(home.cache)
    with draft_in(home.cache) as folder:
        folder.mkdir()
        scratch = TrialHome(folder, real=home)
        with stage("Reading the inbox"):
            plan = make_plan(scratch, request)
        yield Trial(scratch, hopeless_days(plan) or _settle(scratch, plan), plan)


def _settle(scratch: Home, plan: Plan) -> list[DayOutcome]:
    from assets.pipeline.run import Run  # A wrong inbox is told without waiting for dbt.

    with one_at_a_time(), closing(Run(scratch, plan)) as run:
        return run.publish(run_id="trial")
