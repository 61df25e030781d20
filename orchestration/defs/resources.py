"""What a run is asked to do: the options of `nysettle run`, as Dagster's run config."""

from contextlib import ExitStack, closing
from datetime import UTC, date, datetime
from pathlib import Path

import dagster as dg
from pydantic import Field, PrivateAttr

from assets.common.clock import days_between, operating_day
from assets.common.problems import Refusal
from assets.common.progress import stage
from assets.ingest.request import STAGES, Request
from assets.pipeline.outcome import noting_whole_refusal
from assets.pipeline.plan import make_plan
from assets.pipeline.run import Run
from assets.pipeline.transform.selection import models
from assets.pipeline.watch import options_of, watched_days
from assets.store.home import Home
from assets.store.ledger.versions import latest_version, published_days
from assets.store.settings import default_inbox
from assets.store.warehouse import sole_writer
from orchestration.defs.days import days_of
from orchestration.defs.lineage import LEDGER, key_of
from orchestration.defs.steps import Work, fetch_reasons, plan_to_follow


class Settlement(dg.ConfigurableResource):
    """The options of `nysettle run`."""

    inbox: str | None = Field(default=None, description="By default $NYSETTLE_INBOX, else the inbox last used.")
    rulebook: str | None = Field(default=None, description="By default each day's, from the calendar.")
    estimate: bool = Field(default=False, description="Fill missing meters from the schedule, and mark those lines.")
    stage: str | None = Field(default=None, description=f"The label of new versions: {', '.join(STAGES)}.")
    force: bool = Field(default=False, description="Settle even the days whose inputs and code are unchanged.")
    fetch: bool = Field(default=False, description="First download NYISO's prices for these days into the inbox.")
    first_day: str | None = Field(
        default=None, description="For a run without a partition. Tables alone are by default of the latest day."
    )
    last_day: str | None = Field(default=None, description="By default first_day.")
    _held: ExitStack = PrivateAttr(default_factory=ExitStack)
    _work: Work | None = PrivateAttr(default=None)

    def work_for(self, context: dg.OpExecutionContext) -> Work:
        """The first step opens it, and it holds the home until the last has ended."""
        if self._work is None:
            home, selected = Home.from_environment(), context.selected_asset_keys
            request = self.request_for(home, days_of(context), publishes=LEDGER in selected)
            with noting_whole_refusal(home, request.days if LEDGER in selected else []):
                reasons = fetch_reasons(request) if self.fetch else {}
                self._held.enter_context(sole_writer(home))
                with sole_writer(home), stage("Reading the inbox"):
                    plan, held_back = plan_to_follow(context, home, make_plan(home, request), reasons)
                    asked_for = [] if LEDGER in selected else [name for name in models() if key_of(name) in selected]
                    self._work = Work(self._held.enter_context(closing(Run(home, plan, asked_for))), held_back)
        return self._work

    def run_for(self, context: dg.AssetExecutionContext) -> Run:
        """For assets of one's own. They share it with each other and with our steps."""
        if self._work is None:
            home = Home.from_environment()
            request = self.request_for(home, days_of(context), publishes=True)
            if self.fetch and (reasons := fetch_reasons(request)):
                raise Refusal("\n".join(dict.fromkeys(str(each) for own in reasons.values() for each in own)))
            self._held.enter_context(sole_writer(home))
            self._work = Work(self._held.enter_context(closing(Run(home, make_plan(home, request)))))
        return self._work.run

    def teardown_after_execution(self, context: dg.InitResourceContext) -> None:
        self._held.close()
        self._work = None

    def request_for(self, home: Home, partitions: list[date], publishes: bool) -> Request:
        inbox = Path(self.inbox).resolve() if self.inbox else default_inbox(home)
        days, rulebook, estimate = partitions or self._configured_days(), self.rulebook, self.estimate
        if not days:
            if publishes:
                raise Refusal("Choose the days to settle: a partition, a range of them, or the option first_day.")
            days = [_latest_day(home, inbox)]
            published = options_of(latest_version(home, days[0]))
            rulebook, estimate = rulebook or published.rulebook, estimate or published.estimate
        return Request(inbox, days, rulebook, {}, estimate, self.stage, self.force or not publishes)

    def _configured_days(self) -> list[date]:
        if not (self.first_day or self.last_day):
            return []
        try:
            days = days_between(*(date.fromisoformat(end or self.first_day or "") for end in (None, self.last_day)))
        except ValueError:
            days = []
        if not days:
            raise Refusal("Give first_day as 2024-07-01, and any last_day likewise and no earlier.")
        return days


def _latest_day(home: Home, inbox: Path) -> date:
    days = published_days(home) or watched_days(home, inbox, operating_day(datetime.now(UTC)))[0]
    if not days:
        raise Refusal(f"Nothing is published, and {inbox} has no schedules or meters. Set the option first_day.")
    return days[-1]
