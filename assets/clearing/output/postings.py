"""What the ISO posts beside its prices (4.2.5, 4.4.2.7): schedules, totals, what bound or fell short, and advice."""

import hashlib
from collections import Counter
from dataclasses import dataclass, field, fields
from datetime import date
from pathlib import Path
from typing import Self
from urllib.parse import quote

import numpy as np
import pandera.polars as pa
import polars as pl

from assets.clearing.market.day import MarketDay
from assets.clearing.market.spans import HOUR
from assets.clearing.market.tables import MARKETS
from assets.clearing.market.zones import ZONES
from assets.clearing.model.problem import Requirement
from assets.clearing.model.program import Array
from assets.clearing.output.advice import PARTS, advice_tables
from assets.clearing.output.frames import MOMENT, WITH_OFFSET, by_period, moments, rounded, write_csv
from assets.clearing.output.price_parts import PRICE_PARTS, price_parts
from assets.clearing.output.prices import cents, reserve_prices
from assets.clearing.real_time.advice import Advice
from assets.clearing.record import Binding, Record
from assets.common.problems import Refusal
from assets.reading.values.cells import unguarded_columns

POSTINGS = "postings"
LONGEST_NAME = 200
PRODUCTS = ("spinning", "non_synchronized", "thirty_minute", "regulation")
BINDINGS = list(zip(Binding._fields[:-1], [pl.Int64] * 2 + [pl.String] * 2 + [pl.Float64] * 4, strict=True))
FINANCIAL_KINDS = ("hub_poi", "hub_pow", "transmission", "tcc", "transmission_owner", "iso", "special_case")


def _schema(
    text: str = "", numbers: str = "", amounts: str = "", blanks: str = "", **others: pa.Column
) -> pa.DataFrameSchema:
    """Amounts are never negative, and only blanks may be blank."""
    columns = {
        "market": pa.Column(pl.String, pa.Check.isin(MARKETS)),
        "start": pa.Column(MOMENT),
        "end": pa.Column(MOMENT),
    }
    columns |= {name: pa.Column(pl.String, nullable=name in blanks.split()) for name in text.split()} | others
    columns |= {name: pa.Column(pl.Float64, nullable=name in blanks.split()) for name in numbers.split()}
    columns |= {
        name: pa.Column(pl.Float64, pa.Check.ge(0), nullable=name in blanks.split()) for name in amounts.split()
    }
    return pa.DataFrameSchema(columns, strict=True)


SCHEMAS = {
    "schedules": _schema(
        "resource_id customer_id kind zone commitment",
        "mw actual_mw level_mwh lbmp_usd_per_mwh bid_cost_usd",
        " ".join(f"{product}_mw" for product in PRODUCTS),
        "zone commitment actual_mw level_mwh",
        is_on=pa.Column(pl.Boolean),
    ),
    "prices": _schema(
        "zone name",
        "lbmp_usd_per_mwh losses_usd_per_mwh congestion_usd_per_mwh",
        "load_mw forecast_mw " + " ".join(f"{product}_usd_per_mwh" for product in PRODUCTS),
        "forecast_mw",
    ),
    "constraints": _schema(
        "constraint contingency", "flow_mw limit_mw", "shadow_usd_per_mwh overload_mw", "contingency"
    ),
    "requirements": _schema("product region", "", "required_mw shortage_mw usd_per_mwh"),
    "totals": _schema("run", "losses_mw surplus_mw control_error_mw", "supply_mw demand_mw capability_mw unserved_mw"),
    "advisory_prices": _schema("run zone name", " ".join(PARTS), posted_at=pa.Column(MOMENT)),
    "advisory_commitments": _schema("run resource_id customer_id change", posted_at=pa.Column(MOMENT)),
    "price_parts": _schema(
        "zone part constraint contingency",
        "shadow_usd_per_mwh shift_factor usd_per_mwh",
        blanks="constraint contingency shadow_usd_per_mwh shift_factor",
        part=pa.Column(pl.String, pa.Check.isin(PRICE_PARTS)),
    ),
}
# Each customer's rows are a file of their own.
PROPRIETARY = ("schedules", "advisory_commitments")
# With no rows these have no file. Nor have they in postings that an earlier release wrote.
OPTIONAL = ("advisory_prices", "advisory_commitments", "price_parts")


def _no_rows(name: str) -> pl.DataFrame:
    return pl.DataFrame(schema={title: column.dtype.type for title, column in SCHEMAS[name].columns.items()})


@dataclass(frozen=True)
class Postings:
    """Each has `market`, `start` and `end`. MW are positive for injections, whatever the kind."""

    schedules: pl.DataFrame
    prices: pl.DataFrame
    constraints: pl.DataFrame
    requirements: pl.DataFrame
    totals: pl.DataFrame
    advisory_prices: pl.DataFrame
    advisory_commitments: pl.DataFrame
    price_parts: pl.DataFrame = field(default_factory=lambda: _no_rows("price_parts"))

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        return cls(*(pl.concat([getattr(part, each.name) for part in parts]) for each in fields(cls)))


def post(
    market: MarketDay,
    name: str,
    record: Record,
    requirements: tuple[Requirement, ...],
    reasons: Array,
    bid_cost_usd: Array,
    forecast_mw: Array | None,
    advice: Advice | None = None,
) -> Postings:
    day, grid, zones = market.day, market.grid, slice(len(ZONES))
    # A wheel's export is listed at its own bus.
    place = {ptid: index for index, ptid in enumerate(grid.ptids)}
    location = np.array([place.get(ptid, 0) for ptid in market.resources["ptid"]])
    # A controllable line takes what it delivers, and what it loses on the way.
    is_line, lost_share = market.is_kind("controllable_line"), grid.network.lost_share
    lost_mw = (
        np.where(is_line, (lost_share - grid.network.net_share)[market.location], lost_share[location]) @ record.mw
    )
    drawn_mw = -np.where(np.isnan(record.actual_mw), record.mw, record.actual_mw) * market.is_kind("load")[:, None]
    names = pl.DataFrame(
        [each.name.split() for each in requirements], {"product": pl.String, "region": pl.String}, orient="row"
    )
    bindings = pl.DataFrame([each[:-1] for each in record.bindings], BINDINGS, orient="row")
    constraints = bindings.with_columns(
        pl.col("flow_mw", "limit_mw", "overload_mw").round(2),
        pl.col("shadow_usd_per_mwh").abs().round(2),
        **{edge: moments(day, bindings[edge].to_numpy()) for edge in ("start", "end")},
    )
    tables = {
        "schedules": by_period(
            day,
            record,
            market.resources["resource_id", "customer_id", "kind", "zone"],
            ~market.is_kind(*FINANCIAL_KINDS)[:, None],
            commitment=reasons,
            is_on=(record.on & market.is_supplier[:, None]) | (record.mw != 0),
            mw=rounded(record.mw, 4),
            actual_mw=record.actual_mw,
            level_mwh=rounded(record.level_mwh, 4),
            lbmp_usd_per_mwh=cents(record.lbmp[location]),
            bid_cost_usd=rounded(bid_cost_usd, 6),
            **{f"{product}_mw": mw for product, mw in zip(PRODUCTS, record.reserves_mw, strict=True)},
        ),
        "prices": by_period(
            day,
            record,
            pl.DataFrame({"zone": ZONES, "name": grid.names[zones]}),
            grid.is_priced[zones, None],
            lbmp_usd_per_mwh=cents(record.lbmp[zones]),
            losses_usd_per_mwh=cents(record.losses[zones]),
            congestion_usd_per_mwh=cents(record.congestion[zones]),
            load_mw=rounded(market.by_location(drawn_mw)[zones], 4),
            forecast_mw=np.array(np.nan) if forecast_mw is None else rounded(forecast_mw[:, record.starts // HOUR], 1),
            **{
                f"{each}_usd_per_mwh": usd
                for each, usd in zip(PRODUCTS, reserve_prices(requirements, record), strict=True)
            },
        ),
        "constraints": constraints,
        "price_parts": price_parts(market, record, constraints),
        "requirements": by_period(
            day,
            record,
            names,
            required_mw=rounded(record.required_mw, 4),
            shortage_mw=rounded(record.shortage_mw, 2),
            usd_per_mwh=cents(record.requirement_usd_per_mwh),
        ),
        "totals": by_period(
            day,
            record,
            pl.DataFrame({"market": [name]}),
            run=record.run.astype(object),
            supply_mw=rounded(record.mw[~is_line].clip(0).sum(axis=0), 2),
            demand_mw=rounded(-record.mw.clip(None, 0).sum(axis=0), 2),
            losses_mw=rounded(lost_mw, 2),
            capability_mw=rounded(record.capability_mw.clip(0), 2),
            unserved_mw=rounded(record.unserved_mw.sum(axis=0), 2),
            surplus_mw=rounded(record.surplus_mw, 2),
            control_error_mw=rounded(record.control_error_mw, 2),
        ),
        **advice_tables(market, advice or Advice()),
    }
    return Postings(
        **{table: _in_shape(table, rows.with_columns(market=pl.lit(name))) for table, rows in tables.items()}
    )


def write_postings(postings: Postings, folder: Path) -> None:
    for name, rows in vars(postings).items():
        SCHEMAS[name].validate(rows)
        if name in PROPRIETARY:
            _write_by_customer(rows, folder / name)
        elif rows.height or name not in OPTIONAL:
            write_csv(rows, folder / f"{name}.csv")


def _write_by_customer(rows: pl.DataFrame, folder: Path) -> None:
    parts = rows.partition_by("customer_id")
    names = [quote(own["customer_id"][0], safe=" ") for own in parts]
    alike = Counter(name.lower() for name in names)  # Some file systems take no notice of case.
    for own, name in zip(parts, names, strict=True):
        if len(name) > LONGEST_NAME or alike[name.lower()] > 1:
            name = f"{name[:LONGEST_NAME]}+{hashlib.sha256(name.encode()).hexdigest()[:16]}"
        write_csv(own, folder / f"for {name}.csv")


def read_postings(inbox: Path, day: date) -> Postings:
    folder = inbox / POSTINGS / day.isoformat()
    if not folder.is_dir():
        raise Refusal(f"{inbox} has no cleared market for {day}. Run nysettle clear with it as the output.")

    def read(name: str) -> pl.DataFrame:
        paths = sorted((folder / name).glob("for *.csv")) if name in PROPRIETARY else [folder / f"{name}.csv"]
        if name in OPTIONAL and not any(path.exists() for path in paths):
            return _no_rows(name)
        rows = pl.concat(pl.read_csv(path, infer_schema=False, glob=False) for path in paths)
        rows = rows.with_columns(unguarded_columns("*"))
        rows = rows.with_columns(pl.col("^(start|end|posted_at)$").str.to_datetime(WITH_OFFSET, time_zone="UTC"))
        return _in_shape(name, rows.with_columns(pl.col("^is_on$") == "true"))

    try:
        return Postings(*map(read, SCHEMAS))
    except (OSError, ValueError, pl.exceptions.PolarsError):
        raise Refusal(f"The postings in {folder} are damaged. Clear that day again.") from None


def _in_shape(name: str, rows: pl.DataFrame) -> pl.DataFrame:
    return rows.select(pl.col(title).cast(column.dtype.type) for title, column in SCHEMAS[name].columns.items())
