"""Our own headers and NYISO's: which cell holds which declared column, and how the rows give their time."""

import difflib
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from assets.reading.layouts.interpretation import Interpretation
from assets.reading.names import squash
from assets.reading.results import Unclear
from assets.reading.sheet_layout import UNITS, Layout, Source, converts_energy, main_quantity, unit_of
from assets.tariff.datasets.model import Dataset, Timing, Type

TIME_HEADERS = {
    "hour_beginning": ("hb", "hour_begin", "hour_start", "hour_starting"),
    "hour_ending": ("he", "hour_end"),
    "interval_end": ("interval_ending", "interval_end_time"),
    "start": ("start_time", "interval_start", "interval_beginning"),
    "end": ("end_time",),
    "day": ("date", "operating_day", "operating_date"),
    "time_zone": ("tz",),
}
ROLES_BY_TIMING = {
    Timing.DAY: ("day",),
    Timing.MONTH: ("month",),
    Timing.VALIDITY: ("valid_from", "valid_to"),
}
NYISO_STAMP = "Time Stamp"
# NYISO's files before mid-2016 lose the last characters of their last header.
CUT_HEADER_CHARACTERS = 4
LOOKALIKES = {
    **dict.fromkeys(("startdate", "effectivefrom", "effectivedate", "from"), "valid_from"),
    **dict.fromkeys(("enddate", "effectiveto", "validuntil", "to"), "valid_to"),
}
VALUE_HEADERS = ("value", "reading", "quantity")
UNIT_HEADERS = ("unit", "units", "uom", "unitofmeasure")


@cache
def known_headers(dataset: Dataset) -> dict[str, tuple[str, str | None, int]]:
    """Each squashed header's column or time role, its unit, and its rank: the lowest wins."""
    known: dict[str, tuple[str, str | None, int]] = {}
    for role in TIME_HEADERS if dataset.has_times else ROLES_BY_TIMING[dataset.timing]:
        known |= {squash(alias): (role, None, 1) for alias in TIME_HEADERS.get(role, ())}
        known[squash(role)] = (role, None, 0)
    for column in dataset.columns:
        if unit := unit_of(column):
            stem = squash(column.name).removesuffix(unit)
            for rank, other in enumerate(UNITS if converts_energy(dataset, column) else (f"k{unit[1:]}",), 1):
                for prefix in (stem,) if stem else ("", "energy", "power", "usage", "value"):
                    known[prefix + other] = (column.name, other, rank)
    known |= {squash(column.name): (column.name, unit_of(column), 0) for column in dataset.columns}
    if dataset.nyiso:
        known[squash(NYISO_STAMP)] = (
            "interval_end" if dataset.nyiso.stamp_ends_interval else "hour_beginning",
            None,
            0,
        )
        for header, name in dataset.nyiso.headers.items():
            cuts = range(CUT_HEADER_CHARACTERS + 1 if "(" in header else 1)
            spellings = [header[: len(header) - cut] for cut in cuts] + [header.split("(")[0]]
            known |= {squash(spelling): (name, None, 0) for spelling in spellings}
    return known


def count_known(dataset: Dataset, cells: Sequence[str], exactly: bool = False) -> int:
    known = known_headers(dataset)
    return sum(not (exactly and known[cell][2]) for cell in set(map(squash, cells)) & known.keys())


def take_own_headers(read: Interpretation) -> None:
    read.layout = match_header(read.dataset, read.sheet.header, read.sheet.header_line, read.sheet.labels)


def refuse_missing_columns(read: Interpretation) -> None:
    inferred = ["resource_id"] * read.must_find_ids + ["end"] * (read.declares_time or bool(read.declared.step))
    check_layout(read.dataset, read.layout, read.sheet.as_spelled, read.sheet.header_line, inferred)


def warn_of_misspellings(read: Interpretation) -> None:
    """Among terms they are refused, once a cell shows that there is one."""
    for header, meant in [] if read.dataset.holds_terms else misspellings(read.dataset, read.layout):
        message = f"This column is not read. If it is meant as {meant}, rename it."
        read.findings.add(message, read.sheet.header_line, header, severity="warning")
        read.told.add(header)


def match_header(
    dataset: Dataset, header: Sequence[str], line: int | None, labels: Sequence[str] | None = None
) -> Layout:
    known = known_headers(dataset)
    declared = {column.name for column in dataset.columns}
    layout = Layout()
    ranks: dict[str, int] = {}
    cells = [
        (squash(text), Source(index, " ".join((labels or header)[index].split()))) for index, text in enumerate(header)
    ]
    for squashed, source in sorted(cells, key=lambda cell: known[cell[0]][2] if cell[0] in known else 0):
        # $/kWh has the letters of kWh.
        if squashed in known and not (known[squashed][1] and re.search("[$¢] ?/", header[source.index])):
            name, unit, rank = known[squashed]
            if ranks.get(name) == rank:
                raise Unclear(f"Two columns give {name}. Remove one.", line, source.header)
            if ranks.setdefault(name, rank) == rank:
                (layout.columns if name in declared else layout.times)[name] = replace(source, unit=unit)
            else:
                layout.unknown.append(source)
        elif squashed in UNIT_HEADERS:
            layout.unit = source
        else:
            layout.unknown.append(source)
    _pair_interval_start_and_end(layout.times)
    _take_value_column(dataset, layout, header)
    return layout


def _pair_interval_start_and_end(times: dict[str, Source]) -> None:
    starts_interval = "start" in times and squash(times["start"].header).startswith("interval")
    if starts_interval and "interval_end" in times and "end" not in times:
        times["end"] = times.pop("interval_end")


def _take_value_column(dataset: Dataset, layout: Layout, header: Sequence[str]) -> None:
    """`value` beside `unit` stands for a series' one required quantity."""
    values = [source for source in layout.unknown if squash(header[source.index]) in VALUE_HEADERS]
    wanted = main_quantity(dataset)
    if wanted and wanted.name not in layout.columns and layout.unit and len(values) == 1:
        layout.columns[wanted.name] = values[0]
        layout.unknown.remove(values[0])


def check_layout(
    dataset: Dataset, layout: Layout, header: Sequence[str], line: int | None, inferred: Sequence[str] = ()
) -> None:
    """The columns in `inferred` may be absent, since they can be found in another way."""
    published = {name: text for text, name in dataset.nyiso.headers.items()} if dataset.nyiso else {}
    missing = [
        published.get(column.name, column.name)
        for column in dataset.columns
        if not column.optional and column.name not in layout.columns and column.name not in inferred
    ]
    # Where each quantity is optional, a file with none would read as a file of nothing scheduled.
    quantities = [column.name for column in dataset.values if column.type is Type.NUMBER]
    all_optional = all(column.optional for column in dataset.values)
    if quantities and all_optional and not layout.columns.keys() & {column.name for column in dataset.values}:
        missing.append(f"at least one of `{'`, `'.join(quantities)}`")
    missing += _missing_times(dataset, layout, line, "end" in inferred)
    if missing:
        advice = "Add or rename the columns."
        if "hour" in map(squash, header) and "day" in layout.times:
            advice = "A column called hour could begin or end its hour: name it hour_beginning or hour_ending."
        elif any("the time" in one for one in missing) and any("time" in squash(text) for text in header):
            advice = "Does its time begin or end each row's span? Name that column interval_start or interval_end."
        elif any(re.search("cumul|register", squash(text)) for text in header):
            advice = "A register's cumulative readings are not read: give each interval's own energy, as kwh."
        message = f"Missing for {dataset.name}: {'; '.join(missing)}. {header_text(header)} {advice}"
        raise Unclear(message, line, missing[0] if len(missing) == 1 and "`" not in missing[0] else None)


def header_text(header: Sequence[str]) -> str:
    return f"The header has: {', '.join(' '.join(text.split())[:40] for text in header[:12] if text.strip())}."


def misspellings(dataset: Dataset, layout: Layout) -> list[tuple[str, str]]:
    """Unknown headers that resemble an optional column which the file lacks."""
    absent = [column.name for column in dataset.columns if column.name not in layout.columns]
    roles = ("time_zone",) if dataset.has_times else ROLES_BY_TIMING[dataset.timing]
    absent += [role for role in roles if role not in layout.times]
    spellings = {squash(name): name for name in absent}
    spellings |= {squash(re.sub(r"_(mwh?|id|usd.*)$", "", name)): name for name in absent}
    spellings |= {lookalike: name for lookalike, name in LOOKALIKES.items() if name in absent}
    return [
        (source.header, spellings[close])
        for source in layout.unknown
        for close in difflib.get_close_matches(squash(source.header), spellings, n=1, cutoff=0.75)
    ]


def _missing_times(dataset: Dataset, layout: Layout, line: int | None, may_lack_end: bool) -> list[str]:
    times = layout.times
    if not dataset.has_times:
        roles = () if dataset.timing is Timing.VALIDITY else ROLES_BY_TIMING[dataset.timing]
        return [role for role in roles if role not in times]
    ways = [role for role in ("hour_beginning", "hour_ending", "interval_end") if role in times]
    ways += [role for role in ("start", "end") if role in times][:1]
    if len(ways) > 1:
        headers = " and ".join(times[role].header for role in ways)
        raise Unclear(f"Time is given in more than one way, by {headers}. Keep one.", line)
    if layout.duration or layout.lasts_seconds or (dataset.may_be_daily and times.keys() == {"day"}):
        return []
    if not ways or (ways == ["interval_end"] and dataset.timing is Timing.SPANS):
        return [NYISO_STAMP if dataset.nyiso else f"the time ({dataset.timing.value})"]
    # Bare `start` is one of a pair. `interval_start` stands alone in a steady series.
    has_length = layout.step_seconds or any(re.search("duration|length", squash(one.header)) for one in layout.unknown)
    is_alone = ways == ["start"] and (may_lack_end or has_length or squash(times["start"].header) != "start")
    if is_alone and dataset.timing is not Timing.SPANS:
        return []
    return [role for role in ("start", "end") if role not in times] if ways[0] in ("start", "end") else []
