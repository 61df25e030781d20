"""Columns that give a row's span in another way than by its two ends: in one cell, or by its length."""

import re
from dataclasses import replace

import polars as pl

from assets.reading.layouts.interpretation import Interpretation
from assets.reading.layouts.title_and_footer import zone_in
from assets.reading.sheet_layout import Source, stamps_of
from assets.reading.sheets import cell_column, peek, with_columns
from assets.reading.time.row_lengths import type_durations, unit_seconds

CLOCK = r"[0-9]{1,2}:[0-9]{2}(?::[0-9.]{2,12})? ?(?:[ap]\.?m\.?)?"
ZONE = r"(?: ?(?:z|[a-z]{3}|[-+][0-9]{2}:?[0-9]{2}))?"
# A bare hyphen after a date and time would be an offset's.
WITH_DATE = (
    rf"(?i)^\s*(?P<date>\S.*?[ t])(?P<start>{CLOCK}{ZONE})(?: +(?:to|through|until|-) +| ?[–—~/] ?)"
    rf"(?P<end_date>\S.*?[ t])?(?P<end>{CLOCK}{ZONE})\s*$"
)
WITHOUT_DATE = rf"(?i)^\s*(?P<start>{CLOCK}) ?(?:to|[-–—~]) ?(?P<end>{CLOCK})\s*$"
DURATION_HEADER = re.compile(
    r"(?:(?:interval|period|reading|read) ?(?:duration|length|size)|duration)(?: ?in)? ?(?P<unit>[a-z]*)"
)
SAMPLE_ROWS = 20


def split_spans(read: Interpretation) -> None:
    layout = read.layout
    if not read.dataset.has_times or read.dataset.nyiso or read.is_wide or stamps_of(layout):
        return
    first, read.sheet = peek(read.sheet)
    found = [read.span] if read.span else [one for one in layout.unknown if _holds_spans(first[cell_column(one.index)])]
    if len(found) != 1:
        return
    read.span = source = found[0]
    cell = pl.col(cell_column(source.index)).str.replace_all(r"\s+", " ")
    dated, bare = (cell.str.extract_groups(pattern).struct for pattern in (WITH_DATE, WITHOUT_DATE))
    start = pl.coalesce(bare.field("start"), dated.field("date") + dated.field("start"), cell)
    end = pl.coalesce(
        bare.field("end"), dated.field("end_date").fill_null(dated.field("date")) + dated.field("end"), cell
    )
    for index, role in enumerate(("start", "end"), len(read.sheet.header)):
        layout.times[role] = Source(index, source.header, zone=zone_in(source.header)[0])
    layout.unknown = [one for one in layout.unknown if one != source]
    read.sheet = with_columns(read.sheet, {"start": start, "end": end})


def _holds_spans(cells: pl.Series) -> bool:
    sample = cells.drop_nulls().head(SAMPLE_ROWS).str.replace_all(r"\s+", " ")
    return 2 * (sample.str.contains(WITH_DATE) | sample.str.contains(WITHOUT_DATE)).sum() > len(sample)


def take_duration(read: Interpretation) -> None:
    """Beside both ends it says nothing new."""
    layout = read.layout
    if read.dataset.nyiso or read.declared.step or not layout.has_one_stamp:
        layout.duration = None
        return
    for source in [layout.duration] if layout.duration else layout.unknown:
        words = re.findall("[a-z]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", source.header).lower())
        named = DURATION_HEADER.fullmatch(" ".join(words))
        unit = unit_seconds(named["unit"] if named else "".join(words[-1:]))
        if layout.duration or (named and (unit or not named["unit"]) and _holds_lengths(read, source)):
            layout.duration = replace(source, step_seconds=unit)
            layout.unknown = [one for one in layout.unknown if one != source]
            return


def _holds_lengths(read: Interpretation, source: Source) -> bool:
    first, read.sheet = peek(read.sheet)
    lengths, _ = type_durations(source, first[cell_column(source.index)].head(SAMPLE_ROWS))
    return not first.height or 2 * lengths["duration"].null_count() < len(lengths["duration"])
