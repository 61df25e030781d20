"""Settling days: for the ledger, or on trial. Only these methods start dbt, and only `run` starts Dagster."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from decimal import Decimal

from assets.common.clock import days_text, operating_day
from assets.common.extensions import named_folders
from assets.common.problems import Problem, Refusal
from assets.common.progress import log, stage
from assets.ingest.inputs import Plan
from assets.ingest.request import Request
from assets.ingest.understood import UnderstoodFile, understood_files
from assets.pipeline.first_look import hopeless_days
from assets.pipeline.outcome import (
    DayOutcome,
    distinct_problems,
    note_refusals,
    noting_whole_refusal,
    skipped_days,
    with_refused_days_due,
)
from assets.pipeline.plan import check_request, make_plan
from assets.pipeline.rebuild import Rebuilt, rebuild
from assets.pipeline.trials import trial
from assets.reports.explain.lookup import chosen_version
from assets.reports.what_if import BY_CHARGE, CHANGED, STANDING, compare
from assets.store.attempts import noting_death
from assets.store.home import Home
from assets.store.ledger.database import refresh_database
from assets.store.ledger.versions import check_format
from assets.store.settings import default_inbox, remember_inbox
from assets.store.warehouse import sole_writer
from assets.tariff.rulebooks import parameter_value
from nysettle._arguments import Day, Location, as_day, as_days, as_folder, as_path, one_of
from nysettle._extending import Extensions, as_folders, extended
from nysettle._home import OfHome, raise_on_errors, refusing
from nysettle._rows import Rows


@dataclass(frozen=True)
class Checked:
    # As a run into an empty home would give them.
    outcomes: list[DayOutcome]
    # Its `inputs` are the tables that were read.
    plan: Plan = field(repr=False)
    # How each file was understood: table, unit, zone, step, span and the columns left out.
    files: list[UnderstoodFile] = field(repr=False)

    @property
    def problems(self) -> list[Problem]:
        return distinct_problems(self.outcomes)

    @property
    def refused(self) -> list[date]:
        return [outcome.day for outcome in self.outcomes if outcome.status == "refused"]


@dataclass(frozen=True)
class WhatIf:
    # By customer and charge, over the days that both sides settled.
    totals: Rows
    days: list[date]
    standing: list[DayOutcome]
    changed: list[DayOutcome]


@dataclass(frozen=True)
class OtherBids(WhatIf):
    """Its `totals` are by customer or resource: schedules, prices, revenue and margin on each side."""

    # How far either side's commitment may be from the cheapest. A smaller difference may be chance.
    slack_usd: Decimal
    warnings: list[str]


class Settling(OfHome):
    @refusing
    def run(
        self,
        inbox: Location,
        first: Day,
        last: Day | None = None,
        *,
        rulebook: str | None = None,
        estimate: bool = False,
        stage: str | None = None,
        force: bool = False,
        partial: bool = False,
        extensions: Extensions = None,
    ) -> list[DayOutcome]:
        """Settle these days and publish them. Gives what became of each.

        A day with an error is refused and the others are published. Then it raises, unless `partial` is set.
        """
        request = Request(as_folder(inbox), as_days(first, last), rulebook, {}, estimate, stage, force)
        with extended(extensions, request.inbox):
            outcomes = settle_days(self.home, request)
        if not partial:
            _raise_if_refused(outcomes, "Not published", outcomes)
        return outcomes

    @refusing
    def check(
        self,
        inbox: Location,
        first: Day,
        last: Day | None = None,
        *,
        rulebook: str | None = None,
        estimate: bool = False,
        extensions: Extensions = None,
    ) -> Checked:
        """Find all that `run` would, and publish nothing."""
        request = Request(as_folder(inbox), as_days(first, last), rulebook, estimate=estimate)
        with extended(extensions, request.inbox), trial(self.home, request) as result:
            return Checked(result.outcomes, result.plan, understood_files(result.plan))

    @refusing
    def what_if(
        self,
        first: Day,
        last: Day | None = None,
        *,
        inbox: Location | None = None,
        rulebook: str | None = None,
        parameters: Mapping[str, object] | None = None,
        estimate: bool = False,
        partial: bool = False,
        extensions: Extensions = None,
    ) -> WhatIf:
        """Settle these days as they stand and under another rulebook or parameters. Nothing is published.

        A day that either side refuses is left out of both. Then it raises, unless `partial` is set.
        """
        changes = {name: str(value) for name, value in (parameters or {}).items()}
        for name, text in changes.items():
            parameter_value(name, text)
        if not rulebook and not changes:
            raise Refusal("Say what to try: a rulebook, parameters, or both.")
        folder = default_inbox(self.home) if inbox is None else as_folder(inbox)
        if not folder.is_dir():
            raise Refusal(f"There is no inbox at {folder}. Name one with --inbox.")
        with extended(extensions, folder):
            found = compare(self.home, Request(folder, as_days(first, last), rulebook, changes, estimate))
        standing, changed = found.outcomes[STANDING], found.outcomes[CHANGED]
        result = WhatIf(Rows(self.home, found.connection, BY_CHARGE), found.days, standing, changed)
        if not partial:
            _raise_if_refused([*standing, *changed], "Not compared", result)
        return result

    @refusing
    def what_if_bids(
        self,
        market: Location,
        bids: Location,
        first: Day,
        last: Day | None = None,
        *,
        by: str = "customer",
        rulebook: str | None = None,
        gap: float | None = None,
        partial: bool = False,
        extensions: Extensions = None,
    ) -> OtherBids:
        """Clear and settle a market as it stands, and with the rows of `bids` over its own. Nothing is published.

        A day that either side refuses is left out of both. Then it raises, unless `partial` is set.
        """
        from assets.reports.other_bids import compare_bids  # Only this method should wait for HiGHS.
        from assets.reports.other_bids.comparison import LEVELS, comparison_query

        query = comparison_query(one_of(by, LEVELS, "level"))
        with extended(extensions, as_path(market)):
            found = compare_bids(self.home, as_path(market), as_path(bids), as_days(first, last), rulebook, gap)
        standing, changed = found.outcomes[STANDING], found.outcomes[CHANGED]
        totals, slack = Rows(self.home, found.connection, query), round(Decimal(found.slack_usd), 2)
        result = OtherBids(totals, found.days, standing, changed, slack, found.warnings)
        if not partial:
            _raise_if_refused([*standing, *changed], "Not compared", result)
        return result

    @refusing
    def rebuild(
        self,
        day: Day,
        *,
        version: int | None = None,
        output: Location | None = None,
        extensions: Extensions = None,
        run_archived_code: bool = False,
        code_output: Location | None = None,
    ) -> Rebuilt:
        """Settle a version again from the archive alone, and compare. `output` keeps the restored inbox.

        A version's extensions must be among `extensions` unchanged, or else are run only with `run_archived_code`.
        `code_output` keeps them, whether or not they are run.
        """
        chosen = chosen_version(self.home, as_day(day), version)
        inbox, code = (None if each is None else as_folder(each) for each in (output, code_output))
        offered = as_folders(named_folders() if extensions is None else extensions) or []
        return rebuild(self.home, chosen, inbox, offered, run_archived_code, code)


def settle_days(home: Home, request: Request) -> list[DayOutcome]:
    if request.days[-1] >= operating_day(datetime.now(UTC)):
        raise Refusal(f"{request.days[-1]} is not over yet in New York, so it has no real-time prices to settle.")
    check_request(request)  # A mistyped option starts no run, so it marks no day as refused.
    check_format(home)
    at_stake = list(request.days)
    with noting_death(home, request.days), noting_whole_refusal(home, at_stake), sole_writer(home):
        with stage("Reading the inbox"):
            plan = with_refused_days_due(home, make_plan(home, request, meanwhile=lambda: _warm_up(home)))
        at_stake[:] = [due.day for due in plan.due]
        if settled := hopeless_days(plan):
            note_refusals(home, settled, plan.seen_at)
        else:
            remember_inbox(home, request.inbox)
            settled = _launch(home, plan) if plan.due else []
        if not plan.due:
            refresh_database(home)
        outcomes = {outcome.day: outcome for outcome in (*skipped_days(home, plan), *settled)}
    return [outcomes[day] for day in request.days]


def _warm_up(home: Home) -> None:
    from orchestration.defs.launch import warm_up

    warm_up(home)


def _launch(home: Home, plan: Plan) -> list[DayOutcome]:
    with stage("Starting Dagster and dbt"):
        from orchestration.defs.launch import launch
    started = time.perf_counter()
    outcomes = launch(home, plan.request, plan.due[0].day, plan.due[-1].day, plan)
    log.info("The Dagster run: done in %.1f s", time.perf_counter() - started)
    return outcomes


def _raise_if_refused(outcomes: list[DayOutcome], heading: str, result: object) -> None:
    refused = [outcome for outcome in outcomes if outcome.status == "refused"]
    raise_on_errors(f"{heading}: {days_text(each.day for each in refused)}.", distinct_problems(refused), result)
