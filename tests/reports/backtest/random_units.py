"""A resource of any kind and prices for it, different for each seed, and its margin by plain arithmetic."""

from dataclasses import dataclass, replace
from random import Random

import numpy as np

from assets.clearing.price_taker.quotes import Quotes
from assets.clearing.record import Schedule
from assets.common.clock import hours_of
from tests.reports.backtest.studies import UNIT, Bids

HOUR = 3600
PRODUCTS = ("spinning", "non_synchronized", "thirty_minute", "regulation")
COMMITTED_KINDS = ("generator", "quick_start", "landfill_gas", "run_of_river")
WEATHER_KINDS = ("wind", "solar", "run_of_river")
VIRTUAL_KINDS = ("virtual_supply", "virtual_load")
KINDS = (*COMMITTED_KINDS, "storage", "self_managed", "wind", "solar", "btm_ng", "der_aggregation", *VIRTUAL_KINDS)
MODES = ("iso_committed_flexible",) * 3 + ("iso_committed_fixed", "self_committed_flexible", "self_committed_fixed")


@dataclass(frozen=True)
class Costs:
    steps_usd_per_mwh: list
    min_gen_usd_per_hour: int
    start_up_usd: int
    # By product. None is not offered.
    reserves_usd_per_mwh: list


class RandomUnit:
    """Its MW, and what it moves in a minute, are whole tenths, so that rounding a schedule cannot pass a limit."""

    def __init__(self, kind, seed):
        self.kind, self.random = kind, (random := Random(f"{kind} {seed}"))
        self.is_store, self.is_committed = kind in ("storage", "self_managed"), kind in COMMITTED_KINDS
        self.least_mw = random.randint(5, 30) * (self.is_committed and kind not in WEATHER_KINDS)
        self.ends_mw = sorted(random.sample(range(self.least_mw + 5, self.least_mw + 60), 3))
        if self.is_store or kind == "der_aggregation":
            self.least_mw, self.ends_mw = -random.randint(5, 40), [0, *self.ends_mw[1:]]
        self.mw_per_minute = random.choice([1, 1.2, 2.5, 20])
        self.mode = MODES[0] if kind in WEATHER_KINDS or self.is_store else random.choice(MODES)
        self.hours_on = random.randint(1, 9) * (1 if "self" in self.mode else random.choice([-1, 1]))
        self.min_run_hours, self.min_down_hours = random.randint(1, 8), random.randint(1, 8)
        self.start_up_minutes = random.choice([10, 30] if kind == "quick_start" else [60, 240])
        self.lowest_mwh, self.highest_mwh = random.randint(0, 10), random.randint(30, 160)
        self.level_mwh, self.round_trip = random.randint(10, 30), random.choice([0.75, 0.87, 1])
        self.offers = [kind not in ("wind", "solar", "der_aggregation") and random.random() < 0.7 for _ in PRODUCTS]
        self.weather_mw = [[random.randint(0, self.ends_mw[-1]) for _ in range(100)] for _ in range(2)]
        self.outage = random.randint(1, 40), random.randint(1, 5), random.choice([0, self.ends_mw[1]])
        self.has_outage = random.random() < 0.3 and kind not in VIRTUAL_KINDS
        self.costs = self.other_costs()

    def other_costs(self):
        random = self.random
        steps = sorted(random.sample(range(-5 if self.kind in WEATHER_KINDS else 5, 60), 3))
        reserves = [random.randint(0, 6) if is_offered else None for is_offered in self.offers]
        costs = Costs(steps, max(self.least_mw, 0) * random.randint(20, 60), random.randint(0, 900), reserves)
        return costs if self.is_committed else replace(costs, start_up_usd=0)

    def bids(self, folder, day, days, costs):
        bids, steps = Bids(folder, day, days), list(zip(self.ends_mw, costs.steps_usd_per_mwh, strict=True))
        if self.kind in VIRTUAL_KINDS:
            bids.ptid = 61761
            bids.resource(UNIT, self.kind, bids.ptid)
            for block, (mw, usd) in enumerate(steps):
                bids.during("block_bids", resource_id=UNIT, block=block, mw=mw, usd_per_mwh=usd)
            return bids
        row = {f"{name}_usd_per_mwh": usd for name, usd in zip(PRODUCTS, costs.reserves_usd_per_mwh, strict=True)}
        row |= dict.fromkeys(("normal_mw_per_minute", "emergency_mw_per_minute"), self.mw_per_minute)
        row |= {"bid_mode": self.mode, "lol_mw" if self.least_mw < 0 else "min_gen_mw": self.least_mw}
        row |= {"min_gen_usd_per_hour": costs.min_gen_usd_per_hour, "start_up_usd": costs.start_up_usd}
        if self.is_committed:
            times = ("min_run_hours", "min_down_hours", "start_up_minutes")
            row |= {"on": self.hours_on, "parameters": {name: getattr(self, name) for name in times}}
        if self.is_store:
            row |= {"lower_storage_mwh": self.lowest_mwh, "upper_storage_mwh": self.highest_mwh}
            row |= {"round_trip_efficiency": self.round_trip, "beginning_energy_mwh": self.level_mwh}
            row |= {"energy_level_mode": "iso_managed" if self.kind == "storage" else "self_managed"}
        kind = "storage" if self.is_store else "generator" if self.kind == "quick_start" else self.kind
        bids.unit(UNIT, *steps, kind=kind, **row)
        if self.kind in WEATHER_KINDS:
            for table, by_hour in zip(("output_forecasts", "actuals"), self.weather_mw, strict=True):
                for hour in range(bids.hours):
                    bids.during(table, hour, hour + 1, resource_id=UNIT, mw=by_hour[hour])
        if self.has_outage:
            start, hours, mw = self.outage
            bids.during("outages", start, start + hours, resource_id=UNIT, available_mw=mw)
        return bids

    def cost_usd(self, days, day_ahead_only):
        """Of what was delivered, on this unit's own `costs`."""
        if self.kind in VIRTUAL_KINDS:
            return 0
        costs, made = self.costs, Schedule.joined([each.delivered for each in days])
        offers = np.array([each or 0 for each in costs.reserves_usd_per_mwh], float)
        # 4.4.1.2.1: reserves are bid at zero in real time.
        offers[:3] *= day_ahead_only
        on, hours = made.on[0], (made.ends - made.starts) / HOUR
        energy_usd = costs.min_gen_usd_per_hour + self._area(made.actual_mw[0]) - self._area(max(self.least_mw, 0))
        starts = (on & ~np.r_[self.hours_on > 0, on[:-1]]).sum()
        return (energy_usd * on + offers @ made.reserves_mw[:, 0]) @ hours + starts * costs.start_up_usd

    def margins_usd(self, days, quotes, day_ahead_only):
        """Two parts of its margin: what it sold at the gap between the markets, and what it delivered less its cost."""
        gap_usd, output_usd = 0.0, -self.cost_usd(days, day_ahead_only)
        for traded in days:
            own, rows = quotes[traded.day], len(quotes[traded.day].day_ahead)
            sold = np.vstack([traded.sold.mw, traded.sold.reserves_mw[:, 0]])[:rows]
            made = np.vstack([traded.delivered.actual_mw, traded.delivered.reserves_mw[:, 0]])[:rows]
            usd_per_mw = own.real_time * (own.ends - own.starts) / HOUR
            if self.kind in VIRTUAL_KINDS or not day_ahead_only:
                gap_usd += (sold * own.day_ahead).sum() - (sold[:, own.starts // HOUR] * usd_per_mw).sum()
            if self.kind not in VIRTUAL_KINDS:
                output_usd += (made * (own.day_ahead if day_ahead_only else usd_per_mw)).sum()
        return np.array([gap_usd, output_usd])

    def _area(self, mw):
        steps = zip([self.least_mw, *self.ends_mw], self.ends_mw, self.costs.steps_usd_per_mwh, strict=False)
        return sum((np.clip(mw, start, end) - start) * usd for start, end, usd in steps)


def random_quotes(day, seed, has_reserves=True, minutes=5):
    """A tenth of the prices are spikes and a tenth negative. Some intervals are cut short, on a whole minute."""
    random, hours = np.random.default_rng([seed, day.toordinal()]), len(hours_of(day))
    ends = 60 * np.union1d(np.arange(minutes, 60 * hours + 1, minutes), random.integers(1, 60 * hours, 6))

    def prices(usual):
        count = len(usual)
        energy = usual + random.normal(0, 6, count) + random.choice([0, 250, -70], count, p=[0.8, 0.1, 0.1])
        reserves = random.exponential(6, (len(PRODUCTS), count)) * (random.random(count) < 0.6)
        return np.vstack([energy, reserves][: 1 + has_reserves]).round(2)

    usual = 30 + 20 * np.sin(np.arange(hours) / 4 + random.uniform(0, 6))
    return Quotes(prices(usual), ends, prices(usual[(ends - 1) // HOUR]))
