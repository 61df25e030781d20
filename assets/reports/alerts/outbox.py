"""What has been told, and what is still to be told to whom. It outlasts restarts, and processes share it.

dagster/alerts/outbox.json
"""

import hashlib
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import Any

from filelock import FileLock

from assets.common.clock import DAY
from assets.common.files import read_cached_dict, store_json
from assets.reports.alerts.events import Event
from assets.store.home import Home

# Whoever switches alerts on hears of the day before, and of nothing older.
FIRST_LOOK_BACK = DAY
# An event is looked for, and tried, for this long. Its key is kept for longer than any event can be found again.
KEPT, REMEMBERED = DAY * 35, DAY * 400
LOCK_SECONDS = 5


@dataclass
class Due:
    event: Event
    found_at: datetime
    # The `mark` of each address that has it.
    told: list[str] = field(default_factory=list)


@dataclass
class Outbox:
    started_at: datetime
    salt: str
    # When each key was last found.
    known: dict[str, str] = field(default_factory=dict)
    due: list[Due] = field(default_factory=list)
    # By an address's mark: how many tries in a row have failed, and when the last was.
    failures: dict[str, tuple[int, float]] = field(default_factory=dict)

    def since(self, now: datetime) -> datetime:
        return max(self.started_at - FIRST_LOOK_BACK, now - KEPT)

    def mark(self, address: str) -> str:
        return _mark(address, self.salt)

    def add(self, events: Iterable[Event], now: datetime) -> None:
        for event in events:
            if event.key not in self.known and event.text:
                self.due.append(Due(event, now))
            self.known[event.key] = str(now.date())
        oldest = str((now - REMEMBERED).date())
        self.known = {key: day for key, day in self.known.items() if day >= oldest}
        self.due = [each for each in self.due if each.found_at >= now - KEPT]


def alerts_folder(home: Home) -> Path:
    return home.dagster / "alerts"


def read_outbox(home: Home) -> Outbox:
    """One that is lost or damaged starts afresh, which at worst repeats what still holds."""
    kept = read_cached_dict(alerts_folder(home) / "outbox.json")
    with suppress(KeyError, TypeError, ValueError):
        due = [Due(Event(**each["event"]), _moment(each["found_at"]), list(each["told"])) for each in kept["due"]]
        return Outbox(_moment(kept["started_at"]), str(kept["salt"]), dict(kept["known"]), due, dict(kept["failures"]))
    return Outbox(datetime.now(UTC), secrets.token_hex(16))


@contextmanager
def changing_outbox(home: Home) -> Iterator[Outbox]:
    path = alerts_folder(home) / "outbox.json"
    path.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(path.with_suffix(".lock"), timeout=LOCK_SECONDS):
        outbox = read_outbox(home)
        yield outbox
        if outbox != read_outbox(home):
            store_json(path, asdict(outbox))


def _moment(text: Any) -> datetime:
    return datetime.fromisoformat(text).astimezone(UTC)


@cache
def _mark(address: str, salt: str) -> str:
    """Enough to tell a few addresses apart, and too little and too slow to test guesses at a password against."""
    return hashlib.pbkdf2_hmac("sha256", address.encode(errors="replace"), salt.encode(), 20_000).hex()[:8]
