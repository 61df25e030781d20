"""What only the whole of an NYISO file shows: its kind, its autumn hour, and whether it kept its seconds."""

from datetime import date, timedelta

import polars as pl

from assets.common.clock import HOUR
from assets.reading.findings import Findings
from assets.reading.sanity.price_parts import LBMP_TABLES, check_price_parts
from assets.tariff.datasets.model import Dataset

# Fewer stamps than this in a day may be a correction, whose stamps can lie anywhere.
FEWEST_STAMPS_TO_JUDGE = 12
QUARTER_HOUR = timedelta(minutes=15)
AGAIN = "Use the file as NYISO published it."


def check_price_file(dataset: Dataset, rows: pl.LazyFrame, header: str, findings: Findings) -> pl.LazyFrame:
    """Places the repeated autumn hour, and leaves out each day that is refused."""
    stamps = rows.select("operating_day", "starts_at", "ends_at", "is_ambiguous", "lacks_seconds")
    stamps_by_day = stamps.unique().collect(engine="in-memory").partition_by("operating_day", as_dict=True)
    series = [column.name for column in dataset.columns if column.name in (*dataset.key, "price_version")]
    refused: list[date] = []
    standard_time_lines: list[int] = []
    for (day,), of_day in sorted(stamps_by_day.items()):
        day_rows = rows.filter(pl.col("operating_day") == day).select("line", *series, *of_day.columns)
        cause = _wrong_kind(dataset, of_day, day_rows)
        if not cause and of_day["lacks_seconds"].any():
            cause = _dropped_seconds(day_rows.collect(), series)
        if not cause and of_day["is_ambiguous"].any():
            placed = _place_autumn_hour(day_rows.collect(), series)
            cause = _lost_autumn_hour(placed, series)
            standard_time_lines += placed.filter("is_later")["line"].to_list()
        if cause:
            findings.add(cause[1], cause[0], header, [day])
            refused.append(day)
    if standard_time_lines:
        is_later = pl.col("line").is_in(standard_time_lines)
        rows = rows.with_columns(
            pl.when(is_later).then(pl.col(name) + HOUR).otherwise(name).alias(name) for name in ("starts_at", "ends_at")
        )
    rows = _without_days(rows, refused)
    return _without_days(rows, check_price_parts(rows, findings)) if dataset.name in LBMP_TABLES else rows


def _without_days(rows: pl.LazyFrame, days: list[date]) -> pl.LazyFrame:
    return rows.filter(~pl.col("operating_day").is_in(days)) if days else rows


def _wrong_kind(dataset: Dataset, stamps: pl.DataFrame, rows: pl.LazyFrame) -> tuple[int | None, str] | None:
    past_hour_seconds = stamps["ends_at"].dt.epoch("s") % 3_600
    if not stamps["starts_at"].null_count():
        if past_hour_seconds.max() == 0:
            return None
        line = rows.filter(pl.col("ends_at").dt.epoch("s") % 3_600 != 0).select(pl.min("line")).collect().item()
        return line, (
            f"This stamp is not on the hour, so these are RTD interval prices, but the file's name "
            f"offers them as hourly {dataset.name}. {AGAIN}"
        )
    if stamps.height < FEWEST_STAMPS_TO_JUDGE or (past_hour_seconds % 900).max() != 0:
        return None
    if past_hour_seconds.max() == 0:
        return None, f"Every stamp is on the hour: this is an hourly file offered as RTD prices. {AGAIN}"
    return None, (
        "Every stamp is on a quarter hour: these are RTC (Real-Time Commitment) or forecast prices, "
        f"offered as RTD prices. {AGAIN}"
    )


def _dropped_seconds(rows: pl.DataFrame, series: list[str]) -> tuple[int, str] | None:
    merged = rows.filter(pl.col("lacks_seconds") & (pl.col("ends_at") == pl.col("ends_at").shift().over(series)))
    merged = merged.filter(pl.col("is_ambiguous").is_null())
    if merged.height:
        return merged["line"][0], (
            "The stamps have lost their seconds, as when a spreadsheet saves the file, so that this interval "
            f"and the one before it have become one. {AGAIN}"
        )
    # NYISO's stamps off the five-minute grid are almost never on a whole minute.
    off_grid = rows.filter(pl.col("lacks_seconds") & (pl.col("ends_at").dt.minute() % 5 != 0))
    if off_grid.height:
        return off_grid["line"][0], (
            "The stamps have lost their seconds, as when a spreadsheet saves the file, so the length of this "
            f"interval, which is off the five-minute grid, is not known. {AGAIN}"
        )
    return None


def _place_autumn_hour(rows: pl.DataFrame, series: list[str]) -> pl.DataFrame:
    """Standard time starts at a location's first 01:xx stamp that is not after the one before."""
    repeated_at = pl.when("is_ambiguous").then("ends_at")
    steps_back = (repeated_at <= repeated_at.forward_fill().shift()).fill_null(False)
    rows = rows.with_columns(steps_back=steps_back.cum_sum().over(series))
    is_later = pl.col("is_ambiguous").fill_null(False) & (pl.col("steps_back") > 0)
    return rows.with_columns(
        is_later=is_later, at=pl.when(is_later).then(pl.col("ends_at") + HOUR).otherwise("ends_at")
    )


def _lost_autumn_hour(rows: pl.DataFrame, series: list[str]) -> tuple[int, str] | None:
    repeated = rows.filter("is_ambiguous")
    is_hourly = not rows["starts_at"].null_count()
    unpaired = repeated.filter(pl.col("steps_back").max().over(series) == 0)
    if unpaired.height:
        return unpaired["line"][0], (
            "The autumn clock change repeats 01:00 to 01:59, but this location has that hour only once, so "
            "it cannot be placed. If duplicates were removed, use the file as NYISO published it; in a "
            "correction, add a Time Zone column with EDT or EST."
        )
    is_out_of_order = rows.select((pl.col("at") <= pl.col("at").shift()).over(series).any()).item()
    if is_hourly:
        # Sorted by time, each location's two 01:00 rows come together, in an order that means nothing.
        is_scrambled = rows["ends_at"].is_sorted() and not repeated["is_later"].is_sorted()
    else:
        minute = pl.col("ends_at").dt.minute()
        passes = repeated.group_by(*series, "is_later").agg(is_part=(minute.min() > 15) | (minute.max() < 45))
        is_scrambled = passes["is_part"].any()
    if is_out_of_order or is_scrambled:
        return repeated["line"][0], (
            "The repeated autumn hour is lost: only the order of the rows tells its two 01:00 hours apart, "
            f"and they were sorted or thinned. {AGAIN}"
        )
    return None
