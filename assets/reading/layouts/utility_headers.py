"""Headers as utilities and historians word them. They count only where the file lacks our own."""

import re
from collections.abc import Sequence
from dataclasses import replace

from assets.reading.layouts.interpretation import Interpretation
from assets.reading.layouts.title_and_footer import Captions, captions_of, unit_in, without_unit, zone_in
from assets.reading.names import squash
from assets.reading.sheet_layout import UTC_ZONE, WAYS, Layout, Source, main_quantity, stamps_of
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
OFFSET_HEADER = re.compile(
    r"(?:utc|gmt|tz|timezone|time|zone)offset(?:h|hrs|hours|min|minutes|seconds)?|offset(?:from|to)?(?:utc|gmt)"
)
BARE_STAMP = re.compile(r"time|timestamp|datetime|dateandtime|interval|hour")
ENDING = re.compile(r"\b(?:hour|interval|period)s?[ -]end(?:ing)?\b|\bend of (?:the |each )?(?:hour|interval|period)")
BEGINNING = re.compile(
    r"\b(?:hour|interval|period)s?[ -](?:begin(?:ning)?|start(?:ing)?)\b"
    r"|\b(?:start|beginning) of (?:the |each )?(?:hour|interval|period)"
)

PLAIN_WORDS = {"interval", "hourly", "electric", "electricity", "active", "real", "average", "avg", "in", "total"}
VALUE_WORDS = {"value", "reading", "quantity", "energy", "power", "demand", "load", "net"}
DRAWN_WORDS = {"usage", "consumption", "consumed", "used"}
# Each pair is what is taken from the grid, then what is given to it.
FLOWS = {"both": ({"import", "imported", "imports"}, {"export", "exported", "exports"})}
FLOWS["either"] = ({"delivered", "del"}, {"received", "rec"})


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
    wanted = {"time_zone", "day"} | ({"end"} if ways == ["start"] else {"start"} if ways == ["end"] else set())
    if not ways:
        hours = [role for role in WAYS[:2] if role in found][:1]
        wanted |= set(hours or ("start", "end"))
    times |= {role: source for role, source in found.items() if role in wanted and role not in times}
    if "start" in times and "end" in times and "end_day" in found:
        times["end_day"] = found["end_day"]
    if "end" in times and "start" not in times and squash(times["end"].header) != "end" and len(ways) < 2:
        times["interval_end"] = times.pop("end")
    _forget_taken(layout)


def role_of(words: str) -> str | None:
    return next((role for role, pattern in ROLES.items() if pattern.fullmatch(squash(words))), None)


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
    _forget_taken(layout)
    read.guesses.append(f"{source.header} is read as the {side} of each row's span, as the words around the table say.")


def doubt_stamps_side(read: Interpretation) -> None:
    times, side = read.layout.times, side_named_by(read.captions)
    sides = {"start" if role in ("hour_beginning", "start") else "end" for role in WAYS if role in times}
    if side and sides and side not in sides:
        header = stamps_of(read.layout)[0].header
        read.guesses.append(
            f"{header} is read as its header says, though the words around the table call each time a span's {side}."
        )


def take_other_quantity(read: Interpretation) -> None:
    """A series' one quantity, under a header like `Usage`, `Consumption (kWh)` or `IMPORT (kWh)`."""
    dataset, layout = read.dataset, read.layout
    column = main_quantity(dataset)
    if not column or column.name in layout.columns or read.is_wide:
        return
    own = {word + ending for word in dataset.name.split("_")[-1:] for ending in ("", "ed")}
    own |= {"schedule", "scheduled"} if "schedules" in own else {"actual"} if "meter" in own else set()
    worded = [
        (words - PLAIN_WORDS, replace(source, unit=unit_in(source.header)))
        for source in layout.unknown
        for words in [set(re.findall(r"[a-z0-9$%]+", without_unit(source.header)))]
        if "total" not in words or unit_in(source.header)
    ]
    second = column.name.replace("mw", "withdrawal_mw")
    if any(one.name == second for one in dataset.columns) and second not in layout.columns:
        for flow, sides in FLOWS.items():
            drawn, given = (
                [one for words, one in worded if words & side and words <= side | VALUE_WORDS] for side in sides
            )
            if len(drawn) == 1 and len(given) <= 1:
                layout.columns |= dict(zip((column.name, second), drawn + given, strict=False))
                layout.flow = flow if given else "import"
                return _forget_taken(layout)
            if flow == "both" and len(given) == 1 and not drawn and len([1 for _, one in worded if one.unit]) == 1:
                layout.columns[column.name], layout.flow = given[0], "export"
                return _forget_taken(layout)
    values = [(words, one) for words, one in worded if (words or one.unit) and words <= VALUE_WORDS | DRAWN_WORDS | own]
    # Beside energy, a column of demand is often the span's peak and not its average.
    values = [value for value in values if (value[1].unit or "").endswith("h")] or values
    is_drawn = any(words & DRAWN_WORDS for words, _ in values)
    values = [value for value in values if "net" in value[0]] or values
    if len(values) == 1:
        layout.columns[column.name] = values[0][1]
        layout.flow = "import" if is_drawn and "meter" in own else None
        _forget_taken(layout)


def count_other(dataset: Dataset, cells: Sequence[str]) -> int:
    """How many of a row's cells are headers of these kinds, in the search for the header."""
    if not dataset.has_times or dataset.nyiso:
        return 0
    short = [cell for cell in cells[:40] if len(cell) < 60]
    roles = {role_of(zone_in(cell)[1]) for cell in short} - {None}
    has_value = any(unit_in(cell) or squash(cell) in VALUE_WORDS | DRAWN_WORDS for cell in short)
    # "Start date, 1 July, End date, 31 July" is a title.
    has_data = any(re.search(r"[0-9][-/][0-9]+[-/][0-9]", cell) for cell in short)
    return 0 if has_data or not roles else len(roles) + has_value


def _forget_taken(layout: Layout) -> None:
    taken = {source.index for source in (*layout.times.values(), *layout.columns.values())}
    layout.unknown = [source for source in layout.unknown if source.index not in taken]
