"""Decides from a file's own cells how it writes decimals and dates."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

import polars as pl

from assets.reading.layouts.interpretation import Interpretation, Notation
from assets.reading.results import BadValue
from assets.reading.sheets import cell_column, peek
from assets.reading.time.written_dates import DateOrder, order_shown_by, parse_written
from assets.reading.values.cells import NUMBER, clean
from assets.reading.values.conversion import megas_in
from assets.reading.values.numbers import DecimalMark, mark_shown_by
from assets.tariff.datasets.model import Timing, Type

SAMPLE_CELLS = 2_000
EITHER_ORDER = r"^[^0-9]*([0-9]{1,2}[-/][0-9]{1,2}[-/][0-9]{2,4})"
DOTTED_DATE = r"[0-9]\.[0-9]{1,2}\.[0-9]"
# One to three digits, a point or comma, three digits: a decimal in one country, thousands in another.
EITHER_WAY = r"^[^0-9.,]*[1-9][0-9]{0,2}[.,][0-9]{3}[^0-9.,]*$"


def settle_notation(read: Interpretation) -> None:
    dataset, layout, findings = read.dataset, read.layout, read.findings
    batch, read.sheet = peek(read.sheet)
    if not batch.height:
        return
    sources = {
        column.name: layout.columns[column.name]
        for column in dataset.columns
        if column.type is Type.NUMBER and column.name in layout.columns.keys() - read.constants
    }
    numbers = [batch[cell_column(source.index)] for source in sources.values()]
    is_large = all(name.endswith("usd") or megas_in(source.unit) < 1 for name, source in sources.items())
    times = [batch[cell_column(source.index)] for source in layout.times.values()]
    is_series = dataset.timing in (Timing.SERIES, Timing.HOURS)
    read.notation = find_notation(numbers, times, read.sheet.delimiter, findings.named_day, is_series, is_large)
    if read.declared.decimal_mark:
        read.notation = Notation("," if read.declared.decimal_mark == "," else ".", read.notation.order)
    if read.notation.assumes_thousands:
        findings.warn("A comma in a number is read as a thousands separator, since commas also part its columns.")
    if read.notation.order == "day_first":
        findings.add("Its dates are read as day/month/year, the only order that fits.", severity="warning")


def find_notation(
    numbers: Sequence[pl.Series],
    times: Sequence[pl.Series],
    delimiter: str | None,
    named_day: date | None,
    is_series: bool,
    runs_to_thousands: bool = False,
) -> Notation:
    """`runs_to_thousands` is for kW, kWh and dollars, of which 4,250 is far likelier than 4.250."""
    cells = pl.concat(numbers).drop_nulls() if numbers else pl.Series(dtype=pl.String)
    mark = _decimal_mark(cells, delimiter)
    # ISO dates settle nothing and need nothing, so the clean path skips the search.
    dates = [texts.unique().str.extract(EITHER_ORDER) for texts in times if not _is_iso(texts)]
    distinct = {text for texts in dates for text in texts.drop_nulls().unique().to_list()}
    order = _date_order(distinct, delimiter == ";" or mark == ",", named_day, is_series)
    if mark is None and delimiter == "," and runs_to_thousands and order == "month_first":
        has_dotted_dates = any(texts.head(SAMPLE_CELLS).str.contains(DOTTED_DATE).any() for texts in times)
        if not has_dotted_dates and not cells.str.contains(".", literal=True).any():
            return Notation(".", order, assumes_thousands=True)
    return Notation(mark, order)


def _is_iso(texts: pl.Series) -> bool:
    return texts.gather_every(len(texts) // SAMPLE_CELLS + 1).str.slice(4, 1).eq("-").all()


def _decimal_mark(texts: pl.Series, delimiter: str | None) -> DecimalMark:
    # One search of all the text is several times quicker than one in each cell.
    if delimiter != ";" and not texts.str.join("").str.contains(",", literal=True).any():
        return "."
    telling = texts.filter(texts.str.contains("[.,]") & ~texts.str.contains(EITHER_WAY))
    sample = telling.gather_every(len(telling) // SAMPLE_CELLS + 1).to_list()
    votes = Counter(mark_shown_by(clean(text)) for text in sample)
    if votes["."] or votes[","]:
        return "," if votes[","] > votes["."] else "."
    has_point = texts.str.contains(".", literal=True).any()
    if delimiter == ";":
        # Spreadsheets choose semicolons because the comma is their decimal mark.
        return None if has_point else ","
    # 950 beside 1,050 in a comma-separated file shows thousands; 1,050 alone shows nothing.
    has_plain_number = texts.cast(NUMBER, strict=False).is_not_null().any()
    return "." if delimiter == "," and has_plain_number and not has_point else None


def _date_order(texts: set[str], looks_european: bool, named_day: date | None, is_series: bool) -> DateOrder:
    orders: tuple[DateOrder, ...] = ("month_first", "day_first")
    shown = {order_shown_by(text) for text in texts}
    days = {order: {day for text in texts if (day := _day(text, order))} for order in orders}
    proven = [order for order in orders if order in shown] or [one for one in orders if named_day in days[one]]
    if proven:
        return proven[0]
    # A series runs from day to day, not from 7 January to 7 February to 7 March.
    runs = [order for order in orders if is_series and _is_run(days[order])]
    if looks_european:
        return runs[0] if runs else None
    return None if runs == ["day_first"] and len(days["day_first"]) > 2 else "month_first"


def _is_run(days: set[date]) -> bool:
    return len(days) > 1 and (max(days) - min(days)).days == len(days) - 1


def _day(text: str, order: DateOrder) -> date | None:
    try:
        return parse_written(text, order).day
    except BadValue:
        return None
