"""Small markets with little to spare and round numbers, so that limits are met exactly and bids tie.

The calm form has no surprise: forecasts are true, and both markets get the same bids. The eventful form is the same
market with `events.py` laid on it.
"""

from itertools import accumulate
from random import Random

from tests.clearing.markets import PTID, Market

BLOCK_HOURS = 4
DAY_AHEAD_ONLY = ("spinning_usd_per_mwh", "non_synchronized_usd_per_mwh", "thirty_minute_usd_per_mwh")
THERMAL = ("STEAM", "MID", "QUICK", "TURBINE")


class TightMarket(Market):
    """With `is_full` it has every kind of resource, and ramps that bind. With `is_bare` each hour stands alone."""

    def __init__(self, folder, seed, day, days=2, is_full=False, is_bare=False):
        super().__init__(folder, day, days)
        self.seed, self.is_full, self.random = seed, is_full, Random(seed)
        self.pick = self.random.choice
        # Supply flows from the first zone to the last.
        self.zones = self.pick(["J", "J", "AJ", "AFJ"])
        self.is_nimble = self.pick([True, False]) and not is_full
        self.has_reserves = self.has(0.6)
        if is_bare:
            self.zones, self.is_nimble, self.has_reserves = "J", True, False
        # What can be counted on all day, as (price, MW, zone).
        self.firm = []
        self._network()
        self._base()
        self._thermal(is_bare)
        self._self_scheduled()
        self._energy_limited(is_bare)
        self._imports()
        self._demand_side()
        self._requirements()
        self._load()
        self._plans()

    def has(self, share):
        return self.random.random() < share or self.is_full

    def named(self, *names):
        return [row["resource_id"] for row in self.rows["resources"] if row["resource_id"] in names]

    def row_of(self, table, name):
        return next((row for row in self.rows[table] if row["resource_id"] == name), None)

    def drop(self, table, name):
        self.rows[table] = [row for row in self.rows[table] if row["resource_id"] != name]

    def rebid(self, name, start=0, end=None, **changes):
        """Changes its real-time bid for those hours. It may have had one for all hours, or none."""
        standing, end = self.row_of("real_time_bids", name), end or self.hours
        bid = standing or self.row_of("day_ahead_bids", name)
        bid = {column: value for column, value in bid.items() if column not in ("start", "end", *DAY_AHEAD_ONLY)}
        if "regulation_usd_per_mwh" in bid:
            bid.setdefault("movement_usd_per_mw", 0)
        self.drop("real_time_bids", name)
        self.during("real_time_bids", start, end, **bid | changes)
        for first, last in ((0, start), (end, self.hours)):
            if standing and first < last:
                self.during("real_time_bids", first, last, **bid)

    def write(self, folder):
        for table in [table for table, rows in self.rows.items() if not rows]:
            del self.rows[table]
        super().write(folder)

    def _rates(self, *choices):
        rate = self.pick(choices)
        rate = 60 if self.is_nimble else rate
        return {"normal_mw_per_minute": rate, "emergency_mw_per_minute": rate + self.pick([0, 1])}

    def offers(self, **usd):
        return {f"{product}_usd_per_mwh": each for product, each in usd.items() if self.has_reserves}

    def _network(self):
        self.line_mw = self.pick([100, 150, 200])
        if self.zones == "AJ":
            self.network(("AJ", "A", "J", 1, self.line_mw))
        elif self.zones == "AFJ" and self.pick([True, False]):
            self.network(("AF", "A", "F", 1, self.line_mw), ("FJ", "F", "J", 1, self.line_mw))
        elif self.zones == "AFJ":
            self.network(("AF", "A", "F", 1, 400), ("FJ", "F", "J", 1, 400), ("AJ", "A", "J", 2, self.line_mw // 2))
        self.add("resources", resource_id="WIRES", customer_id="WIRES Co", kind="transmission_owner", rent_share=1)

    def _base(self):
        """Two units that are always on. Their bids for regulation capacity are a cent apart."""
        for name, zone, mw, usd, regulation in (("BASE", self.zones[0], 200, 20, 5), ("CITY", "J", 100, 30, 5.01)):
            steps = (mw // 2, usd), (mw, usd + 10), (mw + 20, usd + 30)
            limits = {"normal_uol_mw": mw, "emergency_uol_mw": mw + self.pick([0, 20])}
            offers = self.offers(spinning=self.pick([3, 12]), thirty_minute=2, regulation=regulation)
            self.running(name, *steps, zone=zone, on=24, **limits, **self._rates(3, 5), **offers)
            if self.has_reserves:
                self.rebid(name, movement_usd_per_mw=0.1)
            self.firm += [(usd, mw // 2, zone), (usd + 10, mw // 2, zone)]

    def _thermal(self, is_bare):
        for name, minutes, mw, usd in zip(
            THERMAL, (240, 60, 30, 10), (100, 100, 50, 50), (30, 50, 60, 80), strict=True
        ):
            least, usd = mw * self.pick([2, 4, 5]) // 10, usd + self.pick([0, 10])
            times = {"min_run_hours": self.pick([1, 4, 8] if minutes > 30 else [1, 2]), "start_up_minutes": minutes}
            bid = {"min_gen_mw": least, "min_gen_usd_per_hour": least * (usd + self.pick([0, 20]))}
            bid |= {"start_up_usd": self.pick([0, 500, 2000]), "normal_uol_mw": mw, **self._rates(1, 2, 3)}
            bid |= {"emergency_uol_mw": mw + self.pick([0, 10])}
            bid |= self.offers(spinning=4, thirty_minute=1, **({"non_synchronized": 2} if minutes == 10 else {}))
            parameters, on = times | {"min_down_hours": self.pick([1, 4, 8])}, self.pick([-24, -24, -1, 2, 24])
            if is_bare and name == "MID":
                parameters, on = parameters | {"min_run_hours": 8}, 2
            if self.has(0.8):
                self.unit(name, (mw, usd), (mw + 10, usd + 20), zone="J", on=on, parameters=parameters, **bid)
                self.firm.append((usd, mw, "J"))

    def _self_scheduled(self):
        mode = self.pick(["self_committed_fixed", "self_committed_flexible", "iso_committed_fixed"])
        night, usd = self.pick([0, 20]), self.pick([30, 60])
        if self.has(0.6):
            bid = {"bid_mode": mode, "min_gen_mw": 20, "min_gen_usd_per_hour": 20 * usd}
            self.unit("COGEN", (60, usd), zone="J", **bid, **self._rates(2, 10))
            if mode.startswith("self"):
                self.during("self_schedules", 0, 8, resource_id="COGEN", mw=night if "fixed" in mode else 20)
                self.during("self_schedules", 8, resource_id="COGEN", mw=40)
            self.firm.append((0, 40, "J") if mode == "self_committed_fixed" else (usd, 60, "J"))

    def _energy_limited(self, is_bare):
        if self.has(0.5):
            self.running("RIVER", (50, 5), kind="run_of_river", zone=self.zones[0], **self.offers(spinning=1))
            self.during("output_forecasts", resource_id="RIVER", mw=30)
            self.firm.append((5, 30, self.zones[0]))
        # What the owner manages is large enough for any schedule, until `events.py` shrinks it.
        for name, manager, mwh in (("BATTERY", "iso", self.pick([40, 80])), ("PUMP", "self", 2000)):
            level = self.pick([0, mwh // 2, mwh]) if manager == "iso" and not self.is_full else mwh // 2
            (buys_at, sells_at), round_trip = self.pick([(0, 5), (25, 35), (30, 30)]), self.pick([1, 0.8])
            more = self.offers(spinning=1) | ({"beginning_energy_mwh": level} if len(self.days) == 1 else {})
            if self.has(0.6) and not (is_bare and manager == "iso"):
                self.store(name, 20, mwh, level, buys_at, sells_at, round_trip, manager, zone="J", **more)

    def _imports(self):
        for name, ptid, zone in (("IMPORT", 24065, "J"), ("TRADER", 24062, self.zones[len(self.zones) // 2])):
            usd = self.pick([10, 20] if self.is_full else [20, 40, 50, 90])
            if self.has(0.6):
                self.resource(name, "import", ptid)
                self.add("price_points", ptid=ptid, bus=zone)
                self.during("day_ahead_bids", resource_id=name, normal_uol_mw=50, decremental_usd_per_mwh=usd)
                if name == "TRADER":
                    self.rebid(name, energy_profile_mw=50)
                self.firm.append((usd, 50, zone))

    def _demand_side(self):
        if self.has(0.5):
            offers = self.offers(spinning=0.5, thirty_minute=0.5, regulation=1)
            ptid = self.running("DIESELS", (20, self.pick([40, 100])), kind="der_aggregation", zone="J", **offers)
            for member in ("DIESEL_1", "DIESEL_2"):
                row = {"member_id": member, "member_type": "generator", "ptid": ptid, "injection_mw": 10}
                self.add("aggregation_members", resource_id="DIESELS", **row)
            self.firm.append((100, 20, "J"))
        if self.has(0.5):
            self.resource("MILL", "demand_reduction", PTID["J"], zone="J", lse_id="LOAD_J Co")
            bid = {"normal_uol_mw": 10, "reduction_usd_per_mwh": self.pick([30, 50]), "initiation_usd": 100}
            self.during("day_ahead_bids", resource_id="MILL", **bid)
        for month in sorted({f"{day:%Y-%m}" for day in self.days}):
            self.add("net_benefit_thresholds", month=month, threshold_usd_per_mwh=25)

    def _requirements(self):
        if self.has_reserves:
            self.require("regulation", 10)
            self.require("spinning", self.pick([10, 20]))
            self.require("ten_minute", self.pick([20, 50]))
            self.require("thirty_minute", self.pick([50, 60]))
        self.add("market_settings", small_pickup_mw=50, large_pickup_mw=100)

    def _load(self):
        """Each block of hours ends exactly where some offer does, or 10 MW short of it."""
        room, sizes = self.line_mw, []
        for _, mw, zone in sorted(self.firm):
            sizes.append(mw if zone == "J" else min(mw, room))
            room -= sizes[-1] * (zone != "J")
        corners, self.load_mw = sorted(set(accumulate(sizes))), {}
        # On such a day the load bids too little, and only the forecast tells how much is needed.
        bids_short = self.pick([False, False, True]) and self.zones == "J"
        peak_mw = corners[-1] - self.pick([50, 70] if self.is_full else [0, 0, 10, 50, 70])
        for block in range(0, self.hours, BLOCK_HOURS):
            share = (0.3, 0.4, 0.6, 0.8, 1, 0.6)[block // BLOCK_HOURS % 6]
            index = round(share * len(corners)) - 1 + self.pick([-1, 0, 0, 1])
            mw = min(corners[min(max(index, 1), len(corners) - 1)] - self.pick([0, 0, 10]), peak_mw)
            self.load_mw |= dict.fromkeys(range(block, min(block + BLOCK_HOURS, self.hours)), mw)
        bid = {hour: mw // 20 * 10 if bids_short and hour >= 28 else mw for hour, mw in self.load_mw.items()}
        self.load(0, bid, "J", self.load_mw)
        for hour, mw in self.load_mw.items():
            self.during("load_forecasts", hour, hour + 1, zone="J", mw=mw)

    def _plans(self):
        """What the day-ahead market is told of on the first day."""
        for name in self.named(*THERMAL):
            start, plan = self.pick([0, 4, 8, 12]), self.pick(["request", "derate", "outage", None, None, None])
            if plan != "outage" and self.row_of("initial_states", name)["hours"] == 2:
                # Asked for while it still finishes yesterday's minimum run time.
                self.during("local_reliability", 0, 8, resource_id=name)
            elif plan == "request":
                self.during("local_reliability", start, start + 8, resource_id=name)
            elif plan and not self.is_full:
                left = self.row_of("day_ahead_bids", name)["normal_uol_mw"] * 4 // 5 if plan == "derate" else 0
                self.during(
                    "outages", start, start + (12 if left else 4), resource_id=name, available_mw=left, is_planned=True
                )


def long_start_market(folder, seed, day):
    """The third day needs one of two units that take two days to start. Their bids change from day to day."""
    random, market = Random(seed), Market(folder, day, days=3)
    market.running("BASE", (200, 40), zone="J")
    # The one that is cheaper when the start is ordered is the dearer when it runs.
    bids = random.sample([(60, 60, random.choice([80, 500])), (70, random.choice([50, 70]), 70)], 2)
    for name, by_day in zip(("FIRST", "SECOND"), bids, strict=True):
        market.unit(name, (100, 600), zone="J", on=-100, parameters={"start_up_minutes": 2880}, min_gen_mw=50)
        bid = market.rows["day_ahead_bids"].pop()
        for start, usd in zip((0, 24, 48), by_day, strict=True):
            costs = {"min_gen_usd_per_hour": 50 * usd, "start_up_usd": 10_000}
            row = {column: value for column, value in bid.items() if column not in ("start", "end")}
            market.during("day_ahead_bids", start, start + 24, **row | costs)
    market.load(150, zone="J")
    market.during("load_forecasts", 0, 48, zone="J", mw=150)
    market.during("load_forecasts", 48, zone="J", mw=280)
    return market
