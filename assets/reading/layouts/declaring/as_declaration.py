"""Writes what is known of a sheet, declared or guessed, as the layout that says all of it."""

from dataclasses import replace

from assets.reading.declared.declaration import STATEMENT, STRAIGHT, Declaration
from assets.reading.declared.patterns import pattern_for
from assets.reading.layouts.interpretation import Interpretation
from assets.reading.layouts.title_and_footer import unit_text
from assets.reading.sheet_layout import Source, main_quantity, stamps_of, unit_of
from assets.reading.zone_names import fixed_offset, other_clock, plain_zone

KEYS = {"day": "date", "end_day": "end_date"}
FLOW_KEYS = {"both": ("import", "export"), "either": ("import", "export"), "import": ("import",), "export": ("export",)}


def declaration_of(read: Interpretation) -> Declaration:
    layout, declared, sheet = read.layout, read.declared, read.sheet
    powers = [
        one for one in read.dataset.columns if unit_of(one) and one.name in layout.columns.keys() - read.constants
    ]
    units = {layout.columns[one.name].unit for one in powers} if read.unit else set()
    sources = {
        KEYS.get(role, role): one for role, one in layout.times.items() if not (read.span and role in ("start", "end"))
    }
    sources |= {key: one for key, one in (("span", read.span), ("duration", layout.duration)) if one}
    sources |= {
        _key(read, name, len(units) > 1): one for name, one in layout.columns.items() if name not in read.constants
    }
    sources |= {"resource_id": read.id_column} if read.id_column else {}
    stamps = stamps_of(layout)
    return replace(
        declared,
        files=declared.files or (pattern_for(read.findings.file.removesuffix(f" [{sheet.name}]")),),
        table=STATEMENT if "amount_usd" in [one.name for one in read.dataset.columns] else read.dataset.name,
        sheet=declared.sheet or sheet.name or "",
        columns={key: header for key, one in sources.items() if (header := own_header(read, one))},
        resource_id=declared.resource_id or read.sole_resource,
        unit=unit_text(units.pop() or "") if len(units) == 1 else declared.unit,
        time_zone=declared.time_zone or (_zone(stamps[0].zone) if stamps and "time_zone" not in layout.times else ""),
        hour_numbers=declared.hour_numbers or STRAIGHT * any(one.counted_days for one in stamps),
        decimal_mark=declared.decimal_mark or "," * (read.notation.mark == ","),
        negative={layout.channel.header: layout.negative} if layout.channel and layout.negative else declared.negative,
    )


def own_header(read: Interpretation, source: Source) -> str | None:
    """As the file has it, without its line of units. None for a column that we made."""
    if source.index in read.layout.folded or source.index >= len(read.sheet.header):
        return None
    label = " ".join(read.sheet.as_spelled[source.index].split())
    return next((text for text in (label, label.rpartition(" (")[0]) if text and text in read.own_headers), None)


def _key(read: Interpretation, name: str, names_unit: bool) -> str:
    layout, main = read.layout, main_quantity(read.dataset)
    sides = () if layout.negative else FLOW_KEYS.get(layout.flow or "", ())
    flows = dict(zip((main.name, f"withdrawal_{main.name}"), sides, strict=False)) if main else {}
    unit = layout.columns[name].unit if names_unit else None
    if name in flows:
        return f"{flows[name]}_{unit}" if unit else flows[name]
    return "_".join([*name.split("_")[:-1], unit]) if unit else name


def _zone(zone: str) -> str:
    if place := other_clock(plain_zone(zone)):
        return place.key
    return zone.upper() if fixed_offset(zone) is not None else ""
