"""Types a column of text cells. Python sees each distinct text once, and only odd numbers at all."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

import polars as pl

from assets.common.formula_guard import GUARDED, unguarded
from assets.reading.limits import MAX_ID_CHARACTERS
from assets.reading.names import squash
from assets.reading.results import BadValue, quoted
from assets.reading.values.numbers import PLACES, DecimalMark, parse_integer, parse_number
from assets.tariff.datasets.model import Column, Type
from assets.tariff.seeds import read_seed

NUMBER = pl.Decimal(18, PLACES)
DTYPES: dict[Type, Any] = {
    Type.TEXT: pl.String,
    Type.CHOICE: pl.String,
    Type.NUMBER: NUMBER,
    Type.INTEGER: pl.Int32,
    Type.BOOLEAN: pl.Boolean,
    Type.ZONE: pl.String,
}
BOOLEANS = dict.fromkeys(("true", "t", "yes", "y", "1", "1.0"), True) | dict.fromkeys(
    ("false", "f", "no", "n", "0", "0.0"), False
)
INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u202a\u202c"))
SPREADSHEET_ERROR = re.compile(r"#(?:N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|ERROR!)")
UNCALCULATED = "#UNCALCULATED!"
TIDY_TEXT = rf"\A[0-9A-Za-z](?:[ -~]{{0,{MAX_ID_CHARACTERS - 2}}}[!-~])?\z"
BLANK = "The cell is blank. Fill it in, or remove the row."
NEVER_CALCULATED = "The cell's formula was never calculated. Open the workbook in a spreadsheet and save it."
FEW_TEXTS = 100
MOST_CELLS_NAMED = 5
JOINER = "\x1f"

# A column's values and, if any row is bad, each row's message or null.
Typed = tuple[pl.Series, pl.Series | None]


def clean(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(INVISIBLE)).replace("\u00a0", " ")
    text = text.strip()
    # ="007" is how an export keeps a spreadsheet from taking text for a number.
    return text[2:-1].strip() if text.startswith('="') and text.endswith('"') else text


def cells_like(cells: pl.Series, wanted: Sequence[str]) -> list[str]:
    """Those that are one of these texts, in any case and spacing. A spreadsheet may have made 1 into 1.0."""

    def plain(text: str) -> str:
        words = unicodedata.normalize("NFKC", clean(text)).casefold().split()
        return re.sub(r"(?<=[0-9])\.0+$| 00:00:00$|(?<=[a-z])\.$", "", " ".join(words))

    return [text for text in cells.drop_nulls().unique() if plain(text) in map(plain, wanted)]


def some_cells(cells: pl.Series) -> str:
    distinct = cells.fill_null("").unique(maintain_order=True)
    more = len(distinct) - MOST_CELLS_NAMED
    return ", ".join(map(quoted, distinct.head(MOST_CELLS_NAMED))) + f" and {more:,} more" * (more > 0)


def unguarded_columns(*names: str) -> pl.Expr:
    """For a CSV file of our own that is not read as an input."""
    return pl.col(*names).str.replace(GUARDED, "${1}")


def by_distinct(
    texts: Sequence[pl.Series],
    parse: Callable[..., tuple[Any, ...]],
    schema: Mapping[str, Any],
    parse_many: Callable[[pl.Series], pl.DataFrame] | None = None,
) -> dict[str, pl.Series]:
    """Applies `parse` to each distinct row of `texts`. Fields that are null throughout are left out.

    Where there are many, `parse_many` goes first, and gives a row of nulls for each that it leaves to `parse`.
    """
    keys = texts[0].fill_null("")
    if len(texts) > 1:
        parts = [pl.lit(text).fill_null("").str.replace_all(JOINER, " ", literal=True) for text in texts]
        keys = pl.select(pl.concat_str(parts, separator=JOINER)).to_series()
    distinct = rest = keys.unique()
    done, positions = [], None
    if parse_many and len(distinct) > FEW_TEXTS:
        # One resource's series repeats nothing, so its rows need no looking up.
        distinct = keys if len(distinct) == len(keys) else distinct
        many = parse_many(distinct)
        is_done = many.to_series().is_not_null()
        done, rest = [many.filter(is_done)], distinct.filter(~is_done)
        if distinct is keys:
            positions = is_done.cum_sum().zip_with(is_done, (~is_done).cum_sum() + len(done[0])) - 1
        distinct = pl.concat([distinct.filter(is_done), rest])
    results = [parse(*map(clean, key.split(JOINER, len(texts) - 1))) for key in rest.to_list()]
    fields = [
        pl.Series(name, values, dtype=dtype)
        for (name, dtype), values in zip(schema.items(), zip(*results, strict=True), strict=False)
    ]
    if done:
        fields = pl.concat([*done, pl.DataFrame(fields)], how="diagonal").get_columns()
    if positions is None:
        positions = keys.cast(pl.Enum(distinct)).to_physical()
    return {field.name: field[positions] for field in fields if field.null_count() < len(field)}


def nulls(dtype: Any, count: int) -> pl.Series:
    return _one_null(dtype).new_from_index(0, count)


@cache
def _one_null(dtype: Any) -> pl.Series:
    return pl.Series([None], dtype=dtype)


def type_column(column: Column, texts: pl.Series, mark: DecimalMark) -> Typed:
    allows_blank = column.optional or column.may_be_blank
    if allows_blank and texts.null_count() == len(texts):
        return nulls(DTYPES[column.type], len(texts)), None
    if column.type is not Type.NUMBER:
        return _parse_each(column, texts, mark)
    values = _cast_plain_numbers(texts, mark)
    if values.null_count() == (texts.null_count() if allows_blank else 0):
        return values, None
    odd = (values.is_null() & texts.is_not_null() if allows_blank else values.is_null()).arg_true()
    odd_values, messages = _parse_each(column, texts.gather(odd), mark)
    places = nulls(pl.UInt32, len(texts)).scatter(odd, pl.int_range(len(odd), dtype=pl.UInt32, eager=True))
    return values.fill_null(odd_values.gather(places)), None if messages is None else messages.gather(places)


def out_of_range(column: Column, values: pl.Series, texts: pl.Series) -> pl.Series | None:
    is_outside = None
    if column.minimum is not None:
        is_outside = values < column.minimum
    if column.maximum is not None:
        is_outside = values > column.maximum if is_outside is None else is_outside | (values > column.maximum)
    if is_outside is None or not is_outside.any():
        return None
    bounds = (("at least", column.minimum), ("at most", column.maximum))
    allowed = " and ".join(f"{words} {bound}" for words, bound in bounds if bound is not None)
    message = pl.format(f"'{{}}' is out of range: {column.name} must be {allowed}.", pl.lit(texts))
    return pl.select(pl.when(is_outside).then(message)).to_series()


def _cast_plain_numbers(texts: pl.Series, mark: DecimalMark) -> pl.Series:
    if mark != ".":
        has_other_mark = texts.str.contains("[.,]" if mark is None else r"\.")
        texts = pl.select(pl.when(~has_other_mark).then(texts.str.replace(",", ".", literal=True))).to_series()
    return texts.cast(NUMBER, strict=False)


def _parse_each(column: Column, texts: pl.Series, mark: DecimalMark) -> Typed:
    def parse(text: str) -> tuple[Any, str | None]:
        if not text:
            return None, None if column.optional or column.may_be_blank else BLANK
        try:
            return _parse_cell(column, text, mark), None
        except BadValue as cause:
            return None, str(cause)

    dtype = DTYPES[column.type]
    if column.type is Type.TEXT and not texts.null_count() and texts.unique().str.contains(TIDY_TEXT).all():
        return texts, None
    parsed = by_distinct([texts], parse, {"value": dtype, "message": pl.String})
    return parsed["value"] if "value" in parsed else nulls(dtype, len(texts)), parsed.get("message")


def _parse_cell(column: Column, text: str, mark: DecimalMark) -> Any:
    if SPREADSHEET_ERROR.fullmatch(text):
        raise BadValue(f"The cell holds the spreadsheet error {text}. Mend its formula.")
    if text == UNCALCULATED:
        raise BadValue(NEVER_CALCULATED)
    match column.type:
        case Type.NUMBER:
            return parse_number(text, mark)
        case Type.INTEGER:
            return int(text) if text.isascii() and text.isdigit() and len(text) < 10 else parse_integer(text, mark)
        case Type.BOOLEAN:
            return _look_up(BOOLEANS, text.lower(), text, "true or false")
        case Type.CHOICE:
            choices = {squash(choice): choice for choice in column.choices}
            # A sign or a point is not spacing: -10 is not the choice 10.
            key = text if re.match(r"[-+.(][0-9]|[0-9]+[.,][0-9]", text) else squash(text)
            return (
                text if text in column.choices else _look_up(choices, key, text, f"one of: {', '.join(column.choices)}")
            )
        case Type.ZONE:
            return _look_up(_zones(), squash(text).removeprefix("zone"), text, "a zone's letter (A to K) or name")
    text = unguarded(text)
    if "\n" in text:
        raise BadValue(f"{quoted(text)} runs over several lines. Look for a stray quotation mark.")
    if len(text) > MAX_ID_CHARACTERS:
        raise BadValue(f"{quoted(text)} has {len(text):,} characters, and an id may have {MAX_ID_CHARACTERS}.")
    return text


def _look_up(options: Mapping[str, Any], key: str, text: str, expected: str) -> Any:
    if key not in options:
        raise BadValue(f"{quoted(text)} is not {expected}.")
    return options[key]


@cache
def _zones() -> dict[str, str]:
    return {
        squash(spelling): row["zone"]
        for row in read_seed("locations")
        for spelling in (row["zone"], row["zone_name"], row["zone"] + row["zone_name"])
    }
