"""The steps that apply what a layout says of the cells: which rows count, their dates, their sign and their size."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal

import polars as pl

from assets.reading.date_formats import in_iso, strptime_format
from assets.reading.declared.declaration import IRREGULAR, Factor
from assets.reading.layouts.declaring.columns import column_name, place_of_column
from assets.reading.layouts.interpretation import Interpretation
from assets.reading.results import BadValue, Unreadable, quoted
from assets.reading.sheet_layout import Source, measured_columns, signed_columns, unit_of
from assets.reading.sheets import cell_column, with_columns
from assets.reading.values.cells import by_distinct, cells_like, clean, some_cells
from assets.tariff.datasets.model import Timing, Type


def keep_rows(read: Interpretation) -> None:
    declared, sheet = read.declared, read.sheet
    picks = {cell_column(place_of_column(sheet, header, declared)): wanted for header, wanted in declared.keep.items()}

    def kept(batches: Iterator[pl.DataFrame]) -> Iterator[pl.DataFrame]:
        count, passed_over, seen = 0, 0, list[str]()
        for batch in batches:
            cells = {name: batch[name].fill_null("") for name in picks}
            is_kept = pl.all_horizontal(cells[name].is_in(cells_like(cells[name], picks[name])) for name in picks)
            # The cells of a row that could not be split say nothing, so it must stay to be refused.
            is_kept = is_kept | (pl.col("fault").is_not_null() if "fault" in batch.columns else False)
            if (own := batch.filter(is_kept)).height:
                yield own
            count, passed_over = count + own.height, passed_over + batch.height - own.height
            seen = seen or [
                f"{key} has {some_cells(batch[name])}" for key, name in zip(declared.keep, picks, strict=True)
            ]
        if passed_over and not count:
            raise Unreadable(
                f"No row fits the keep of {declared.name}: {'; '.join(seen)}. Mend it, or remove the file."
            )
        if passed_over:
            read.notes.append(f"Rows that the layout does not keep: {passed_over:,}.")
            # A total may be of all the rows.
            read.summaries.totals[:] = [total for total in read.summaries.totals if total.header]

    if picks:
        read.told.update(
            " ".join(sheet.as_spelled[place_of_column(sheet, one, declared)].split()) for one in declared.keep
        )
        read.sheet = replace(sheet, batches=kept(sheet.batches))


def add_constants(read: Interpretation) -> None:
    dataset, declared, layout = read.dataset, read.declared, read.layout
    constants = {column_name(dataset, declared, key): text for key, text in declared.constants.items()}
    units = {column.name: unit_of(column) for column in dataset.columns}
    for index, name in enumerate(constants, len(read.sheet.header)):
        layout.columns[name] = Source(index, name, units[name])
    read.constants = set(constants)
    read.sheet = with_columns(read.sheet, {name: pl.lit(text) for name, text in constants.items()})


def rewrite_dates(read: Interpretation) -> None:
    declared, layout = read.declared, read.layout
    if not declared.date_format:
        return
    form = strptime_format(declared.date_format)
    dated = {role: one for role, one in layout.times.items() if role != "time_zone" and one.index not in layout.folded}
    if not re.search("%[djs]", form) and read.dataset.timing is not Timing.MONTH:
        raise Unreadable(f"The date_format of {declared.name} lacks the day.")

    def rewritten(batch: pl.DataFrame, role: str, source: Source) -> pl.Series:
        def parse(text: str) -> tuple[str | None, str | None]:
            try:
                return in_iso(text, form, may_lack_date="day" in dated and not role.endswith("day")), None
            except BadValue as cause:
                return None, str(cause)

        parsed = by_distinct([batch[cell_column(source.index)]], parse, {"text": pl.String, "misfit": pl.String})
        if "misfit" in parsed:
            # Its day is not known, so no day can do without it.
            row = parsed["misfit"].is_not_null().arg_true()[0]
            message = f"{parsed['misfit'][row]} does not fit {quoted(form)}, the date_format of {declared.name}."
            raise Unreadable(message, batch["line"][row], source.header)
        return parsed["text"].alias(cell_column(source.index))

    batches = (batch.with_columns(rewritten(batch, *one) for one in dated.items()) for batch in read.sheet.batches)
    read.sheet = replace(read.sheet, batches=batches)


def take_declared_step(read: Interpretation) -> None:
    layout, step = read.layout, read.declared.step
    if step is None:
        return
    if not layout.has_one_stamp or layout.duration or read.dataset.nyiso:
        raise Unreadable(f"Its rows say how long they last, so {read.declared.name} needs no step. Remove that.")
    layout.is_irregular = step == IRREGULAR
    layout.lasts_seconds = None if isinstance(step, str) else int(step * 60)


def apply_factors(read: Interpretation) -> None:
    dataset, layout, declared = read.dataset, read.layout, read.declared
    if layout.flow in ("both", "either") and declared.sign == -1:
        raise Unreadable(f"Its columns name their directions, so {declared.name} needs no sign. Remove that.")
    given = [name for name in measured_columns(dataset, layout) if name not in read.constants]
    signed = [name for name in given if name in signed_columns(dataset, layout)]
    for word, factor, usual in (("multiplier", declared.multiplier, given), ("sign", declared.sign, signed or given)):
        for name, value in _by_column(read, word, factor, usual).items():
            layout.columns[name] = replace(layout.columns[name], factor=layout.columns[name].factor * value)
            read.notes += [f"{name} has the {word} {value:f}."] * (value != 1)


def _by_column(read: Interpretation, word: str, factor: Factor, usual: list[str]) -> dict[str, Decimal]:
    if factor is None:
        return {}
    dataset, declared = read.dataset, read.declared
    factors = (
        {column_name(dataset, declared, key): value for key, value in factor.items()}
        if isinstance(factor, Mapping)
        else dict.fromkeys(usual, factor)
    )
    numbers = {column.name for column in dataset.columns if column.type is Type.NUMBER} & read.layout.columns.keys()
    if not factors or factors.keys() - numbers:
        raise Unreadable(f"It has no column of numbers for the {word} of {declared.name}.", read.sheet.header_line)
    return factors


def take_declared_channel(read: Interpretation) -> None:
    layout, declared = read.layout, read.declared
    for header, cells in declared.negative.items():
        if not signed_columns(read.dataset, layout) or layout.flow in ("both", "either"):
            raise Unreadable(f"Its values cannot count the other way, as the negative of {declared.name} has them.")
        index = place_of_column(read.sheet, header, declared)
        layout.channel, layout.negative = Source(index, clean(header)), cells
        layout.unknown = [one for one in layout.unknown if one.index != index]
