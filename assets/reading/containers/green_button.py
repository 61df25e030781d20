"""A Green Button download in XML (the Atom feed of NAESB's ESPI), as rows of imports and exports."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime
from decimal import Decimal
from pathlib import Path
from xml.parsers import expat

import polars as pl

import assets.reading.limits as limits
from assets.reading.results import Unreadable, quoted
from assets.reading.sheets import Sheet, cell_column
from assets.reading.values.numbers import EXACT

DATASET = "meter"
# ESPI's codes.
UNITS = {"72": "kWh", "38": "kW"}
FORWARD, NET, REVERSE = "1", "4", "19"
INTERVAL_DATA = ("", "0", "4", "12")
ELECTRICITY = ("", "0", "1", "2")
ESTIMATED = {"8", "9", "12"}
RESOURCES = ("UsagePoint", "MeterReading", "ReadingType", "IntervalBlock")


@dataclass
class Reading:
    line: int
    fields: dict[str, str] = field(default_factory=dict)


@dataclass
class Entry:
    kind: str = ""
    title: str = ""
    links: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    fields: dict[str, str] = field(default_factory=dict)
    readings: list[Reading] = field(default_factory=list)

    @property
    def address(self) -> str:
        return next(iter(self.links["self"] + self.links["up"]), "")

    def leads_to(self, other: "Entry") -> bool:
        """By a link, or because the other's address goes on from this one's."""
        starts = [*self.links["related"], *self.links["self"]]
        theirs = [*other.links["self"], *other.links["up"]]
        return any(f"{address}/".startswith(f"{start}/") for start in starts for address in theirs)


@dataclass
class Channel:
    point: Entry
    flow: str
    unit: str
    power_of_ten: int
    readings: list[Reading] = field(default_factory=list)

    @property
    def seconds(self) -> int:
        return _whole(self.readings[0], "duration")


def is_green_button(path: Path) -> bool:
    with path.open("rb") as file:
        start = file.read(262_144).replace(b"\0", b"").lower()
    return start.lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<") and (
        b"naesb.org/espi" in start or b"intervalreading" in start
    )


def open_green_button(path: Path) -> Sheet:
    warnings: list[str] = []
    channels = _finest(_channels(_entries(path), warnings), warnings)
    if not channels:
        raise Unreadable(" ".join(["It has no interval readings of electricity.", *warnings]))
    flows = {channel.flow for channel in channels}
    sides = ["import"] * bool(flows - {REVERSE}) + ["export"] * bool(flows - {FORWARD})
    header = ["UsagePoint title", "UsagePoint id", "start", "end", "quality"]
    header += [f"{side} ({channels[0].unit})" for side in sides]
    schema = {"line": pl.Int32} | {cell_column(index): pl.String for index in range(len(header))}
    batch = pl.DataFrame(list(_rows(channels, sides)), schema=schema, orient="row").sort("line")
    return Sheet(header, None, iter([batch]), warnings=warnings)


def _entries(path: Path) -> list[Entry]:
    if path.stat().st_size > limits.MAX_JSON_BYTES:
        raise Unreadable(f"It is past the limit of {limits.size_text(limits.MAX_JSON_BYTES)} for XML. Split it.")
    entries = [Entry()]
    text: list[str] = []
    open_readings: list[Reading] = []
    parser = expat.ParserCreate()

    def start(tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        text.clear()
        if tag == "entry" or (tag in RESOURCES and entries[-1].kind not in ("", tag)):
            entries.append(Entry())
        if tag in RESOURCES:
            entries[-1].kind = tag
        elif tag == "link":
            entries[-1].links[attributes.get("rel", "")].append(attributes.get("href", "").rstrip("/"))
        elif tag == "IntervalReading":
            open_readings[:] = [Reading(parser.CurrentLineNumber)]
            entries[-1].readings += open_readings

    def end(tag: str) -> None:
        tag, content = tag.rpartition(":")[2], "".join(text).strip()
        text.clear()
        if tag == "IntervalReading":
            open_readings.clear()
        elif tag == "title":
            entries[-1].title = content
        elif content:
            (open_readings[0] if open_readings else entries[-1]).fields.setdefault(tag, content)

    def refuse_doctype(*_: object) -> None:
        raise Unreadable("Its XML declares a document type, which a Green Button file does not. Download it again.")

    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text.append
    parser.StartDoctypeDeclHandler = refuse_doctype
    try:
        with path.open("rb") as file:
            parser.ParseFile(file)
    except expat.ExpatError as cause:
        raise Unreadable(
            f"Its XML is cut off or damaged ({expat.ErrorString(cause.code)}). Download it again.", cause.lineno
        ) from None
    return entries


def _channels(entries: list[Entry], warnings: list[str]) -> list[Channel]:
    points, meters, types = ([entry for entry in entries if entry.kind == kind] for kind in RESOURCES[:3])
    channels: dict[tuple[int, int], Channel] = {}
    nameless = Entry()
    for block in (entry for entry in entries if entry.readings):
        meter = _sole([one for one in meters if one.leads_to(block)] or meters)
        kind = _sole([one for one in types if meter and meter.leads_to(one)] or types)
        point = _sole([one for one in points if one.leads_to(meter or block)] or points or [nameless])
        if kind is None or point is None:
            lacking = "ReadingType, so their unit is" if kind is None else "UsagePoint, so their meter is"
            raise Unreadable(f"These readings are not linked to one {lacking} not known.", block.readings[0].line)
        if cause := _unusable(kind):
            warnings += [cause] * (cause not in warnings)
            continue
        power = _whole(
            Reading(block.readings[0].line, {"powerOfTenMultiplier": "0"} | kind.fields), "powerOfTenMultiplier"
        )
        if abs(power) > 12:
            raise Unreadable(f"Its powerOfTenMultiplier of {power} is none that ESPI has.")
        flow = kind.fields.get("flowDirection", "0").replace("0", FORWARD)
        channel = channels.setdefault((id(point), id(kind)), Channel(point, flow, UNITS[kind.fields["uom"]], power))
        for reading in block.readings:
            reading.fields.setdefault("duration", kind.fields.get("intervalLength", ""))
        channel.readings += block.readings
    return list(channels.values())


def _sole(entries: list[Entry]) -> Entry | None:
    """A feed may give one entry again for each of its blocks."""
    same = all((one.address, one.fields) == (entries[0].address, entries[0].fields) for one in entries)
    return entries[0] if entries and same else None


def _unusable(kind: Entry) -> str | None:
    uom, flow = kind.fields.get("uom", ""), kind.fields.get("flowDirection", "0")
    if uom not in UNITS or kind.fields.get("commodity", "") not in ELECTRICITY:
        return f"Readings that are not of real electric power or energy (uom {quoted(uom)}) are passed over."
    if kind.fields.get("accumulationBehaviour", "") not in INTERVAL_DATA:
        return "Cumulative register readings are passed over: download the interval data."
    if flow not in ("0", FORWARD, NET, REVERSE):
        return f"Readings with flowDirection {quoted(flow)} are passed over."
    return None


def _finest(channels: list[Channel], warnings: list[str]) -> list[Channel]:
    """One flow may be given in several ways: as energy and as demand, by the day, or net and by direction."""

    def rank(channel: Channel) -> tuple[bool, bool]:
        return channel.unit != "kWh", channel.seconds > 3_600

    best = min(map(rank, channels), default=None)
    kept = [one for one in channels if rank(one) == best]
    parted = [id(one.point) for one in kept if one.flow == REVERSE]
    parted = [id(one.point) for one in kept if one.flow == FORWARD and id(one.point) in parted]
    netted = [id(one.point) for one in kept if one.flow == NET and id(one.point) not in parted]
    kept = [one for one in kept if (one.flow == NET) == (id(one.point) in netted)]
    if len(kept) < len(channels):
        warnings.append(
            "It also has readings of demand, of whole days or of the same flow netted, which are passed over."
        )
    return kept


def _rows(channels: list[Channel], sides: list[str]) -> Iterator[tuple[object, ...]]:
    rows: dict[tuple[int, int, int], list[dict[str, object]]] = defaultdict(list)
    for channel in channels:
        own = {one.flow for one in channels if one.point is channel.point}
        for reading in channel.readings:
            start, seconds = _whole(reading, "start"), _whole(reading, "duration")
            given = _values(channel, reading)
            # Another meter of this file has a direction that this one has not.
            given |= {"export": "0"} if own == {FORWARD} else {"import": "0"} if own == {REVERSE} else {}
            rivals = rows[id(channel.point), start, seconds]
            if not rivals or any(rivals[-1].get(side, text) != text for side, text in given.items()):
                point = {"title": channel.point.title, "id": channel.point.address.rpartition("/")[2]}
                rivals.append({"line": reading.line, **point, "start": _time(start), "end": _time(start + seconds)})
            rivals[-1] |= given | ({"quality": "estimated"} if reading.fields.get("quality") in ESTIMATED else {})
    for rivals in rows.values():
        for row in rivals:
            yield tuple(row.get(name) for name in ("line", "title", "id", "start", "end", "quality", *sides))


def _values(channel: Channel, reading: Reading) -> dict[str, str]:
    try:
        value = Decimal(reading.fields["value"]).scaleb(channel.power_of_ten - 3, EXACT)
        if not value.is_finite() or abs(value.adjusted()) > 40:
            raise ArithmeticError
    except (KeyError, ArithmeticError):
        raise Unreadable("This reading has no value that is a number.", reading.line) from None
    if channel.flow == NET:
        return {"import": f"{max(value, Decimal(0)):f}", "export": f"{max(-value, Decimal(0)):f}"}
    return {"import" if channel.flow == FORWARD else "export": f"{value:f}"}


def _whole(reading: Reading, name: str) -> int:
    try:
        return int(reading.fields.get(name, ""))
    except ValueError:
        raise Unreadable(f"This reading has no {name} that is a whole number.", reading.line) from None


def _time(seconds: int) -> str:
    """What is no time is left as it is, to be refused with its line."""
    return f"{datetime.fromtimestamp(seconds, UTC):%Y-%m-%dT%H:%M:%SZ}" if 0 <= seconds < 2**33 else f"{seconds} s"
