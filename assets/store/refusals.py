"""Why a day's last run refused it.

dagster/refused/2024-07-10

Releases up to 0.2.0 left this note empty.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, date, datetime
from pathlib import Path

from assets.common.files import read_cached_dict, write_json
from assets.common.problems import Problem
from assets.store.home import Home
from assets.store.ledger.freshness import last_confirmation
from assets.store.ledger.versions import latest_version

REFUSED = "refused"
MOST_ERRORS_KEPT = 3
NO_CAUSE = "The cause was not kept. Run the day again to see it."


@dataclass(frozen=True)
class RefusalNote:
    day: date
    cause: str
    # When the last run read the inbox, and when the first of the refusals in a row did.
    seen_at: datetime
    since: datetime


def noted_days(home: Home) -> list[date]:
    days = []
    for path in (home.dagster / REFUSED).glob("????-??-??"):
        with suppress(ValueError):
            days.append(date.fromisoformat(path.name))
    return sorted(days)


def standing_refusal(home: Home, day: date) -> RefusalNote | None:
    """A run that was killed just after it published the day has left the note, which then no longer counts."""
    path = _path(home, day)
    if note := _read(home, day):
        return None if _is_settled_since(home, day, note.seen_at) else note
    with suppress(FileNotFoundError, NotADirectoryError):
        written_at = datetime.fromtimestamp(path.stat().st_mtime, UTC)
        return RefusalNote(day, NO_CAUSE, written_at, written_at)
    return None


def put_refusal(home: Home, day: date, problems: Iterable[Problem], seen_at: datetime) -> None:
    if _is_settled_since(home, day, seen_at) or _is_noted_later(home, day, seen_at):
        return
    texts = (
        str(each).removeprefix("error: ").removeprefix(f"{day}: ") for each in problems if each.severity == "error"
    )
    errors = list(dict.fromkeys(texts))
    more = len(errors) - MOST_ERRORS_KEPT
    cause = " Also: ".join(errors[:MOST_ERRORS_KEPT] + [f"{more:,} more, which `nysettle check` lists."] * (more > 0))
    since = before.since if (before := standing_refusal(home, day)) else seen_at
    write_json(_path(home, day), {"cause": cause, "seen_at": seen_at.isoformat(), "since": since.isoformat()})


def clear_refusal(home: Home, day: date, seen_at: datetime) -> None:
    if not _is_noted_later(home, day, seen_at):
        _path(home, day).unlink(missing_ok=True)


def _path(home: Home, day: date) -> Path:
    return home.dagster / REFUSED / str(day)


def _read(home: Home, day: date) -> RefusalNote | None:
    kept = read_cached_dict(_path(home, day))
    with suppress(KeyError, TypeError, ValueError):
        seen_at, since = (datetime.fromisoformat(kept[name]).astimezone(UTC) for name in ("seen_at", "since"))
        return RefusalNote(day, str(kept["cause"]) or NO_CAUSE, seen_at, since)
    return None


def _is_noted_later(home: Home, day: date, seen_at: datetime) -> bool:
    """Of two workers, the one that read the inbox later has the last word. A stamp from the future has none."""
    note = _read(home, day)
    return note is not None and seen_at < note.seen_at <= datetime.now(UTC)


def _is_settled_since(home: Home, day: date, moment: datetime) -> bool:
    version = latest_version(home, day)
    confirmed_at = version and last_confirmation(home, version).get("inputs_seen_at")
    return bool(confirmed_at) and moment <= datetime.fromisoformat(str(confirmed_at)) <= datetime.now(UTC)
