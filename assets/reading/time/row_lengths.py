"""How long a row lasts that has one stamp: as a column or the layout says, or for its series' usual step."""

import re
from collections.abc import Sequence

import polars as pl

from assets.common.clock import EASTERN
from assets.reading.findings import Findings
from assets.reading.results import Unreadable, quoted
from assets.reading.sheet_layout import Layout, Source, stamps_of
from assets.reading.values.cells import BLANK, by_distinct, nulls
from assets.reading.values.conversion import NO_STEADY_STEP

HOUR, DAY = 3_600, 86_400
UNIT_SECONDS = {"d(?:ays?)?": DAY, "h(?:ours?|rs?)?": HOUR, "m(?:inutes?|ins?)?": 60, "s(?:econds?|ecs?)?": 1}
AMOUNT = r"[0-9]{1,9}(?:\.[0-9]{1,20})?"
# A workbook gives a length the date on which its calendar starts, and pandas writes 0 days before one.
AS_CLOCK = re.compile(r"(?:1899-12-3[01] |0 days )?([0-9]{1,3}):([0-5][0-9])(?::([0-5][0-9]))?")
IN_WORDS = re.compile("p?" + "t?".join(f"(?:({AMOUNT}) ?{unit},? ?)?" for unit in UNIT_SECONDS))
LONGEST_SECONDS = 366 * DAY
FEWEST_STEPS_TO_JUDGE = 8
# Power with only its end always reaches back this far.
SHORTEST_REACH = 300
REMEDY = "Give start and end, or a column of durations."
STEP = pl.col("step")


def step_text(seconds: int) -> str:
    size, name = next(
        one for one in ((DAY, "day"), (HOUR, "hour"), (60, "minute"), (1, "second")) if not seconds % one[0]
    )
    return f"{seconds // size} {name}" + "s" * (seconds != size)


def unit_seconds(word: str) -> int | None:
    return next((seconds for unit, seconds in UNIT_SECONDS.items() if re.fullmatch(unit, word)), None)


def type_durations(source: Source, texts: pl.Series) -> tuple[dict[str, pl.Series], pl.Series | None]:
    """`duration`, and whether it `lacks_unit` and so is not yet in seconds; and each bad row's message."""

    def parse(text: str) -> tuple[float | None, bool | None, str | None]:
        plain = text.lower()
        if re.fullmatch(AMOUNT, plain):
            length, is_bare = float(plain) * (source.step_seconds or 1), not source.step_seconds
        elif parts := AS_CLOCK.fullmatch(plain) or IN_WORDS.fullmatch(plain):
            sizes = list(UNIT_SECONDS.values())[-len(parts.groups()) :]
            length, is_bare = sum(float(n or 0) * size for n, size in zip(parts.groups(), sizes, strict=True)), False
        else:
            length, is_bare = 0, False
        if (0 if is_bare else 0.5) < length <= LONGEST_SECONDS:
            return length, is_bare, None
        return None, None, f"{quoted(text)} is no length of time. Write it like 15 min or 0:15." if text else BLANK

    fields = {"duration": pl.Float64, "lacks_unit": pl.Boolean, "message": pl.String}
    parsed = by_distinct([texts], parse, fields)
    message = parsed.pop("message", None)
    return {name: parsed.get(name, nulls(fields[name], len(texts))) for name in ("duration", "lacks_unit")}, message


def with_lengths(key: Sequence[str], layout: Layout, rows: pl.LazyFrame, findings: Findings) -> pl.LazyFrame:
    """Gives each row the end, or the start, that it lacks."""
    is_start, series = "start" in layout.times, [pl.col(name) for name in key] or [pl.col("line").is_null()]
    stamp = pl.col("starts_at" if is_start else "ends_at")
    if layout.duration:
        unit = _unit_of_durations(layout.duration, rows, series, stamp)
        seconds = (pl.col("duration") * pl.when("lacks_unit").then(unit).otherwise(1)).round().cast(pl.Int64)
        # 899 seconds are a quarter hour that stops short of the next.
        length = (seconds + (seconds % 60 == 59)).clip(1, LONGEST_SECONDS)
    elif layout.lasts_seconds:
        length = pl.lit(layout.lasts_seconds)
    elif layout.is_irregular:
        length = _to_next_stamp(stamp, series, is_start)
    else:
        return _by_usual_step(rows, series, stamp, is_start, stamps_of(layout)[0].header, findings)
    rows = _lasting(rows.with_columns(step=length).drop_nulls("step"), is_start)
    first, last = pl.col("starts_at"), pl.col("ends_at") - pl.duration(seconds=1)
    days = (at.dt.convert_time_zone(EASTERN.key).dt.date() for at in (first, last))
    return rows.with_columns(**dict(zip(("operating_day", "last_day"), days, strict=True)))


def _lasting(rows: pl.LazyFrame, is_start: bool) -> pl.LazyFrame:
    length = pl.duration(seconds=STEP)
    return rows.with_columns(
        (pl.col("starts_at") + length).alias("ends_at") if is_start else (pl.col("ends_at") - length).alias("starts_at")
    )


def _to_neighbour(stamp: pl.Expr, series: list[pl.Expr], is_start: bool) -> pl.Expr:
    """Seconds to the series' next stamp, or from its last. Rows of one stamp get the same."""
    at = stamp.dt.epoch("s")
    step = (at.shift(-1) - at) if is_start else at.diff()
    return (
        pl.when(step > 0).then(step).fill_null(strategy="backward" if is_start else "forward").over(series, order_by=at)
    )


def _unit_of_durations(source: Source, rows: pl.LazyFrame, series: list[pl.Expr], stamp: pl.Expr) -> int:
    """The one in which most rows reach just to the next."""
    steps = rows.with_columns(step=_to_neighbour(stamp, series, stamp.meta.output_name() == "starts_at"))
    misses = {unit: (STEP - pl.col("duration") * unit).abs() for unit in (60, 1, HOUR)}
    shares = [(miss <= 1).mean().fill_null(0).alias(str(unit)) for unit, miss in misses.items()]
    count, *fits = steps.filter("lacks_unit").select(pl.len(), *shares).collect().row(0)
    if count and max(fits) < 0.5:
        message = "Nothing shows whether these durations are minutes, seconds or hours. Call it Duration (minutes)."
        raise Unreadable(message, None, source.header)
    return list(misses)[fits.index(max(fits))]


def _to_next_stamp(stamp: pl.Expr, series: list[pl.Expr], is_start: bool) -> pl.Expr:
    """The outermost row reaches to midnight only if others last as long, since the export may stop short of it."""
    step = _to_neighbour(stamp, series, is_start)
    local = (stamp - pl.duration(seconds=int(not is_start))).dt.convert_time_zone(EASTERN.key)
    midnight = local.dt.truncate("1d").dt.offset_by("1d" if is_start else "0d")
    to_midnight = (midnight.dt.epoch("s") - stamp.dt.epoch("s")).abs()
    return step.fill_null(pl.when(to_midnight <= step.max().over(series)).then(to_midnight))


def _by_usual_step(
    rows: pl.LazyFrame, series: list[pl.Expr], stamp: pl.Expr, is_start: bool, header: str, findings: Findings
) -> pl.LazyFrame:
    """No row is stretched over a gap."""
    at = stamp.dt.epoch("s")
    rows = rows.with_columns(step=_usual_step(at, series))
    is_steady = (HOUR % STEP == 0) & (at % STEP == 0)
    rows = findings.leave_out(rows, ~is_steady.fill_null(False), header, NO_STEADY_STEP)
    has_holes = (at.max() - at.min()) > (at.n_unique() - 1) * STEP.first()
    if rows.group_by(series).agg(has_holes.alias("has_holes")).select(pl.any("has_holes")).collect().item():
        findings.add_rows(header, _other_steps(rows, series, stamp, is_start))
    return _lasting(rows, is_start)


def _usual_step(at: pl.Expr, series: list[pl.Expr]) -> pl.Expr:
    return at.unique().sort().diff().drop_nulls().mode().min().over(series)


def warn_of_other_steps(key: Sequence[str], rows: pl.LazyFrame, header: str, findings: Findings) -> None:
    """For a schedule of ends alone. What its rows do not reach may count as nothing scheduled, and so be no error."""
    series, stamp = [pl.col(name) for name in key], pl.col("ends_at")
    rows = rows.with_columns(step=_usual_step(stamp.dt.epoch("s"), series).clip(SHORTEST_REACH))
    days = _other_steps(rows, series, stamp, is_start=False).unique("operating_day", keep="first", maintain_order=True)
    for day, line, message in days.select("operating_day", "line", "message").rows():
        findings.add(f"{message} As it is, each row covers only the usual step.", line, header, [day], "warning")


def _other_steps(rows: pl.LazyFrame, series: list[pl.Expr], stamp: pl.Expr, is_start: bool) -> pl.DataFrame:
    """A few rows that are missing are a gap. Many that are further apart than usual are no steady series."""
    rows, at = rows.with_columns(gap=_to_neighbour(stamp, series, is_start)), stamp.dt.epoch("s")
    gap = pl.col("gap").filter(pl.col("gap") <= HOUR)
    in_order = pl.col("gap").sort_by(at).filter(at.sort().is_first_distinct())
    in_run = (in_order == in_order.shift(1)) & (in_order == in_order.shift(2)) & (in_order == in_order.shift(3))
    days = rows.group_by(*series, "operating_day").agg(
        usual=STEP.first(),
        first_line=pl.col("line").filter(pl.col("gap").is_between(STEP, HOUR, closed="right")).min(),
        changed=in_order.filter(in_run & in_order.is_between(STEP.first(), HOUR, closed="right")).first(),
        is_irregular=(gap.len() >= FEWEST_STEPS_TO_JUDGE) & (gap.n_unique() > 2) & ((gap > STEP.first()).mean() > 0.3),
        longest=gap.max(),
    )
    odd = days.filter(pl.col("is_irregular") | pl.col("changed").is_not_null()).sort("first_line").collect()
    messages = [
        f"The stamps are irregular, with steps from {step_text(usual)} to {step_text(longest)}, so no one step says "
        f'how long a row lasts. {REMEDY} If each value holds as far as the next stamp, declare step = "irregular".'
        if is_irregular
        else f"The step changes: these rows are {step_text(changed)} apart, and most of the file's are "
        f"{step_text(usual)} apart. {REMEDY} Or give each step a file of its own."
        for usual, changed, is_irregular, longest in odd.select("usual", "changed", "is_irregular", "longest").rows()
    ]
    told = odd.select("operating_day", line="first_line", last_day="operating_day")
    return told.with_columns(message=pl.Series(messages, dtype=pl.String))
