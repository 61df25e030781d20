"""Reading scenario files, whose format docs/extensions.md describes. Each scenario gets a day of its own."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from itertools import count
from pathlib import Path
from typing import Any

from assets.common.clock import DAY, EASTERN, days_between, hours_of, month_end
from assets.common.extension_folder import utf8_bytes
from assets.common.problems import Refusal, refusal_at
from assets.common.users_yaml import Entry, users_yaml
from assets.tariff.rulebooks import calendar_rulebook, known_rulebook

FIRST_FREE_DAY = date(2021, 1, 2)
USUAL_RULEBOOK = "der-2024"
LISTS = ("refused", "warns", "silent", "unfilled", "only")
KEYS = ("name", "arithmetic", "day", "first_day", "files", "expected", "tracked", "branches", *LISTS)
MOST_DAYS = 366

Row = dict[str, Any]


@dataclass(frozen=True)
class Case:
    """One scenario under one rulebook."""

    id: str
    scenario: dict[str, Any]
    rulebook: str
    day: date
    expected: str | None
    file: Path | None = None

    @property
    def days(self) -> list[date]:
        return days_between(self.scenario.get("first_day", self.day), self.day)

    @property
    def line(self) -> int | None:
        return getattr(self.scenario, "line", None)

    @property
    def branches(self) -> list[str]:
        named = self.scenario.get("branches", [])
        if isinstance(named, dict):
            return [name for rulebooks, names in named.items() if self.rulebook in rulebooks.split() for name in names]
        return named


@contextmanager
def naming(file: Path | None, scenario: dict[str, Any]) -> Iterator[None]:
    """Gives a refusal the file and line of its scenario."""
    try:
        yield
    except Refusal as refusal:
        message = f"the scenario {scenario.get('name', '')}".rstrip() + f": {refusal}"
        raise refusal_at(file, getattr(scenario, "line", None), message) from None


def table(text: str | None) -> list[Row]:
    try:
        reader = csv.DictReader(io.StringIO((text or "").strip()), skipinitialspace=True, restval="")
        rows, names = list(reader), [name.strip() for name in reader.fieldnames or ()]
    except csv.Error as error:
        raise Refusal(f"a table is not CSV: {error}.") from error
    if len(set(names)) < len(names) or any(None in row for row in rows):
        raise Refusal(f"the table headed `{', '.join(names)}` has a column twice, or a row with too many cells.")
    return [{name.strip(): value.strip() for name, value in row.items()} for row in rows]


def moment(text: str, day: date) -> datetime:
    """`10:05` or `24:00` on the scenario's day, or a whole date and time."""
    if re.fullmatch(r"\d\d:[0-5]\d(:[0-5]\d)?", text):
        hours, minutes, seconds = map(int, [*text.split(":"), "0"][:3])
        clock = datetime(day.year, day.month, day.day) + timedelta(hours=hours, minutes=minutes, seconds=seconds)
    else:
        try:
            clock = datetime.fromisoformat(text)
        except ValueError:
            raise Refusal(f"{text!r} is no time. Write it as 09:05, or as 2024-07-01 09:05.") from None
    return clock if clock.tzinfo else clock.replace(tzinfo=EASTERN)


def load_cases(root: Path, files: Iterable[Path]) -> list[Case]:
    """Their ids are from the files' paths under `root`."""
    scenarios = [(file, scenario) for file in files for scenario in _scenarios_in(file)]
    fixed = {day for _, each in scenarios if "day" in each for day in Case("", each, "", each["day"], "").days}
    usual = (day for n in count() if len(hours_of(day := FIRST_FREE_DAY + DAY * n)) == 24 and day != month_end(day))
    free_days = (day for day in usual if fixed.isdisjoint((day - DAY, day)))
    cases: dict[str, Case] = {}
    taken: dict[date, str] = {}
    for file, scenario in scenarios:
        for rulebook, lines in _by_rulebook(scenario):
            name = f"{file.relative_to(root).with_suffix('').as_posix()}/{scenario['name']}/{rulebook}"
            if _acts_at_midnight(scenario):
                next(free_days)
            case = Case(name, scenario, rulebook, scenario.get("day") or next(free_days), lines, file)
            with naming(file, scenario):
                if name in cases:
                    raise Refusal("another in this file has its name.")
                for day in (day for day in case.days if day in taken):
                    raise Refusal(
                        f"{day} is a day of {taken[day]} too. All are settled in one run, so each needs its own."
                    )
            cases[name] = case
            taken |= dict.fromkeys(case.days, name)
    return list(cases.values())


def _by_rulebook(scenario: Entry) -> list[tuple[str, Any]]:
    expected = scenario.get("expected")
    given = expected if isinstance(expected, dict) else {USUAL_RULEBOOK: expected}
    return [(rulebook, lines) for names, lines in given.items() for rulebook in str(names).split()]


def _acts_at_midnight(scenario: Entry) -> bool:
    """Such a scenario has an empty day before it, so that nothing runs on from another's."""
    texts = [scenario["files"].get(name, "") for name in ("day_ahead_schedules", "real_time_schedules", "starts")]
    return "day" not in scenario and any(", 00:" in text for text in texts)


def _scenarios_in(file: Path) -> list[Entry]:
    found = users_yaml(file, utf8_bytes(file).decode("utf-8-sig"))
    if not (found and isinstance(found, list) and all(isinstance(each, Entry) for each in found)):
        raise refusal_at(file, 1, "must be a list of scenarios, each beginning with `- name:`.")
    for scenario in found:
        with naming(file, scenario):
            _vet(scenario)
    return found


def _vet(scenario: Entry) -> None:
    for key in (key for key in scenario if key not in KEYS):
        raise Refusal(f"`{key}` is no key. The keys are {', '.join(KEYS)}.")
    if not isinstance(scenario.get("name"), str):
        raise Refusal("it needs a `name`.")
    files, branches = scenario.get("files"), scenario.get("branches", [])
    if not (isinstance(files, dict) and _are_texts([*files, *files.values()]) and "resources" in files):
        raise Refusal(
            "`files` must give tables by name, each as a block of text after `|`, and `resources` among them."
        )
    lists = {key: [scenario.get(key, [])] for key in LISTS}
    by_rulebook = isinstance(branches, dict) and _are_texts([*branches])
    for key, values in (lists | {"branches": [*branches.values()] if by_rulebook else [branches]}).items():
        if not all(map(_are_texts, values)):
            raise Refusal(f"`{key}` must be a list of texts, as in [one, two].")
    if not _by_rulebook(scenario):
        raise Refusal("`expected` names no rulebook.")
    for rulebook, lines in _by_rulebook(scenario):
        known_rulebook(rulebook)
        if not _are_texts(["" if lines is None else lines, scenario.get("tracked", "")]):
            raise Refusal("`expected` and `tracked` must be tables, each as a block of text after `|`.")
    if "day" in scenario or "first_day" in scenario:
        day, first = scenario.get("day"), scenario.get("first_day", scenario.get("day"))
        if not (type(day) is type(first) is date and day.year < 2200 and 0 <= (day - first).days < MOST_DAYS):
            raise Refusal(
                "`day` must be a date, as 2024-07-31 with no quotes, and any `first_day` in the year up to it."
            )
        calendar_rulebook(first)


def _are_texts(items: object) -> bool:
    return isinstance(items, list) and all(isinstance(item, str) for item in items)
