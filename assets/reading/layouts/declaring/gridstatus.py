"""Prices as the gridstatus library exports them, read by a layout that is filled in from their columns."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

import polars as pl

from assets.reading.declared.declaration import Declaration
from assets.reading.layouts.own_headers import known_headers
from assets.reading.names import squash
from assets.reading.results import Unreadable, quoted
from assets.reading.sheets import Sheet, cell_column, peek
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.model import Dataset

PARTS = {"lmp": "lbmp_usd_per_mwh", "loss": "losses_usd_per_mwh", "congestion": "published_congestion_usd_per_mwh"}
HEADERS = {*PARTS, "energy", "market", "location"}
MARKETS = {
    "REAL_TIME_5_MIN": "real_time_prices",
    "DAY_AHEAD_HOURLY": "day_ahead_prices",
    "REAL_TIME_HOURLY": "posted_hourly_prices",
}
# Each part is rounded to the cent.
ROUNDING_USD = 0.025
RENAMED = (
    "This is an export of gridstatus's with NYISO's headers, but {}. "
    "Give the export with its own headers, which is read as it is, or NYISO's file."
)


def count_gridstatus_headers(cells: Sequence[str]) -> int:
    return len(HEADERS) * (set(map(squash, cells)) >= HEADERS)


def as_declared(sheet: Sheet) -> tuple[Dataset, Sheet, Declaration]:
    places = {squash(text): index for index, text in enumerate(sheet.header)}
    first, sheet = peek(sheet)
    market = next(iter(first[cell_column(places["market"])].drop_nulls().str.strip_chars().head(1)), "")
    if not first.height:
        raise Unreadable("It has a header but no rows. Export it from gridstatus again, or remove it.")
    if market not in MARKETS:
        raise Unreadable(
            f"This export of gridstatus's is of the market {quoted(market)}, which settlement does not use. "
            "Remove it, and export REAL_TIME_5_MIN or DAY_AHEAD_HOURLY."
        )
    dataset = all_datasets()[MARKETS[market]]
    # Its start of an RTD interval is always five minutes before the end, however long the interval was.
    key, stamp = ("interval_end", "intervalend") if market == "REAL_TIME_5_MIN" else ("hour_beginning", "intervalstart")
    stamps = [name for name in (f"{stamp}utc", stamp, f"{stamp}local") if name in places]
    if not stamps:
        raise Unreadable("This export of gridstatus's lacks Interval Start or Interval End. Export it with both.")
    # Its older versions kept NYISO's sign of congestion. The energy part shows which a file has.
    sign = -1 if _fits(first, places, 1).all() else 1
    names = {key: stamps[0], "ptid": "ptid" if "ptid" in places else "location"} | {v: k for k, v in PARTS.items()}
    declared = Declaration(
        table=dataset.name,
        columns={name: sheet.header[places[own]] for name, own in names.items()},
        sign={PARTS["congestion"]: Decimal(sign)},
    )
    return dataset, replace(sheet, batches=_checked(sheet, places, market, -sign)), declared


def _checked(sheet: Sheet, places: dict[str, int], market: str, sign: int) -> Iterator[pl.DataFrame]:
    for batch in sheet.batches:
        markets = batch[cell_column(places["market"])].str.strip_chars()
        others = batch.filter(~markets.is_in([market, "", sheet.header[places["market"]]]))
        if others.height:
            message = f"This export of gridstatus's has other markets beside {market}. Give each a file of its own."
            raise Unreadable(message, others["line"][0], sheet.header[places["market"]])
        if (misfits := batch.filter(~_fits(batch, places, sign))).height:
            message = "In this export of gridstatus's, LMP is not the sum of its parts. Export it again."
            raise Unreadable(message, misfits["line"][0])
        yield batch


def _fits(batch: pl.DataFrame, places: dict[str, int], sign: int) -> pl.Series:
    """Whether LBMP is energy and losses, plus congestion of this sign. Floats will do: no amount comes of it."""
    lbmp, losses, congestion, energy = (
        batch[cell_column(places[name])].str.replace(",", ".").cast(pl.Float64, strict=False)
        for name in (*PARTS, "energy")
    )
    return ((lbmp - energy - losses - sign * congestion).abs() <= ROUNDING_USD).fill_null(True)


def refuse_other_sign(sheet: Sheet, declared: Declaration) -> Sheet:
    """A layout of the user's own for such an export must turn its congestion round."""
    if not count_gridstatus_headers(sheet.header):
        return sheet
    first, sheet = peek(sheet)
    if _has_other_sign(first, {squash(text): index for index, text in enumerate(sheet.header)}):
        raise Unreadable(
            "This export of gridstatus's has congestion with the sign opposite to NYISO's. "
            f"Leave only files and table in {declared.name}, and it is read as it is."
        )
    return sheet


def _has_other_sign(batch: pl.DataFrame, places: dict[str, int]) -> bool:
    return _fits(batch, places, 1).all() and not _fits(batch, places, -1).all()


def refuse_renamed(dataset: Dataset, sheet: Sheet) -> Sheet:
    """NYISO's headers over gridstatus's cells mean other things. The columns that are left over give it away."""
    places = {squash(text): index for index, text in enumerate(sheet.header)}
    meanings = {known_headers(dataset)[name][0]: places[name] for name in places.keys() & known_headers(dataset).keys()}
    if not ({"market", "locationtype", "energy"} & places.keys() and meanings.keys() >= {*PARTS.values()}):
        return sheet
    first, sheet = peek(sheet)
    places |= {own: meanings[name] for own, name in PARTS.items()}
    faults = []
    if "energy" in places and _has_other_sign(first, places):
        faults.append("its congestion has the other sign")
    if "interval_end" in meanings and first.height:
        stamps = first[cell_column(meanings["interval_end"])]
        if "00:00:00" in str(stamps.min()) and "23:55:00" in str(stamps.max()):
            faults.append("its times are the intervals' starts, and not their ends")
    if faults:
        raise Unreadable(RENAMED.format(" and ".join(faults)), sheet.header_line)
    return sheet
