"""What the words around a table say about its unit and its time zone: its title, its footer and its file's name."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property, lru_cache

from assets.reading.results import quoted
from assets.reading.sheet_layout import UTC_ZONE

EASTERN_CLOCK, STANDARD_ALL_YEAR = "eastern", "-05:00"
TITLE, FOOTER, NAME = "its title", "its footer", "its name"
LONGEST_LINE = 2_000

UNIT = re.compile(
    r"(?<![a-z])(?:(?P<word>kilo|mega|giga)[- ]?)?watts?(?P<hours>[- ]?(?:hours?|hrs?)(?! ?(?:end|begin)))?(?![a-z])"
    r"|(?P<short>[kmg]|(?<![a-z]))w(?P<h>[-·*]?h(?:rs?|s)?)(?![a-z])"
    r"|(?<![a-z])(?P<power>[kmg])w(?P<long_h>[- ](?:hours?|hrs?)(?! ?(?:end|begin)))?(?![a-z])"
    r"|(?<=[(\[])w(?=[)\]])|^w$"
)
USUAL_UNITS = ("kw", "kwh", "mw", "mwh")
RATE = re.compile(r"(?:[$¢0-9]|usd|dollars?|cents?|btu) ?/ ?$|\bper[ -]$")
DECLARING = re.compile(r"\b(?:in|units?(?: of measure(?:ment)?)?|uom|are)[\s:=(\[-]*$")
NUMBER_BEFORE = re.compile(r"(?<![a-z0-9/:.-])(?P<number>[0-9][0-9,.]*)(?P<gap>[\s-]*)$")
NUMBER_AFTER = re.compile(r"[)\]]?(?:\s*[:=\t]\s*[0-9][0-9,.]*|\s+(?!(?:19|20)[0-9]{2}\b)[0-9][0-9,.]*)\s*(?:\t|$)")
COUNTED = re.compile(r"\b(?:ch|channel|meter|unit|site|no\.?|#) ?$")
MONTH = re.compile(r"\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|q[1-4]|year|fy)[a-z]*\.? (?:[0-9]+,? )?$")
RATING = re.compile(r"\b(?:peak|contract(?:ed)?|capacity|rat(?:ed|ing)|nameplate|max(?:imum)?|limit|size)\b[^\t(]*\(?$")

UNIVERSAL = re.compile(
    r"(?<![a-z])(?:utc|gmt|zulu|(?:coordinated )?universal (?:coordinated )?time|greenwich(?: mean time)?)(?![a-z])"
    r"(?: ?(?P<offset>[-+] ?(?:0?[0-9]|1[0-4])(?::?[03]0)?)(?![0-9]|[-/][0-9]))?"
)
PREVAILING = re.compile(
    r"(?<![a-z])(?:ept|(?:eastern|local|prevailing)(?: prevailing| clock)? time|america/new.york|us/eastern"
    r"|est ?(?:/|or|and) ?edt|edt ?(?:/|or|and) ?est)(?![a-z])"
)
SEASONAL = re.compile(
    r"(?<![a-z])(?:e(?P<letter>[sd])t(?![a-z.])|(?:eastern |local )?(?P<word>standard|daylight) time)"
)
NO_SUMMER_TIME = re.compile(
    r"\b(?:no|not|without|ignor\w+)\b[\w ]{0,20}\b(?:dst|daylight)"
    r"|\b(?:dst|daylight saving\w*)(?: \w+)?\s*[:=\t]\s*(?:no?|off|false)\b"
    r"|\b(?:est|standard time)\b.{0,12}(?:all year|year.round)"
)
ELSEWHERE = re.compile(
    r"(?<![a-z])(?:[cp][sdp]t|mdt|ces?t|bst|(?:central|mountain|pacific|atlantic)(?: \w+)? time"
    r"|(?:america|us|europe|asia)/(?!new.york|eastern)[a-z]+)(?![a-z])"
)
ZONE_LABEL = re.compile(r"\b(?:time ?zone|tz|(?:utc|gmt) offset)\s*[:=\t]\s*(?P<zone>[^\t;,]+)")
ABOUT_TIMES = re.compile(r"\b(?:time ?zone|tz|times|(?:time ?)?stamps?|hours|intervals|dates)\b|\b(?:in|time:?)\s+\(?$")
CLOCK_BEFORE = re.compile(r"(?:[0-9]:[0-9]{2}(?: ?[ap]m)?|[0-9]{4}-?[0-9]{2}-?[0-9]{2}[ t-][0-9][0-9.h-]{3,})[\s(]*$")


class Strength(IntEnum):
    # "contract demand 9500 kW", "made at 09:00 UTC": about something else.
    MENTIONED = 0
    # "Hourly kWh", meter_utc.csv
    NAMED = 1
    # "Unit: kWh", "All times are in UTC"
    DECLARED = 2


@dataclass(frozen=True)
class Claim:
    value: str
    strength: Strength
    place: str
    text: str

    def __str__(self) -> str:
        return self.place if self.place == NAME else f"{self.place} ({quoted(' '.join(self.text.split()))})"


@dataclass(frozen=True)
class Captions:
    # Where each line stands, and its text, with tabs between its cells.
    lines: tuple[tuple[str, str], ...]

    @cached_property
    def units(self) -> list[Claim]:
        above = ["", *(text for _, text in self.lines)]
        return [one for line, before in zip(self.lines, above, strict=False) for one in _units(*line, before)]

    @cached_property
    def zones(self) -> list[Claim]:
        return [claim for line in self.lines for claim in _zones(*line)]

    def saying(self, pattern: re.Pattern[str]) -> Claim | None:
        for place, text in self.lines:
            if found := pattern.search(_plain(text)):
                return Claim(found[0], Strength.NAMED, place, text)
        return None


def captions_of(name: str = "", title: str = "", footer: str = "") -> Captions:
    stem = re.sub(r"\.[A-Za-z]{2,7}(?= \[|$)", "", name)
    lines = [(TITLE, line) for line in title.split("\n")] + [(FOOTER, line) for line in footer.split("\n")]
    return Captions(tuple((place, text[:LONGEST_LINE]) for place, text in [*lines, (NAME, stem)] if text.strip()))


def unit_text(unit: str) -> str:
    return unit.upper().replace("K", "k").replace("H", "h")


def zone_text(zone: str) -> str:
    if zone in ("", EASTERN_CLOCK):
        return "Eastern clock time"
    return f"UTC{zone}" if zone[0] in "-+" else zone.upper()


@lru_cache(maxsize=4_096)
def unit_in(text: str) -> str | None:
    """The one unit of power or energy that a header or a cell names. A price's is none."""
    plain = _plain(text)
    units = {_unit(found) for found in UNIT.finditer(plain) if not RATE.search(plain[: found.start()])}
    return units.pop() if len(units) == 1 else None


def without_unit(text: str) -> str:
    return UNIT.sub(" ", _plain(text))


def zone_in(header: str) -> tuple[str, str]:
    """The zone that a header names, if any, and its other words."""
    plain = _plain(header)
    zones = {zone for zone, _ in _zone_words(plain)}
    for pattern in (UNIVERSAL, PREVAILING, ELSEWHERE, SEASONAL):
        plain = pattern.sub(" ", plain)
    plain, count = re.subn(r"\b(?:et|local|eastern|prevailing)\b", " ", plain)
    zones = zones or ({EASTERN_CLOCK} if count else set())
    return (zones.pop(), plain) if len(zones) == 1 else ("", header)


def _plain(text: str) -> str:
    spaced = re.sub(r"(?<=[a-z0-9])(?=UTC|Utc|GMT)", " ", text)
    return spaced.lower().replace("_", " ").replace("\u2212", "-").replace("\u00a0", " ").strip(" ")


def _unit(found: re.Match[str]) -> str:
    prefix = found["word"] or found["short"] or found["power"] or ""
    return prefix[:1] + "w" + "h" * bool(found["hours"] or found["h"] or found["long_h"])


def _units(place: str, text: str, line_above: str) -> Iterator[Claim]:
    plain = _plain(text)
    for found in UNIT.finditer(plain):
        before, after = plain[: found.start()], plain[found.end() :]
        above = _plain(line_above).split("\t")[before.count("\t") :][:1]
        is_rating = RATING.search(before) and NUMBER_AFTER.match(after)
        if RATE.search(before):
            continue
        if not is_rating and (DECLARING.search(before) or (above and DECLARING.match(above[0]))):
            strength = Strength.NAMED if place == NAME else Strength.DECLARED
        elif _unit(found) not in USUAL_UNITS and not found["hours"] and not before.endswith("(") and place != NAME:
            continue  # Watt Street
        elif _ends_in_quantity(before, place) or (place != NAME and NUMBER_AFTER.match(after)):
            strength = Strength.MENTIONED
        else:
            strength = Strength.MENTIONED if RATING.search(before) else Strength.NAMED
        yield Claim(_unit(found), strength, place, text)


def _ends_in_quantity(before: str, place: str) -> bool:
    """9500 kW is a quantity. April 2024 kWh and channel 1 kWh are not."""
    found = NUMBER_BEFORE.search(before)
    if not found:
        return False
    number, lead = found["number"], before[: found.start()]
    is_date = bool(re.fullmatch(r"(?:19|20)[0-9]{2}(?:[0-9]{2}){0,2},?|0[0-9]", number))
    if is_date and (MONTH.search(lead) or (place == NAME and (found["gap"] or len(number) > 4))):
        return False
    if " -" in found["gap"] or re.search(r"\b(?:account|acct|number|id|interval)\W*$", lead):
        return False
    return not (found["gap"] and len(number) <= 2 and COUNTED.search(lead))


def _zone_words(plain: str) -> list[tuple[str, int]]:
    """Each zone that a line names, and where."""
    universal = [
        (re.sub(r" |^[-+] ?0+(?::?00)?$", "", found["offset"] or "") or UTC_ZONE, found.start())
        for found in UNIVERSAL.finditer(plain)
    ]
    elsewhere = [(found[0], found.start()) for found in ELSEWHERE.finditer(plain)]
    eastern = PREVAILING.search(plain)
    seasonal = [] if elsewhere else list(SEASONAL.finditer(plain))
    if (steady := NO_SUMMER_TIME.search(plain)) and not (universal or elsewhere):
        return [(STANDARD_ALL_YEAR if eastern or seasonal else "est", steady.start())]
    if eastern:
        # Windows calls New York's clock "(UTC-05:00) Eastern Time".
        others = [one for one in universal if not re.match("-0?[45]", one[0])]
        return [(EASTERN_CLOCK, eastern.start()), *others, *elsewhere]
    if any(zone != UTC_ZONE for zone, _ in universal):
        return universal
    marks = {f"e{(found['letter'] or found['word'])[0]}t": found.start() for found in seasonal}
    return [*universal, *elsewhere, *(marks.items() if len(marks) < 2 else [(EASTERN_CLOCK, marks["est"])])]


def _zones(place: str, text: str) -> Iterator[Claim]:
    plain = _plain(text)
    label = ZONE_LABEL.search(plain)
    if label and "offset" in label[0]:
        yield Claim(label["zone"].removesuffix("hours").strip(), Strength.DECLARED, place, text)
        return
    words = _zone_words(plain)
    if label and not words:
        yield Claim(zone_in(label["zone"])[0] or label["zone"].strip(), Strength.DECLARED, place, text)
    for zone, position in words:
        if CLOCK_BEFORE.search(plain[:position]):
            strength = Strength.MENTIONED
        elif place != NAME and (ABOUT_TIMES.search(plain[:position]) or NO_SUMMER_TIME.search(plain)):
            strength = Strength.DECLARED
        else:
            # EST may be short for estimated, and CST the name of a plant.
            strength = Strength.NAMED if zone in (UTC_ZONE, EASTERN_CLOCK) or zone[0] in "-+" else Strength.MENTIONED
        yield Claim(zone, strength, place, text)
