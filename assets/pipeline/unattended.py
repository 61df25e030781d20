"""What a run does when nobody is watching: which days it catches up on, and which it leaves for a person."""

import os
from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from assets.common.clock import DAY, days_between
from assets.common.problems import Problem, Refusal
from assets.ingest.inputs import DayPlan, Plan
from assets.pipeline.losses import NAME_IT, Loss, losses, losses_text, unused_extensions
from assets.pipeline.outcome import DayOutcome
from assets.store.home import Home
from assets.store.ledger.versions import published_days

CATCH_UP_VARIABLE = "NYSETTLE_CATCH_UP_DAYS"
DEFAULT_CATCH_UP_DAYS = 35
IF_MEANT = "or settle the day by hand if that is meant."


def days_to_catch_up(home: Home, today: date, in_inbox: Iterable[date]) -> list[date]:
    """The recent days that are not published and that `in_inbox` has.

    After a recent day that is published, a day without files counts too: they should have come, and a run must say so.
    """
    text = os.environ.get(CATCH_UP_VARIABLE) or str(DEFAULT_CATCH_UP_DAYS)
    if not text.isdecimal() or not 1 <= int(text) <= 3660:
        raise Refusal(f"${CATCH_UP_VARIABLE} is {text!r}. Give a whole number of days from 1 to 3660.")
    recent, published = days_between(today - DAY * int(text), today - DAY), published_days(home)
    start = min((day for day in published if day >= recent[0] - DAY), default=today)
    wanted = {day for day in recent if day >= start}.union(in_inbox if start > recent[0] else ())
    return sorted(wanted.intersection(recent).difference(published))


def reasons_to_wait(home: Home, plans: Iterable[DayPlan]) -> dict[date, str]:
    """For each day that would lose something. Only a person can tell a withdrawal from a mishap."""
    reasons, published = {}, set(published_days(home))
    for plan in plans:
        if lost := losses(home, plan):
            advice = NAME_IT if lost[0].kind == "extension" else "Restore the inbox"
            reasons[plan.day] = f"the bill would lose {losses_text(lost)}. {advice}, {IF_MEANT}"
        elif unused := unused_extensions(home, plan.day, published):
            reasons[plan.day] = (
                f"the bill would lack {losses_text(unused)}, which earlier days had. {NAME_IT}, {IF_MEANT}"
            )
        elif stopped := _unseen_stops(plan, published):
            reasons[plan.day] = f"the bill would lack {losses_text(stopped)}. Add them, {IF_MEANT}"
    return reasons


def _unseen_stops(plan: DayPlan, published: set[date]) -> list[Loss]:
    """Whoever published a day since a resource's schedules stopped has seen that. Each blank day is a new matter."""
    return [
        Loss("resource", stop.resource_id, stop.table)
        for stop in plan.stopped
        for since in [stop.last_scheduled + DAY if stop.last_scheduled and not stop.is_blank_day else plan.day]
        if published.isdisjoint(days_between(since, plan.day))
    ]


def days_under(plan: DayPlan) -> list[date]:
    """The day, and the earlier ones that it rests on: the day before, or the rest of its month."""
    return days_between(min(plan.needs_from, plan.day - DAY * plan.has_day_before), plan.day)


def hold_back(plan: Plan, reasons: dict[date, list[Problem]]) -> tuple[Plan, list[DayOutcome]]:
    """The plan without these days, nor any that rests on one, and those days' refusals."""
    found = {each.day: [why for day in days_under(each) for why in reasons.get(day, ())] for each in plan.days}
    refused = [DayOutcome(day, "refused", None, problems) for day, problems in found.items() if problems]
    return replace(plan, days=[each for each in plan.days if not found[each.day]]), refused
