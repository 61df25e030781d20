from datetime import datetime, timedelta
from functools import partial
from itertools import product

import polars as pl
import pytest

from assets.common.clock import HOUR
from assets.reading.time.plain_times import plain_times
from assets.reading.time.utc_moments import day_of, parse_moment
from assets.reading.values.cells import JOINER, by_distinct

FORMS = (
    *("%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%S", "%Y-%m-%dT%H:%MZ", "%Y-%m-%dT%H:%M:%S-04:00", "%Y-%m-%d %H:%M-05:00"),
    *("%m/%d/%Y %H:%M:%S", "%-m/%-d/%Y %-H:%M"),
)
# Both clock changes, under the rules before 2007 and after, and a new year.
DAYS = ("2001-04-01", "2001-10-28", "2024-03-10", "2024-11-03", "2025-01-01")
CLOCKS = [datetime.fromisoformat(day) + timedelta(minutes=20 * n) for day in DAYS for n in range(-4, 22)]
TEXTS = [f"{clock:{form}}" for clock in CLOCKS for form in FORMS] + ["2024-07-01 10:02:07"]


@pytest.mark.parametrize(("is_hour", "is_end"), list(product((False, True), repeat=2)))
def test_a_column_at_once_gives_what_each_cell_alone_would(is_hour, is_end):
    rows = plain_times(pl.Series(TEXTS), "month_first", is_hour, is_end).rows()
    found = {text: row for text, row in zip(TEXTS, rows, strict=True) if row != (None, None)}
    assert len(found) > len(TEXTS) * (0.3 if is_hour else 0.9)
    for text, (microseconds, day) in found.items():
        moment = parse_moment(text, is_end=is_end)
        at = moment.at - HOUR * (is_hour and is_end)
        assert not moment.is_ambiguous and not (is_hour and (at.minute or at.second)), text
        assert (microseconds, day) == (at.timestamp() * 10**6, day_of(at, is_end and not is_hour)), text


def test_a_zone_column_counts_only_in_its_own_season():
    cells = [(f"{clock:%Y-%m-%d %H:%M:%S}", zone) for clock in CLOCKS for zone in ("EST", "EDT")]
    moments = plain_times(pl.Series(map(JOINER.join, cells)), "month_first", False, True)["at"]
    found = {cell: at for cell, at in zip(cells, moments, strict=True) if at}
    assert all(at == parse_moment(*cell, is_end=True).at.timestamp() * 10**6 for cell, at in found.items())
    assert found["2024-11-03 01:20:00", "EST"] - found["2024-11-03 01:20:00", "EDT"] == 3_600 * 10**6
    assert ("2025-01-01 01:20:00", "EDT") not in found and ("2024-03-10 02:20:00", "EST") not in found


def test_a_series_with_no_repeats_keeps_its_order_around_the_odd_ones():
    texts = pl.Series(["odd", *(f"2024-07-01 {n // 60:02}:{n % 60:02}" for n in range(200)), "odder"]).shuffle(1)
    many = partial(plain_times, order="month_first", is_hour=False, is_end=False)
    found = by_distinct([texts], lambda text: (len(text),), {"at": pl.Int64}, many)["at"]
    alone = [len(text) if "odd" in text else parse_moment(text).at.timestamp() * 10**6 for text in texts]
    assert found.to_list() == alone


def test_anything_unusual_is_left_alone():
    texts = ["", "2024-02-30 10:00", "2024-07-01 24:00", "2024-07-01 10:00:60", "7/1/2024 2:00 PM", "7/1/24 2:00"]
    assert plain_times(pl.Series(texts), "month_first", False, False)["at"].null_count() == len(texts)
    for order in ("day_first", None):
        assert plain_times(pl.Series(["07/01/2024 10:00"]), order, False, False).rows() == [(None, None)]
