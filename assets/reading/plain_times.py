"""The commonest ways of writing a time, a column at once. A resource's year has 100,000 different ones.

Whatever is the least unusual is left to moments.py, which alone says what is wrong with a time.
"""

import polars as pl

from assets.common.clock import EASTERN
from assets.reading.dates import DateOrder

YEAR = r"(?:199[0-9]|20[0-2][0-9]|203[0-7])"
CLOCK = r"(?:[01]?[0-9]|2[0-3]):[0-5][0-9](?::[0-5][0-9])?"
ISO = rf"{YEAR}-[0-9]{{2}}-[0-9]{{2}}[T ]{CLOCK}"
US = rf"[0-9]{{1,2}}/[0-9]{{1,2}}/{YEAR} {CLOCK}"
OFFSET = r"(?:Z|[-+]0[0-9]:00)"


def plain_times(texts: pl.Series, order: DateOrder, is_hour: bool, is_end: bool, zone: str = "") -> pl.DataFrame:
    """`at`, in microseconds, and `day` for each text; both null where it is not plain."""
    text = pl.col("text")
    tidy = text.str.replace("T", " ").str.replace("Z", "+00:00").str.replace(r"( \d+:\d\d)([-+]|$)", "${1}:00${2}")

    def written(pattern: str, form: str) -> pl.Expr:
        return pl.when(text.str.contains(f"^{pattern}$")).then(tidy).str.to_datetime(form, time_unit="us", strict=False)

    clock = written(ISO, "%Y-%m-%d %H:%M:%S")
    if order == "month_first":
        clock = clock.fill_null(written(US, "%m/%d/%Y %H:%M:%S"))
    eastern = clock.dt.replace_time_zone(EASTERN.key, ambiguous="null", non_existent="null")
    if zone:
        # Any other zone of the file's is left to moments.py.
        eastern = pl.when(zone == "utc").then(clock).dt.replace_time_zone("UTC").dt.convert_time_zone(EASTERN.key)
    with_offset = written(ISO + OFFSET, "%Y-%m-%d %H:%M:%S%:z").dt.convert_time_zone(EASTERN.key)
    moments = texts.to_frame("text").select(at=eastern.fill_null(with_offset))
    at = pl.col("at")
    if is_hour:
        is_on_the_hour = (at.dt.minute() == 0) & (at.dt.second() == 0)
        moments = moments.select(at=pl.when(is_on_the_hour).then(at - pl.duration(hours=int(is_end))))
    return moments.select(at=at.dt.epoch("us"), day=(at - pl.duration(seconds=int(is_end and not is_hour))).dt.date())
