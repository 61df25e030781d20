"""A row a day of any width, and the ways in which a span's end is written."""

from datetime import date, time, timedelta
from random import Random

import pytest

from assets.reading.containers import decoding
from tests.reading.helpers import clock, kwh, lines, made_up_day, read, refusal_of, spans_of, utc, warnings_of, workbook

DAY, SPRING, AUTUMN = date(2024, 7, 1), date(2024, 3, 10), date(2024, 11, 3)
SECOND, MINUTE = timedelta(seconds=1), timedelta(minutes=1)
US = "%m/%d/%Y"
LABELS = {
    "ends": lambda n, a, b: clock(b).replace("00:00", "24:00"),
    "ends at 00:00": lambda n, a, b: clock(b),
    "ends at 23:59": lambda n, a, b: clock(b).replace("00:00", "23:59"),
    "starts": lambda n, a, b: clock(a),
    "twelve hours": lambda n, a, b: clock(b, "%I:%M %p").lstrip("0"),
    "military": lambda n, a, b: clock(b, "%H%M").replace("0000", "2400"),
    "ranges": lambda n, a, b: f"{clock(a)} - {clock(b)}",
    "inclusive ranges": lambda n, a, b: f"{clock(a)}-{clock(b - MINUTE)}",
    "inclusive": lambda n, a, b: clock(b - SECOND, "%H:%M:%S"),
    "numbers": lambda n, a, b: n,
    "named numbers": lambda n, a, b: f"Interval {n}",
    "with the unit": lambda n, a, b: f"kWh_{n}",
}


def day_row(labels, *rows, unit="kWh"):
    return lines(["resource_id", "Date", "Units", *labels], *(["A", day, unit, *cells] for day, cells in rows))


def labels_of(way, spans):
    return [LABELS[way](number, start, end) for number, (start, end, _) in enumerate(spans, 1)]


@pytest.mark.parametrize("minutes", [5, 15, 30, 60])
@pytest.mark.parametrize("way", LABELS)
def test_a_row_a_day_of_any_width(way, minutes):
    spans = made_up_day(DAY, minutes)
    result = read("meter.csv", "Report\n" + day_row(labels_of(way, spans), (DAY, map(kwh, spans))))
    assert spans_of(result) == spans and not result.problems


@pytest.mark.parametrize("minutes", [1, 10, 120, 240])
def test_rarer_widths_in_a_schedule(minutes):
    spans = made_up_day(DAY, minutes)
    text = day_row(labels_of("ends", spans), (DAY, [mw for *_, mw in spans]), unit="MW")
    assert spans_of(read("day_ahead_schedules.csv", text)) == spans


def test_time_cells_as_headers():
    spans = made_up_day(DAY, 30)
    header = ["resource_id", "date", *(time(n // 2, n % 2 * 30) for n in range(1, 48)), timedelta(hours=24)]
    rows = [header, ["A", DAY, *(mw for *_, mw in spans)]]
    assert spans_of(read("meter.xlsx", workbook(MW=rows))) == spans


@pytest.mark.parametrize("filler", ["", "0", "0.000"])
@pytest.mark.parametrize("way", ["ends", "starts", "numbers"])
def test_the_spring_hour_is_blank_or_zero(way, filler):
    spans = made_up_day(SPRING, 15)
    cells = [*map(kwh, spans[:8]), *[filler] * 4, *map(kwh, spans[8:])]
    result = read("meter.csv", day_row(labels_of(way, made_up_day(DAY, 15)), (SPRING, cells)))
    assert spans_of(result) == spans
    assert ("zeros there are passed over" in warnings_of(result)) == bool(filler)


@pytest.mark.parametrize("minutes", [15, 60])
def test_the_autumn_hour_has_its_columns_twice(minutes):
    autumn, usual, extra = made_up_day(AUTUMN, minutes), made_up_day(DAY, minutes), 60 // minutes
    cells = [*map(kwh, usual[: 2 * extra]), *[""] * extra, *map(kwh, usual[2 * extra :])]
    text = day_row(labels_of("starts", autumn), (DAY, cells), (AUTUMN, map(kwh, autumn)))
    assert spans_of(read("meter.csv", text)) == usual + autumn


@pytest.mark.parametrize(
    ("name", "labels", "day", "cause", "days"),
    [
        ("meter", labels_of("ends", made_up_day(DAY, 15)), AUTUMN, "ambiguous", (AUTUMN,)),
        ("meter", labels_of("ends", made_up_day(DAY, 15)), SPRING, "does not exist", (SPRING,)),
        ("meter", range(1, 101), AUTUMN, "Name them by the clock", (AUTUMN,)),
        ("meter", range(1, 101), DAY, "no repeated hour", (DAY,)),
        ("meter", range(1, 32), DAY, "no time of day", ()),
        ("meter", ["00:00", "00:15", "00:45", "01:00"], DAY, "evenly spaced", ()),
        ("meter", ["08:15", "08:30", "08:45"], DAY, "begin or end", ()),
        ("revenue_meter", labels_of("ends", made_up_day(DAY, 30)), DAY, "one clock hour", ()),
    ],
)
def test_wide_rows_that_are_refused(name, labels, day, cause, days):
    result = read(f"{name}.csv", day_row(labels, (day, [5] * len(labels))))
    assert cause in refusal_of(result) and {error.days for error in result.errors} == {days}


@pytest.mark.parametrize("day", [DAY, SPRING])
@pytest.mark.parametrize(
    ("header", "times"),
    [
        ("date,start,end", lambda a, b: (clock(a, US), clock(a), clock(b))),
        ("date,start,end", lambda a, b: (clock(a, US), clock(a), clock(b - MINUTE))),
        ("date,start,end", lambda a, b: (clock(a, US), clock(a), clock(b - SECOND, "%H:%M:%S"))),
        ("date,start,end", lambda a, b: (clock(a, US), clock(a), clock(b).replace("00:00", "23:59"))),
        ("date,start,end", lambda a, b: (clock(a, US), clock(a + MINUTE), clock(b))),
        ("start,end", lambda a, b: (clock(a, f"{US} %H:%M"), f"{clock(a, US)} {clock(b)}")),
        ("Start Date,Start Time,End Date,End Time", lambda a, b: (clock(a, US), clock(a), clock(b, US), clock(b))),
        ("Date,Start Time", lambda a, b: (clock(a, US), clock(a))),
        ("interval_end", lambda a, b: (clock(b - SECOND, f"{US} %H:%M:%S"),)),
        ("date,interval_end", lambda a, b: (clock(a, US), clock(b - MINUTE))),
        ("date,interval_end", lambda a, b: (clock(a, US), clock(b).replace("00:00", "23:59"))),
        ("date,interval_end", lambda a, b: (clock(a, US), clock(b, "%I:%M %p"))),
        ("interval_end", lambda a, b: (f"{clock(a, US)} {clock(b)}",)),
    ],
)
def test_ways_to_end_a_span(header, times, day):
    spans = made_up_day(day, 15) + made_up_day(day + timedelta(1), 15)
    rows = [("A", *times(*span[:2]), kwh(span)) for span in spans]
    assert spans_of(read("meter.csv", lines(f"resource_id,{header},kwh", *rows))) == spans


@pytest.mark.parametrize("piece_bytes", [decoding.PIECE_BYTES, 700])
@pytest.mark.parametrize("newest_first", [False, True])
@pytest.mark.parametrize("role", ["interval_end", "hour_ending"])
@pytest.mark.parametrize("dated_by", [0, 1], ids=["its own date", "the next date"])
def test_midnight_among_two_resources(monkeypatch, piece_bytes, newest_first, role, dated_by):
    monkeypatch.setattr(decoding, "PIECE_BYTES", piece_bytes)
    spans = made_up_day(DAY, 60) + made_up_day(DAY + timedelta(1), 60)
    rows = [(name, clock(span[dated_by], US), clock(span[1]), span[2]) for span in spans for name in "AB"]
    result = read("meter.csv", lines(f"resource_id,date,{role},mw", *(rows[::-1] if newest_first else rows)))
    assert [span[1:] for span in spans_of(result)[::2]] == [span[1:] for span in spans]
    assert result.tables[0].days == (DAY, DAY + timedelta(1))
    assert ("Midnight is read as the end" in warnings_of(result)) == (dated_by == 0)


def test_rows_in_no_order_do_not_move_a_midnight():
    spans = made_up_day(DAY, 60) + made_up_day(DAY + timedelta(1), 60)
    rows = [("A", clock(end, US), clock(end), mw) for _, end, mw in spans]
    # By chance the first day's end follows two rows of the date that it is written with.
    first = [rows.pop(30), rows.pop(40), rows.pop(23), rows.pop(3)]
    Random(1).shuffle(rows)
    result = read("meter.csv", lines("resource_id,date,interval_end,mw", *first, *rows))
    assert result.tables[0].days == (DAY, DAY + timedelta(1)) and not result.problems


def test_a_bad_value_at_a_dates_own_midnight_blocks_that_date():
    spans = made_up_day(DAY, 60) + made_up_day(DAY + timedelta(1), 60)
    rows = [("A", clock(a, US), clock(b), "x" if index == 23 else mw) for index, (a, b, mw) in enumerate(spans)]
    assert read("day_ahead_schedules.csv", lines("resource_id,date,interval_end,mw", *rows)).error.touches(DAY)


def test_a_midnight_that_opens_each_date_is_named():
    rows = [("A", clock(start, US), clock(start), mw) for start, _, mw in made_up_day(DAY, 60)]
    result = read("meter.csv", lines("resource_id,date,interval_end,mw", *rows))
    assert result.column("ends_at")[0] == utc("2024-07-01 04:00") and "ends the day before" in warnings_of(result)


@pytest.mark.parametrize(
    "stamps",
    [("17:10:00", "17:14:59", "17:15:00"), ("23:57:00", "23:58:00", "23:59:00"), ("23:55:00", "23:59:59", "24:00:00")],
)
def test_real_stamps_just_short_of_the_grid_stay(stamps):
    result = read("meter.csv", lines("resource_id,interval_end,mw", *(f"A,{DAY} {stamp},1" for stamp in stamps)))
    assert [clock(end, "%M:%S") for end in result.column("ends_at")] == [stamp[3:] for stamp in stamps]
    assert not result.problems


@pytest.mark.parametrize(("header", "times"), [("start,end", "{0} 05:00,{0} 05:59:59"), ("hour_ending", "{0} 05:59")])
def test_an_inclusive_hour_of_a_revenue_meter(header, times):
    result = read("revenue_meter.csv", f"resource_id,{header},mwh\nA,{times.format(DAY)},1\n")
    assert result.column("starts_at") + result.column("ends_at") == [utc("2024-07-01 09:00"), utc("2024-07-01 10:00")]


@pytest.mark.parametrize("zero_at", [(2,), (3,)])
def test_zeros_on_a_long_grid_that_ignores_spring(zero_at):
    spans = made_up_day(SPRING, 60)
    values = iter(mw for *_, mw in spans)
    rows = [("A", SPRING, f"{hour:02}:00", 0 if hour in zero_at else next(values)) for hour in range(1, 25)]
    assert spans_of(read("meter.csv", lines("resource_id,date,interval_end,mw", *rows))) == spans


def test_a_swapped_span_is_still_refused():
    assert "not after" in refusal_of(read("meter.csv", f"resource_id,date,start,end,mw\nA,{DAY},09:00,08:00,1\n"))


def test_a_sparse_schedule_shows_its_habit_at_one_midnight():
    rows = ["A,07/01/2024,09:00,1", "A,07/01/2024,10:00,1", "A,07/01/2024,00:00,1", "A,07/03/2024,00:00,1"]
    result = read("day_ahead_schedules.csv", lines("resource_id,date,hour_ending,mw", *rows))
    assert result.column("starts_at")[2:] == [utc("2024-07-02 03:00"), utc("2024-07-04 03:00")]


def test_no_column_of_a_grid_is_dropped_in_silence():
    assert "none that can be read" in refusal_of(
        read("meter.csv", day_row([n / 4 if n % 4 else n // 4 for n in range(1, 97)], (DAY, [5] * 96)))
    )
    assert "HE 4a" in warnings_of(read("meter.csv", day_row(["HE1", "HE2", "HE3", "HE 4a"], (DAY, [5] * 4))))
