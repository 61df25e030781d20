"""Writes each usage point's series as a sheet's rows of text."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime
from decimal import Decimal
from itertools import pairwise

import polars as pl

from assets.common.clock import eastern_text
from assets.reading.containers.green_button.channels import Point
from assets.reading.containers.green_button.codes import EXPORT, IMPORT
from assets.reading.containers.green_button.spans import HOUR_SECONDS, Span
from assets.reading.sheets import Sheet, cell_column

PLACES = Decimal("1e-15")
# An end that is written 00:14 or 00:14:59 leaves no gap.
LONGEST_SEAM_SECONDS = 60


def sheet_of(series: list[tuple[Point, list[Span]]], flows: set[str], warnings: list[str]) -> Sheet:
    sides = [flow for flow in (IMPORT, EXPORT) if flow in flows]
    is_power = all(span.is_power for _, spans in series for span in spans)
    header = ["UsagePoint title", "UsagePoint id", "start", "end", "quality"]
    header += [f"{side} ({'kW' if is_power else 'kWh'})" for side in sides]
    rows = []
    for point, spans in series:
        warnings += [note for span in spans if not span.fault for note in span.notes]
        warnings += _gaps(point, spans)
        for span in _with_faults_joined(spans + point.strays):
            start, end = (f"{_moment(at):%Y-%m-%dT%H:%M:%SZ}" for at in (span.start, span.end))
            fault = f"From {_between(span.start, span.end)}, {span.fault}" if span.fault else None
            for energy in span.energies[: 1 if fault else None]:
                kwh = dict(zip((IMPORT, EXPORT), energy, strict=True))
                values = [None if fault else _text(kwh[side], span, is_power) for side in sides]
                rows.append((span.line, point.title, point.id, start, end, span.doubt or None, *values, fault))
    cells = {cell_column(index): pl.String for index in range(len(header))}
    batch = pl.DataFrame(rows, schema={"line": pl.Int32, **cells, "fault": pl.String}, orient="row")
    return Sheet(header, None, iter([batch.sort("line", maintain_order=True)]), warnings=list(dict.fromkeys(warnings)))


def _with_faults_joined(spans: list[Span]) -> list[Span]:
    """A run of spans with one fault is told once."""
    joined: list[Span] = []
    for span in spans:
        if span.fault and joined and (joined[-1].fault, joined[-1].end) == (span.fault, span.start):
            joined[-1] = replace(joined[-1], end=span.end)
        else:
            joined.append(span)
    return joined


def _gaps(point: Point, spans: list[Span]) -> Iterator[str]:
    """Where no channel has a reading. It is no error yet, since another file may have one."""
    gaps = [(one.end, after.start) for one, after in pairwise(spans) if after.start - one.end > LONGEST_SEAM_SECONDS]
    if gaps:
        more = f", and {len(gaps) - 1:,} more after it" * (len(gaps) > 1)
        yield f"The readings of {point.name} have a gap from {_between(*gaps[0])}{more}."


def _text(kwh: Decimal, span: Span, is_power: bool) -> str:
    value = kwh * HOUR_SECONDS / (span.end - span.start) if is_power else kwh
    return f"{value.quantize(PLACES).normalize():f}"


def _moment(seconds: int) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)


def _between(start: int, end: int) -> str:
    return f"{eastern_text(_moment(start))} to {eastern_text(_moment(end))}"
