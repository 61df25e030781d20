"""Made-up prices in NYISO's layouts, and folders of bids that each register UNIT at a place of its own.

Times are those of `Market`. A price is a number, or maps each time to the price from then on.
"""

from collections import defaultdict
from datetime import timedelta

import numpy as np

from assets.clearing.price_taker.folder import UnitFolder
from assets.clearing.price_taker.unit import read_unit
from assets.common.clock import day_start, hours_of
from assets.sample.nyiso_files import write_price_file
from assets.store.home import Home
from nysettle import Books
from tests.clearing.markets import PTID, SUMMER_DAY, Market

UNIT = "UNIT"
ENERGY_FILES = ("damlbmp_gen", "realtime_gen")


class Bids(Market):
    def __init__(self, folder, day=SUMMER_DAY, days=1, ptid=1000):
        super().__init__(folder, day, days)
        self.ptid = ptid

    def resource(self, name, kind, ptid, **more):
        super().resource(name, kind, self.ptid, **more)

    def add(self, table, **row):
        if table != "price_points":
            super().add(table, **row | {"ptid": self.ptid} if "ptid" in row else row)

    def steam(self, **more):
        """$500 a start, $1,200 an hour for its first 40 MW, and $30/MWh up to 100 MW: $3,000 an hour in all."""
        self.unit(UNIT, (100, 30), **{"min_gen_mw": 40, "min_gen_usd_per_hour": 1200, "start_up_usd": 500} | more)

    def hydro(self, mw_per_minute=None, **more):
        """Always on, from 0 to 100 MW at $30/MWh."""
        self.running(UNIT, (100, 30), normal_mw_per_minute=mw_per_minute, emergency_mw_per_minute=mw_per_minute, **more)

    def turbine(self, **parameters):
        """Ten minutes and $200 to start, $1,600 an hour for 20 MW, and $80/MWh up to 50 MW: $4,000 an hour in all."""
        costs = {"min_gen_mw": 20, "min_gen_usd_per_hour": 1600, "start_up_usd": 200}
        self.unit(UNIT, (50, 80), **costs, parameters={"start_up_minutes": 10} | parameters)

    def battery(self, level, **more):
        """10 MW and 20 MWh. What it buys is worth $20/MWh to it, and what it sells costs it $40."""
        self.store(UNIT, **{"mw": 10, "mwh": 20, "level": level, "buys_at": 20, "sells_at": 40} | more)

    def virtual(self, kind, mw, usd):
        self.resource(UNIT, kind, self.ptid)
        self.during("block_bids", resource_id=UNIT, mw=mw, usd_per_mwh=usd)

    def read(self, day_ahead_only=False):
        """The unit as the clearing takes it, with no inbox."""
        self.write(self.folder / "bids")
        folder = UnitFolder(self.folder / "bids", self.folder / "scratch", UNIT, [], self.days, day_ahead_only)
        return read_unit(folder, None)


class Study(Market):
    """Its own rows are the inbox's tables. Intervals are five minutes long, and also end at the `stamps`."""

    def __init__(self, folder, day=SUMMER_DAY, days=1, stamps=()):
        super().__init__(folder, day, days)
        self.inbox, self.home, self.stamps = folder / "inbox", Home(folder / "home"), stamps
        self.cases, self.prices = {}, defaultdict(dict)

    def case(self, name, day_ahead, real_time=None, ptid=None):
        ptid = ptid or 1000 + len(self.cases)
        for stem, price in zip(ENERGY_FILES, (day_ahead, day_ahead if real_time is None else real_time), strict=True):
            self.prices[stem][ptid] = price
        self.cases[name] = Bids(self.folder / name, self.day, len(self.days), ptid)
        return self.cases[name]

    def reserve_prices(self, stem, zone, spinning=0, regulation=0):
        self.prices[stem][PTID[zone]] = (spinning, 0, 0, regulation, *[0] * (stem == "rtasp"))

    def write_all(self, without=lambda stem, start: False):
        """`without` leaves out the prices of a period."""
        self.write(self.inbox)
        for bids in self.cases.values():
            bids.write(bids.folder)
        for stem, places in self.prices.items():
            for day in self.days:
                rows = [
                    (start if stem.startswith("dam") else end, f"P{ptid}", ptid, self._columns(price, start))
                    for start, end in self._periods(day, stem)
                    if not without(stem, start)
                    for ptid, price in places.items()
                ]
                if rows:
                    write_price_file(self.inbox, day, stem, rows)

    def backtest(self, bids=None, resource=UNIT, **options):
        bids = bids or [each.folder for each in self.cases.values()]
        return Books(self.home).backtest(self.inbox, resource, bids, self.day, self.days[-1], **options)

    def command(self):
        bids = [word for each in self.cases.values() for word in ("--bids", each.folder)]
        return ["backtest", "--inbox", self.inbox, "--resource", UNIT, *bids, "--from", self.day, "--to", self.days[-1]]

    def _periods(self, day, stem):
        minutes = 60 if stem.startswith("dam") else 5
        edges = [day_start(day) + timedelta(minutes=each) for each in range(0, 60 * len(hours_of(day)) + 1, minutes)]
        if minutes == 5:
            edges = sorted({*edges, *(each for each in map(self.at, self.stamps) if edges[0] < each < edges[-1])})
        return zip(edges, edges[1:], strict=False)

    def _columns(self, price, moment):
        return [self._at(each, moment) for each in price] if isinstance(price, tuple) else lbmp(self._at(price, moment))

    def _at(self, price, moment):
        if not isinstance(price, dict):
            return price
        return [usd for time, usd in price.items() if self.at(time) <= moment][-1]


def lbmp(usd):
    """With its losses and congestion. It is all congestion, since energy costs the same everywhere."""
    return usd, 0, -usd


def tried(found, name):
    [own] = (each for each in found.tried if each.name == name)
    return own


def figures(days):
    """By day: MWh sold day-ahead, MWh delivered, revenue and cost."""
    return [(day.day_ahead_mwh, day.real_time_mwh, day.revenue_usd, day.cost_usd) for day in days]


def products(day):
    return {product: usd for product, usd in day.revenue.items() if usd}


def running(series):
    """The MW of each period that has any, by the minute of the day at which it starts."""
    starts = np.r_[0, series.ends[:-1]] / 60
    return {start: mw for start, mw in zip(starts.tolist(), series.values.tolist(), strict=True) if mw}


def warnings_of(found, name):
    return [each.removeprefix(f"{name}: ") for each in found.warnings if each.startswith(f"{name}: ")]
