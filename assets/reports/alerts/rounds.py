"""One round of alerts: find what has happened, and send each address what it has not had."""

import time
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from datetime import UTC, datetime

import duckdb
from filelock import FileLock, Timeout

from assets.common.problems import Refusal
from assets.reports.alerts import events
from assets.reports.alerts.events import Event
from assets.reports.alerts.messages import Message, messages
from assets.reports.alerts.outbox import Outbox, alerts_folder, changing_outbox, read_outbox
from assets.reports.alerts.sending import Delivery, deliver
from assets.reports.alerts.settings import NOT_INSTALLED, NOTIFY_VARIABLE, addresses, lacks_apprise
from assets.store.attempts import dead_runs
from assets.store.home import Home
from assets.store.ledger.disputes import disputes

# Gives the events since a moment.
Source = Callable[[datetime], Iterable[Event]]
# A server that takes a message and never says so would otherwise get it every minute.
TRIES_BEFORE_A_REST, REST_SECONDS = 3, 900


@dataclass(frozen=True)
class Pace:
    send_seconds: float
    # For another process that is sending.
    wait_seconds: float
    most_versions: int | None
    lets_addresses_rest: bool


# Dagster ends a tick after 60 seconds, of which the inbox's sensor may have used 40.
TICK, BY_HAND = Pace(15, 0, 93, True), Pace(30, 60, None, False)


@dataclass(frozen=True)
class Sent:
    # The address's place in the list, from 1.
    address: int
    title: str
    body: str


@dataclass(frozen=True)
class Notified:
    # How many there are. With none, nothing was looked for.
    addresses: int
    sent: list[Sent] = field(default_factory=list)
    # What could not be sent or looked into. It is tried again.
    failures: list[str] = field(default_factory=list)


def send_due(home: Home, pace: Pace, also: Iterable[Source] = (), now: datetime | None = None) -> Notified:
    """`now` is the moment by which days are late and deadlines near."""
    if not (everyone := _usable_addresses()):
        return Notified(0)
    result = Notified(len(everyone))
    found = _gather(home, pace, also, now or datetime.now(UTC), result.failures)
    with changing_outbox(home) as outbox:
        outbox.add(found, datetime.now(UTC))
    if outbox.due:
        try:
            with FileLock(alerts_folder(home) / "sending.lock", timeout=pace.wait_seconds):
                _send(home, everyone, pace, result)
        except Timeout:
            result.failures.append("Another process is sending this home's alerts.")
    return result


def send_test(home: Home) -> Notified:
    everyone, now = _usable_addresses(), datetime.now(UTC)
    result, test = Notified(len(everyone)), messages(home, [(Event("", "test", "Test", "nothing is wrong."), now)], now)
    _deliver_all(everyone, dict.fromkeys(everyone, test), BY_HAND, result)
    return result


def _usable_addresses() -> list[str]:
    if lacks_apprise():
        raise Refusal(NOT_INSTALLED)
    return addresses()


def _gather(home: Home, pace: Pace, also: Iterable[Source], now: datetime, failures: list[str]) -> list[Event]:
    """A source that cannot be read must not silence the others."""
    outbox, found = read_outbox(home), list[Event]()
    sources: list[Source] = [
        *also,
        lambda since: map(events.died, dead_runs(home, since)),
        lambda since: events.refused_days(home, since, now),
        lambda since: events.missing_days(home, now),
        lambda since: events.deadlines(disputes(home), since, now),
        lambda since: events.true_ups(home, since, outbox.known, pace.most_versions),
    ]
    for source in sources:
        try:
            found.extend(source(outbox.since(datetime.now(UTC))))
        except (Refusal, OSError, duckdb.Error) as error:
            failures += [str(error)] * (str(error) not in failures)
    return found


def _send(home: Home, everyone: list[str], pace: Pace, result: Notified) -> None:
    outbox, now, errands = read_outbox(home), datetime.now(UTC), {}
    for number, address in enumerate(everyone, start=1):
        own = [(each.event, each.found_at) for each in outbox.due if outbox.mark(address) not in each.told]
        if own and pace.lets_addresses_rest and _is_resting(outbox, address):
            result.failures.append(f"{_named(number)} keeps failing, and is tried every {REST_SECONDS // 60} minutes.")
        elif own:
            errands[address] = messages(home, own, now)
    deliveries = _deliver_all(everyone, errands, pace, result)
    with changing_outbox(home) as outbox:
        for address, delivery in deliveries.items():
            mark, keys = outbox.mark(address), {key for message in delivery.sent for key in message.keys}
            for each in outbox.due:
                each.told += [mark] * (each.event.key in keys)
            count, _ = outbox.failures.pop(mark, (0, 0))
            if delivery.fault:
                outbox.failures[mark] = (count + 1, time.time())
        marks = set(map(outbox.mark, everyone))
        outbox.due = [each for each in outbox.due if not marks.issubset(each.told)]


def _is_resting(outbox: Outbox, address: str) -> bool:
    count, last = outbox.failures.get(outbox.mark(address), (0, 0))
    return count >= TRIES_BEFORE_A_REST and 0 <= time.time() - last < REST_SECONDS


def _deliver_all(
    everyone: list[str], errands: dict[str, list[Message]], pace: Pace, result: Notified
) -> dict[str, Delivery]:
    """Side by side, so that one that hangs costs the others nothing."""
    with ThreadPoolExecutor(len(errands) or 1) as pool:
        done = pool.map(lambda address: deliver(address, errands[address], pace.send_seconds), errands)
        deliveries = dict(zip(errands, done, strict=True))
    for address, delivery in deliveries.items():
        number = everyone.index(address) + 1
        result.sent.extend(Sent(number, message.title, message.body) for message in delivery.sent)
        if delivery.fault:
            result.failures.append(f"{_named(number)} {delivery.fault}.")
    return deliveries


def _named(number: int) -> str:
    return f"Address {number} of ${NOTIFY_VARIABLE}"
