"""The commonest ways of writing a time, a column at once. A resource's year has 100,000 different ones.

Whatever is the least unusual is left to utc_moments.py, which alone says what is wrong with a time.
"""

import re
from itertools import product

import polars as pl

from assets.common.clock import EASTERN
from assets.reading.time.written_dates import DateOrder
from assets.reading.values.cells import JOINER

YEAR = r"(?:199[0-9]|20[0-2][0-9]|203[0-7])"
CLOCK = r"(?:[01]?[0-9]|2[0-3]):[0-5][0-9]"
ISO = rf"{YEAR}-[0-9]{{2}}-[0-9]{{2}}"
US = rf"[0-9]{{1,2}}/[0-9]{{1,2}}/{YEAR} "
OFFSET = r"[-+]0[0-9]:00"
# From a time_zone column.
SEASON = f"{JOINER}E[SD]T"
# The parts of a time: each pattern with its format, or with its length where that is taken off first.
DATES = {f"{ISO}T": "%Y-%m-%dT", f"{ISO} ": "%Y-%m-%d ", US: "%m/%d/%Y "}
CLOCKS = {CLOCK: "%H:%M", f"{CLOCK}:[0-5][0-9]": "%H:%M:%S"}
ENDINGS = {"": 0, "Z": 1, OFFSET: 6, SEASON: 4}
FORMS = {form: re.compile("".join(form)) for form in product(DATES, CLOCKS, ENDINGS)}
TEXTS_SAMPLED = 20
TEXT = pl.col("text")


def plain_times(
    texts: pl.Series, order: DateOrder, is_hour: bool, is_end: bool, zone: str = "", needs_seconds: bool = False
) -> pl.DataFrame:
    """`at`, in microseconds, and `day` for each text; both null where it is not plain."""
    sample = [*texts.head(TEXTS_SAMPLED), *texts.gather_every(len(texts) // TEXTS_SAMPLED + 1)]
    found = [
        _moments(*form, zone)
        for form, pattern in FORMS.items()
        if (form[0] != US or order == "month_first")
        and not (needs_seconds and form[1] == CLOCK)
        and any(map(pattern.fullmatch, sample))
    ]
    nothing = pl.repeat(None, pl.len(), dtype=pl.Datetime("us", EASTERN.key))
    moments = texts.to_frame("text").lazy().select(at=pl.coalesce(found or nothing))
    at = pl.col("at")
    if is_hour:
        is_on_the_hour = at.dt.epoch("s") % 3_600 == 0
        moments = moments.select(at=pl.when(is_on_the_hour).then(at - pl.duration(hours=int(is_end))))
    day = (at - pl.duration(seconds=int(is_end and not is_hour))).dt.date()
    return moments.select(at=at.dt.epoch("us"), day=day).collect(engine="in-memory")


def _moments(date: str, clock: str, ending: str, zone: str) -> pl.Expr:
    """Of the texts in this one form. `zone` is the file's."""
    fitting = pl.when(TEXT.str.contains(f"^{date}{clock}{ending}$")).then(TEXT)
    bare = fitting.str.head(-ENDINGS[ending]) if ending else fitting
    written = bare.str.to_datetime(DATES[date] + CLOCKS[clock], time_unit="us", strict=False, cache=False)
    if not ending and zone != "utc":
        # Any other zone of the file's is left to utc_moments.py.
        return pl.when(not zone).then(written).dt.replace_time_zone(EASTERN.key, ambiguous="null", non_existent="null")
    hours = {
        OFFSET: TEXT.str.slice(-6, 3).cast(pl.Int64, strict=False),
        SEASON: TEXT.str.ends_with("EDT").cast(pl.Int64) - 5,
    }.get(ending, pl.lit(0))
    at = (written - pl.duration(hours=hours)).dt.replace_time_zone("UTC").dt.convert_time_zone(EASTERN.key)
    return pl.when(at.dt.replace_time_zone(None) == written).then(at) if ending == SEASON else at
