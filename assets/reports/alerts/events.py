"""What there is to tell. An event's key is the same each time that it is found, so that it is told once."""

import hashlib
import re
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from itertools import islice, pairwise
from typing import Literal

from assets.common.clock import DAY, EASTERN, HOUR, day_end, operating_day
from assets.common.grouping import some_of
from assets.pipeline.unattended import DEFAULT_CATCH_UP_DAYS, days_to_catch_up
from assets.reports.alerts.settings import deadline_days, missing_hours, true_up_threshold_usd
from assets.store.attempts import DeadRun
from assets.store.home import Home
from assets.store.ledger.adjustments import open_adjustments
from assets.store.ledger.disputes import Dispute
from assets.store.ledger.freshness import last_confirmation
from assets.store.ledger.versions import MANIFEST, Version, latest_version, published_days, versions_of
from assets.store.refusals import noted_days, standing_refusal

Kind = Literal["died", "refused", "waiting", "missing", "true-up", "deadline", "test"]
VERSIONS_AT_ONCE = 31
FIGURES = re.compile(r"\d[\d-]*(?:(?: to |, )\d[\d-]*)*")


@dataclass(frozen=True)
class Event:
    key: str
    kind: Kind
    # A day, or an id.
    subject: str
    # Empty where it was looked into, and is not worth telling.
    text: str


def refused_days(home: Home, since: datetime, now: datetime) -> Iterator[Event]:
    """Each morning's new try is the same event, though its figures move. Another cause is a new one."""
    recent = operating_day(now) - DAY * DEFAULT_CATCH_UP_DAYS
    for day in noted_days(home):
        if (note := standing_refusal(home, day)) and (note.seen_at >= since or day >= recent):
            cause = _digest(FIGURES.sub("#", note.cause))
            yield Event(f"refused {day} {note.since.isoformat()} {cause}", "refused", str(day), note.cause)


def missing_days(home: Home, now: datetime, expected: Iterable[date] = ()) -> Iterator[Event]:
    """Those that the schedule would catch up on. A home that has no recent day expects none but these."""
    allowed = HOUR * missing_hours()
    for day in days_to_catch_up(home, operating_day(now), expected):
        if now >= day_end(day) + allowed and not standing_refusal(home, day):
            yield Event(f"missing {day}", "missing", str(day), "still not published.")


def waiting_days(home: Home, reasons: Mapping[date, str]) -> Iterator[Event]:
    """A day that waits again, after a person has settled it, is a new event."""
    for day, why in reasons.items():
        version = latest_version(home, day)
        settled_at = version and last_confirmation(home, version).get("inputs_seen_at")
        yield Event(f"waiting {day} {settled_at} {_digest(why)}", "waiting", str(day), why)


def died(run: DeadRun) -> Event:
    text = f"{run.cause} That was run {run.run_id[:8]} of {run.at.astimezone(EASTERN):%Y-%m-%d %H:%M %Z}."
    return Event(f"died {run.run_id}", "died", run.work, text)


def deadlines(register: Iterable[Dispute], since: datetime, now: datetime) -> Iterator[Event]:
    """One that passed while nothing was running is still told. A deadline that is moved is a new one."""
    horizon = operating_day(now) + DAY * deadline_days()
    for each in register:
        if each.is_open and operating_day(since) <= each.deadline <= horizon:
            owner = f"Owner: {each.owner}." if each.owner else "It has no owner."
            text = f"{each.open_usd:,} USD is open, and its deadline is {each.deadline}. {owner} {each.detail}"
            yield Event(f"deadline {each.dispute_id} {each.deadline}", "deadline", each.dispute_id, text)


def true_ups(home: Home, since: datetime, known: Container[str], most: int | None) -> Iterator[Event]:
    """By customer, as one's gain would hide another's loss. Of the new versions, `most` are looked into."""
    threshold, pairs = true_up_threshold_usd(), islice(_new_pairs(home, since, known), most)
    while batch := list(islice(pairs, VERSIONS_AT_ONCE)):
        with open_adjustments(batch) as ledger:
            changes = ledger.execute("""
                select operating_day, new_version, customer_id, sum(difference_usd) as usd from adjustments
                group by all order by abs(usd) desc, customer_id
            """).fetchall()
        for _, new in batch:
            own = [(name, usd) for day, number, name, usd in changes if (day, number) == (new.day, new.number)]
            large = some_of([f"{name} {usd:+,} USD" for name, usd in own if abs(usd) > threshold])
            yield Event(_true_up_key(new), "true-up", str(new.day), large and f"version {new.number} moves {large}.")


def _new_pairs(home: Home, since: datetime, known: Container[str]) -> Iterator[tuple[Version, Version]]:
    for day in published_days(home):
        for old, new in pairwise(versions_of(home, day)):
            # The file's time saves opening years of manifests on every tick.
            if _true_up_key(new) in known or (new.folder / MANIFEST).stat().st_mtime < (since - DAY).timestamp():
                continue
            if datetime.fromisoformat(new.manifest["published_at"]) >= since:
                yield old, new


def _true_up_key(version: Version) -> str:
    return f"true-up {version.day} {version.number}"


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]
