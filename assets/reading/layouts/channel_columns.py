"""What a column of units or channels says of each row, and a row of units under the header of each column."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import polars as pl

from assets.reading.layouts.interpretation import Interpretation
from assets.reading.layouts.title_and_footer import Strength, captions_of, unit_in, unit_text, without_unit, zone_in
from assets.reading.layouts.unapplied_words import CUMULATIVE
from assets.reading.names import squash
from assets.reading.results import Unreadable, quoted
from assets.reading.sheet_layout import Layout, Source, main_quantity, unit_of
from assets.reading.sheets import cell_column, peek
from assets.reading.values.cells import clean
from assets.tariff.datasets.model import Timing

CHANNEL_HEADER = re.compile(
    r"(?:meter|data|reading|read|usage|value|energy|flow|eng|engineering)?"
    r"(?:channel|chan|ch|units?|uom|unitsofmeasure|measure(?:ment)?|type|register|direction|flow)(?:id|name|type|desc\w*)?"
)
NOT_REAL_POWER = re.compile(
    r"(?i)(?<![a-z])(?:[km]?var(?:h|hr)?|[km]vah?|volts?|amps?|therms?|ccf|gas|power factor)(?![a-z])"
)
SAMPLE_ROWS = 1_000


def join_units_row(read: Interpretation) -> None:
    """Joins a second line of the header, like `, UTC, kWh`, to the first."""
    if read.dataset.nyiso or not (read.dataset.has_times or read.dataset.timing is Timing.DAY):
        return
    first, read.sheet = peek(read.sheet)
    sheet = read.sheet
    cells = [clean(first[cell_column(index)][0] or "") for index in range(len(sheet.header))] if first.height else []
    if any(re.search("[0-9]", zone_in(cell)[1]) for cell in cells):
        return
    marks = {index: cell for index, cell in enumerate(cells) if _is_bare_unit(cell) or _is_bare_zone(cell)}
    if not marks:
        return
    header, labels = list(sheet.header), list(sheet.labels or sheet.header)
    for index, cell in marks.items():
        own = unit_in(labels[index]) or zone_in(labels[index])[0]
        if own and own != (unit_in(cell) or zone_in(cell)[0]):
            said = unit_text(unit_in(cell) or "") or cell
            raise Unreadable(
                f"This says {said}, but the header does not. Correct one.", first["line"][0], labels[index]
            )
        if not own:
            is_translated = header[index] != labels[index] and (unit_in(cell) or read.declared.columns)
            labels[index] += f" ({cell.strip('()[]')})"
            header[index] = header[index] if is_translated else f"{header[index]} ({cell.strip('()[]')})"
    next(sheet.batches)
    rest = chain([first.slice(1)] * (first.height > 1), sheet.batches)
    read.sheet = replace(sheet, header=header, labels=labels, batches=rest)


def _is_bare_unit(text: str) -> bool:
    return bool(unit_in(text)) and not squash(without_unit(text))


def _names_unit(text: str) -> bool:
    return bool(unit_in(text)) and any(one.strength > Strength.MENTIONED for one in captions_of(title=text).units)


def _is_bare_zone(text: str) -> bool:
    zone, rest = zone_in(text)
    return bool(zone) and not squash(rest)


def take_channels(read: Interpretation) -> None:
    dataset, layout = read.dataset, read.layout
    has_units = dataset.has_times and any(unit_of(one) for one in dataset.columns if one.name in layout.columns)
    channels = _take_unit_column(layout, read.first_rows) if has_units and not dataset.nyiso else []
    read.told.update(one.header for one in channels if one == layout.unit)
    if channels and main_quantity(dataset):
        read.sheet = replace(read.sheet, batches=_real_power_rows(read.sheet.batches, channels, read))


def _take_unit_column(layout: Layout, batch: pl.DataFrame) -> list[Source]:
    """Finds the column whose cells name the unit, under any header. Gives all that may tell channels apart."""
    channels = [one for one in (layout.unit, *layout.unknown) if one and CHANNEL_HEADER.fullmatch(squash(one.header))]
    channels += [layout.unit] if layout.unit and layout.unit not in channels else []
    lacks_unit = not any(source.unit for source in layout.columns.values())
    for source in [*channels, *layout.unknown]:
        cells = batch[cell_column(source.index)].head(SAMPLE_ROWS).drop_nulls().unique(maintain_order=True).head(20)
        names_unit = unit_in if source in channels else _names_unit if lacks_unit else _is_bare_unit
        if any(map(names_unit, cells)):
            layout.unknown = [one for one in (*layout.unknown, layout.unit) if one and one != source]
            layout.unit = source
            break
    return list(dict.fromkeys([*channels, *filter(None, [layout.unit])]))


def _real_power_rows(
    batches: Iterator[pl.DataFrame], channels: list[Source], read: Interpretation
) -> Iterator[pl.DataFrame]:
    """Passes over reactive power and gas."""
    layout, findings = read.layout, read.findings
    for batch in batches:
        for source in channels:
            name = cell_column(source.index)
            texts = batch[name].drop_nulls().unique(maintain_order=True).head(SAMPLE_ROWS).to_list()
            # A column called unit or type may name a gas turbine.
            is_of_units = source == layout.unit and any(map(unit_in, texts))
            if is_of_units and (others := [one for one in texts if NOT_REAL_POWER.search(one) and not unit_in(one)]):
                findings.warn(
                    f"Rows of {quoted(clean(others[0]))} are not real power, and are passed over.", source.header
                )
                batch = batch.filter(~pl.col(name).is_in(others).fill_null(False))
            for text in texts if is_of_units or squash(source.header) != "unit" else []:
                words = without_unit(text)
                if CUMULATIVE.search(words) or "register" in words:
                    read.register_column = source.header
        if batch.height:
            yield batch
