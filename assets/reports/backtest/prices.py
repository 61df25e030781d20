"""The inbox's prices as settlement reads them, with its corrections, for the places that a backtest needs."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np

from assets.clearing.market.spans import HOUR, seconds_in, time_text
from assets.clearing.model.program import Array
from assets.clearing.price_taker.quotes import Quotes
from assets.clearing.price_taker.terms import Terms
from assets.clearing.price_taker.unit import Unit
from assets.common.clock import days_text
from assets.common.problems import Problem
from assets.common.sql import Connection, write_parquet
from assets.ingest.catalog import InputFile
from assets.reading import Table
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.prices import RESERVE_HEADERS

DAY_AHEAD_PRICES = ENERGY, RESERVES = ("day_ahead_prices", "day_ahead_ancillary_prices")
REAL_TIME_PRICES = ("real_time_prices", "real_time_ancillary_prices")
FILES = dict(zip((*DAY_AHEAD_PRICES, *REAL_TIME_PRICES), ("damlbmp", "damasp", "realtime", "rtasp"), strict=True))
# The longest that settlement takes for an ordinary interval.
STAND_IN_SECONDS = 600


@dataclass(frozen=True)
class _Rows:
    starts: Array
    ends: Array
    usd_per_mwh: Array


class PriceBook:
    def __init__(self, warehouse: Connection, units: list[Unit], tables: Collection[str]) -> None:
        self.tables = tables
        self.ptids = sorted({ptid for unit in units for terms in unit.terms.values() for ptid in terms.place if ptid})
        self._rows = {name: self._read(warehouse, name) for name in tables}

    def quotes(self, day: date, terms: Terms) -> Quotes:
        """Where no real-time price is read, the day-ahead ones stand in."""
        ptid, zone = terms.place
        real_time = REAL_TIME_PRICES if REAL_TIME_PRICES[0] in self.tables else DAY_AHEAD_PRICES
        places = (ptid, zone) if self.has_reserves(day, terms) else (ptid,)
        hourly, by_interval = (
            [self._rows[name][day, place] for name, place in zip(names, places, strict=False)]
            for names in (DAY_AHEAD_PRICES, real_time)
        )
        return Quotes(
            np.vstack([each.usd_per_mwh for each in hourly]),
            by_interval[0].ends,
            np.vstack([each.usd_per_mwh for each in by_interval]),
        )

    def has_reserves(self, day: date, terms: Terms) -> bool:
        return not terms.is_virtual and all((day, terms.place[1]) in self._rows[name] for name in self._of_reserves)

    def gaps(self, units: list[Unit]) -> list[Problem]:
        """A day may have no prices for reserves. It may not have some."""
        firsts, days = dict[tuple[str, int], str](), defaultdict[tuple[str, int], set[date]](set)
        for day, terms in (each for unit in units for each in unit.terms.items()):
            for name in self.tables:
                is_needed = name not in self._of_reserves or self.has_reserves(day, terms)
                ptid = terms.place[name in self._of_reserves]
                if ptid and is_needed and (second := self._first_gap(name, day, ptid)) is not None:
                    firsts.setdefault((name, ptid), time_text(day, second))
                    days[name, ptid].add(day)
        return [
            Problem(
                f"{name} has a gap at PTID {ptid} on {days_text(days[name, ptid])}, from {first}. Add NYISO's "
                f"{FILES[name]} files, or run `nysettle fetch`."
                + " Or do without them, with --day-ahead-only."
                * (name == REAL_TIME_PRICES[0] and not any(unit.is_virtual for unit in units))
            )
            for (name, ptid), first in firsts.items()
        ]

    def unpriced_reserves(self, unit: Unit) -> list[str]:
        """A warning, unless it neither bids for reserves nor could be sold any on other days."""
        days = [day for day, terms in unit.terms.items() if not self.has_reserves(day, terms)]
        if not days or not (len(days) < len(unit.terms) or any(unit.terms[day].bids_reserves for day in days)):
            return []
        files = " and ".join(FILES[name] for name in self._of_reserves)
        cause = (
            f"the inbox lacks their prices ({files})" if unit.terms[days[0]].place[1] else "it has no zone in resources"
        )
        return [f"No reserves or regulation are sold on {days_text(days)}, as {cause}."]

    def stand_ins(self, warehouse: Connection, folder: Path, days: list[date]) -> list[InputFile]:
        """Real-time prices that equal the day-ahead ones. A schedule that is delivered has no MW left to price."""
        files = []
        for name, hourly in zip(REAL_TIME_PRICES, DAY_AHEAD_PRICES, strict=True):
            if name in self.tables or not self._rows[hourly]:
                continue
            given = {column.name for column in all_datasets()[hourly].columns}
            prices = [column.name for column in all_datasets()[name].columns if column.name.count("_usd_")]
            rows = write_parquet(
                warehouse,
                f"""
                select
                    1 as line, ptid, null::integer as price_version, operating_day, operating_day as last_day,
                    {", ".join(f"{each if each in given else 0}::decimal(18, 9) as {each}" for each in prices)},
                    hour_beginning + to_seconds(since) as starts_at,
                    starts_at + to_seconds({STAND_IN_SECONDS}) as ends_at
                from raw.{hourly}, range(0, {HOUR}, {STAND_IN_SECONDS}) as slots (since)
                where ptid in {self.ptids} and is_complete
                """,
                path := folder / f"{name}.parquet",
            )
            files.append(InputFile(f"({hourly} as {name})", "", [Table(name, None, path, rows, tuple(days))], []))
        return files

    @property
    def _of_reserves(self) -> list[str]:
        return [name for name in self.tables if "ancillary" in name]

    def _first_gap(self, name: str, day: date, ptid: int) -> int | None:
        """In seconds from the day's start."""
        if (rows := self._rows[name].get((day, ptid))) is None:
            return 0
        reached, next_starts = np.r_[0, rows.ends], np.r_[rows.starts, seconds_in(day)]
        return next(iter(reached[reached != next_starts].tolist()), None)

    def _read(self, warehouse: Connection, name: str) -> dict[tuple[date, int | None], _Rows]:
        prices = list(RESERVE_HEADERS.values()) if "ancillary" in name else ["lbmp_usd_per_mwh"]
        periods = (
            "operating_day, interval_start as starts_at, interval_end, interval_end as ends_at from raw.intervals"
            if name in REAL_TIME_PRICES
            else "operating_day, hour_beginning as starts_at, hour_beginning, hour_end as ends_at from raw.hours"
        )
        rows = warehouse.sql(f"""
            select
                operating_day, ptid, seconds_between(day_start, starts_at)::bigint as first_second,
                seconds_between(day_start, ends_at)::bigint as last_second,
                {", ".join(f"{each}::double as {each}" for each in prices)}
            from raw.{name} natural join (select {periods}) inner join raw.calendar using (operating_day)
            where ptid in {self.ptids} and is_complete and {" + ".join(prices)} is not null
            order by operating_day, ptid, starts_at
        """).pl()
        return {
            (own["operating_day"][0], own["ptid"][0]): _Rows(
                own["first_second"].to_numpy(), own["last_second"].to_numpy(), own[prices].to_numpy().T
            )
            for own in rows.partition_by("operating_day", "ptid")
        }
