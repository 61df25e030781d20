"""Decides in which zone a table's stamps are, where they do not say so themselves."""

import re
from dataclasses import replace

import polars as pl

from assets.reading.findings import Findings
from assets.reading.layouts.interpretation import Interpretation
from assets.reading.layouts.title_and_footer import EASTERN_CLOCK, Captions, Claim, Strength, zone_in, zone_text
from assets.reading.names import squash
from assets.reading.results import Unclear, Unreadable
from assets.reading.sheet_layout import Layout, stamps_of
from assets.reading.sheets import cell_column
from assets.reading.values.cells import clean
from assets.reading.zone_names import declared_zone, fixed_offset, other_clock, plain_zone

OWN_ZONE = r"(?i)[0-9]:[0-9]{2}[0-9:.]* ?(?:[ap]\.?m\.?)? ?(?:[-+][0-9]|\(?(?:z|utc|gmt|e[sdp]?t)\b)"
EASTERN_OFFSET = r"^\s*(?:-0?[45](?:\.0+|:?00)?|-240|-300|-14400|-18000|[-+][0-9]{2}:[0-9]{2})\s*$"
SAMPLE_ROWS = 200
ADVICE = "Say it once, or give each time its UTC offset."


def settle_zone(read: Interpretation) -> None:
    layout = read.layout
    if read.declared.time_zone:
        read.zone = _take_declared_zone(layout, read.first_rows, read)
    else:
        read.zone = _zone_of_stamps(layout, read.first_rows, read.captions, read.findings)
    layout.is_clock_time = read.zone.startswith("Eastern")


def _take_declared_zone(layout: Layout, batch: pl.DataFrame, read: Interpretation) -> str:
    zone, column = declared_zone(read.declared.time_zone), layout.times.get("time_zone")
    # EDT and EST still tell the autumn hours apart. A column that never changes is only a label.
    if column and not read.is_declared(column) and (zone or batch[cell_column(column.index)].n_unique() < 2):
        read.ignored.append(layout.times.pop("time_zone"))
    layout.times = {role: replace(source, zone=zone) for role, source in layout.times.items()}
    return f"{zone_text(zone)}, as declared"


def _zone_of_stamps(layout: Layout, batch: pl.DataFrame, captions: Captions, findings: Findings) -> str:
    """Gives each stamp's column its zone, and says what was understood."""
    if not (stamps := stamps_of(layout)):
        return ""
    _take_bare_offset(layout, batch)
    texts = batch[cell_column(stamps[0].index)].drop_nulls()
    in_header = next((one for one in (*stamps, layout.times.get("day")) if one and one.zone), None)
    if not (captions.zones or in_header):
        texts = texts.gather_every(len(texts) // SAMPLE_ROWS + 1)
    is_self_told = len(texts) > 0 and texts.str.contains(OWN_ZONE).all()
    claim = None if is_self_told else _agreed(captions.zones)
    column = layout.times.get("time_zone")
    zone = in_header.zone if in_header else claim.value if claim else ""
    if in_header and claim and not _same(claim.value, zone):
        # A file may well have one column in UTC and another in the local time of its title.
        if claim.strength is Strength.DECLARED and not any(zone_in(one.header)[0] for one in layout.unknown):
            raise Unreadable(
                f"{in_header.header} is in {zone_text(zone)}, but {claim} says {zone_text(claim.value)}. {ADVICE}"
            )
        findings.warn(f"Its times are read as {zone_text(zone)}, as the header says and not as {claim} does.")
    if column and in_header and fixed_offset(zone) is not None:
        layout.unknown.append(layout.times.pop("time_zone"))
        column = None
    elif column and claim and fixed_offset(zone) is not None:
        cells = {
            plain_zone(clean(text)) or clean(text).lower()
            for text in batch[cell_column(column.index)].drop_nulls().unique()
        } - {""}
        if other := next((text for text in sorted(cells) if not _same(text, zone)), None):
            raise Unreadable(
                f"{claim} says {zone_text(zone)}, but this says {other.upper()}. {ADVICE}".replace("its", "Its", 1),
                None,
                column.header,
            )
    for role, source in layout.times.items():
        own = source.zone or zone
        layout.times[role] = replace(source, zone="" if own == EASTERN_CLOCK else own)
    if other_clock(plain_zone(zone)) and not is_self_told:
        place = in_header.header if in_header else claim
        raise Unclear(f"{zone_text(zone)}, in {place}, is not a time zone that is read unless it is declared.")
    if is_self_told:
        return "as each time says"
    if column:
        return f"from the column {column.header}"
    if in_header:
        return f"{zone_text(zone)}, from the header"
    if claim and zone != EASTERN_CLOCK:
        findings.warn(f"Its times are read as {zone_text(zone)}, because of {claim}.")
    elif not claim:
        _name_doubts(layout, captions, findings)
    return f"{zone_text(zone)}, from {claim.place}" if claim else "Eastern clock time"


def _same(one: str, other: str) -> bool:
    offsets = fixed_offset(one), fixed_offset(other)
    return one == other or (None not in offsets and offsets[0] == offsets[1])


def _agreed(claims: list[Claim]) -> Claim | None:
    said = sorted((one for one in claims if one.strength > Strength.MENTIONED), key=lambda one: -one.strength)
    for other in said[1:]:
        if not _same(said[0].value, other.value):
            raise Unreadable(
                f"Two time zones are named: {zone_text(said[0].value)} in {said[0]}, and "
                f"{zone_text(other.value)} in {other}. {ADVICE}"
            )
    return said[0] if said else None


def _take_bare_offset(layout: Layout, batch: pl.DataFrame) -> None:
    """`offset` may be a meter's calibration, and `zone` a load zone. Their cells tell, as any that say UTC do."""
    for source in [] if "time_zone" in layout.times else layout.unknown:
        pattern = {"offset": EASTERN_OFFSET, "zone": r"(?i)^\s*(?:utc|gmt|e[sd]t)\s*$"}.get(squash(source.header))
        cells = batch[cell_column(source.index)]
        pattern = pattern or r"(?i)^\s*(?:utc|gmt)\s*$"
        if batch.height and re.search(pattern, cells[0] or "") and cells.fill_null("").str.contains(pattern).all():
            layout.times["time_zone"] = source
            layout.unknown.remove(source)
            return


def _name_doubts(layout: Layout, captions: Captions, findings: Findings) -> None:
    for claim in [one for one in captions.zones if one.value not in (EASTERN_CLOCK, "edt")][:1]:
        findings.warn(
            f"Its times are read as Eastern clock time, though {claim} mentions {zone_text(claim.value)}. "
            "If they are not, give each its UTC offset, or add a time_zone column."
        )
