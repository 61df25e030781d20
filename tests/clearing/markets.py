"""Small market folders, built a line at a time, and what they clear to."""

import csv
from datetime import date, timedelta

import polars as pl

from assets.clearing.clear import Order, clear_market
from assets.clearing.market.zones import ZONE_PTIDS, ZONES
from assets.clearing.output.postings import read_postings
from assets.common.clock import DAY, day_end, day_start, hours_of
from assets.sample.new_york.tables import Tables

PTID = dict(zip(ZONES, ZONE_PTIDS, strict=True))
SUMMER_DAY = date(2024, 7, 15)


class Market(Tables):
    """Times are hours from the first day's start, or text such as "10:02:30". Bids hold on every day."""

    def __init__(self, folder, day=SUMMER_DAY, days=1):
        super().__init__()
        self.folder, self.day, self.days = folder, day, [day + DAY * index for index in range(days)]
        self.hours = sum(len(hours_of(each)) for each in self.days)

    def at(self, time):
        parts = [float(part) for part in str(time).split(":")]
        return day_start(self.day) + timedelta(hours=sum(part / 60**index for index, part in enumerate(parts)))

    def during(self, table, start=0, end=None, **row):
        self.add(table, start=self.at(start), end=day_end(self.days[-1]) if end is None else self.at(end), **row)

    def resource(self, name, kind, ptid, **more):
        self.add("resources", resource_id=name, customer_id=f"{name} Co", kind=kind, ptid=ptid, **more)

    def unit(self, name, *steps, kind="generator", zone="A", on=None, parameters=None, **bid):
        """Steps are (MW at which it ends, price). `on` is how many hours it has run, or if negative rested."""
        ptid = 1000 + len(self.rows["resources"])
        self.resource(name, kind, ptid, zone=zone)
        self.add("price_points", ptid=ptid, bus=zone)
        if parameters:
            self.add("unit_parameters", resource_id=name, **parameters)
        if on is not None:
            self.add("initial_states", resource_id=name, day=self.day, is_on=on > 0, hours=abs(on))
        self.bid(name, *steps, **bid)
        return ptid

    def bid(self, name, *steps, table="day_ahead_bids", **given):
        top = steps[-1][0]
        row = {"bid_mode": "iso_committed_flexible", "normal_uol_mw": top, "emergency_uol_mw": top}
        row |= {"min_gen_mw": 0, "min_gen_usd_per_hour": 0, "start_up_usd": 0}
        for step, (mw, usd) in enumerate(steps, 1):
            row |= {f"step_{step}_mw": mw, f"step_{step}_usd_per_mwh": usd}
        self.during(table, resource_id=name, **row | given)

    def running(self, name, *steps, **more):
        return self.unit(name, *steps, **{"bid_mode": "self_committed_flexible"} | more)

    def store(self, name, mw, mwh, level, buys_at, sells_at, round_trip=1, managed_by="iso", **more):
        more |= {"lower_storage_mwh": 0, "upper_storage_mwh": mwh, "round_trip_efficiency": round_trip}
        more |= {"energy_level_mode": f"{managed_by}_managed"}
        self.unit(name, (0, buys_at), (mw, sells_at), kind="storage", lol_mw=-mw, **more)
        self.add("initial_states", resource_id=name, day=self.day, level_mwh=level)

    def trader(self, name, kind, ptid, zone="J", **parameters):
        self.resource(name, kind, ptid)
        self.add("price_points", ptid=ptid, bus=zone)
        if parameters:
            self.add("unit_parameters", resource_id=name, **parameters)

    def aggregation(self, name, *steps, members, **bid):
        ptid = self.running(name, *steps, kind="der_aggregation", zone="J", **bid)
        for index, (kind, injection, reduction) in enumerate(members):
            row = {"member_type": kind, "ptid": ptid, "injection_mw": injection, "reduction_mw": reduction}
            self.add("aggregation_members", resource_id=name, member_id=f"{name} {index}", **row)

    def standby(self, name="MILL", usd=80, **changes):
        self.resource(name, "demand_reduction", PTID["J"], zone="J", lse_id="LOAD_J Co")
        offers = {"spinning_usd_per_mwh": 3, "regulation_usd_per_mwh": 4, "normal_mw_per_minute": 10}
        self.bid(name, (10, usd), **offers | changes)

    def load(self, mw, by_hour=None, zone="A", actual=None):
        """`actual` maps a time to the MW from then on, or to (MW, what real time expected). By default it is as bid."""
        name, by_hour = f"LOAD_{zone}", by_hour or {}
        self.resource(name, "load", PTID[zone])
        bid = {hour: by_hour.get(hour, mw) for hour in range(self.hours)}
        for hour, each in bid.items():
            self.during("block_bids", hour, hour + 1, resource_id=name, mw=each)
        changes = bid if actual is None else {0: mw} | actual
        for (start, level), end in zip(changes.items(), [*list(changes)[1:], None], strict=True):
            drawn, expected = level if isinstance(level, tuple) else (level, None)
            self.during("actuals", start, end, resource_id=name, mw=drawn, forecast_mw=expected)

    def network(self, *branches, loss_factors=None):
        """Branches are (name, from, to, reactance, rating, emergency rating). The first bus is the reference."""
        for index, bus in enumerate(dict.fromkeys(end for branch in branches for end in branch[1:3])):
            self.add("buses", bus=bus, zone=bus, is_reference=index == 0, loss_factor=(loss_factors or {}).get(bus))
        for branch in branches:
            names = ("branch", "from_bus", "to_bus", "reactance", "rating_mw", "emergency_mw")
            self.add("branches", **dict(zip(names, branch, strict=False)))

    def require(self, product, mw, start=0, end=None, region="nyca"):
        self.during("reserve_requirements", start, end, product=product, region=region, mw=mw)

    def clear(self, real_time=False, days=None, output="inbox", **options):
        self.write(self.folder / "market")
        order = Order(
            self.folder / "market", days or self.days, self.folder / output, not real_time, **{"gap": 0} | options
        )
        return Cleared(self, order.output, clear_market(order))


class Cleared:
    def __init__(self, market, inbox, reports):
        self.market, self.inbox, self.reports = market, inbox, reports
        self.postings = read_postings(inbox, reports[0].day)
        self.warnings = "\n".join(warning for report in reports for warning in report.warnings)

    def hourly(self, table, column, **where):
        return getattr(self.postings, table).filter(market="day_ahead", **where)[column].to_list()

    def mw(self, name, column="mw"):
        return self.hourly("schedules", column, resource_id=name)

    def lbmp(self, zone="A", column="lbmp_usd_per_mwh"):
        return self.hourly("prices", column, zone=zone)

    def real_time(self, table, time, **where):
        """The row of the interval that holds at that time."""
        moment = self.market.at(time)
        rows = getattr(self.postings, table).filter(pl.col("start") <= moment, pl.col("end") > moment, **where)
        return rows.filter(market="real_time").row(by_predicate=pl.lit(True), named=True)

    def base_point(self, name, time, column="mw"):
        return self.real_time("schedules", time, resource_id=name)[column]

    def price(self, time, zone="A", column="lbmp_usd_per_mwh"):
        return self.real_time("prices", time, zone=zone)[column]

    def table(self, name, day=None, **where):
        """Rows of one of the inbox's files, as text."""
        path = self.inbox / f"{name}.csv"
        path = path if path.exists() else self.inbox / str(day or self.reports[0].day) / path.name
        rows = list(csv.DictReader(path.read_text().splitlines())) if path.exists() else []
        return [row for row in rows if all(row[column] == value for column, value in where.items())]

    def spans(self, name, **where):
        """The clock times of its rows."""
        return [
            tuple(row[edge][11:19].removesuffix(":00") for edge in ("start", "end"))
            for row in self.table(name, **where)
        ]
