"""Warns of a meter reading that is so long that spreading it flat decides the bill."""

import polars as pl

from assets.reading.layouts.interpretation import Interpretation
from assets.reading.time.row_lengths import DAY, HOUR, step_text
from assets.reading.values.conversion import energy_columns

# Energy is spread. Power may really have stood still, as that of a unit which is out for some days.
LONGEST_ENERGY_SECONDS, LONGEST_POWER_SECONDS = HOUR, 7 * DAY + HOUR


def check_reading_lengths(read: Interpretation, rows: pl.LazyFrame) -> None:
    layout = read.layout
    if read.dataset.name != "meter" or not ("end" in layout.times or layout.duration or layout.is_irregular):
        return
    longest = LONGEST_ENERGY_SECONDS if energy_columns(read.dataset, layout) else LONGEST_POWER_SECONDS
    seconds = (pl.col("ends_at") - pl.col("starts_at")).dt.total_seconds().alias("seconds")
    long = rows.filter(seconds > longest).select("line", "operating_day", "last_day", seconds).collect()
    if long.height:
        line, length = long.sort("seconds", "line", descending=[True, False]).select("line", "seconds").row(0)
        # A clock change makes no difference to whoever reads this.
        about = round(length / DAY) * DAY if length > DAY - 2 * HOUR else length
        read.findings.add(
            f"One reading covers {step_text(about)}, and is spread flat over them, though each interval has its own "
            "price. The bill is then only an estimate. Give interval readings.",
            line,
            days=read.findings.days_of(long.select("operating_day", "last_day").unique().rows()),
            severity="warning",
        )
