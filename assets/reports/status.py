"""Whether each day is in, and what is wrong with it if not."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import UTC, date, datetime
from typing import Literal

from assets.common.clock import days_text, operating_day
from assets.common.grouping import some_of
from assets.pipeline.unseen_changes import UnseenChange, unseen_changes
from assets.reports.not_computed import not_computed
from assets.store.home import Home
from assets.store.ledger.receipts import version_receipt
from assets.store.ledger.stale import stale_marks
from assets.store.ledger.versions import Version, check_format, latest_versions
from assets.store.ledger.views import open_ledger
from assets.store.refusals import noted_days, standing_refusal
from assets.store.settings import default_inbox

Status = Literal["refused", "missing", "stale", "estimated", "incomplete", "published"]
NEEDS_ACTION = ("refused", "missing", "stale")
DEFAULT_DAYS = 35
MOST_CHANGES_NAMED = 3


@dataclass(frozen=True)
class DayStatus:
    operating_day: date
    status: Status
    # The latest. A refused day may have one too.
    version: int | None
    detail: str


def day_statuses(home: Home, days: list[date], only_action: bool = False) -> list[DayStatus]:
    """Each test is made only of the days that no earlier one has claimed.

    With `only_action` no line is read, and a day that needs no action counts as published.
    """
    check_format(home)
    versions = {version.day: version for version in latest_versions(home, days)}
    found: dict[date, tuple[Status, str]] = {}

    def claim(status: Status, details: dict[date, str]) -> list[Version]:
        found.update({day: (status, detail) for day, detail in details.items() if day not in found})
        return [version for day, version in versions.items() if day not in found]

    noted = set(noted_days(home)).intersection(days)
    claim("refused", {day: note.cause for day in noted if (note := standing_refusal(home, day))})
    left = claim("missing", {day: _why_missing(home, day) for day in days if day not in versions})
    left = claim("stale", _stale(home, left))
    estimated, incomplete = _lacking(home, left) if left and not only_action else ({}, {})
    claim("estimated", estimated)
    claim("incomplete", incomplete)
    claim("published", dict.fromkeys(days, ""))
    return [
        DayStatus(day, found[day][0], versions[day].number if day in versions else None, found[day][1]) for day in days
    ]


def _why_missing(home: Home, day: date) -> str:
    if day >= operating_day(datetime.now(UTC)):
        return "The day is not over yet in New York."
    return "It was published, and is lost. See `nysettle verify`." if version_receipt(home, day, 1).exists() else ""


def _stale(home: Home, versions: list[Version]) -> dict[date, str]:
    wanted = {version.day for version in versions}
    sentences: dict[date, list[str]] = defaultdict(list)
    for day, changes in unseen_changes(home, default_inbox(home), versions).items():
        sentences[day] += _changes_in_words(day, changes)
    marked: dict[date, dict[str, list[date]]] = defaultdict(lambda: defaultdict(list))
    for mark in stale_marks(home):
        if mark.day in wanted:
            marked[mark.day][", ".join(mark.tables) or "inputs"].append(mark.changed_day)
    for day, by_tables in marked.items():
        sentences[day] += [f"A run found changed {names} for {days_text(on)}." for names, on in by_tables.items()]
    return {day: " ".join(own) for day, own in sentences.items()}


def _changes_in_words(day: date, changes: list[UnseenChange]) -> list[str]:
    days = defaultdict(list)
    for change in changes:
        days[f"{change.file} {change.how}"].append(change.changed_day)
    told = [
        f"{what}." if day in own else f"{what}, and this day reads its rows of {days_text(own)}."
        for what, own in days.items()
    ]
    more = len(told) - MOST_CHANGES_NAMED
    return told[:MOST_CHANGES_NAMED] + [f"And {more:,} more."] * (more > 0)


def _lacking(home: Home, versions: list[Version]) -> tuple[dict[date, str], dict[date, str]]:
    """What each day has estimated, and what it left out."""
    with open_ledger(versions, "lines_by_hour") as ledger:
        # So that the files are read once. Only whether a line is zero matters here.
        ledger.execute("""
            create table lines as
            select
                operating_day, version, customer_id, resource_id, charge_code, bool_or(is_estimate) as is_estimate,
                max(abs(quantity_mwh)) as quantity_mwh, max(abs(amount_usd)) as amount_usd
            from lines_by_hour group by all
        """)
        estimates = ledger.execute("""
            select operating_day, list(distinct coalesce(resource_id, customer_id)) from lines where is_estimate
            group by all
        """).fetchall()
        left_out = not_computed(home, ledger, versions, "lines")
    families: dict[date, dict[str, None]] = defaultdict(dict)
    for each in left_out:
        for day in each.days:
            families[day][f"{each.family}: {each.reason}."] = None
    estimated = {day: f"Lines of {some_of(sorted(names))} are estimates." for day, names in estimates}
    return estimated, {day: " ".join(own) for day, own in families.items()}
