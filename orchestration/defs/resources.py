"""The settlement run that a Dagster run's steps share."""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import dagster as dg
from pydantic import Field, PrivateAttr

from assets.common.problems import Refusal
from assets.common.progress import log
from assets.ingest.request import STAGES, Request
from assets.pipeline.plan import make_plan
from assets.pipeline.run import Run
from assets.store.home import Home
from assets.store.settings import default_inbox
from assets.store.warehouse import sole_writer
from orchestration.defs.partitions import days_of


class Settlement(dg.ConfigurableResource):
    """Holds the warehouse from a run's first step to its last, so other runs queue."""

    inbox: str | None = Field(default=None, description="By default $NYSETTLE_INBOX, else the inbox last used.")
    rulebook: str | None = Field(default=None, description="By default each day's, from the calendar.")
    estimate: bool = Field(default=False, description="Fill missing meters from the schedule, and mark those lines.")
    stage: str | None = Field(default=None, description=f"The label of new versions: {', '.join(STAGES)}.")
    force: bool = Field(default=False, description="Settle even the days whose inputs and code are unchanged.")
    fetch: bool = Field(default=False, description="First download NYISO's prices for these days into the inbox.")

    _held: ExitStack = PrivateAttr()
    _run: Run | None = PrivateAttr(None)

    @contextmanager
    def yield_for_execution(self, context: dg.InitResourceContext) -> Iterator["Settlement"]:
        with ExitStack() as self._held:
            if context.log:
                relay = _Relay(context.log)
                log.addHandler(relay)
                self._held.callback(log.removeHandler, relay)
            yield self

    def run_for(self, context: dg.AssetExecutionContext) -> Run:
        if self._run is None:
            home = Home.from_environment()
            inbox = Path(self.inbox).resolve() if self.inbox else default_inbox(home)
            request = Request(inbox, days_of(context), self.rulebook, {}, self.estimate, self.stage, self.force)
            if self.fetch:
                _fetch(request)
            self._held.enter_context(sole_writer(home))
            self._run = Run(home, make_plan(home, request))
            self._held.callback(self._run.close)
        return self._run


def _fetch(request: Request) -> None:
    from assets.fetch import fetch_prices  # Only runs that fetch pay for importing an HTTP client.

    fetched = fetch_prices(request.inbox, request.days)
    if fetched.errors:
        raise Refusal("\n".join(map(str, fetched.errors)))
    for problem in fetched.problems:
        log.warning("%s", problem)


class _Relay(logging.Handler):
    """Shows our progress in the run's log in the UI."""

    def __init__(self, target: logging.Logger) -> None:
        super().__init__()
        self.target = target

    def emit(self, record: logging.LogRecord) -> None:
        self.target.log(record.levelno, record.getMessage())
