"""Sorts a feed's readings into each usage point's channels, and says why any are passed over."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from decimal import Decimal

import assets.reading.containers.green_button.codes as codes
from assets.reading.containers.green_button.codes import EXPORT, NET, WATTS, code
from assets.reading.containers.green_button.feed import Element
from assets.reading.containers.green_button.links import Links
from assets.reading.containers.green_button.spans import HOUR_SECONDS, ZERO, Energy, Rank, Source, Span, reach_of
from assets.reading.results import Unreadable, quoted

LAST_SECOND = 2**33
NO_VALUE = "a reading has no value that is a number."
NO_LENGTH = "a reading has a duration of 0 or less."
UNPLACED = "readings with no timePeriod do not fill their block's interval, so their times are not known."


@dataclass
class Point:
    title: str
    id: str
    # The phases that it is wired to, if it says.
    phase: str | None
    # By flow, then by phase.
    channels: dict[str, dict[str, list[Span]]] = field(default_factory=lambda: defaultdict(lambda: defaultdict(list)))
    # What each channel holds that cannot be read, and its values, by its ReadingType.
    unfit: dict[Element, tuple[str, list[str]]] = field(default_factory=dict)
    # Readings that last no time, and so have no place in a channel.
    strays: list[Span] = field(default_factory=list)

    @property
    def name(self) -> str:
        return f"usage point {quoted(self.id or self.title)}" if self.id or self.title else "the meter"


def points_of(resources: list[Element], warnings: list[str]) -> list[Point]:
    """Those with readings of real electric power or energy."""
    links = Links(resources)
    points: dict[Element, Point] = {}
    for block in links.blocks:
        owner, kind = links.point_of(block), links.type_of(block)
        # Gas is passed over even if its other link is broken.
        if foreign := _why_foreign(owner, kind):
            warnings.append(f"Readings that are not of real electric power or energy ({foreign}) are passed over.")
            continue
        if isinstance(owner, Unreadable):
            raise owner
        if isinstance(kind, Unreadable):
            raise kind
        if owner not in points:
            phase = codes.phase_of(code(owner, "phaseCode")) if code(owner, "phaseCode") != "0" else None
            points[owner] = Point(owner.entry.title, [*owner.entry.addresses, ""][0].rpartition("/")[2], phase)
        _add_block(points[owner], block, kind, warnings)
    return list(points.values())


def _why_foreign(owner: Element | Unreadable, kind: Element | Unreadable) -> str | None:
    if isinstance(owner, Element) and code(owner, "kind") != "0":
        return f"ServiceCategory {codes.cited(owner, 'kind')}"
    return codes.why_foreign(kind) if isinstance(kind, Element) else None


def _add_block(point: Point, block: Element, kind: Element, warnings: list[str]) -> None:
    is_long = all((_duration(one, kind) or 0) > HOUR_SECONDS for one in block.readings)
    if what := codes.why_unfit(kind, is_long):
        warnings.append(f"{what} are passed over.")
        point.unfit.setdefault(kind, (what, []))[1].extend(code(one, "value") for one in block.readings)
        return
    flow = codes.FLOWS[code(kind, "flowDirection")]
    for span in _spans(block, kind, flow):
        is_stray = span.end <= span.start
        (point.strays if is_stray else point.channels[flow][codes.phase_of(code(kind, "phase"))]).append(span)


def _spans(block: Element, kind: Element, flow: str) -> list[Span]:
    power_of_ten = _whole(code(kind, "powerOfTenMultiplier"))
    if power_of_ten is None or abs(power_of_ten) > 12:
        raise Unreadable(f"Its {codes.cited(kind, 'powerOfTenMultiplier')} is none that ESPI has.", kind.line)
    is_power = code(kind, "uom") == WATTS
    is_bucket = any(code(kind, name) != "0" for name in ("tou", "cpp", "consumptionTier"))
    is_second = is_bucket or code(kind, "flowDirection") in codes.QUADRANT_PAIRS
    source = Source.NET if flow == NET else Source.SECOND_BEST if is_second else Source.PLAIN
    spans = []
    first = end = _whole(block.fields.get("start", ""))
    for reading in block.readings:
        start, seconds = _place(reading, kind, end)
        end = start + seconds
        value = _number(reading.fields.get("value", ""))
        kwh = (value or ZERO).scaleb(power_of_ten - 3)
        energy = _energy(flow, kwh * seconds / HOUR_SECONDS if is_power else kwh)
        rank = Rank(reach_of(seconds), is_power, source, seconds)
        doubt = codes.doubt_of(reading.qualities or [code(kind, "defaultQuality")])
        fault = NO_LENGTH if seconds <= 0 else NO_VALUE if value is None else ""
        spans.append(Span(start, end, reading.line, rank, (energy,), is_power, (seconds, reading.offset), doubt, fault))
    # Counted off from the block's start, every reading after a missing one would be early.
    length = _whole(block.fields.get("duration", ""))
    if first and length and end != first + length and any("start" not in one.fields for one in block.readings):
        return [replace(one, fault=UNPLACED) for one in spans]
    return spans


def _place(reading: Element, kind: Element, last_end: int | None) -> tuple[int, int]:
    """Its start and its length. With no timePeriod, it follows the reading before it."""
    start = _whole(reading.fields["start"]) if "start" in reading.fields else last_end
    seconds = _duration(reading, kind)
    if start is None:
        raise Unreadable("This reading has no start that is a whole number, of its own or its block's.", reading.line)
    if seconds is None:
        raise Unreadable("This reading has no duration that is a whole number, nor an intervalLength.", reading.line)
    if not (0 <= start < LAST_SECOND and 0 <= start + seconds < LAST_SECOND):
        raise Unreadable(f"A start of {start} and a duration of {seconds} are no seconds since 1970.", reading.line)
    return start, seconds


def _duration(reading: Element, kind: Element) -> int | None:
    return _whole(reading.fields.get("duration", kind.fields.get("intervalLength", "")))


def _energy(flow: str, kwh: Decimal) -> Energy:
    if flow == NET:
        return Energy(max(kwh, ZERO), max(-kwh, ZERO))
    return Energy(ZERO, kwh) if flow == EXPORT else Energy(kwh, ZERO)


def _whole(text: str) -> int | None:
    try:
        return int(text) if len(text) < 30 else None
    except ValueError:
        return None


def _number(text: str) -> Decimal | None:
    try:
        value = Decimal(text)
    except ArithmeticError:
        return None
    return value if value.is_finite() and -40 <= value.adjusted() <= 25 else None
