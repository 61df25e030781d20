"""A random fleet over two days that does as it is told, and copies of its units that do worse or lose eligibility."""

import csv
from collections import defaultdict
from copy import deepcopy
from datetime import timedelta
from decimal import Decimal

from assets.common.clock import EASTERN, HOUR, hours_of
from tests.rules.make_whole.unit_days import LBMP, MOVEMENT, PRODUCTS

FIVE_MINUTES, QUARTER = timedelta(minutes=5), timedelta(minutes=15)
# Units at the flat bus bid its price, so that their only cost is their starts.
ROUGH_BUS, FLAT_BUS, FLAT_PRICE = 61761, 61757, 30
STYLES = ("day_ahead", "real_time", "both", "both", "starts")
DEEDS = ("outage", "strays", "derate", "low_limit", "raised_bid", "self", "minimum_run", "fixed")


def cents(random, low, high):
    return Decimal(random.randint(low * 100, high * 100)) / 100


class Fleet:
    """A unit is its tables' rows. Base points hold for a quarter of an hour, and prices for five minutes."""

    def __init__(self, random, days):
        self.random, self.days = random, days
        self.hours = [hour for day in days for hour in hours_of(day)]
        self.midnight = len(hours_of(days[0]))
        self.units = {}

    def add(self, name, style):
        unit = self.units[name] = defaultdict(list)
        random, is_flat = self.random, style == "starts"
        bid = self._bid(is_flat)
        low, high = bid["min_gen_mw"], bid["normal_uol_mw"] - 20
        unit["resources"] = [
            {
                "customer_id": "ACME",
                "kind": "generator",
                "ptid": FLAT_BUS if is_flat else ROUGH_BUS,
                "uol_mw": high + 20,
            }
        ]
        if random.random() < 0.3 and not is_flat:
            unit["voltage_support"] = [{"tested_mvar": random.randint(1, 90), "rate_usd_per_mvar_year": 3720}]
        scheduled, running = self._runs(style)
        has_services, discount = not is_flat and random.random() < 0.6, random.choice((0, 0, 3)) * (not is_flat)
        for number, hour in enumerate(self.hours):
            das = random.randint(low, high) if number in scheduled else 0
            awards = self._services() if das and has_services else {}
            availability = {f"{product}_usd_per_mwh": cents(random, 0, 4) for product in ("spinning", "thirty_minute")}
            lowered = {
                name: value - discount for name, value in bid.items() if name.startswith("step") and "usd" in name
            }
            self._row(unit, "day_ahead_bids", hour, HOUR, **bid, **availability)
            self._row(unit, "real_time_bids", hour, HOUR, **bid | lowered, movement_usd_per_mw=Decimal("0.2"))
            self._row(unit, "day_ahead_schedules", hour, HOUR, mw=das)
            if awards:
                self._row(unit, "day_ahead_ancillary_schedules", hour, HOUR, **awards)
            for quarter in range(4 * number, 4 * number + 4):
                is_moved = style != "day_ahead" and not is_flat and random.random() < 0.5
                rts = (random.randint(low, high) if is_moved else das or low) * (quarter in running)
                services = self._services() if has_services and is_moved and rts else awards
                services = services if rts else dict.fromkeys(awards, 0)
                self._dispatch(unit, hour + QUARTER * (quarter % 4), rts, services, style != "day_ahead", bid)
            made = sum(q in running and q - 1 not in running for q in range(4 * number, 4 * number + 4))
            starts = {"day_ahead_starts": int(bool(das) and number - 1 not in scheduled), "real_time_starts": made}
            if any(starts.values()):
                unit["starts"].append({"hour_beginning": hour, **starts})

    def _bid(self, is_flat):
        random = self.random
        low, high = random.randint(10, 60), random.randint(100, 200)
        ends = [*sorted(random.sample(range(low + 1, high), random.randint(0, 10))), high]
        asks = sorted(FLAT_PRICE if is_flat else cents(random, 5, 80) for _ in ends)
        bid = {"bid_mode": "iso_committed_flexible", "normal_uol_mw": high, "emergency_uol_mw": high, "min_gen_mw": low}
        bid["min_gen_usd_per_hour"] = low * (FLAT_PRICE if is_flat else cents(random, 20, 70))
        bid["start_up_usd"] = random.choice((2000, 20000) if is_flat else (0, 2000, 20000))
        for step, (mw, ask) in enumerate(zip(ends, asks, strict=True), 1):
            bid |= {f"step_{step}_mw": mw, f"step_{step}_usd_per_mwh": ask}
        return bid | {"regulation_usd_per_mwh": cents(random, 2, 15)}

    def _runs(self, style):
        """The scheduled hours and the running quarters. Many runs begin at or near midnight, early or late."""
        random, scheduled, running = self.random, set(), set()
        for first in (
            random.randint(2, 10),
            self.midnight + random.choice((-3, -1, 0, 0, 0, 1)),
            random.randint(34, 40),
        ):
            last = first + random.randint(2, 5)
            sells, runs = {"day_ahead": (1, 1), "real_time": (0, 1)}.get(style) or random.choice(
                ((1, 1), (1, 1), (1, 1), (0, 1), (1, 0))
            )
            early, late = (
                (0, 0) if style == "day_ahead" else (random.choice((-4, -1, 0, 1, 1, 5)), random.randint(-2, 3))
            )
            scheduled |= set(range(first, last) if sells else ())
            running |= set(range(4 * first - early, 4 * last + late) if runs else ())
        return scheduled, running

    def _services(self):
        thirty_minute = self.random.choice((0, 0, 0, 0, 0, 0, 0, 0, 0, 4))
        sizes = {f"{product}_mw": self.random.choice((0, 3, 8)) for product in ("spinning", "regulation")}
        return sizes | {"thirty_minute_mw": thirty_minute}

    def _dispatch(self, unit, start, rts, services, moves, bid):
        room = services.get("regulation_mw", 0) * moves
        agc = max(rts + self.random.randint(-room, room), bid["min_gen_mw"]) if room else rts
        self._row(unit, "real_time_schedules", start, QUARTER, mw=rts, agc_mw=agc)
        self._row(unit, "meter", start, QUARTER, mw=agc)
        if services:
            self._row(unit, "real_time_ancillary_schedules", start, QUARTER, **services)
        if services.get("regulation_mw"):
            self._row(unit, "events", start, QUARTER, event="regulating")
            for part in range(3):
                moved = {"movement_mw": self.random.randint(0, 3 * room), "performance_index": 1}
                self._row(unit, "regulation_performance", start + FIVE_MINUTES * part, FIVE_MINUTES, **moved)

    @staticmethod
    def _row(unit, table, start, length, **values):
        unit[table].append({"start": start, "end": start + length, **values})

    def add_twin(self, name, original, deed):
        """The same bids, prices and base points, but for one deed of its own in some stretches of time."""
        unit, random = deepcopy(self.units[original]), self.random
        self.units[name] = unit
        quarters = [row["start"] for row in unit["meter"]]
        length = random.choice((1, 3, 8, 40))
        chosen = {
            start for n in range(0, len(quarters), length) if random.random() < 0.4 for start in quarters[n:][:length]
        }
        for row in (row for row in unit["meter"] if row["start"] in chosen and row["mw"]):
            row["mw"] = {"outage": 0, "strays": max(row["mw"] + random.randint(-40, 40), 1)}.get(deed, row["mw"])
        for start in sorted(chosen):
            if deed == "derate":
                self._row(unit, "events", start, QUARTER, event="uol_reduced")
            if deed in ("self", "minimum_run"):
                self._row(unit, "commitments", start, QUARTER, market="real_time", commitment=deed)
            if deed == "minimum_run" and start in self.hours:
                self._row(unit, "commitments", start, HOUR, market="day_ahead", commitment=deed)
        for number, bid in enumerate(unit["real_time_bids"]):
            das, quarters = unit["day_ahead_schedules"][number]["mw"], unit["real_time_schedules"][4 * number :][:4]
            highest = max(row["mw"] for row in quarters)
            if deed == "fixed" and bid["start"] in chosen:
                bid["bid_mode"] = "iso_committed_fixed"
            if deed == "low_limit" and highest < das:
                bid["normal_uol_mw"] = highest
            if deed == "raised_bid" and das and highest <= das:
                bid |= {name: value + 50 for name, value in bid.items() if name.startswith("step") and "usd" in name}

    def write(self, inbox):
        files = defaultdict(list)
        for name, unit in self.units.items():
            for table, rows in unit.items():
                files[f"{table}.csv"] += [{"resource_id": name} | row for row in rows]
        for day in self.days:
            hours = hours_of(day)
            ends = [hour + FIVE_MINUTES * n for hour in hours for n in range(1, 13)]
            for stem, stamps in (("damlbmp_zone", hours), ("damasp", hours), ("realtime_zone", ends), ("rtasp", ends)):
                files[f"{day:%Y%m%d}{stem}.csv"] = [row for stamp in stamps for row in self._prices(stem, stamp)]
        inbox.mkdir(parents=True)
        for name, rows in files.items():
            with (inbox / name).open("w", newline="", encoding="utf-8") as file:
                writer = csv.DictWriter(file, list(dict.fromkeys(column for row in rows for column in row)))
                writer.writeheader()
                writer.writerows(rows)

    def _prices(self, stem, stamp):
        random = self.random
        text = stamp.astimezone(EASTERN).strftime("%m/%d/%Y %H:%M" if stem.startswith("dam") else "%m/%d/%Y %H:%M:%S")
        for ptid in (ROUGH_BUS, FLAT_BUS):
            if stem.endswith("asp"):
                # No reserve is awarded at a price below its bid unless the unit has to run for it.
                prices = {header: cents(random, 4 if "30" in header else 0, 14) for header in PRODUCTS.values()}
                prices |= {MOVEMENT: cents(random, 0, 1) / 2} if stem == "rtasp" else {}
            else:
                lbmp = FLAT_PRICE if ptid == FLAT_BUS else cents(random, -20 if stem == "realtime_zone" else 10, 90)
                prices = {LBMP: lbmp, "Marginal Cost Losses ($/MWHr)": 0, "Marginal Cost Congestion ($/MWHr)": 0}
            yield {"Time Stamp": text, "Name": ptid, "PTID": ptid} | prices
