"""Random whole markets: the sample's suppliers and traders, with loads, exports, paths and owners drawn by a seed."""

import csv
import random
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction

from assets.common.clock import day_end, day_start, hours_of
from assets.sample.market import write_sample_market
from assets.sample.model import Market

# Both clock changes, and a month's end with its monthly charges.
DAYS = [date(2024, 10, 31), date(2024, 11, 3), date(2025, 3, 9)]
ZONES = {61752: "A", 61757: "F", 61761: "J", 61762: "K"}
SAMPLES_SHARERS = {"CITY_LOAD", "UPSTATE_LOAD", "CONTRACT_LOAD", "ONTARIO_EXPORT", "HOSPITAL_PLANT"}
LOCAL_UNIT = "COMBINED_CYCLE"
# Their LSEs have lines under their names.
SERVED = ("HOST", "COLD_STORE_DR", "STANDBY_UNIT")


@dataclass
class Drawn:
    # By resource: its customer, kind and zone; and its MW by hour.
    sharers: dict = field(default_factory=dict)
    mw: dict = field(default_factory=dict)
    rent_shares: dict = field(default_factory=dict)
    accounts: dict = field(default_factory=dict)


def keep_resources(inbox, is_kept):
    for path in inbox.glob("*.csv"):
        with path.open(encoding="utf-8", newline="") as file:
            rows = list(csv.DictReader(file))
        kept = [row for row in rows if not row.get("resource_id") or is_kept(row["resource_id"])]
        path.unlink()
        if kept:
            Market.write_records(path, kept)


def shares_of_one(draw, count):
    cuts = sorted(draw.sample(range(1, 10**6), count - 1))
    return [Fraction(high - low, 10**6) for low, high in zip([0, *cuts], [*cuts, 10**6], strict=True)]


def write_whole_market(inbox, seed):
    draw, drawn = random.Random(seed), Drawn()
    write_sample_market(inbox, DAYS)
    keep_resources(inbox, lambda name: name not in SAMPLES_SHARERS)
    for path in inbox.glob("resources*.csv"):
        # A month's last day reads every day on which a resource with station power is valid.
        path.write_text(path.read_text(encoding="utf-8").replace(str(DAYS[0].replace(day=1)), str(DAYS[0])), "utf-8")
    (inbox / "market_totals.csv").unlink()
    hours = [hour for day in DAYS for hour in hours_of(day)]
    files = {name: [] for name in ("resources", "day_ahead_schedules", "real_time_schedules", "meter", "allocations")}

    def register(name, customer, kind, **columns):
        row = {"resource_id": name, "customer_id": customer, "kind": kind, "ptid": None, "valid_from": DAYS[0]}
        files["resources"].append(row | columns)

    def series(table, name, values):
        files[table] += [
            {"resource_id": name, "hour_beginning": h, "mw": mw} for h, mw in zip(hours, values, strict=True)
        ]

    for number, ptid in enumerate([*ZONES, *draw.choices(list(ZONES), k=5), 61846, 61845]):
        name, kind = f"S{number}", "load" if ptid in ZONES else "export"
        drawn.sharers[name] = (f"LSE{number % 3}", kind, ZONES.get(ptid))
        register(name, f"LSE{number % 3}", kind, ptid=ptid)
        # The first load of each zone always withdraws; the others may give energy back.
        lowest = 1 if number < len(ZONES) else -200_000 * (kind == "load")
        units = [draw.randint(lowest, 3_000_000) for _ in hours]
        units = units if kind == "load" else [each // 10_000 * 10_000 * draw.randint(0, 1) for each in units]
        drawn.mw[name] = {hour: Fraction(each, 10_000) for hour, each in zip(hours, units, strict=True)}
        series("meter" if kind == "load" else "real_time_schedules", name, [f"{each / 10_000:.4f}" for each in units])
        series("day_ahead_schedules", name, [draw.randint(0, 300) for _ in hours])
    drawn.sharers["HOST"] = ("LSE1", "load", "K")
    register("HOST", "LSE2", "btm_ng", ptid=61762, uol_mw=5, lse_id="LSE1")
    drawn.mw["HOST"] = {hour: draw.randint(-5, 5) for hour in hours}
    series("meter", "HOST", [-mw for mw in drawn.mw["HOST"].values()])
    series("real_time_schedules", "HOST", [max(-mw, 0) for mw in drawn.mw["HOST"].values()])
    drawn.sharers["WHEEL"] = ("LSE1", "export", None)
    register("WHEEL", "LSE1", "transmission", ptid=61845, source_ptid=61846)
    drawn.mw["WHEEL"] = {hour: draw.randint(0, 80) for hour in hours}
    series("day_ahead_schedules", "WHEEL", drawn.mw["WHEEL"].values())
    for number, kind in enumerate(["transmission", "tcc"] * 2):
        source, sink = draw.sample(list(ZONES), 2)
        register(f"P{number}", f"LSE{number % 3}", kind, ptid=sink, source_ptid=source)
        for table in ("day_ahead_schedules", "real_time_schedules")[: 1 + (kind == "transmission")]:
            series(table, f"P{number}", [draw.randint(0, 80) for _ in hours])
    for number, share in enumerate(shares_of_one(draw, 3)):
        drawn.rent_shares[f"T{number}"] = share
        register(f"T{number}", f"LSE{number}", "transmission_owner", rent_share=f"{float(share):.6f}")
    for name in ("S0", "S4", "P0", "T1", LOCAL_UNIT, *SERVED):
        drawn.accounts[name] = dict(zip("ABCDE", shares_of_one(draw, draw.randint(2, 5)), strict=False))
        shares = drawn.accounts[name].items()
        files["allocations"] += [{"resource_id": name, "account_id": a, "share": f"{float(s):.6f}"} for a, s in shares]
    register("NYISO", "ISO", "iso")
    loads_of_j = [name for name, (_, _, zone) in drawn.sharers.items() if zone == "J"]
    files["storm_watch_shares"] = [
        {"month": f"{day:%Y-%m}", "resource_id": name, "share": f"{float(share):.6f}"}
        for day in DAYS
        for name, share in zip(loads_of_j, shares_of_one(draw, len(loads_of_j)), strict=True)
    ]
    span = {"start": day_start(DAYS[1]), "end": day_end(DAYS[1])}
    files["commitments"] = [
        {"resource_id": LOCAL_UNIT, **span, "market": "day_ahead", "commitment": "local_reliability"}
    ]
    files["aborted_starts"] = [
        {"resource_id": LOCAL_UNIT, "day": day, "start_up_usd": draw.randint(1, 90_000), "start_up_hours": 72}
        | {"completed_hours": 31, "aborted_by_iso": "true"}
        for day in DAYS
    ]
    for name, rows in files.items():
        Market.write_records(inbox / f"{name}_drawn.csv", rows)
    return drawn
