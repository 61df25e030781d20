"""Turns a sheet with a column for each hour, or each part of one, into a row for each."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from assets.reading.layouts.interpretation import Grid, Interpretation
from assets.reading.layouts.times.utility_headers import side_named_by
from assets.reading.layouts.title_and_footer import captions_of, unit_in, without_unit, zone_in
from assets.reading.results import Unclear, Unreadable
from assets.reading.sheet_layout import sole_number
from assets.reading.sheets import Sheet, one_row_per_column
from assets.tariff.datasets.model import Dataset

CLOCK = r"[0-9]{1,4}(?::[0-9]{2}){0,2}(?: ?[ap]m)?"
HOUR_HEADER = re.compile(
    r"(?:(?P<ending>he|ie|(?:hour|interval) ?end(?:ing)?)|(?P<beginning>hb|ib|(?:hour|interval) ?begin(?:ning)?)"
    r"|(?P<hour>hour|hr|h)|interval|int|period|value|[ipqtv])? ?"
    rf"(?P<number>{CLOCK})(?: ?(?:-|–|to) ?(?P<until>{CLOCK}))?(?P<repeat> ?(?:[*x]|dst|dup))?"
)
# How a workbook gives header cells that hold a time of day.
TIME_CELLS = {"1899-12-31 ": "", "1900-01-01 00:00:00": "24:00"}
DATE = re.compile(r"[0-9]{1,2}[-/.][0-9A-Za-z]{1,3}[-/.][0-9]{2}|^20[0-9]{6}$")
LIKE_A_TIME = re.compile(r"(?:h[ebr]?|hour(?: ?end(?:ing)?)?)? ?[0-9]+(?:[.,:h -]+[qi]?[0-9]+)+")
FEWEST_HOUR_COLUMNS = 3
HOUR, DAY = 60, 1_440
# How many numbered columns a day has at each step, without and with the autumn's extra hour.
STEPS_BY_COUNT = {length // step: step for step in (1, 5, 10, 15, 20, 30) for length in (DAY, DAY + HOUR)}
WHICH_END = (
    "The header does not show whether its hours begin or end at those numbers. "
    "Name the columns HE1 to HE24, or HB0 to HB23."
)


def notice_hour_columns(read: Interpretation) -> None:
    lacks_times = read.dataset.has_times and read.layout.times.keys() <= {"day", "time_zone"}
    read.is_wide = lacks_times and bool(hour_headers(read.sheet.header))


def take_hour_columns(read: Interpretation) -> None:
    if read.is_wide:
        read.grid = find_grid(read.sheet, read.findings.file)
        if "day" not in read.layout.times:
            raise Unclear("It has one column per hour but no column called date. Add one.", read.sheet.header_line)


def hour_headers(header: Sequence[str]) -> dict[int, re.Match[str]]:
    found = {}
    for index, text in enumerate(header):
        if len(text) > 60 or not re.search("[0-9]", text):
            continue
        for cell, clock in TIME_CELLS.items():
            text = text.replace(cell, clock)
        plain = re.sub(r"[()\[\]]", " ", without_unit(zone_in(text)[1]))
        if parts := HOUR_HEADER.fullmatch(" ".join(plain.split())):
            found[index] = parts
    return found if len(found) >= FEWEST_HOUR_COLUMNS else {}


def count_hour_headers(cells: Sequence[str]) -> int:
    """In the search for the header. A day's row is full of numbers too, but has its date."""
    hours = hour_headers(cells)
    return 0 if any(DATE.search(text) for index, text in enumerate(cells) if index not in hours) else len(hours)


def find_grid(sheet: Sheet, file: str = "") -> Grid:
    columns, line = hour_headers(sheet.header), sheet.header_line
    for index, text in enumerate(sheet.header):
        if index not in columns and LIKE_A_TIME.fullmatch(without_unit(text).strip(" ()")):
            message = "This is like the columns of times, but is none that can be read. Name them like HE1 or 00:15."
            raise Unreadable(message, line, text)
    side = side_named_by(captions_of(file, sheet.title))
    grid = _numbered(columns) or _hours(columns, side, line) or _clock_times(columns, side, line)
    units = {unit_in(sheet.header[index]) for index in columns} - {None}
    zones = {zone_in(sheet.header[index])[0] for index in columns} - {""}
    if len(units) > 1 or len(zones) > 1:
        raise Unreadable("Its columns are not all in one unit and time zone. Keep one of each.", line)
    return replace(grid, unit=next(iter(units), None), zone=next(iter(zones), ""))


def one_row_per_hour(dataset: Dataset, sheet: Sheet, file: str) -> Sheet:
    grid = find_grid(sheet, file)
    if not (column := sole_number(dataset)):
        raise Unreadable(f"{dataset.name} cannot have one column per hour. Give a row for each.", sheet.header_line)
    return one_row_per_column(sheet, grid.times, [*grid.roles, column.name])


def _numbered(columns: dict[int, re.Match[str]]) -> Grid | None:
    """1 to 96, or 0 to 95. Those past the day's usual count are the repeated autumn hour's, if anything."""
    numbers = [int(parts["number"]) if parts["number"].isdigit() else -9 for parts in columns.values()]
    step = STEPS_BY_COUNT.get(len(numbers))
    if not step or numbers[0] not in (0, 1) or numbers != list(range(numbers[0], numbers[0] + len(numbers))):
        return None
    # Only a header's clock time shows which hour is the repeated one, so these can be nothing but unused.
    starts = [
        f"{_text(at)}" if at < DAY else f"{_text(at - DAY + HOUR)}?" for at in range(0, step * len(numbers), step)
    ]
    return Grid(("start",), {index: (start,) for index, start in zip(columns, starts, strict=True)}, step * 60)


def _hours(columns: dict[int, re.Match[str]], side: str | None, line: int | None) -> Grid | None:
    found = [re.fullmatch(r"([01]?[0-9]|2[0-5])(?::?00(?::00)?)?", parts["number"]) for parts in columns.values()]
    if not all(found) or any(parts["until"] for parts in columns.values()):
        return None
    numbers = [int(one[1]) for one in found if one]
    is_named = any(parts["ending"] or parts["beginning"] or parts["hour"] for parts in columns.values())
    gaps = {later - earlier for earlier, later in pairwise(numbers)}
    if (
        not is_named
        and ":" in columns[min(columns)]["number"]
        and gaps - {24 // len(numbers) - 24} == {24 / len(numbers)} != {1}
    ):
        return None
    marks = ["*" * bool(parts["repeat"]) for parts in columns.values()]
    is_beginning = any(parts["beginning"] for parts in columns.values())
    # 01:00 to 23:00 and then 00:00 are hours that end.
    if numbers[-2:] == [23, 0] and not is_beginning:
        numbers[-1] = 24
    # Hours that begin count up to 24 on the autumn day.
    is_counted = numbers == list(range(25)) and ":" not in columns[min(columns)]["number"]
    is_ending = (24 in numbers and not is_counted) or any(parts["ending"] for parts in columns.values())
    is_beginning = is_beginning or 0 in numbers
    if not (is_ending or is_beginning) and side:
        is_ending, is_beginning = side == "end", side == "start"
    if is_ending == is_beginning or (0 in numbers[1:] and not any(one["beginning"] for one in columns.values())):
        raise Unreadable(WHICH_END, line)
    _check_side(side, is_ending, is_named, line)
    for place in range(1, len(numbers)):
        if numbers[place] == numbers[place - 1] == 1 + is_ending and not any(marks):
            marks[place] = "*"
    cells = [f"{number}{mark}" for number, mark in zip(numbers, marks, strict=True)]
    if len(set(cells)) < len(cells):
        raise Unreadable("Two columns have the same hour. Call the repeated autumn hour 25.", line)
    times = {index: (cell,) for index, cell in zip(columns, cells, strict=True)}
    return Grid(("hour_ending" if is_ending else "hour_beginning",), times, 3_600)


def _check_side(side: str | None, is_ending: bool, is_named: bool, line: int | None) -> None:
    if side and not is_named and (side == "end") != is_ending:
        raise Unreadable(f"The words around the table say that each time is a span's {side}. {WHICH_END}", line)


def _clock_times(columns: dict[int, re.Match[str]], side: str | None, line: int | None) -> Grid:
    parts = list(columns.values())
    minutes = [_minutes(one["number"], line) for one in parts]
    is_ending, is_beginning = (any(one[name] for one in parts) for name in ("ending", "beginning"))
    is_range = all(one["until"] for one in parts)
    if not (is_range or is_beginning):
        if len(minutes) < DAY / 2 and all(at % 5 == 4 for at in minutes):
            minutes, is_ending = [at + 1 for at in minutes], True
        elif minutes[-1] == 0 or (minutes[-1] == DAY - 1 and minutes[-2] != DAY - 2):
            minutes[-1] = DAY
    distinct = sorted(set(minutes))
    steps = {later - earlier for earlier, later in pairwise(distinct)}
    step = min(steps, default=0)
    if is_range and (
        lengths := {(_minutes(one["until"], line) - at) % DAY for one, at in zip(parts, minutes, strict=True)}
    ) - {step, step - 1}:
        steps |= lengths
    if len(steps) != 1 or DAY % step or any(at % step for at in distinct) or (step < HOUR and HOUR % step):
        raise Unreadable(
            "Its columns of times are not evenly spaced. Add those that it lacks, or give a row for each.", line
        )
    is_ending, is_beginning = is_ending or DAY in minutes, is_beginning or is_range or 0 in minutes
    if not (is_ending or is_beginning) and side:
        is_ending, is_beginning = side == "end", side == "start"
    if is_ending == is_beginning:
        raise Unreadable(
            "The header does not show whether its times begin or end their spans. Run them from 00:00, or up to 24:00.",
            line,
        )
    _check_side(side, is_ending, is_range, line)
    starts = [at - step * is_ending for at in minutes]
    if step > HOUR:
        spans = {index: (_text(at), _text(at + step)) for index, at in zip(columns, starts, strict=True)}
        return Grid(("start", "end"), spans, step * 60)
    cells: list[str] = []
    for at, one in zip(starts, parts, strict=True):
        cells.append(_text(at) + "*" * bool(one["repeat"] or (at // HOUR == 1 and _text(at) in cells)))
    if len(set(cells)) < len(cells) or any("*" in cell and not cell.startswith("01") for cell in cells):
        raise Unreadable("Two columns have the same time, and it is not in the hour that autumn repeats.", line)
    return Grid(("start",), {index: (cell,) for index, cell in zip(columns, cells, strict=True)}, step * 60)


def _minutes(text: str, line: int | None) -> int:
    """Since midnight. 00:14:59 is 00:14."""
    parts = re.fullmatch(r"([0-9]{1,2}?)(?::?([0-5][0-9])(?::(?:00|59))?)? ?([ap]m)?", text)
    if re.fullmatch("[0-9]{1,2} ?[ap]m", text):
        parts = re.fullmatch("([0-9]+)() ?([ap]m)", text)
    if parts and (parts[2] or parts[3]):
        hour = int(parts[1]) % 12 + 12 * (parts[3] == "pm") if parts[3] else int(parts[1])
        if (minutes := hour * HOUR + int(parts[2] or 0)) <= DAY:
            return minutes
    raise Unreadable(
        f"The column {text} is no time of day, and the columns do not count a whole day's intervals. "
        "Name them like HE1 or 00:15.",
        line,
    )


def _text(minutes: int) -> str:
    return f"{minutes // HOUR:02}:{minutes % HOUR:02}"
