"""A market folder of one resource: its bids, over what an inbox says of it. Others' rows are left out."""

from bisect import bisect_right
from dataclasses import replace
from datetime import date
from pathlib import Path

import polars as pl

from assets.clearing.market.faults import some_names
from assets.clearing.market.folder import Folder, Source
from assets.clearing.market.spans import seconds_in
from assets.clearing.market.tables import market_datasets
from assets.clearing.market.zones import ZONE_PTIDS, ZONES
from assets.common.clock import DAY
from assets.common.problems import Problem
from assets.ingest.inbox import Entry
from assets.ingest.inputs import Input
from assets.reading import Reading
from assets.reading.names import dataset_named
from assets.reading.registry import Registry
from assets.tariff.datasets.model import Grid

VIRTUAL_KINDS = ("virtual_supply", "virtual_load")
# What a resource is. The bids' own rows win over the inbox's.
REGISTERED = ("resources", "aggregation_members", "limited_storage", "running_costs")
# The same for everyone, and so only the inbox's. Of the last two, a posted threshold wins.
RULES = ("rulebook_calendar", "rulebook_parameters", "computed_thresholds", "net_benefit_thresholds")
BIDS = ("day_ahead_bids", "real_time_bids", "block_bids")
OF_ONE_UNIT = (
    *REGISTERED,
    *BIDS,
    *("unit_parameters", "start_up_costs", "response_rates", "initial_states", "self_schedules", "host_loads"),
    *("output_forecasts", "actuals", "outages"),
)
ONE_PRICE_TAKER = {
    # Its own outage sets off no pickup, and with no signal to follow it is neither paid nor charged for movement.
    "small_pickup_mw": float("inf"),
    "large_pickup_mw": float("inf"),
    "movement_multiplier": 0.0,
}


class UnitFolder(Folder):
    def __init__(
        self,
        bids: Path,
        scratch: Path,
        resource_id: str,
        inbox: list[Input],
        days: list[date],
        day_ahead_only: bool,
    ) -> None:
        """`bids` is a file or a folder. Only the first day takes a state or an energy level from it."""
        self.resource_id, self.is_one_file = resource_id, not bids.is_dir()
        self.days, self.day_ahead_only = days, day_ahead_only
        self.others: dict[str, set[str]] = {}
        # By table: the days on which its rows may differ from those of the day before.
        self._changes: dict[str, list[date]] = {}
        self._last_rows: dict[str, tuple[tuple[int, int], pl.DataFrame]] = {}
        self._unused: dict[str, str] = {}
        self._registered: list[tuple[date, date]] = []
        inputs = [item for item in inbox if item.table.dataset in (*REGISTERED, *RULES)]
        self._bids_table = "block_bids" if self._is_virtual(inputs) else "day_ahead_bids"
        (nothing := scratch / "nothing").mkdir(parents=True)
        super().__init__(nothing, scratch, overlay=bids)
        if self._unused:
            # Once for all of them, as the folder may be a whole inbox or market.
            names, files = (some_names(list(each)) for each in (self._unused, self._unused.values()))
            message = f"was not used: bids are of one resource, and have no {names}. Prices and rules go in the inbox."
            self.problems.append(Problem(message, files, severity="warning"))
        for item in inputs:
            is_computed = item.table.dataset == "computed_thresholds"
            table = replace(item.table, dataset="net_benefit_thresholds") if is_computed else item.table
            self._add(Source(item.label, (False, not is_computed, f"{item.layer:06}"), table))

    def has_rows(self, name: str) -> bool:
        return bool(self._sources[name])

    def rows(self, name: str, day: date) -> pl.DataFrame:
        rows = super().rows(name, day)
        if name == "market_settings":
            return pl.concat([rows, pl.DataFrame(ONE_PRICE_TAKER)], how="diagonal")
        if name == "resources":
            # Any zone will do for the model, which is given this resource's own prices.
            return rows.with_columns(
                zone=pl.coalesce("zone", pl.when(~pl.col("ptid").is_in(ZONE_PTIDS)).then(pl.lit(ZONES[0])))
            )
        if "beginning_energy_mwh" in rows and day != self.days[0]:
            # A row may span months. Its level would fill the store anew each midnight.
            return rows.with_columns(beginning_energy_mwh=pl.lit(None, pl.Float64))
        return rows

    def as_given(self, name: str, day: date) -> pl.DataFrame:
        return super().rows(name, day)

    def registered_day(self, day: date) -> date:
        """The nearest day on which the resource is registered, as it need not exist yet."""
        nearest = (min(max(day, first), last) for first, last in self._registered)
        return min(nearest, key=lambda each: (abs(each - day), each), default=day)

    def _rows_given(self, name: str, day: date) -> pl.DataFrame:
        day = self.registered_day(day) if name in REGISTERED else day
        if not self._sources[name] or market_datasets()[name].grid is Grid.EVENT:
            return super()._rows_given(name, day)
        key = bisect_right(self._changes[name], day), seconds_in(day)
        if self._last_rows.get(name, (None,))[0] != key:
            self._last_rows[name] = key, super()._rows_given(name, day)
        return self._last_rows[name][1]

    def _is_virtual(self, inputs: list[Input]) -> bool:
        registers = (
            pl.read_parquet(item.table.parquet, glob=False) for item in inputs if item.table.dataset == "resources"
        )
        return any(rows.filter(resource_id=self.resource_id)["kind"].is_in(VIRTUAL_KINDS).any() for rows in registers)

    def _read(self, entry: Entry, registry: Registry) -> Reading:
        """A lone file of any name is the resource's day-ahead bids."""
        reading = super()._read(entry, registry)
        if reading.tables or not self.is_one_file or dataset_named(entry.name, market_datasets()):
            return reading
        name = f"{self._bids_table} {entry.name}"
        reading = super()._read(replace(entry, path=name), registry)
        renamed = [replace(each, file=each.file and each.file.replace(name, entry.name)) for each in reading.problems]
        return replace(reading, problems=renamed)

    def _use(self, source: Source) -> None:
        if (name := source.table.dataset) in OF_ONE_UNIT:
            self._add(source)
        else:
            self._unused.setdefault(name, source.path)

    def _usable(self, source: Source, rows: pl.DataFrame) -> pl.DataFrame:
        """With a warning for what is set aside."""
        name, first, since = source.table.dataset, self.days[0], pl.col("operating_day")

        def without(is_unused: pl.Expr, why: str) -> pl.DataFrame:
            if lines := rows.filter(is_unused)["line"].to_list():
                self.problems.append(Problem(why, source.path, lines[0], severity="warning"))
            return rows.filter(~is_unused)

        if name == "initial_states":
            return without(since != first, f"was not used: only the state of the first day, {first}, is read.")
        if self.day_ahead_only and name in ("real_time_bids", "actuals", "outages"):
            is_unused = ~pl.col("is_planned").fill_null(False) if name == "outages" else pl.lit(True)
            what = "an outage that is not planned" if name == "outages" else "this"
            return without(is_unused, f"was not used: with --day-ahead-only it delivers its schedule despite {what}.")
        if "beginning_energy_mwh" in rows:
            is_later = since.is_between(first, self.days[-1], closed="right") & (pl.col("beginning_energy_mwh") >= 0)
            without(is_later, "beginning_energy_mwh is read only on the first day. From there the level is carried on.")
        return rows

    def _add(self, source: Source) -> None:
        name, rows = source.table.dataset, pl.read_parquet(source.table.parquet, glob=False)
        if "resource_id" in rows:
            self.others.setdefault(name, set()).update(rows["resource_id"].drop_nulls())
            rows = self._usable(source, rows.filter(resource_id=self.resource_id))
        if not rows.height:
            return
        rows.write_parquet(path := self.scratch / f"own {name} {len(self._sources[name])}.parquet")
        self._sources[name].append(replace(source, table=replace(source.table, parquet=path)))
        edges = {day for column in ("operating_day", "last_day") for day in rows[column].drop_nulls().unique()}
        changes = {*self._changes.get(name, ()), *edges, *(day + DAY for day in edges - {date.max})}
        self._changes[name] = sorted(changes)
        if name == "resources":
            spans = rows["operating_day", "last_day"].rows()
            self._registered += [(first or date.min, last or date.max) for first, last in spans]
