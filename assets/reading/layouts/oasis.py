"""NYISO's OASIS reports: the public files' prices under other headers, with a version."""

import re
from collections.abc import Sequence
from dataclasses import replace

from assets.reading.layouts.own_headers import NYISO_STAMP
from assets.reading.names import squash
from assets.reading.sheets import Sheet
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.model import Dataset

MARKET = re.compile(r"^(dam|rtd|rtc|twi)")
LOCATION = re.compile(r"^(?:zonal|zone|generator|gen|nyca|as)")
HEADERS = {
    "endtimestamp": NYISO_STAMP,
    "easterndatehour": NYISO_STAMP,
    "endtimestamptimezone": "time_zone",
    "easterndatehourtimezone": "time_zone",
    "ptid": "ptid",
    "lbmp": "lbmp_usd_per_mwh",
    "losses": "losses_usd_per_mwh",
    "congestion": "published_congestion_usd_per_mwh",
    "10minsync": "spinning_usd_per_mwh",
    "10minnonsync": "non_synchronized_usd_per_mwh",
    "30minnonsync": "thirty_minute_usd_per_mwh",
    "regulationcapacity": "regulation_usd_per_mwh",
    "regulationmovement": "movement_usd_per_mw",
    "priceversion": "price_version",
}
# By market, and whether the report holds LBMP. RTC's is read like RTD's only to learn which days to refuse.
DATASETS = {
    ("dam", True): "day_ahead_prices",
    ("dam", False): "day_ahead_ancillary_prices",
    ("rtd", True): "real_time_prices",
    ("rtd", False): "real_time_ancillary_prices",
    ("rtc", True): "real_time_prices",
    ("rtc", False): "real_time_ancillary_prices",
    ("twi", True): "posted_hourly_prices",
}
RTC_REFUSAL = (
    "This is a Real-Time Commitment (RTC) report. Settlement uses RTD prices: remove it, and download the "
    "Real-Time Dispatch report or the realtime_zone file."
)


def count_oasis_headers(cells: Sequence[str]) -> int:
    return sum(_translate(cell) is not None for cell in cells) if market_of(cells) else 0


def market_of(header: Sequence[str]) -> str | None:
    markets = [found[1] for cell in header if (found := MARKET.match(squash(cell))) and _translate(cell)]
    return markets[0] if len(markets) > 1 else None


def dataset_of(header: Sequence[str]) -> Dataset | None:
    has_lbmp = "lbmp_usd_per_mwh" in map(_translate, header)
    return all_datasets().get(DATASETS.get((market_of(header) or "", has_lbmp), ""))


def as_published(sheet: Sheet) -> Sheet:
    return replace(sheet, header=[_translate(cell) or cell for cell in sheet.header], labels=sheet.header)


def _translate(cell: str) -> str | None:
    return HEADERS.get(LOCATION.sub("", MARKET.sub("", squash(cell))))
