"""The test's small inputs, read from the inbox like any other table."""

from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

import polars as pl

from assets.common.clock import days_between, month_end
from assets.common.problems import Refusal
from assets.ingest.catalog import Catalog, InputFile
from assets.ingest.inbox import Listing, correction_label, tables_offered
from assets.reading.names import WORKBOOK_SUFFIXES, suffix_of
from assets.store.home import Home
from assets.tariff.datasets import our_datasets
from assets.tariff.datasets.model import Dataset
from assets.tariff.datasets.net_benefits import GAS_FUTURES, GAS_PRICES, NEW_UNITS, RETIRED_UNITS

Row = dict[str, Any]
DATASETS = (GAS_PRICES, GAS_FUTURES, RETIRED_UNITS, NEW_UNITS, our_datasets()["net_benefit_thresholds"])


class GasPrices(NamedTuple):
    spot_usd_per_mmbtu: dict[date, Decimal]
    study_usd_per_mmbtu: Decimal


def read_files(home: Home, listing: Listing) -> list[InputFile]:
    """A workbook may hold any table, as a sheet."""
    entries = [
        entry
        for entry in listing.entries
        if any(dataset.name in tables_offered(entry.path, entry.layouts) for dataset in DATASETS)
        or suffix_of(entry.name) in WORKBOOK_SUFFIXES
    ]
    return Catalog(home).read_all(entries)


def rows_of(files: list[InputFile], dataset: Dataset, month: date) -> list[Row]:
    """The month's rows, each with its `place`. Equal rows count once, and the last correction wins."""
    days = days_between(month, month_end(month))
    chosen: dict[tuple, Row] = {}
    for file in sorted(files, key=lambda file: _layer(file.path), reverse=True):
        tables = [table for table in file.tables if table.dataset == dataset.name]
        if tables or dataset.name in tables_offered(file.path, file.layouts):
            errors = [p for p in file.problems if p.severity == "error" and any(map(p.touches, days))]
            if errors:
                raise Refusal("\n".join(map(str, errors)).removeprefix("error: "))
        for table in tables:
            rows = pl.read_parquet(table.parquet, glob=False).filter(pl.col("operating_day").is_in(days))
            for row in rows.iter_rows(named=True):
                row |= {"place": f"{file.path}, line {row['line']}", "layer": _layer(file.path)}
                first = chosen.setdefault(tuple(row[name] for name in ("operating_day", *dataset.key)), row)
                if first["layer"] == row["layer"] and any(first[c.name] != row[c.name] for c in dataset.values):
                    raise Refusal(
                        f"{row['place']} disagrees with {first['place']}. "
                        "Remove one, or move the right one under corrections/<label>/."
                    )
    return list(chosen.values())


def read_gas_prices(files: list[InputFile], reference_month: date, study_month: date) -> GasPrices:
    spot, futures = rows_of(files, GAS_PRICES, reference_month), rows_of(files, GAS_FUTURES, study_month)
    for row in (*spot, *futures):
        if row["gas_usd_per_mmbtu"] <= 0:
            raise Refusal(f"{row['place']}, column gas_usd_per_mmbtu: a heat rate needs a gas price above zero.")
    by_day = {row["operating_day"]: row["gas_usd_per_mmbtu"] for row in spot}
    if absent := [day for day in days_between(reference_month, month_end(reference_month)) if day not in by_day]:
        raise Refusal(
            f"There is no gas price for {len(absent)} of the days of {reference_month:%Y-%m}, the first {absent[0]}. "
            "Add them to gas_prices.csv, with the columns day, gas_usd_per_mmbtu; repeat a price over its weekend."
        )
    if not futures:
        raise Refusal(
            f"There is no gas price for the study month {study_month:%Y-%m}. "
            "Add it to gas_futures.csv, with the columns month, gas_usd_per_mmbtu."
        )
    return GasPrices(by_day, futures[0]["gas_usd_per_mmbtu"])


def _layer(path: str) -> tuple[bool, str]:
    label = correction_label(path)
    return label is not None, label or ""
