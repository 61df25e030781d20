"""A seeded portfolio that is valid but awkward, to hold the product against the reference."""

import csv
import random
from collections import defaultdict
from itertools import pairwise

from tests.rules.reference.calculator import RULEBOOK_KINDS, SUPPLIERS
from tests.rules.reference.inbox import HOUR, ZONE_NAMES, ZONE_PTIDS, eastern, hours_of, read_prices

PICKUPS = ("large_reserve_pickup", "small_reserve_pickup", "max_gen_pickup", "to_reserve_pickup")
STATES = (
    *("regulating", "flexible_bid", "uol_reduced", "output_limit", "out_of_merit_withdrawal"),
    *("start_up", "shut_down", "testing", "reliability_dispatch"),
)
GRIDS = ("rtd", 300, 900, HOUR, 420)
WITHDRAWING = ("storage", "der_aggregation")


def write_random_portfolio(inbox, days, prices, rulebook, seed):
    """`prices` is a folder with the days' real-time price files (often `inbox`); they give the RTD stamps."""
    portfolio = _Portfolio(random.Random(seed))
    resources = portfolio.register(rulebook)
    for day in days:
        day_prices = read_prices(prices, day, "realtime")
        hours = hours_of(day)
        for event in PICKUPS:
            for zone in ("", *portfolio.random.sample("ADJK", 2)):
                portfolio.event(event, hours, zone=zone)
        for resource in resources:
            portfolio.resource_day(resource, hours, sorted(day_prices[resource["ptid"]]))
        # A price that occurs, so that "at" and "above" the threshold differ.
        aggregation_prices = sorted(price[0] for price in day_prices[ZONE_PTIDS["J"]].values())
        portfolio.thresholds[f"{day:%Y-%m}"] = aggregation_prices[len(aggregation_prices) // 2]
    portfolio.write(inbox)


def _text(second):
    return eastern(second).isoformat()


class _Portfolio:
    def __init__(self, generator):
        self.random = generator
        self.files = defaultdict(list)
        self.thresholds = {}

    def register(self, rulebook):
        wanted = [(kind, "") for kind in RULEBOOK_KINDS[rulebook] for _ in range(2)]
        wanted += [("generator", "purpa"), ("generator", "steam"), ("btm_ng", "purpa")]
        wanted += [("wind", "intermittent")] if rulebook == "scd-2001" else []
        for index, (kind, exemption) in enumerate(wanted):
            in_city = exemption == "steam" or (kind == "der_aggregation" and index % 2)
            zone = "J" if in_city else self.random.choice("ADJK")
            external = kind in ("import", "export")
            ptid = self.random.randint(61844, 61847) if external else ZONE_PTIDS[zone]
            row = {
                "resource_id": f"{kind.upper()}_{index}",
                "customer_id": self.random.choice(("ALPHA", "BETA")),
                "kind": kind,
                "ptid": ptid,
                "zone": "" if external else self.random.choice(("", zone, ZONE_NAMES[ptid - 61752])),
                "uol_mw": self.mw(50, 120, 1) if kind in SUPPLIERS else "",
                "lol_mw": self.mw(-70, -40, 1) if kind in WITHDRAWING else "",
                "exemption": exemption,
                "lse_id": "GAMMA" if kind == "demand_reduction" and index % 2 else "",
            }
            self.files["resources"].append(row)
        return self.files["resources"]

    def mw(self, low, high, places=3):
        return f"{self.random.uniform(low, high):.{places}f}"

    def event(self, event, hours, zone="", resource_id=""):
        start = self.random.randrange(hours.start, hours.stop - 2 * HOUR, self.random.choice((1, 300, HOUR)))
        end = start + self.random.choice((300, 1234, HOUR, 2 * HOUR))
        self.files["events"].append(
            {
                "event": event,
                "start": _text(start),
                "end": _text(end),
                "zone": zone,
                "resource_id": resource_id,
            }
        )

    def series(self, name, resource, hours, stamps, values, skipped=()):
        """Each resource has its own files, on one grid and in one way of giving time for all its days."""
        style = random.Random(f"{name} {resource}")
        grid = HOUR if name == "day_ahead_schedules" else style.choice(GRIDS)
        ways = ["start"] + ["hour_beginning"] * 2 * (grid == HOUR)
        way = style.choice(ways if skipped else [*ways, "interval_end"])
        clock_time = style.random() < 0.3 and way != "start"
        ends = stamps if grid == "rtd" else [*range(hours.start + grid, hours.stop, grid), hours.stop]
        edges = sorted({hours.start, *ends, *skipped, *(hour + HOUR for hour in skipped)})
        for start, end in pairwise(edges):
            if start - start % HOUR in skipped:
                continue
            stamp = eastern(end if way == "interval_end" else start)
            time = {way: stamp.isoformat()} | ({"end": _text(end)} if way == "start" else {})
            if clock_time:
                time = {way: f"{stamp:%Y-%m-%d %H:%M:%S}", "time_zone": stamp.tzname()}
            row = {"resource_id": resource["resource_id"], **time, **values(start - start % HOUR)}
            self.files[f"{name}_{resource['resource_id'].lower()}"].append(row)

    def resource_day(self, resource, hours, stamps):
        kind = resource["kind"]
        low = -40 if kind in WITHDRAWING else 1
        # Schedule and meter stay near one level an hour, so that tolerances decide.
        level = {hour: self.random.choice((0, 1, 1, 1)) * self.random.uniform(low, 45) for hour in hours}
        unscheduled = self.random.sample(hours, 5)

        def near(hour, spread, places, floor):
            return f"{max(level[hour] + self.random.uniform(-spread, spread), floor):.{places}f}"

        def day_ahead(hour):
            return {"mw": near(hour, 8, 1, low)}

        def real_time(hour):
            floor = min(low, 0)
            agc = {"agc_mw": near(hour, 4, 2, floor)} if kind in SUPPLIERS else {}
            return {"mw": near(hour, 2, 1, floor) if level[hour] else "0", **agc}

        def meter(hour):
            if kind != "der_aggregation":
                return {"mw": near(hour, 6, 3, -50 if kind in ("storage", "btm_ng") else 0)}
            return {
                "mw": near(hour, 12, 3, 0),
                "withdrawal_mw": self.mw(0, 2 + 2 * max(-level[hour], 0)),
                "demand_reduction_mw": self.random.choice(("0", self.mw(0, 15), self.mw(0, 3))),
            }

        self.series("day_ahead_schedules", resource, hours, stamps, day_ahead, unscheduled)
        if kind in SUPPLIERS:
            self.series("real_time_schedules", resource, hours, stamps, real_time)
            for event in (*STATES, "regulating", self.random.choice(PICKUPS)):
                self.event(event, hours, resource_id=resource["resource_id"])
        elif kind in ("import", "export", "hub_poi", "hub_pow"):
            self.series("real_time_schedules", resource, hours, stamps, real_time, unscheduled[:3])
        if kind in ("import", "export"):
            self.failures(resource, hours)
        if kind in (*SUPPLIERS, "load", "demand_reduction"):
            # Half of the meters have holes; the others are free to use `interval_end`.
            has_holes = random.Random(str(resource)).random() < 0.5
            absent = self.random.sample(hours, 2) if has_holes else []
            self.series("meter", resource, hours, stamps, meter, absent)
            for hour in sorted({*absent, *self.random.sample(hours, 6)}):
                self.revenue_hour(resource, hour, hour in absent)

    def revenue_hour(self, resource, hour, is_only_meter):
        def part(applies, high):
            given = applies and (is_only_meter or self.random.random() < 0.7)
            return self.mw(0, high, 4) if given else ""

        row = {
            "resource_id": resource["resource_id"],
            "hour_beginning": _text(hour),
            "mwh": self.mw(0, 45, 4),
            "withdrawal_mwh": part(resource["kind"] in WITHDRAWING, 30),
            "demand_reduction_mwh": part(resource["kind"] == "der_aggregation", 10),
        }
        self.files["revenue_meter"].append(row)

    def failures(self, resource, hours):
        for start in self.random.sample(range(hours.start, hours.stop, 900), 30):
            row = {
                "resource_id": resource["resource_id"],
                "start": _text(start),
                "end": _text(start + 900),
                "rtc_mw": self.random.randint(30, 60),
                "actual_mw": self.random.randint(0, 30),
                "within_control": self.random.choice(("true", "true", "false")),
            }
            self.files["failed_transactions"].append(row)

    def write(self, inbox):
        self.files["net_benefit_thresholds"] = [
            {"month": month, "threshold_usd_per_mwh": f"{float(price):.2f}"} for month, price in self.thresholds.items()
        ]
        inbox.mkdir(parents=True, exist_ok=True)
        for name, rows in self.files.items():
            with (inbox / f"{name}.csv").open("w", newline="") as file:
                writer = csv.DictWriter(file, list(rows[0]))
                writer.writeheader()
                writer.writerows(rows)
