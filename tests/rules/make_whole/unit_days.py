"""What each supplier bid, was told and did, and what that cost by its own bids. No rule of settlement is here."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date, datetime
from fractions import Fraction
from functools import cached_property

from tests.rules.make_whole.plain_inbox import ZONE_PTIDS, number

SUPPLIERS = ("generator", "wind", "solar", "run_of_river", "landfill_gas", "storage", "btm_ng", "der_aggregation")
LBMP = "LBMP ($/MWHr)"
PRODUCTS = {
    "spinning": "10 Min Spinning Reserve ($/MWHr)",
    "non_synchronized": "10 Min Non-Synchronous Reserve ($/MWHr)",
    "thirty_minute": "30 Min Operating Reserve ($/MWHr)",
    "regulation": "NYCA Regulation Capacity ($/MWHr)",
}
MOVEMENT = "NYCA Regulation Movement ($/MW)"
PICKUPS = {"large_reserve_pickup", "small_reserve_pickup", "max_gen_pickup"}
# With any of these a supplier's money is not just its bids against prices.
OTHER_TABLES = ("bilateral_schedules", "capacity_limits", "limited_storage", "revenue_meter", "unbid_costs")


def cost_of(bid, mw):
    """Dollars an hour for an output, or for a withdrawal minus what it is worth. A bid keeps its answers."""
    if not bid or not mw:
        return 0
    if mw not in bid:
        bid[mw] = _cost(bid, mw)
    return bid[mw]


def _cost(bid, mw):
    low = min(number(bid, "lol_mw"), 0) or number(bid, "min_gen_mw")
    cost = number(bid, "min_gen_usd_per_hour") * (min(Fraction(mw) / low, 1) if low > 0 else 1) if mw > 0 else 0
    for step in range(1, 12):
        if not bid.get(f"step_{step}_mw"):
            break
        high = number(bid, f"step_{step}_mw")
        cost += number(bid, f"step_{step}_usd_per_mwh") * (min(max(mw, low), high) - min(max(0, low), high))
        low = high
    return cost


@dataclass(frozen=True)
class Slice:
    """One RTD interval of one supplier. Dollars are for the interval."""

    hour: datetime
    weight: Fraction
    da_bid: dict | None
    rt_bid: dict | None
    events: frozenset
    commitments: frozenset
    das: Fraction
    rts: Fraction
    agc: Fraction
    actual: Fraction
    da_price: Fraction
    rt_price: Fraction
    # By product: day-ahead MW, real-time MW, and the two prices.
    services: dict
    movement: Fraction
    movement_price: Fraction
    performance: Fraction

    @property
    def follows(self):
        return self.actual == self.agc and self.performance == 1

    @property
    def is_active(self):
        return bool(self.das or self.rts or self.services)

    @cached_property
    def is_reduced(self):
        less_energy = self.rts < self.das if self.das > 0 else self.das < 0 and self.rts != self.das
        return less_energy or any(rt < da for da, rt, *_ in self.services.values())

    @property
    def is_as_scheduled(self):
        return self.das == self.rts == self.agc and all(da == rt for da, rt, *_ in self.services.values())

    @property
    def is_flexible(self):
        return bool(self.rt_bid) and self.rt_bid["bid_mode"].endswith("flexible")

    @property
    def is_committed_by_iso(self):
        if self.commitments:
            return self.commitments.isdisjoint({"self", "minimum_run"})
        bids = [self.da_bid] * bool(self.das) + [self.rt_bid] * (not self.is_as_scheduled)
        return all(bid and bid["bid_mode"].startswith("iso") for bid in bids)

    @cached_property
    def bids_own_reduction(self):
        """It lowered its limit under what it had sold, or asks more for that than it did."""
        if not (self.da_bid and self.rt_bid) or "energy_limited" in self.events:
            return False
        sold = max(self.das, 0) + sum(da for da, *_ in self.services.values())
        limits = ("normal_uol_mw", "emergency_uol_mw")
        is_lower = any(number(self.rt_bid, name) < min(sold, number(self.da_bid, name)) for name in limits)
        return is_lower or (self.das > 0 and cost_of(self.rt_bid, self.das) > cost_of(self.da_bid, self.das))

    @cached_property
    def day_ahead_margins(self):
        energy = self.das * self.da_price - cost_of(self.da_bid, self.das)
        services = (da * (price - self._asked(self.da_bid, name)) for name, (da, _, price, _) in self.services.items())
        return [margin * self.weight for margin in (energy, *services)]

    @cached_property
    def changes(self):
        """For each thing that real time changed: whether it is more than was sold, its revenue and its cost."""
        if not self.is_active:
            return []
        is_more = self.rts > self.das or self.das <= 0
        bid = self.rt_bid if is_more else self.da_bid
        rates = [
            (is_more, (self.rts - self.das) * self.rt_price, cost_of(bid, self.rts) - cost_of(bid, self.das)),
        ]
        for name, (da, rt, _, price) in self.services.items():
            asked = self._asked(self.da_bid, name) if rt < da else self._asked(self.rt_bid, name)
            rates.append((rt > da, (rt - da) * price, (rt - da) * asked))
        movement = self.movement * self.movement_price, self.movement * number(self.rt_bid, "movement_usd_per_mw")
        return [
            *((more, revenue * self.weight, cost * self.weight) for more, revenue, cost in rates),
            (True, *movement),
        ]

    @cached_property
    def cost(self):
        """What it sold at its day-ahead bids, and what it added at its real-time ones."""
        sold = cost_of(self.da_bid, self.das)
        sold += sum(da * self._asked(self.da_bid, name) for name, (da, *_) in self.services.items())
        moved = cost_of(self.rt_bid, self.agc) - cost_of(self.rt_bid, self.rts) if self.agc != self.rts else 0
        return (sold + moved) * self.weight + sum(cost for *_, cost in self.changes)

    @staticmethod
    def _asked(bid, product):
        return number(bid, f"{product}_usd_per_mwh")


@dataclass(frozen=True)
class UnitDay:
    resource_id: str
    kind: str
    day: date
    slices: list[Slice]
    starts_made: int
    # The bids of every hour of the day, in both markets: which of them a start is held to is the rules' choice.
    start_up_bids: set
    voltage_support_usd: Fraction


def unit_days(inbox, days, names):
    """Each named supplier that bids on a day, but for those with inputs that are not read here."""
    others = {row["resource_id"] for table in OTHER_TABLES for row in inbox.rows(table)}
    others |= {row["resource_id"] for row in inbox.rows("meter") if number(row, "demand_reduction_mw")}
    for day in days:
        voltage = {row["resource_id"]: row for row in inbox.valid_rows("voltage_support", day)}
        for resource in inbox.valid_rows("resources", day):
            name = resource["resource_id"]
            if resource["kind"] not in SUPPLIERS or name in others or name not in names:
                continue
            spans = inbox.intervals(day, resource["ptid"])
            slices = [_slice(inbox, resource, day, *span) for span in spans]
            bids = {number(bid, "start_up_usd") for each in slices for bid in (each.da_bid, each.rt_bid) if bid}
            hour_ends = {each.hour: end for each, (_, end) in zip(slices, spans, strict=True)}
            starts = sum(number(inbox.at("starts", name, end), "real_time_starts") for end in hour_ends.values())
            annual_usd = number(voltage.get(name), "tested_mvar") * number(voltage.get(name), "rate_usd_per_mvar_year")
            if bids:
                daily_usd = Fraction(annual_usd) / 12 / monthrange(day.year, day.month)[1]
                yield UnitDay(name, resource["kind"], day, slices, starts, bids, daily_usd)


def _slice(inbox, resource, day, start, end):
    name, ptid, hour = resource["resource_id"], resource["ptid"], start.replace(minute=0, second=0)
    zone = ZONE_PTIDS.get(resource.get("zone"), ptid)
    called = inbox.all_at("events", name, end)
    events = frozenset(row["event"] for row in called if ZONE_PTIDS.get(row.get("zone"), zone) == zone)
    is_suspended = any(row["event"] in PICKUPS for row in called)
    schedule, performance = (inbox.at(table, name, end) for table in ("real_time_schedules", "regulation_performance"))
    awards, provided = (inbox.at(f"{market}_ancillary_schedules", name, end) for market in ("day_ahead", "real_time"))
    da_prices, rt_prices = inbox.prices("damasp", day, zone).get(hour), inbox.prices("rtasp", day, zone).get(end)
    services = {}
    for product, header in PRODUCTS.items() if awards or provided else ():
        da, rt = number(awards, f"{product}_mw"), number(provided, f"{product}_mw")
        rt = 0 if is_suspended and product == "regulation" else rt
        if da or rt:
            services[product] = (da, rt, number(da_prices, header), number(rt_prices, header))
    regulates = "regulation" in services and services["regulation"][1] > 0
    meter = inbox.at("meter", name, end)
    return Slice(
        hour=hour,
        weight=Fraction(int((end - start).total_seconds()), 3600),
        da_bid=inbox.at("day_ahead_bids", name, end),
        rt_bid=inbox.at("real_time_bids", name, end),
        events=events,
        commitments=frozenset(row["commitment"] for row in inbox.all_at("commitments", name, end)),
        das=number(inbox.at("day_ahead_schedules", name, end), "mw"),
        rts=number(schedule, "mw"),
        agc=number(schedule, "agc_mw" if "regulating" in events else "mw"),
        actual=number(meter, "mw") - number(meter, "withdrawal_mw"),
        da_price=number(inbox.prices("damlbmp", day, ptid).get(hour), LBMP),
        rt_price=number(inbox.prices("realtime", day, ptid)[end], LBMP),
        services=services,
        movement=number(performance, "movement_mw") * regulates,
        movement_price=number(rt_prices, MOVEMENT),
        performance=number(performance, "performance_index") if regulates else 1,
    )
