"""One day of a market folder: its rulebook, resources and network, and each table's rows by resource number."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
import polars as pl

from assets.clearing.market.faults import Faults
from assets.clearing.market.folder import Folder
from assets.clearing.market.grid import Grid, read_grid, with_branch_numbers
from assets.clearing.market.spans import HOUR, seconds_in
from assets.clearing.market.tables import BID_TABLES, CLEARED_FROM, PASSED_ON, market_datasets
from assets.clearing.market.zones import ZONE_PTIDS, ZONES
from assets.clearing.model.program import Array
from assets.common.problems import Refusal
from assets.tariff import rulebooks
from assets.tariff.datasets.model import SUPPLIER_KINDS, Timing
from assets.tariff.datasets.model import Grid as RowGrid
from assets.tariff.seeds import read_seed

MOST_RESOURCES = 5_000
UNPRICED_KINDS = ("iso", "transmission_owner")
ZONAL_KINDS = ("load", "virtual_supply", "virtual_load", "hub_poi", "hub_pow")
SETTINGS = {
    "unserved_usd_per_mwh": 10_000.0,
    "surplus_usd_per_mwh": 2_000.0,
    "overload_usd_per_mwh": 4_000.0,
    "shortage_usd_per_mwh": 750.0,
    "quick_start_outage_share": 0.1,
    "movement_multiplier": 13.0,
    "small_pickup_mw": 100.0,
    "large_pickup_mw": 500.0,
    "rejects_bids_without_reserves": False,
}
_NO_NUMBERS = pl.DataFrame(schema={"unit": pl.Int64, "registered_as": pl.String, "kind": pl.String})


@dataclass(frozen=True)
class MarketDay:
    """R resources, in the order of their ids, and H hours.

    A row that names a resource has its number in `unit`, and in `kind` the kind whose rules it follows.
    """

    day: date
    rulebook: str
    rules: Mapping[str, rulebooks.Value]
    resources: pl.DataFrame
    tables: Mapping[str, pl.DataFrame]
    grid: Grid
    location: Array  # [R]
    left_out: tuple[str, ...]
    digest: str

    @property
    def hours(self) -> int:
        return seconds_in(self.day) // HOUR

    @property
    def runs_scd(self) -> bool:
        """Whether real time is BME and SCD, as in the 2001 text, and not RTC and RTD."""
        return self.rulebook == "scd-2001"

    @cached_property
    def ids(self) -> list[str]:
        return self.resources["resource_id"].to_list()

    @cached_property
    def zone(self) -> Array:
        return self.resources["zone"].fill_null("").to_numpy().astype(str)

    @cached_property
    def is_supplier(self) -> Array:
        return self.is_kind(*SUPPLIER_KINDS)

    @cached_property
    def settings(self) -> dict[str, float]:
        given = self.tables["market_settings"]
        return {name: default if given[name].max() is None else given[name][0] for name, default in SETTINGS.items()}

    @cached_property
    def start_up_minutes(self) -> Array:
        return self.parameter("unit_parameters", "start_up_minutes", 60)

    @cached_property
    def stores(self) -> pl.DataFrame:
        """4.2.1.3.4: each storage resource's first bid of the day, which gives its limits and round trip."""
        bids = [self.tables[name].filter(kind="storage").sort("start") for name in BID_TABLES]
        return pl.concat(bids, how="diagonal").unique("unit", keep="first", maintain_order=True).sort("unit")

    @cached_property
    def is_variably_scheduled(self) -> Array:
        """4.4.4, and 4.4.1.2.2: the bus must allow it and the bidder ask for it. A wheel is always hourly."""
        buses = [int(row["ptid"]) for row in read_seed("proxy_buses") if row["is_variably_scheduled"] == "true"]
        is_asked = self.parameter("unit_parameters", "is_variably_scheduled", 0) > 0
        is_allowed = self.resources["ptid"].is_in(buses).fill_null(False).to_numpy()
        return is_asked & is_allowed & self.is_kind("import", "export") & (self.location < len(self.grid.ptids))

    @cached_property
    def all_bids(self) -> pl.DataFrame:
        return pl.concat([self.tables[name] for name in BID_TABLES], how="diagonal")

    @cached_property
    def is_standby(self) -> Array:
        """Demand Side Resources that offer reserves or regulation, and so no energy day-ahead (4.2.3)."""
        bids = self.all_bids.filter(kind="demand_reduction")
        reduces = self.has_row(bids.drop_nulls("reduction_usd_per_mwh"))
        return self.has_row(bids.drop_nulls("step_1_mw")) & ~reduces

    def has_row(self, rows: pl.DataFrame) -> Array:
        return np.isin(np.arange(len(self.ids)), rows["unit"].to_numpy())

    def is_kind(self, *kinds: str) -> Array:
        """An aggregation of one type is of that type's kind too (4.1.10.1)."""
        return np.logical_or(*np.isin(self._kinds, kinds).T)

    @cached_property
    def _kinds(self) -> Array:
        return self.resources["kind", "ruled_as"].to_numpy().astype(str)

    def is_in(self, zones: str) -> Array:
        return np.isin(self.zone, list(zones))

    def parameter(self, table: str, column: str, default: float) -> Array:
        """[R], from a table with a row for each resource."""
        rows = self.tables[table].drop_nulls(column)
        values = np.full(len(self.ids), float(default))
        values[rows["unit"].to_numpy()] = rows[column].to_numpy()
        return values

    def by_location(self, mw: Array) -> Array:
        """[locations, ...] from [R, ...]."""
        totals = np.zeros((self.grid.network.weights.shape[0], *mw.shape[1:]))
        np.add.at(totals, self.location, mw)
        return totals


def read_day(folder: Folder, day: date, chosen_rulebook: str | None = None) -> MarketDay:
    faults = Faults()
    tables = {name: folder.rows(name, day) for name in (*CLEARED_FROM, *PASSED_ON)}
    rulebook, rules = _rulebook(tables, day, chosen_rulebook, faults)
    registered = tables.pop("resources")
    if not registered.height:
        raise Refusal(f"{folder.root} has no resources for {day}. Add resources.csv, or check valid_from and valid_to.")
    faults.where(registered[MOST_RESOURCES:].head(1), pl.lit(True), None, f"is past the limit of {MOST_RESOURCES:,}.")
    is_unknown_to_text = pl.col("kind").is_in(str(rules["missing_kinds"]).split())
    left_out = tuple(registered.filter(is_unknown_to_text)["resource_id"])
    resources = registered.filter(~is_unknown_to_text).sort("resource_id")
    resources = resources.with_columns(unit=pl.int_range(pl.len()), ruled_as=_ruled_as(tables))
    _check_resources(resources, faults)
    digest = _digest(folder, [resources, *tables.values()], rulebook)
    # A resource that is left out today keeps its state, for a later day whose rulebook has its kind.
    initial_states = tables["initial_states"]
    elsewhen = folder.resource_ids() - set(registered["resource_id"])
    tables = {
        name: _numbered(name, rows, resources, {*left_out}, elsewhen, day, faults) for name, rows in tables.items()
    }
    faults.refuse()

    tables["initial_states"] = initial_states
    tables["wheels"] = wheels = linked(tables["wheels"], "import_id", resources, ("import",), faults)
    tables["bilateral_requests"] = _bilaterals(tables["bilateral_requests"], resources, left_out, faults)
    sources = tables["export_sources"].filter(~pl.col("source_id").is_in(left_out))
    tables["export_sources"] = linked(sources, "source_id", resources, SUPPLIER_KINDS, faults)
    faults.where(wheels, pl.col("import_id").is_duplicated(), "import_id", "{import_id} is in two wheels.")
    lines = tables["controllable_lines"]
    has_no_end = (pl.col("kind") == "controllable_line") & ~pl.col("unit").is_in(lines["unit"].to_list())
    faults.where(resources, has_no_end, "kind", "{resource_id} has no sending end. Add it to controllable_lines.")
    faults.refuse()
    ptid = resources["ptid"]
    paths = [(ptid[sink], ptid[source], 0.0) for sink, source in wheels["unit", "import_unit"].rows()]
    paths += [(ptid[unit], *end) for unit, *end in lines["unit", "withdrawal_ptid", "loss_share"].rows()]
    grid = read_grid(tables, folder.matpower, resources, paths)
    # The model's one unit for a wheel is its export.
    for name in ("outages", "transaction_notices"):
        tables[name] = tables[name].with_columns(pl.col("unit").replace(wheels["import_unit"], wheels["unit"]))
    tables["outages"] = with_branch_numbers(tables["outages"], grid.network, faults)
    zone = pl.Series([grid.zone_of_ptid.get(each) for each in ptid], dtype=pl.String)
    resources = resources.with_columns(zone=pl.coalesce("zone", zone))
    needs_zone = pl.col("kind").is_in([*SUPPLIER_KINDS, "demand_reduction"]) & ~pl.col("zone").is_in(ZONES).fill_null(
        False
    )
    faults.where(resources, needs_zone, "zone", "{resource_id} needs a zone from A to K, for its reserves and pickups.")
    faults.refuse()

    place = {each: index for index, each in enumerate(grid.ptids)}
    location = np.array([place.get(each, 0) for each in ptid])
    location[[*wheels["unit"], *lines["unit"]]] = len(grid.ptids) + np.arange(len(paths))
    return MarketDay(day, rulebook, rules, resources, tables, grid, location, left_out, digest)


def linked(rows: pl.DataFrame, column: str, resources: pl.DataFrame, kinds: tuple, faults: Faults) -> pl.DataFrame:
    """For a column such as `sink_id`, add that resource's `sink_unit` and `sink_at`, its PTID."""
    role = column.removesuffix("_id")
    fitting = resources.filter(pl.col("kind").is_in(kinds))
    fitting = fitting.select(**{column: "resource_id", f"{role}_unit": "unit", f"{role}_at": "ptid"})
    rows = rows.join(fitting, on=column, how="left", maintain_order="left")
    what = " or ".join(dict.fromkeys("supplier" if kind in SUPPLIER_KINDS else kind for kind in kinds))
    faults.where(rows, pl.col(f"{role}_unit").is_null(), column, f"{{{column}}} is no {what} in resources.")
    return rows


def _rulebook(
    tables: dict[str, pl.DataFrame], day: date, chosen: str | None, faults: Faults
) -> tuple[str, dict[str, rulebooks.Value]]:
    calendar, changes = tables["rulebook_calendar"], tables["rulebook_parameters"].sort("rulebook")
    for rows in (calendar, changes):
        is_unknown = ~pl.col("rulebook").str.to_lowercase().is_in(rulebooks.rulebook_names())
        faults.where(rows, is_unknown, "rulebook", "There is no rulebook {rulebook}.")
    faults.refuse()
    name = rulebooks.known_rulebook(
        chosen or next(iter(calendar["rulebook"]), None) or rulebooks.calendar_rulebook(day)
    )
    overrides = {}
    for row in changes.filter(pl.col("rulebook").fill_null(name).str.to_lowercase() == name).iter_rows(named=True):
        try:
            rulebooks.parameter_value(row["parameter"].lower(), row["value"])
            overrides[row["parameter"].lower()] = row["value"]
        except Refusal as refusal:
            faults.add(str(refusal), row["file"], row["line"])
    return name, rulebooks.parameter_values(name, overrides)


def _check_resources(resources: pl.DataFrame, faults: Faults) -> None:
    kind = pl.col("kind")
    for is_bad, column, message in (
        (~kind.is_in(UNPRICED_KINDS) & pl.col("ptid").is_null(), "ptid", "needs a PTID."),
        (kind.is_in(ZONAL_KINDS) & ~pl.col("ptid").is_in(ZONE_PTIDS), "ptid", "is priced at a zone. Give its PTID."),
        (kind.is_in(["transmission", "tcc"]) & pl.col("source_ptid").is_null(), "source_ptid", "needs a source."),
        ((kind == "iso") & kind.is_duplicated(), "kind", "is one of several of kind iso. Keep one."),
        ((kind != "iso") & (pl.col("resource_id") == "ISO"), "resource_id", "is the ISO's own name. Choose another."),
    ):
        faults.where(resources, is_bad, column, "{resource_id} " + message)
    share = pl.col("rent_share").fill_null(0)
    owners = resources.filter(kind == "transmission_owner")
    faults.where(owners, (share.sum() - 1).abs() > 1e-10, "rent_share", "The owners' shares must add up to 1.")


def _ruled_as(tables: dict[str, pl.DataFrame]) -> pl.Expr:
    """4.1.10.1. One of generators needs no kind of its own here, as every aggregation counts as committed (4.2.3)."""
    member = pl.col("member_type")
    types = tables["aggregation_members"].filter(member.n_unique().over("resource_id") == 1)
    with_levels = pl.concat([tables[name] for name in BID_TABLES], how="diagonal").drop_nulls("upper_storage_mwh")
    has_levels = pl.col("resource_id").is_in(with_levels["resource_id"].to_list())
    types = types.filter(member.is_in(["wind", "solar", "landfill_gas"]) | ((member == "storage") & has_levels))
    own = pl.col("resource_id").replace_strict(
        dict(types["resource_id", "member_type"].rows()), default="der_aggregation", return_dtype=pl.String
    )
    return pl.when(kind="der_aggregation").then(own).otherwise("kind")


def _numbered(
    name: str,
    rows: pl.DataFrame,
    resources: pl.DataFrame,
    left_out: set[str],
    elsewhen: set[str],
    day: date,
    faults: Faults,
) -> pl.DataFrame:
    """`elsewhen` are the resources of other days only."""
    dataset = market_datasets()[name]
    if "resource_id" not in rows.columns:
        return rows
    if not rows.height:  # Most are, and a backtest reads a thousand days.
        return rows.hstack(_NO_NUMBERS)
    may_outlast = dataset.timing is Timing.VALIDITY or dataset.grid is RowGrid.EVENT
    rows = rows.filter(~pl.col("resource_id").is_in([*left_out, *(elsewhen if may_outlast else ())]).fill_null(False))
    known = resources.select("resource_id", "unit", registered_as="kind", kind="ruled_as")
    rows = rows.join(known, on="resource_id", how="left", maintain_order="left")
    is_unknown = pl.col("resource_id").is_not_null() & pl.col("unit").is_null()
    faults.where(rows, is_unknown, "resource_id", f"{{resource_id}} is not in resources on {day}.")
    if dataset.kinds:
        is_misplaced = ~pl.col("kind").is_in(dataset.kinds) & ~pl.col("registered_as").is_in(dataset.kinds)
        faults.where(rows, is_misplaced, "resource_id", f"{{resource_id}} is of kind {{kind}}, which has no {name}.")
    return rows


def _bilaterals(rows: pl.DataFrame, resources: pl.DataFrame, left_out: tuple[str, ...], faults: Faults) -> pl.DataFrame:
    rows = rows.filter(~pl.col("source_id").is_in(left_out))
    rows = linked(rows, "source_id", resources, (*SUPPLIER_KINDS, "import"), faults)
    rows = linked(rows, "sink_id", resources, ("load",), faults)
    rows = rows.join(resources["unit", "ptid", "source_ptid"], on="unit", maintain_order="left")
    faults.where(
        rows,
        (pl.col("source_ptid") != pl.col("source_at")) | (pl.col("ptid") != pl.col("sink_at")),
        "resource_id",
        "{resource_id} runs from PTID {source_ptid} to {ptid}, but this goes from {source_at} to {sink_at}.",
    )
    faults.where(rows, pl.col("mw") % 1 != 0, "mw", "A bilateral is scheduled in whole MW (4.1.4).")
    return rows


def _digest(folder: Folder, tables: list[pl.DataFrame], rulebook: str) -> str:
    """Of what the day says, wherever in the files it says it."""
    digest = hashlib.sha256(rulebook.encode() + (folder.matpower.location.read_bytes() if folder.matpower else b""))
    for rows in tables:
        digest.update(rows.drop("file", "line").write_csv().encode() if rows.height else b"none")
    return digest.hexdigest()
