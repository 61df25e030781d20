"""Settles a day, hour by hour. A price or an amount is a triple: whole, losses, congestion."""

from collections import defaultdict
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from tests.rules.reference import inbox as files
from tests.rules.reference.inbox import HOUR, ZONE_PTIDS, Series, number, rounded
from tests.rules.reference.suppliers import SupplierInterval

PLAIN_SUPPLIERS = ("generator", "wind", "solar", "run_of_river", "landfill_gas", "btm_ng")
SUPPLIERS = (*PLAIN_SUPPLIERS, "storage", "der_aggregation")
_FIRST = (*PLAIN_SUPPLIERS, "load", "import", "export")
_LATER = (*_FIRST, "virtual_supply", "virtual_load", "hub_poi", "hub_pow")
RULEBOOK_KINDS = {
    "scd-2001": _FIRST,
    "rtd-2019": (*_LATER, "demand_reduction"),
    "storage-2020": (*_LATER, "demand_reduction", "storage"),
    "der-2024": (*_LATER, "demand_reduction", "storage", "der_aggregation"),
    "der-filing": (*_LATER, "storage", "der_aggregation"),
    "der-draft": (*_LATER, "storage", "der_aggregation"),
}
PAYING_KINDS = ("load", "export", "virtual_load", "hub_poi")


def settle(inbox, day, rulebook):
    """(hour_beginning, customer_id, resource_id, charge_code) -> (amount, losses, congestion).

    A line whose three numbers are all zero is left out.
    """
    market = Market(inbox, day, rulebook)
    lines = {}
    for resource in files.participant_rows(inbox, "resources"):
        if not (resource.get("valid_from") or "0") <= day.isoformat() <= (resource.get("valid_to") or "9"):
            continue
        if resource["kind"] not in RULEBOOK_KINDS[rulebook]:
            raise ValueError(f"The reference has no {resource['kind']} under {rulebook}")
        for hour in files.hours_of(day):
            for (customer, code), exact in ResourceHour(market, resource, hour).settle().items():
                cents = [int(rounded(part, 2) * 100) for part in exact]
                if any(cents):
                    key = (files.eastern(hour).isoformat(), customer, resource["resource_id"], code)
                    lines[key] = tuple(Decimal(part).scaleb(-2) for part in cents)
    return lines


class Market:
    def __init__(self, inbox, day, rulebook):
        self.day, self.rulebook = day, rulebook
        self.real_time = files.read_prices(inbox, day, "realtime")
        self.day_ahead = files.read_prices(inbox, day, "damlbmp")
        self.das = Series(inbox, "day_ahead_schedules")
        self.rts = Series(inbox, "real_time_schedules")
        self.meter = Series(inbox, "meter")
        self.revenue = Series(inbox, "revenue_meter")
        self.failed = Series(inbox, "failed_transactions")
        self.events = [
            (files.moment(row, "start"), files.moment(row, "end"), row)
            for row in files.participant_rows(inbox, "events")
        ]
        posted = {row["month"]: row for row in files.participant_rows(inbox, "net_benefit_thresholds")}
        self.threshold = number(posted.get(f"{day:%Y-%m}", {}), "threshold_usd_per_mwh")


class ResourceHour:
    def __init__(self, market, resource, hour):
        self.market, self.resource, self.hour = market, resource, hour
        self.id, self.kind, self.ptid = resource["resource_id"], resource["kind"], int(resource["ptid"])
        self.zone = ZONE_PTIDS.get(resource.get("zone"), self.ptid)
        ends = sorted(end for end in market.real_time[self.ptid] if hour < end <= hour + HOUR)
        if ends[-1] != hour + HOUR:
            raise ValueError(f"The intervals of PTID {self.ptid} do not fill {files.eastern(hour)}")
        self.spans = list(pairwise([hour, *ends]))
        self.weights = [Fraction(end - start, HOUR) for start, end in self.spans]
        self.prices = [market.real_time[self.ptid][end] for end in ends]
        self.pda = market.day_ahead[self.ptid][hour]
        self.das = market.das.mean(self.id, hour, hour + HOUR, absent_is_zero=True)
        self.amounts = defaultdict(lambda: [0, 0, 0])

    def add(self, code, mwh, price, customer=None):
        amount = self.amounts[customer or self.resource["customer_id"], code]
        for index, part in enumerate(price):
            amount[index] += mwh * part

    def integral(self, values):
        return sum(value * weight for value, weight in zip(values, self.weights, strict=True))

    def hourly_price(self, ptid):
        prices = [self.market.real_time[ptid][end] for _, end in self.spans]
        return [self.integral(part) for part in zip(*prices, strict=True)]

    def series(self, series, column="mw", absent_is_zero=False):
        return [series.mean(self.id, *span, column, absent_is_zero) for span in self.spans]

    def scaled(self, telemetry, column):
        mwh = self.market.revenue.mean(self.id, self.hour, self.hour + HOUR, column)
        if mwh is None:
            return telemetry
        total = 0 if None in telemetry else self.integral(telemetry)
        return [rounded(mw * mwh / total, 4) if total else mwh for mw in telemetry]

    def metered_parts(self):
        """Injections, withdrawals and reductions, each scaled to its own revenue column."""
        net = self.series(self.market.meter)
        apart = self.series(self.market.meter, "withdrawal_mw", absent_is_zero=True)
        reduced = self.series(self.market.meter, "demand_reduction_mw", absent_is_zero=True)
        injections = [None if mw is None else max(mw, 0) for mw in net]
        withdrawals = [None if mw is None else max(-mw, 0) + w for mw, w in zip(net, apart, strict=True)]
        reductions = [None if mw is None else r for mw, r in zip(net, reduced, strict=True)]
        return (
            self.scaled(injections, "mwh"),
            [mw or 0 for mw in self.scaled(withdrawals, "withdrawal_mwh")],
            [mw or 0 for mw in self.scaled(reductions, "demand_reduction_mwh")],
        )

    def settle(self):
        if self.kind in SUPPLIERS:
            self.supplier()
        elif self.kind == "demand_reduction":
            self.demand_reduction()
        else:
            self.position()
        return self.amounts

    def events_at(self, interval_end):
        for start, end, row in self.market.events:
            if row["event"] == "flexible_bid":
                holds = start < self.hour + HOUR and end > self.hour
            else:
                holds = start < interval_end <= end
            in_zone = not row.get("zone") or ZONE_PTIDS[row["zone"]] == self.zone
            if holds and in_zone and row.get("resource_id") in (None, "", self.id):
                yield row

    def supplier(self):
        market = self.market
        self.add("DA_SUPPLY", self.das, self.pda)
        columns = (self.series(market.rts), self.series(market.rts, "agc_mw"), *self.metered_parts())
        for (_, end), weight, price, *mws in zip(self.spans, self.weights, self.prices, *columns, strict=True):
            events = list(self.events_at(end))
            names = {row["event"] for row in events}
            naming_it = {row["event"] for row in events if row.get("resource_id")}
            interval = SupplierInterval(
                market.rulebook, self.resource, names, naming_it, price[0], market.threshold, self.das, *mws
            )
            for code, mw in interval.charges_mw().items():
                self.add(code, mw * weight, price)

    def position(self):
        sign = -1 if self.kind in PAYING_KINDS else 1
        name = "HUB" if self.kind.startswith("hub") else self.kind.upper()
        self.add(f"DA_{name}", sign * self.das, self.pda)
        if name.startswith("VIRTUAL"):
            mws = [-self.das] * len(self.spans)
        elif name == "HUB":
            mws = [self.integral(self.series(self.market.rts, absent_is_zero=True))] * len(self.spans)
        elif name == "LOAD":
            mws = [mw - self.das for mw in self.scaled(self.series(self.market.meter), "mwh")]
        else:
            rts = self.series(self.market.rts, absent_is_zero=not self.das)
            if self.market.rulebook == "scd-2001":
                rts = [self.integral(rts)] * len(rts)
            else:
                self.failed_transactions(f"FIC_{name}", sign)
            mws = [mw - self.das for mw in rts]
        for mw, weight, price in zip(mws, self.weights, self.prices, strict=True):
            self.add(f"RT_{name}", sign * mw * weight, price)

    def failed_transactions(self, code, sign):
        for span, (_, _, congestion) in zip(self.spans, self.prices, strict=True):
            rate = max(sign * congestion, 0)
            for seconds, row in self.market.failed.overlaps(self.id, *span):
                if row["within_control"].lower() == "true":
                    failed_mw = number(row, "rtc_mw") - number(row, "actual_mw")
                    self.add(code, -failed_mw * Fraction(seconds, HOUR), (rate, 0, rate))

    def demand_reduction(self):
        if not self.das:
            return
        provider = self.resource["customer_id"]
        lse = self.resource.get("lse_id") or provider
        verified = self.integral(self.scaled(self.series(self.market.meter), "mwh"))
        short = max(self.das - verified, 0)
        greater = max(self.pda[0], self.hourly_price(self.ptid)[0])
        self.add("DA_DR_LSE", self.das, self.pda, lse)
        self.add("DA_DR_INCENTIVE", min(verified, self.das), self.pda)
        self.add("RT_DR_LSE", -verified, self.hourly_price(self.zone), lse)
        if lse == provider:
            self.add("RT_DR_SHORTFALL_LSE", -short, (greater, 0, 0))
        else:
            self.add("RT_DR_SHORTFALL_LSE", -short, self.pda, lse)
            rest = rounded(-short * greater, 2) - rounded(-short * self.pda[0], 2)
            self.add("RT_DR_SHORTFALL_PROVIDER", 1, (rest, 0, 0))
