"""Holds each total that a file gives against the rows that it adds up."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import accumulate, combinations

import polars as pl

from assets.reading.findings import Findings
from assets.reading.layouts.title_and_footer import unit_in, unit_text
from assets.reading.layouts.total_rows import COUNT, Total
from assets.reading.results import BadValue, quoted
from assets.reading.sheet_layout import Layout
from assets.reading.values.conversion import megas_in
from assets.reading.values.numbers import DecimalMark, parse_number
from assets.tariff.datasets.model import Dataset, Type

USUAL_STEP_SECONDS = (3_600, 1_800, 900, 600, 300, 60)
# Rounded rows may miss their total by a little, but not by more than this share of it.
MOST_ROUNDING = Decimal("0.001")


@dataclass(frozen=True)
class Sum:
    value: Decimal
    rows: int


def check_totals(
    dataset: Dataset, layout: Layout, rows: pl.LazyFrame, totals: list[Total], mark: DecimalMark, findings: Findings
) -> int:
    """Gives how many totals agree. `rows` are in MW or MWh, but energy has not yet become power."""
    names = [column.name for column in dataset.values if column.type is Type.NUMBER and column.name in layout.columns]
    # A price or a share has no sum.
    names = [name for name in names if re.search(r"(?:^|_)(?:mwh?|usd)$", name) and "_per_" not in name]
    if not (totals and names) or findings.has_errors:
        return 0
    lines = sorted({total.line for total in totals if not total.header})
    sums = {name: _Sums(dataset, rows, name, lines) for name in names}
    agreed = 0
    for total in totals:
        cells = total.cells or ({names[0]: [total.loose]} if total.loose else {})
        # "Total (96 readings)" has its count in the label, and a sum beside it.
        if COUNT.search(total.label) and not (total.cells and re.search("[0-9]", total.label)):
            _check_count(total, [text for texts in cells.values() for text in texts], sums[names[0]], findings)
            continue
        for name in cells.keys() & sums.keys():
            agreed += _check(total, cells[name], sums[name], layout, mark, findings)
    return agreed


class _Sums:
    def __init__(self, dataset: Dataset, rows: pl.LazyFrame, name: str, lines: list[int]) -> None:
        self.rows, self.name, self.lines = rows, name, lines
        self.groups = [*dataset.key, "operating_day", *(["ends_at"] if dataset.has_times else [])]
        self.measures = [pl.col(name).cast(pl.Decimal(38, 9)).sum().alias("sum"), pl.col(name).count().alias("rows")]

    @cached_property
    def of_line(self) -> dict[int, tuple[Sum, list[date]]]:
        found = self.rows.group_by("line").agg(*self.measures, pl.col("operating_day").unique()).collect().rows()
        return {line: (Sum(value, count), days) for line, value, count, days in found}

    @cached_property
    def running(self) -> list[Sum]:
        """From the top to the start, to each row of totals, and to the end."""
        block = pl.lit(pl.Series(self.lines, dtype=pl.Int32)).search_sorted(pl.col("line")).alias("block")
        found = self.rows.with_columns(block).group_by("block").agg(self.measures).collect().rows()
        blocks = {index: Sum(value, count) for index, value, count in found}
        zero = Sum(Decimal(0), 0)
        parts = [blocks.get(index, zero) for index in range(len(self.lines) + 1)]
        return list(accumulate(parts, lambda a, b: Sum(a.value + b.value, a.rows + b.rows), initial=zero))

    @cached_property
    def of_groups(self) -> set[Sum]:
        every = [by for size in (1, 2) for by in combinations(self.groups, size)]
        found = (self.rows.group_by(by).agg(self.measures).select("sum", "rows").unique().collect() for by in every)
        return {Sum(*row) for frame in found for row in frame.rows()}

    def meant_by(self, total: Total) -> Iterator[Sum]:
        """The likeliest first: its own row, the rows above it, those below it, a day's or a resource's."""
        if total.header or (len(self.lines) > 1 and total.line in self.of_line) or self._is_only_line(total):
            yield self.of_line[total.line][0] if total.line in self.of_line else Sum(Decimal(0), 0)
        if total.header:
            return
        place = self.lines.index(total.line) + 1
        here, running = self.running[place], self.running
        spans = [(before, here) for before in running[:place][::-1]] + [(here, running[place + 1])]
        spans.append((running[0], running[-1]))
        yield from (Sum(b.value - a.value, b.rows - a.rows) for a, b in spans if b.rows > a.rows)
        if len(self.lines) > 1:
            yield from self.of_groups

    def _is_only_line(self, total: Total) -> bool:
        return len(self.lines) == 1 and self.running[-1].rows < 1_000 and total.line in self.of_line


def _check(total: Total, cells: list[str], sums: _Sums, layout: Layout, mark: DecimalMark, findings: Findings) -> bool:
    try:
        given = sum((parse_number(text, mark) for text in cells), Decimal(0))
    except BadValue:
        return False
    places = max(len(found[1]) if (found := re.search(rf"[{mark or '.'}]([0-9]+)", text)) else 0 for text in cells)
    last_digit = Decimal(10) ** -min(places, 6)
    source = layout.columns[sums.name]
    factors = [one / source.factor for one in _factors(source.unit, unit_in(total.label), layout.step_seconds)]
    if sums.name.endswith("usd") and not total.header:
        factors.append(-factors[0])  # An amount due has the other sign.
    likeliest = near = None
    for one in sums.meant_by(total):
        likeliest = likeliest or one
        for factor in factors:
            miss = abs(one.value * factor - given)
            if 2 * miss <= last_digit:
                return True
            if miss <= min(last_digit * Decimal(one.rows).sqrt(), abs(given) * MOST_ROUNDING):
                near = near or one.value * factor
    if likeliest is None:
        return False
    found_sum = near or likeliest.value * factors[0]
    unit = unit_in(total.label) or source.unit
    shown = [
        f"{round(value, 6).normalize():,f}" + (f" {unit_text(unit)}" if unit else "") for value in (given, found_sum)
    ]
    whose = "this row adds" if total.header or total.line in sums.of_line else "the rows add"
    message = f"{quoted(total.label)} is {shown[0]}, but {whose} up to {shown[1]}. "
    days = sums.of_line[total.line][1] if total.line in sums.of_line else ()
    if near is not None:
        findings.warn(f"{quoted(total.label)} differs a little from the sum, which is taken for rounding.")
    elif total.loose and not re.fullmatch(
        r"(?i)\W*(?:grand )?(?:totals?|sum)\W*(?:[km]wh?)?[\W0-9]*(?:[km]wh?)?", total.label
    ):
        findings.add(message + "It is taken to be a total of something else.", total.line, severity="warning")
    else:
        advice = "A value is missing, changed or in another unit. Mend it, or remove the total."
        findings.add_for_table(message + advice, total.line, total.header, days)
    return near is not None


def _factors(unit: str | None, total_unit: str | None, step_seconds: int | None) -> list[Decimal]:
    """What turns a sum of MW or MWh into the total's unit. A total of power may be the energy."""
    scale = 1 / megas_in(total_unit or unit)
    if not unit or unit.endswith("h"):
        return [scale]
    hours = [Decimal(seconds) / 3_600 for seconds in ([step_seconds] if step_seconds else USUAL_STEP_SECONDS)]
    return [scale * one for one in (hours if (total_unit or "").endswith("h") else [Decimal(1), *hours])]


def _check_count(total: Total, cells: list[str], sums: _Sums, findings: Findings) -> None:
    counts = {int(digits) for text in cells if (digits := text.replace(",", "")).isdecimal() and len(digits) < 12}
    rows, lines = sums.rows.select(pl.len(), pl.col("line").n_unique()).collect().row(0)
    if not counts or counts & {rows, lines}:
        return
    message = f"{quoted(total.label)} counts {min(counts):,}, but the file has {lines:,} rows."
    if counts & {lines + 1, lines + 2}:
        findings.warn(f"{message} Unless that counts the header or itself too, a row is lost.")
    else:
        findings.add_for_table(f"{message} If it is cut off, copy it again; else remove this line.", total.line)
