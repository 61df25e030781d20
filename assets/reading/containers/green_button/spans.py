"""Spans of metered energy, and the two things done with series of them: choosing among them, and adding them up."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import IntEnum, IntFlag
from itertools import pairwise, product
from operator import attrgetter
from typing import NamedTuple

HOUR_SECONDS = 3_600
LONGEST_DAY_SECONDS = 25 * HOUR_SECONDS
ZERO = Decimal(0)
# The smallest energy that a row keeps.
GRAIN_KWH = Decimal("0.000001")
TOLERANCE = Decimal("0.02")
PASSED_OVER = "Other readings of the same flow, such as demand, longer sums or the net, are passed over."
AT_ODDS = (
    "The readings that are read come to {:,.0f} kWh, where others that are passed over come to {:,.0f} kWh. "
    "Check that they are of one meter."
)
SPREAD = (
    "The {} channel has readings of {} beside shorter ones of another channel, so each is spread evenly over its "
    "span. Its energy is kept, but when it flowed within the span is not known."
)
OVERLAP = "readings of one channel overlap. Correct their times, or download the file again."


class Reach(IntEnum):
    HOUR = 0
    # A gap gives way to interval readings, but is not papered over with a sum.
    GAP = 1
    DAY = 2
    LONGER = 3


LENGTHS = {Reach.DAY: "more than an hour", Reach.LONGER: "more than a day"}


class Source(IntFlag):
    PLAIN = 0
    # Two quadrants, or one bucket of a time-of-use rate.
    SECOND_BEST = 1
    PHASES = 2
    NET = 4


class Rank(NamedTuple):
    """The lowest is read."""

    reach: Reach
    is_power: bool
    source: Source
    seconds: int


class Energy(NamedTuple):
    imported_kwh: Decimal
    exported_kwh: Decimal


@dataclass(frozen=True, slots=True)
class Span:
    start: int
    end: int
    line: int
    rank: Rank
    # Two where the feed contradicts itself. Both become rows, so that a correction can overrule them.
    energies: tuple[Energy, ...]
    is_power: bool
    # The length and the identity of the longest reading that it has all or a piece of.
    origin: tuple[int, int]
    doubt: str = ""
    fault: str = ""
    # Warnings that hold if this span is read.
    notes: tuple[str, ...] = ()

    @property
    def net_kwh(self) -> Decimal:
        return self.energies[0].imported_kwh - self.energies[0].exported_kwh


def reach_of(seconds: int) -> Reach:
    return Reach.HOUR if seconds <= HOUR_SECONDS else Reach.DAY if seconds <= LONGEST_DAY_SECONDS else Reach.LONGER


def touching(series: list[Span], start: int, end: int) -> slice:
    """A series is in order of time, and has no overlaps."""
    return slice(bisect_right(series, start, key=attrgetter("end")), bisect_left(series, end, key=attrgetter("start")))


def fill(parts: list[Span], whole: Span) -> bool:
    return _lie_within(parts, whole) and sum(one.end - one.start for one in parts) == whole.end - whole.start


def _lie_within(parts: list[Span], whole: Span) -> bool:
    return bool(parts) and whole.start <= parts[0].start and parts[-1].end <= whole.end


def best_of(spans: list[Span], warnings: list[str]) -> list[Span]:
    """A series with the best span for each moment. A reading is used whole or not at all, to keep its energy."""
    series, passed = _by_rank(spans)
    while broken := {one.origin for one in passed} & {one.origin for one in series}:
        spans = [one for one in spans if one.origin not in broken]
        series, passed = _by_rank(spans)
        warnings.append(PASSED_OVER)
    # Bills beside interval readings are no stand-in for them: the other months may have files of their own.
    bills = (one for one in passed if one.rank.reach is Reach.LONGER)
    rivals = (other for one in bills for other in series[touching(series, one.start, one.end)])
    if any(other.rank.reach in (Reach.HOUR, Reach.DAY) for other in rivals):
        series = [one for one in series if one.rank.reach is not Reach.LONGER]
    warnings += [PASSED_OVER, *_compared(series, passed)] if passed else []
    return series


def _by_rank(spans: list[Span]) -> tuple[list[Span], list[Span]]:
    """The spans that are read, and those that are passed over."""
    series: list[Span] = []
    passed: list[Span] = []
    for one in sorted(spans, key=attrgetter("rank", "start", "line")):
        place = touching(series, one.start, one.end)
        held = series[place]
        if not held:
            series.insert(place.start, one)
        elif held[-1].rank == one.rank:
            series[place.stop - 1] = _with_rival(held[-1], one)
        elif one.rank.reach is Reach.HOUR and _lie_within(held, one) and not fill(held, one):
            series[place] = [one]
            passed += held
        else:
            passed.append(one)
    return series, passed


def _with_rival(held: Span, rival: Span) -> Span:
    if (held.start, held.end) != (rival.start, rival.end):
        return replace(held, end=max(held.end, rival.end), fault=OVERLAP)
    energies = tuple(dict.fromkeys(held.energies + rival.energies))[:2]
    return replace(held, energies=energies, doubt=held.doubt or rival.doubt, fault=held.fault or rival.fault)


def _compared(series: list[Span], passed: list[Span]) -> Iterator[str]:
    """Two channels that measure one flow agree. Two meters do not."""
    read_kwh = passed_kwh = size_kwh = ZERO
    for one in passed:
        parts = series[touching(series, one.start, one.end)]
        is_all_energy = not one.is_power and Source.SECOND_BEST not in one.rank.source
        if is_all_energy and fill(parts, one) and not any(span.fault for span in (one, *parts)):
            read_kwh += sum(part.net_kwh for part in parts)
            passed_kwh += one.net_kwh
            size_kwh += sum(abs(part.net_kwh) for part in parts)
    if abs(read_kwh - passed_kwh) > max(TOLERANCE * size_kwh, Decimal(1)):
        yield AT_ODDS.format(read_kwh, passed_kwh)


def added_up(channels: dict[str, list[Span]], gaps: dict[str, str]) -> list[Span]:
    """The sum of series, cut at every edge. Where only some have a span, it has the fault of the first that has not."""
    edges = sorted({edge for series in channels.values() for one in series for edge in (one.start, one.end)})
    sums = []
    for start, end in pairwise(edges):
        found = {name: series[touching(series, start, end)] for name, series in channels.items()}
        parts = [_cut(held[0], start, end, name) for name, held in found.items() if held]
        if not parts:
            continue
        worst = max(parts, key=attrgetter("rank"))
        lacking = [gaps[name] for name, held in found.items() if not held]
        energies = [
            Energy(*(sum(side, ZERO) for side in zip(*choice, strict=True)))
            for choice in product(*(one.energies for one in parts))
        ]
        sums.append(
            Span(
                start,
                end,
                min(parts, key=attrgetter("rank.seconds", "line")).line,
                worst.rank._replace(reach=Reach.GAP) if lacking else worst.rank,
                tuple(energies),
                all(one.is_power for one in parts),
                max(one.origin for one in parts),
                next((one.doubt for one in parts if one.doubt), ""),
                next((fault for fault in (*(one.fault for one in parts), *lacking) if fault), ""),
                tuple(note for one in parts for note in one.notes),
            )
        )
    return sums


def _cut(span: Span, start: int, end: int, name: str) -> Span:
    if (start, end) == (span.start, span.end):
        return span

    def until(moment: int, kwh: Decimal) -> Decimal:
        # Running totals are rounded, and not the pieces, so that these add up to the whole.
        share = kwh * (moment - span.start) / (span.end - span.start)
        return share if span.is_power else share.quantize(GRAIN_KWH)

    energies = tuple(Energy(*(until(end, kwh) - until(start, kwh) for kwh in one)) for one in span.energies)
    note = SPREAD.format(name, LENGTHS.get(span.rank.reach, "up to an hour"))
    return replace(span, energies=energies, notes=span.notes + (note,) * any(span.energies[0]))
