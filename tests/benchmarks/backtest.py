"""A battery's backtest on NYISO's real prices, held against PyPSA's optimum and PyPSA's time."""

import csv
import json
import os
import shutil
import sys
from decimal import Decimal
from pathlib import Path

from assets.common.clock import day_end, day_start
from assets.sample.model import Market
from tests.benchmarks.measure import measure, show
from tests.benchmarks.year import YEAR
from tests.support import SHARED, command_line

MW, MWH, ROUND_TRIP = 100, 400, 0.85
# A dear zone and a cheap one.
PTIDS = {"N.Y.C.": 61761, "NORTH": 61755}
MOST_APART = 0.001
JULY = [day for day in YEAR if day.month == 7]


def write_battery(folder, ptid, changes_daily=False):
    """Its bid is free, so that revenue is all that counts. One that changes daily has each day read anew."""
    bid = {"resource_id": "BESS", "bid_mode": "iso_committed_flexible", "energy_level_mode": "iso_managed"}
    bid |= {"normal_uol_mw": MW, "emergency_uol_mw": MW, "lol_mw": -MW, "step_1_mw": MW, "step_1_usd_per_mwh": 0}
    bid |= {"beginning_energy_mwh": 0, "lower_storage_mwh": 0, "upper_storage_mwh": MWH}
    spans = [(day, day) for day in YEAR] if changes_daily else [(YEAR[0], YEAR[-1])]
    rows = [
        bid
        | {"start": day_start(first).isoformat(), "end": day_end(last).isoformat()}
        | {"round_trip_efficiency": ROUND_TRIP, "emergency_uol_mw": MW + index}
        for index, (first, last) in enumerate(spans)
    ]
    folder.mkdir()
    Market.write_records(folder / "day_ahead_bids.csv", rows)
    Market.write_csv(
        folder / "resources.csv", ("resource_id", "customer_id", "kind", "ptid"), [("BESS", "A", "storage", ptid)]
    )
    return folder


def backtest(folder):
    """A 100 MW, 400 MWh battery beside PyPSA on HiGHS. $PYPSA_PYTHON names a Python that has PyPSA."""
    if not (SHARED / "nyiso").is_dir():
        return show("skipped", "it needs NYISO's real prices in ../shared")
    (inbox := folder / "inbox").mkdir()
    for path in (path for kind in ("realtime", "damlbmp") for path in (SHARED / "nyiso" / kind).glob("*.zip")):
        shutil.copyfile(path, inbox / path.name)
    batteries = {name: write_battery(folder / name, ptid) for name, ptid in PTIDS.items()}

    def ours(bids, days, *flags):
        shutil.rmtree(folder / "home", ignore_errors=True)
        words = ["--inbox", inbox, "--resource", "BESS", "--bids", bids, "--from", days[0], "--to", days[-1], *flags]
        done = measure(command_line("backtest", *words, "--format", "csv", "--home", folder / "home"))
        return done, sum(Decimal(row["revenue_usd"]) for row in csv.DictReader(done.stdout.splitlines()))

    def theirs(way, ptid):
        peer = [os.environ.get("PYPSA_PYTHON", sys.executable), Path(__file__).with_name("pypsa_peer.py")]
        done = measure([*peer, way, inbox, ptid, MW, MWH, ROUND_TRIP], PYTHONSAFEPATH=1)
        return done, json.loads(done.stdout.splitlines()[-1])

    for name, ptid in PTIDS.items():
        (done, usd), (peer, best) = (
            ours(batteries[name], YEAR, "--day-ahead-only", "--hindsight"),
            theirs("whole", ptid),
        )
        apart = float(usd) / best["revenue_usd"] - 1
        show(f"a year's hindsight in {name}", f"{done}; ${usd:,}")
        show("  PyPSA's optimum", f"{peer}; ${best['revenue_usd']:,.2f}; ours is {apart:+.5%} from it")
        assert abs(apart) < MOST_APART

    bids = batteries["N.Y.C."]
    before, usd = ours(bids, YEAR, "--day-ahead-only")
    peer, rolled = theirs("rolling", PTIDS["N.Y.C."])
    after, _ = ours(bids, YEAR, "--day-ahead-only")
    show("the year day by day, settled", f"{before}, and again {after}; ${usd:,}")
    ratio = 2 * rolled["seconds"] / (before.seconds + after.seconds)
    show(
        "  PyPSA's rolling horizon alone",
        f"{rolled['seconds']:.0f} s of {peer}; ${rolled['revenue_usd']:,.2f}; {ratio:.1f}×",
    )
    daily, _ = ours(write_battery(folder / "daily", PTIDS["N.Y.C."], changes_daily=True), YEAR, "--day-ahead-only")
    show("  with another bid each day", f"{daily}; PyPSA takes {rolled['seconds'] / daily.seconds:.1f}×")
    tenth, _ = ours(bids, YEAR[:36], "--day-ahead-only")
    show("  a tenth of the days", f"{tenth}; the year takes {after.seconds / tenth.seconds:.1f}×")

    month, usd = ours(bids, JULY)
    show("July in both markets", f"{month}; ${usd:,}")
    tenth, _ = ours(bids, JULY[:3])
    show("  a tenth of the days", f"{tenth}; the month takes {month.seconds / tenth.seconds:.1f}×")
    month, usd = ours(bids, JULY, "--hindsight")
    show("  with hindsight", f"{month}; ${usd:,}")
