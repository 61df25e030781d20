"""Headers of times as utilities and historians word them. They count only where the file lacks our own."""

import re
from collections.abc import Sequence
from dataclasses import replace

from assets.reading.layouts.interpretation import Interpretation
from assets.reading.layouts.quantity_headers import DRAWN_WORDS, VALUE_WORDS
from assets.reading.layouts.title_and_footer import Captions, captions_of, unit_in, zone_in
from assets.reading.names import squash
from assets.reading.sheet_layout import UTC_ZONE, WAYS, Source, stamps_of
from assets.tariff.datasets.model import Dataset, Timing

SPAN = r"(?:interval|period|read(?:ing)?|usage|date|time|datetime|timestamp)*"
STAMP = r"(?:date|time|stamp|at|dt|ts)*"
ROLES = {
    "hour_beginning": re.compile(rf"(?:hb|hour(?:begin(?:ning)?|start(?:ing)?)){STAMP}"),
    "hour_ending": re.compile(rf"(?:he|hourend(?:ing)?){STAMP}"),
    "day": re.compile(r"(?:operating|read(?:ing)?|usage|service|trade|market|interval|start)?(?:date|day)"),
    "end_day": re.compile(r"end(?:date|day)"),
    "start": re.compile(rf"{SPAN}(?:start(?:s|ing)?|begin(?:ning)?){STAMP}|from"),
    "end": re.compile(rf"{SPAN}end(?:s|ing)?{STAMP}|to"),
}
# Whatever stands before it, as in Energy Consumption time Period Start. A bill's period is not its rows'.
LONG_HEADER = re.compile(
    rf"(?!.*(?:bill|invoice|report|cycle)).+(?:period|interval)(?P<side>start|begin|end)(?:n?ing|s)?{STAMP}"
)
OFFSET_HEADER = re.compile(
    r"(?:utc|gmt|tz|timezone|time|zone)offset(?:h|hrs|hours|min|minutes|seconds)?|offset(?:from|to)?(?:utc|gmt)"
)
BARE_STAMP = re.compile(r"time|timestamp|datetime|dateandtime|interval|hour")
ENDING = re.compile(r"\b(?:hour|interval|period)s?[ -]end(?:ing)?\b|\bend of (?:the |each )?(?:hour|interval|period)")
BEGINNING = re.compile(
    r"\b(?:hour|interval|period)s?[ -](?:begin(?:ning)?|start(?:ing)?)\b"
    r"|\b(?:start|beginning) of (?:the |each )?(?:hour|interval|period)"
)


def take_other_times(read: Interpretation) -> None:
    dataset, layout = read.dataset, read.layout
    if not dataset.has_times or dataset.nyiso:
        return
    found: dict[str, Source] = {}
    named = [(*zone_in(source.header), source) for source in layout.unknown]
    # Of a stamp in UTC and the same in local time, only the first is sure to tell the autumn hours apart.
    for zone, words, source in sorted(named, key=lambda one: one[0] != UTC_ZONE):
        if OFFSET_HEADER.fullmatch(squash(source.header)):
            found.setdefault("time_zone", source)
        elif role := role_of(words):
            found.setdefault(role, replace(source, zone=zone))
    times = layout.times
    ways = [role for role in WAYS if role in times]
    if not ways and found.keys().isdisjoint(WAYS):
        found |= {role: replace(one, zone=zone) for zone, words, one in named[::-1] if (role := _long_role(words))}
    if read.span or (ways and read.declared.step):
        found = {role: source for role, source in found.items() if role not in WAYS}
    wanted = {"time_zone", "day"} | ({"end"} if ways == ["start"] else {"start"} if ways == ["end"] else set())
    if not ways:
        hours = [role for role in WAYS[:2] if role in found][:1]
        wanted |= set(hours or ("start", "end"))
    times |= {role: source for role, source in found.items() if role in wanted and role not in times}
    if "start" in times and "end" in times and "end_day" in found:
        times["end_day"] = found["end_day"]
    is_lone_end = "end" in times and "start" not in times and len(ways) < 2
    if is_lone_end and (squash(times["end"].header) != "end" or read.declares_time or read.declared.step):
        times["interval_end"] = times.pop("end")
    layout.forget_taken()


def role_of(words: str) -> str | None:
    return next((role for role, pattern in ROLES.items() if pattern.fullmatch(squash(words))), None)


def _long_role(words: str) -> str | None:
    found = LONG_HEADER.fullmatch(squash(words))
    return found and found["side"].replace("begin", "start")


def side_named_by(captions: Captions) -> str | None:
    """Whether the title says that a stamp ends its span or begins it."""
    ending, beginning = captions.saying(ENDING), captions.saying(BEGINNING)
    return None if bool(ending) == bool(beginning) else "end" if ending else "start"


def take_bare_stamp(read: Interpretation) -> None:
    """A column called `time` or `hour`, under a title that says which end it is."""
    dataset, layout = read.dataset, read.layout
    if dataset.timing not in (Timing.SERIES, Timing.HOURS) or dataset.nyiso or read.is_wide or stamps_of(layout):
        return
    bare = [(zone, squash(words), one) for one in layout.unknown for zone, words in [zone_in(one.header)]]
    bare = [one for one in bare if BARE_STAMP.fullmatch(one[1])]
    if len(bare) != 1 or not (side := side_named_by(captions_of(read.findings.file, read.sheet.title))):
        return
    [(zone, words, source)] = bare
    roles = ("hour_beginning", "hour_ending") if words == "hour" else ("start", "interval_end")
    layout.times[roles[side == "end"]] = replace(source, zone=zone)
    layout.forget_taken()
    read.guesses.append(f"{source.header} is read as the {side} of each row's span, as the words around the table say.")


def doubt_stamps_side(read: Interpretation) -> None:
    times, side = read.layout.times, side_named_by(read.captions)
    sides = {"start" if role in ("hour_beginning", "start") else "end" for role in WAYS if role in times}
    if side and sides and side not in sides and not read.declares_time:
        header = stamps_of(read.layout)[0].header
        read.guesses.append(
            f"{header} is read as its header says, though the words around the table call each time a span's {side}."
        )


def count_other(dataset: Dataset, cells: Sequence[str]) -> int:
    """How many of a row's cells are headers of these kinds, in the search for the header."""
    if not dataset.has_times or dataset.nyiso:
        return 0
    short = [cell for cell in cells[:40] if len(cell) < 60]
    roles = {role_of(words) or _long_role(words) for cell in short for words in [zone_in(cell)[1]]} - {None}
    has_value = any(unit_in(cell) or squash(cell) in VALUE_WORDS | DRAWN_WORDS for cell in short)
    # "Start date, 1 July, End date, 31 July" is a title.
    has_data = any(re.search(r"[0-9][-/][0-9]+[-/][0-9]", cell) for cell in short)
    return 0 if has_data or not roles else len(roles) + has_value
