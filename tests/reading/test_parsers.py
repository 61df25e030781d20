import contextlib
from datetime import UTC, date, datetime
from decimal import Decimal

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from assets.common.clock import EASTERN
from assets.reading.results import BadValue
from assets.reading.time.utc_moments import parse_hour_of_day, parse_moment
from assets.reading.time.written_dates import parse_day, parse_month
from assets.reading.values.cells import NUMBER
from assets.reading.values.numbers import parse_number
from tests.reading.helpers import utc

seeded = settings(derandomize=True, deadline=None, max_examples=200, database=None)
NUMBER_LIKE = st.text("0123456789.,-+()$eE _'", max_size=14)
TIME_PIECES = [
    "2024",
    "9999",
    "0001",
    "24",
    "11",
    "03",
    "3",
    "1",
    "0",
    "00",
    "60",
    "25",
    "45411",
    "-",
    "/",
    ".",
    ":",
    "T",
    "Z",
    "+",
    ",",
    "pm",
    "am",
    "EST",
    "jul",
    "²",
    "٣",
] + [" "]
TIME_LIKE = st.lists(st.sampled_from(TIME_PIECES), max_size=12).map("".join)
DATED = st.tuples(st.sampled_from(["2024-11-03 ", "3/10/24 ", "9999-12-31T", "0001-01-01 ", ""]), TIME_LIKE).map(
    "".join
)


@pytest.mark.parametrize(
    ("text", "mark", "value"),
    [
        ("1,234.5", ".", "1234.5"),
        ("1.234,5", ",", "1234.5"),
        ("1\u202f234,5", None, "1234.5"),
        ("($1,234.50)", ".", "-1234.5"),
        ("$-3", ".", "-3"),
        ("\u22123", ".", "-3"),
        ("3-", ".", "-3"),
        ("1.5E+02", ".", "150"),
        ("0.30000000000000004", ".", "0.3"),
        ("0,485", None, "0.485"),
    ],
)
def test_numbers(text, mark, value):
    assert parse_number(text, mark) == Decimal(value)


@pytest.mark.parametrize(
    "text", ["1_000", "NaN", "inf", "12,34", "(-3)", "--3", "-3-", "1e9", "1e999", "5%", "1 2", "-"]
)
def test_not_numbers(text):
    with pytest.raises(BadValue):
        parse_number(text)


@pytest.mark.parametrize(
    "text",
    [
        "2024-07-01T14:05:00-04:00",
        "2024-07-01 18:05:00.000Z",
        "2024-07-01 18:05:00+00",
        "20240701T140500-0400",
        "2024/07/01 14:05",
        "7/1/24 2:05 PM",
        "07/01/2024 02:05:00\u202fpm EDT",
        "01-Jul-24 14:05",
        "Monday, July 1, 2024 2:05 p.m.",
        "01.07.2024 14:05",
        # 45474 is 2024-07-01, and 14:05 is 845/1440 of a day.
        "45474.5868055556",
    ],
)
def test_ways_to_write_one_moment(text):
    assert parse_moment(text).at == utc("2024-07-01 18:05")


def test_midnight_and_noon():
    assert parse_moment("7/1/2024 24:00").at == parse_moment("7/2/2024 12:00 AM").at == utc("2024-07-02 04:00")
    assert parse_moment("7/1/2024 12:00 PM").at == utc("2024-07-01 16:00")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2024-03-10 02:30", "does not exist"),
        ("2024-07-01 12:00 EST", "then on EDT"),
        ("2024-07-01 12:00 PST", "not a time zone"),
        ("2024-07-01 24:05", "not a time of day"),
        ("2024-07-01 13:00 PM", "not a time of day"),
        ("2024-07-01 12:00:00.5", "whole seconds"),
        ("2024-02-30 12:00", "not a day"),
        ("45474.5868", "too few decimals"),
    ],
)
def test_bad_times_name_their_cause(text, cause):
    with pytest.raises(BadValue, match=cause):
        parse_moment(text)


@pytest.mark.parametrize("text", ["2024-07", "2024/7", "202407", "7/2024", "Jul-24", "July 2024", "7/1/2024"])
def test_months(text):
    assert parse_month(text) == date(2024, 7, 1)


@seeded
@given(NUMBER_LIKE | st.text(max_size=8), st.sampled_from([".", ",", None]))
def test_any_text_is_a_number_or_a_clear_error(text, mark):
    try:
        assert abs(parse_number(text, mark)) < 10**9
    except BadValue as cause:
        assert repr(text) in str(cause)


@seeded
@given(st.lists(NUMBER_LIKE | st.decimals(-(10**9), 10**9, places=10).map(str), max_size=10))
def test_the_fast_cast_accepts_nothing_that_the_parser_reads_otherwise(texts):
    for text, cast in zip(texts, pl.Series(texts, dtype=pl.String).cast(NUMBER, strict=False), strict=True):
        assert cast is None or cast == parse_number(text)


@settings(seeded, max_examples=400)
@given(DATED | st.text(max_size=12), st.sampled_from(["", "EST", "x"]), st.booleans())
def test_any_text_is_a_time_or_a_clear_error(text, zone, is_end):
    for parse in (parse_day, parse_month):
        with contextlib.suppress(BadValue):
            assert isinstance(parse(text), date)
    with contextlib.suppress(BadValue):
        assert parse_moment(text, zone, is_end=is_end).at.tzinfo is UTC
    with contextlib.suppress(BadValue):
        assert parse_hour_of_day(text, "25", zone, None, is_end).at.hour == 6


@seeded
@given(
    st.datetimes(datetime(2000, 1, 2), datetime(2060, 1, 1))
    | st.datetimes(datetime(2024, 11, 3, 4), datetime(2024, 11, 3, 8)),
    st.sampled_from(["%Y-%m-%dT%H:%M:%S%z", "%m/%d/%y %I:%M:%S %p %Z", "%d-%b-%Y %H:%M:%S %Z"]),
)
def test_a_written_moment_reads_back(moment, form):
    moment = moment.replace(microsecond=0, tzinfo=UTC)
    assert parse_moment(moment.astimezone(EASTERN).strftime(form)).at == moment
