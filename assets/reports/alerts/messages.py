"""Events as plain text. Those of one kind share a message, so that a bad month is not thirty."""

import re
from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime

from assets.common.clock import EASTERN, HOUR, days_text
from assets.common.printable import printable
from assets.reports.alerts.events import Event, Kind
from assets.store.home import Home

# Each kind's title, and what to do about it.
WORDS: dict[Kind, tuple[str, str]] = {
    "died": ("a run died", "`nysettle status` shows which days are in."),
    "refused": ("days are refused", "Mend the inputs, and run these days again."),
    "waiting": ("days wait for a person", "`nysettle status` shows which days are in."),
    "missing": ("days are missing", "`nysettle check` says what their inputs lack."),
    "true-up": ("large true-ups", "Positive is more paid to the customer. `nysettle diff` says why."),
    "deadline": ("disputes near their deadlines", "`nysettle disputes` lists those that are open."),
    "test": ("a test", "Alerts will reach you here."),
}
MOST_LINES, LONGEST_LINE = 15, 500
# Chat services would call a whole channel on reading these in a name.
MENTION = re.compile(r"@(?=(?:everyone|here|channel|all)\b)|(?<=<)[@!]")


@dataclass(frozen=True)
class Message:
    title: str
    body: str
    keys: list[str]


def messages(home: Home, events: list[tuple[Event, datetime]], now: datetime) -> list[Message]:
    """Each event comes with when it was found."""
    found = []
    for kind, (title, advice) in WORDS.items():
        if own := [(event, at) for event, at in events if event.kind == kind]:
            body = "\n".join([*_lines(own, now), advice, _plain(f"Home: {home.root}")])
            found.append(Message(f"nysettle: {title}", body, [event.key for event, _ in own]))
    return found


def _lines(events: list[tuple[Event, datetime]], now: datetime) -> list[str]:
    subjects = defaultdict(list)
    for event, at in events:
        # What a message that is late says may have been mended since.
        late = f" (As of {at.astimezone(EASTERN):%Y-%m-%d %H:%M %Z}.)" * (now - at > HOUR)
        subjects[_cut(event.text) + late].append(event.subject)
    groups = sorted((sorted(own), text) for text, own in subjects.items())
    lines = [f"{_named(own)}: {text}" for own, text in groups[:MOST_LINES]]
    if rest := [subject for own, _ in groups[MOST_LINES:] for subject in own]:
        lines.append(f"Also: {_named(rest)}.")
    return list(map(_plain, lines))


def _named(subjects: list[str]) -> str:
    try:
        return _cut(days_text(map(date.fromisoformat, subjects)))
    except ValueError:
        return _cut(", ".join(dict.fromkeys(subjects)))


def _cut(text: str) -> str:
    return text if len(text) <= LONGEST_LINE else text[: LONGEST_LINE - 1] + "…"


def _plain(text: str) -> str:
    """Names from users' files must not start a line of their own."""
    return MENTION.sub(r"\g<0> ", printable(text))
