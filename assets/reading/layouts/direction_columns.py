"""A column whose cells say which way each row's energy flowed, and whether the values' signs say so too."""

import re
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, auto
from unicodedata import normalize

import polars as pl

from assets.reading.layouts.channel_columns import CHANNEL_HEADER
from assets.reading.layouts.interpretation import Interpretation
from assets.reading.layouts.title_and_footer import without_unit
from assets.reading.layouts.unapplied_words import EXPORT
from assets.reading.names import squash
from assets.reading.registry import Registry
from assets.reading.results import Unclear, quoted
from assets.reading.sheet_layout import Source, main_quantity
from assets.reading.sheets import cell_column
from assets.reading.values.cells import clean
from assets.tariff.datasets.model import SUPPLIER_KINDS


class Side(Enum):
    CHARGING = auto()
    DRAWN = auto()
    # Who delivers, and who uses, depends on who wrote the file.
    DELIVERED = auto()
    GIVEN = auto()


WORDS = {
    Side.CHARGING: r"\b(?:charg(?:e|ed|ing)|chg|pump(?:ing)?)\b",
    Side.DRAWN: r"\b(?:import\w*|consum\w*|withdraw\w*|purchase[sd]?|buy|bought|inflow|from grid)\b",
    Side.DELIVERED: r"\b(?:deliver\w*|del|usage|forward|fwd)\b",
    Side.GIVEN: rf"{EXPORT}|\b(?:discharg\w+|dchg|generating|sell|sales?|sold|outflow|to grid|feed.?in)\b",
}
PLAIN_WORDS = r"\b(?:electric\w*|energy|power|quantity|actual|estimated|net|grid|battery|active|real|to|from|by)\b|\W"
# Under such a header a code says it too. The qualifiers are those of EDI's 867.
CODED_HEADER = re.compile(r".*(?:direction|flow|qualifier|qual|side)(?:code)?")
CODES = dict.fromkeys(("d", "in", "qd", "ka"), Side.DELIVERED) | dict.fromkeys(("r", "out", "87", "9h"), Side.GIVEN)
MOST_CELLS_TRIED = 20
SAMPLE_ROWS = 1_000


@dataclass(frozen=True)
class Flows:
    """One resource's rows, added up by side. None where it has none of that side."""

    resource_id: str
    drawn: Decimal | None
    given: Decimal | None
    shares_stamps: bool


def find_direction_column(read: Interpretation) -> None:
    layout, dataset = read.layout, read.dataset
    is_series = dataset.key == ("resource_id",) and main_quantity(dataset)
    if layout.channel or not is_series or layout.flow in ("both", "either"):
        return
    counts = {}
    for source in filter(None, (*layout.unknown, layout.unit)):
        cells = read.first_rows[cell_column(source.index)].drop_nulls()
        if cells.head(SAMPLE_ROWS).n_unique() <= MOST_CELLS_TRIED and source.header not in read.declared.keep:
            sides = {_side_of(text, source) for text in cells.unique().sort().head(MOST_CELLS_TRIED)} - {None}
            counts[source] = len(sides) + len(sides - {Side.DELIVERED})
    layout.channel = max((one for one in counts if counts[one]), key=lambda one: counts[one], default=None)


def _names_channels(source: Source) -> bool:
    """A column called unit may name a generating unit."""
    return bool(CHANNEL_HEADER.fullmatch(squash(source.header))) and squash(source.header) != "unit"


def _side_of(text: str, source: Source) -> Side | None:
    words = without_unit(re.sub("(?<=[a-z]{2})(?=[A-Z][a-z])", " ", normalize("NFKC", clean(text)))).strip()
    if words in CODES and CODED_HEADER.fullmatch(squash(source.header)):
        return CODES[words]
    # Elsewhere, Hudson Generation is somebody's name.
    if not _names_channels(source) and re.sub("|".join([*WORDS.values(), PLAIN_WORDS]), "", words):
        return None
    return next((side for side, pattern in WORDS.items() if re.search(pattern, words)), None)


def settle_directions(read: Interpretation, rows: pl.LazyFrame) -> None:
    """Fills in the layout's `negative` where a battery's rows can mean only one thing. Other doubts are told."""
    layout, source, column = read.layout, read.layout.channel, main_quantity(read.dataset)
    if not source or not column or layout.negative:
        return
    texts = rows.select(pl.col("channel").drop_nulls().unique().sort().head(SAMPLE_ROWS)).collect().to_series()
    sides = {text: side for text in texts if (side := _side_of(text, source))}
    given = tuple(text for text in sides if sides[text] is Side.GIVEN)
    drawn = tuple(text for text in sides if text not in given)
    if set(sides.values()) <= {Side.DELIVERED}:
        return
    flows, registry = _flows(rows, column.name, drawn, given), read.registry or Registry()
    suppliers = [one for one in flows if (kinds := registry.kinds_of(one.resource_id)) and kinds <= {*SUPPLIER_KINDS}]
    is_battery = Side.CHARGING in sides.values() and read.declared.sign is None and suppliers == flows
    signs = {value > 0 for one in flows for value in (one.drawn, one.given) if value}
    if is_battery and signs == {True} and any(one.drawn for one in flows):
        layout.negative = drawn
        message = (
            f"Its values have no sign, so rows of {quoted(drawn[0])} are read as negative, and all others as positive."
        )
        return read.findings.warn(message, source.header)
    for one in flows:
        if one.shares_stamps or (one.drawn or 0) * (one.given or 0) > 0:
            layout.negative = drawn if one in suppliers else given
            raise Unclear(
                f"{one.resource_id} has rows of {quoted(drawn[0])} and of {quoted(given[0])}, which flow in opposite "
                "directions. Give them side by side, as import_kwh and export_kwh, or say which count the other way.",
                None,
                source.header,
            )
        certain = [text for text in drawn if sides[text] is not Side.DELIVERED]
        if one in suppliers and certain and (one.drawn or 0) > 0:
            _doubt_sign(read, source, one, certain[0], "a supplier's withdrawal is negative")
        elif (one.given or 0) > 0 and (registry.kinds_of(one.resource_id) == {"load"} or _names_channels(source)):
            message = f"Rows of {quoted(given[0])} are read as positive in the resource's own direction."
            read.findings.warn(message + " For a load, that is consumption.", source.header)


def _doubt_sign(read: Interpretation, source: Source, flows: Flows, text: str, ours: str) -> None:
    remedy = "sign = -1" if (flows.given or 0) < 0 else f"negative = {{ {quoted(source.header)} = {quoted(text)} }}"
    message = f"{flows.resource_id} has rows of {quoted(text)} with a positive sign, but {ours}. Declare {remedy}."
    if (flows.given or 0) < 0:
        raise Unclear(message, None, source.header)
    read.findings.warn(message, source.header)


def _flows(rows: pl.LazyFrame, name: str, drawn: tuple[str, ...], given: tuple[str, ...]) -> list[Flows]:
    is_drawn, is_given = (pl.col("channel").is_in(list(texts)) for texts in (drawn, given))
    at = pl.coalesce("ends_at", "starts_at")
    sums = [pl.when(is_side.any()).then(pl.col(name).filter(is_side).sum()) for is_side in (is_drawn, is_given)]
    shares_stamps = (
        at.filter(is_drawn).n_unique() + at.filter(is_given).n_unique() > at.filter(is_drawn | is_given).n_unique()
    )
    found = rows.group_by("resource_id").agg(drawn=sums[0], given=sums[1], shares_stamps=shares_stamps)
    return [Flows(*row) for row in found.sort("resource_id").collect().rows()]
