"""Decides which unit a table's values are in: from its header, a column of units, its title or its totals."""

import re
from dataclasses import replace
from math import isclose
from typing import cast

import polars as pl

from assets.common.old_names import names_moved_from
from assets.reading.findings import Findings
from assets.reading.layouts.interpretation import Interpretation
from assets.reading.layouts.title_and_footer import USUAL_UNITS, Captions, Claim, Strength, unit_in, unit_text
from assets.reading.layouts.total_rows import Total
from assets.reading.results import Unclear, Unreadable, quoted
from assets.reading.sheet_layout import Layout, Source, converts_energy, unit_of
from assets.reading.sheets import cell_column
from assets.reading.time.row_times import Flaw, flaw_where
from assets.reading.values.cells import clean
from assets.reading.values.conversion import SECONDS_PER_HOUR, megas_in
from assets.tariff.datasets.model import Dataset

__getattr__ = names_moved_from(__name__)

ROW_STATISTIC = re.compile(r"(?i)\b(?:peak|max|min|avg|average|mean)")
MOST_TOTALS_TRIED = 50


def settle_units(read: Interpretation) -> None:
    layout, batch, captions, findings = read.layout, read.first_rows, read.captions, read.findings
    totals = _units_of_totals(layout, batch, read.summaries.totals)
    declared = {column.name: unit for column in read.dataset.columns if (unit := unit_of(column))}
    stated = _stated_units(read)
    layout.columns |= {name: replace(layout.columns[name], unit=unit) for name, unit in stated.items()}
    given = {name: source for name, source in layout.columns.items() if name in declared.keys() - stated.keys()}
    # A header that was translated for us has its column's unit, whatever its own words say.
    layout.columns |= {name: replace(one, unit=one.unit and unit_in(one.header)) for name, one in given.items()}
    in_header = [layout.columns[name] for name in given if layout.columns[name].unit]
    take_unit_from_column(read.dataset, layout, batch)
    told = [f"{unit_text(stated[name])}, as declared" for name in stated if name not in read.constants]
    for name, source in given.items():
        unit, words = layout.columns[name].unit, "from the header"
        if not unit:
            default = declared[name] if layout.step_seconds else source.unit
            unit, words = _inferred(source, default, layout, batch, captions, totals, findings)
        elif layout.unit and layout.columns[name] not in in_header:
            words = f"from the column {layout.unit.header}"
            _check_agreement([replace(layout.unit, unit=unit)], layout, captions, findings)
        layout.columns[name] = replace(source, unit=unit)
        told.append(f"{unit_text(unit)}, {words}")
    if given and len(in_header) == len(given):
        _check_agreement(in_header, layout, captions, findings)
    read.unit = "; ".join(dict.fromkeys(told))


def _stated_units(read: Interpretation) -> dict[str, str]:
    """By the layout's `unit`, or by a key like `kwh`. A key like `mw` is only the column's name."""
    stated, unit = {}, read.declared.unit.lower()
    for column in read.dataset.columns:
        source, own = read.layout.columns.get(column.name), unit_of(column)
        if not (source and own):
            continue
        if column.name in read.constants:
            stated[column.name] = own
        elif unit:
            stated[column.name] = unit if converts_energy(read.dataset, column) else unit.rstrip("wh") + own[1:]
        elif read.is_declared(source) and source.unit not in (None, own):
            stated[column.name] = source.unit or own
    if unit and not stated:
        raise Unreadable(f"It has no column of power or energy for the unit of {read.declared.name}.")
    return stated


def take_unit_from_column(dataset: Dataset, layout: Layout, batch: pl.DataFrame) -> None:
    """A column called `value` is in the first unit that the column of units names."""
    for column in dataset.columns:
        source = layout.columns.get(column.name)
        if source and layout.unit and unit_of(column) and source.unit is None:
            cells = batch[cell_column(layout.unit.index)].drop_nulls().unique(maintain_order=True)
            layout.columns[column.name] = replace(source, unit=next(filter(None, map(unit_in, cells)), None))


def _units_of_totals(layout: Layout, first: pl.DataFrame, totals: list[Total]) -> list[Claim]:
    """A total's own unit, unless a row adds up to it only in another. Each total is checked exactly, later."""
    named = [total for total in totals[:MOST_TOTALS_TRIED] if unit_in(total.label)]
    for total in named:
        if not (total.header and layout.step_seconds):
            continue
        [(name, texts)] = total.cells.items()
        own, hours = unit_in(total.label) or "", layout.step_seconds / 3_600
        given = (rough_numbers(pl.Series(texts))[0] or 0) * float(megas_in(own))
        row = rough_numbers(first.filter(line=total.line)[cell_column(layout.columns[name].index)]).sum()
        for unit in (own, *USUAL_UNITS) if own.endswith("h") and given else ():
            if isclose(float(row) * float(megas_in(unit)) * (1 if unit.endswith("h") else hours), given, rel_tol=0.01):
                return [Claim(unit, Strength.NAMED, "its column of totals", total.label)]
    return [Claim(unit_in(one.label) or "", Strength.NAMED, "its totals", one.label) for one in named]


def _inferred(
    source: Source,
    default: str | None,
    layout: Layout,
    batch: pl.DataFrame,
    captions: Captions,
    totals: list[Claim],
    findings: Findings,
) -> tuple[str, str]:
    cells = batch[cell_column(layout.unit.index)].drop_nulls().head(1).to_list() if layout.unit else []
    said = [claim for claim in captions.units if claim.strength > Strength.MENTIONED]
    if claim := _agreed(said or totals, is_hourly=layout.step_seconds == SECONDS_PER_HOUR):
        if claim.value != default or layout.step_seconds != SECONDS_PER_HOUR:
            findings.warn(f"Its values are read as {unit_text(claim.value)}, because of {claim}.")
        return claim.value, f"from {claim.place}"
    if not batch.height or (default and not layout.step_seconds):
        return default or "mw", "as the table has it"
    if not default or (layout.unit and len(cells) and layout.unit.header.lower() != "unit"):
        if layout.unit and len(cells):
            message = f"{quoted(clean(cells[0]))} is not MW, kW, MWh or kWh, so the unit of the values is not known."
            raise Unreadable(message, batch["line"][0], layout.unit.header)
        raise Unclear("Nothing says which unit this is in. Name the column mw, kw, mwh or kwh.", None, source.header)
    hints = [(claim.value, str(claim), claim.text) for claim in captions.units]
    hints += [
        (
            unit,
            f"the column {other.header}",
            "" if ROW_STATISTIC.search(other.header) else batch[cell_column(other.index)][0] or "",
        )
        for other in layout.unknown
        if (unit := unit_in(other.header))
    ]
    for unit, place, text in hints:
        if megas_in(unit) != 1 and not _is_rating(unit, text, batch[cell_column(source.index)]):
            raise Unclear(
                f"Nothing declares the unit of its values, and {place} suggests {unit_text(unit)} and not "
                f"{unit_text(default)}. Add a column called unit."
            )
    doubts = "".join(f", whatever {place} mentions" for _, place, _ in hints[:1])
    findings.warn(
        f"It declares no unit, so its values are read as {unit_text(default)}{doubts}. "
        "If they are not, add a column called unit."
    )
    return default, "assumed"


def _is_rating(unit: str, text: str, cells: pl.Series) -> bool:
    """Whether a figure like 9500 kW fits values that are in MW. Floats will do: they only choose a message."""
    figures = [float(figure.replace(",", "")) for figure in re.findall(r"[0-9][0-9,]*(?:\.[0-9]+)?", text)]
    largest = rough_numbers(cells).abs().max()
    return not unit.endswith("h") and cast(float, largest or 0) <= 10 * max(figures, default=0) * float(megas_in(unit))


def rough_numbers(cells: pl.Series) -> pl.Series:
    return cells.str.replace_all(r"[,\s]", "").cast(pl.Float64, strict=False)


def _agreed(claims: list[Claim], is_hourly: bool) -> Claim | None:
    """Over an hour, power and energy are equal."""
    ranked = sorted(claims, key=lambda claim: -claim.strength)
    for other in ranked[1:]:
        first = ranked[0]
        is_rival = not is_hourly and other.strength == first.strength and other.value != first.value
        if is_rival or megas_in(other.value) != megas_in(first.value):
            raise Unreadable(
                f"Two units are named: {unit_text(first.value)} in {first}, and {unit_text(other.value)} in {other}. "
                "Remove the wrong one."
            )
    return ranked[0] if ranked else None


def _check_agreement(sources: list[Source], layout: Layout, captions: Captions, findings: Findings) -> None:
    """A title that fits none of the file's columns may be right, and the header ours from a template."""
    units = {source.unit for source in sources} | {unit_in(source.header) for source in layout.unknown}
    is_hourly = layout.step_seconds == SECONDS_PER_HOUR or bool({"hour_beginning", "hour_ending"} & layout.times.keys())
    said = [claim for claim in captions.units if claim.strength > Strength.MENTIONED]
    if any(one.value == unit or (is_hourly and unit and one.value[0] == unit[0]) for one in said for unit in units):
        return
    for claim in sorted(said, key=lambda claim: -claim.strength)[:1]:
        ours, theirs = unit_text(sources[0].unit or ""), unit_text(claim.value)
        if claim.strength is Strength.DECLARED and megas_in(claim.value) != megas_in(sources[0].unit):
            raise Unreadable(
                f"This says {ours}, but {claim} says {theirs}. Correct the wrong one.", None, sources[0].header
            )
        findings.warn(f"Its values are read as {ours}, as this says, though {claim} names {theirs}.", sources[0].header)


def other_units(source: Source, layout: Layout, batch: pl.DataFrame) -> list[Flaw]:
    """A column called `unit` may name a generating unit, so only a unit of measure in it counts."""
    if not (layout.unit and source.unit):
        return []
    cells = batch[cell_column(layout.unit.index)]
    # It may describe another column, from which this one was worked out.
    fitting = {None, source.unit, *(unit_in(other.header) for other in layout.unknown if not layout.step_seconds)}
    others = [text for text in cells.drop_nulls().unique() if unit_in(text) not in fitting]
    message = f"This is not the unit in which {source.header} is read. Use one unit, and name it in the header."
    return flaw_where(cells.is_in(others).fill_null(False), layout.unit.header, message) if others else []
