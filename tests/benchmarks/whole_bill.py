"""The whole bill at a market's size.

The inputs and baselines are those of ../shared/bulk.py, on which the targets were set. Without it they are our own.
"""

import os
import shutil
import sys
from decimal import Decimal

from assets.store.home import Home
from assets.store.ledger.versions import latest_versions
from tests.benchmarks.market import FIRST_BUS, market_days, write_market
from tests.benchmarks.measure import measure, run, show, show_run, size_mb
from tests.support import SHARED

BULK, GENERATORS = SHARED / "bulk.py", 1500


def energy(folder):
    """A month of energy for 1,500 generators, against bare DuckDB and pandas applying one rule."""
    inbox, home = _inbox(folder, 31, GENERATORS, bids=False), folder / "home"
    ours = _between_baselines(inbox, 31, home)
    show_run("nysettle run", ours, home)
    if BULK.exists():
        pandas = measure([sys.executable, BULK, "pandas", inbox], BULK_DAYS=31)
        show("pandas baseline", f"{pandas}; nysettle takes {ours.seconds / pandas.seconds:.1f}×")
    show(
        "ledger and archive",
        f"{(size_mb(home / 'ledger') + size_mb(home / 'archive')) / size_mb(inbox):.2f}× the inbox",
    )


def bill(folder):
    """A week with bids in both markets and reserves, against bare DuckDB; then the same as a whole market."""
    inbox, days = _inbox(folder, 7, GENERATORS), market_days(7)
    show_run("nysettle run", _between_baselines(inbox, 7, folder / "home"), folder / "home")
    shutil.rmtree(folder / "home")
    _add_loads_and_iso(inbox, days)
    whole = _between_baselines(inbox, 7, folder / "home")
    assert [Decimal(each.manifest["amount_usd"]) for each in latest_versions(Home(folder / "home"), days)] == [0] * 7
    show("as a whole market, whose books close", whole)


def scaling(folder):
    """The whole bill, for ten times the days and ten times the generators."""
    times = {}
    for days, generators in ((2, 1500), (20, 1500), (20, 150)):
        inbox = _inbox(folder / "case", days, generators)
        times[days, generators] = run(inbox, market_days(days), folder / "case" / "home")
        show(f"{days} days of {generators} generators", times[days, generators])
        shutil.rmtree(folder / "case")
    for label, smaller in (("days", (2, 1500)), ("generators", (20, 150))):
        show(f"ten times the {label}", f"{times[20, 1500].seconds / times[smaller].seconds:.1f}× the time")


def _inbox(folder, days, generators, bids=True):
    if BULK.exists():
        for verb in ["make"] + ["bids"] * bids:
            measure([sys.executable, BULK, verb, folder / "inbox", generators], BULK_DAYS=days)
    else:
        write_market(folder / "inbox", generators, market_days(days), bids=bids)
    os.sync()  # Or the next thing timed would pay for writing these files.
    return folder / "inbox"


def _between_baselines(inbox, days, home):
    """A shared machine's speed drifts, so bare DuckDB is timed both before and after."""
    before, ours, after = _bare_seconds(inbox, days), run(inbox, market_days(days), home), _bare_seconds(inbox, days)
    ratio = 2 * ours.seconds / (before + after)
    label = "duckdb baseline" if BULK.exists() else "duckdb baseline, our own"
    show(label, f"{before:.1f} s before and {after:.1f} s after; nysettle takes {ratio:.1f}× their mean")
    return ours


def _bare_seconds(inbox, days):
    own = ["-m", "tests.benchmarks.baselines", inbox, inbox.parent / "baseline"]
    os.sync()
    done = measure([sys.executable, *([BULK, "duckdb", inbox] if BULK.exists() else own)], BULK_DAYS=days)
    os.sync()
    return done.seconds


def _add_loads_and_iso(inbox, days):
    """Forty loads in Zone J, whose prices are those of the first bus."""
    loads = [f"LOAD_{number}" for number in range(40)]
    registered = [*(f"{name},LSE_{name},load,61761" for name in loads), "NYISO,ISO,iso,"]
    (inbox / "resources_market.csv").write_text("\n".join(["resource_id,customer_id,kind,ptid", *registered, ""]))
    metered = [f"{name},{days[0]} 00:00,{days[-1]} 24:00,{7000 + number}" for number, name in enumerate(loads)]
    (inbox / "meter_loads.csv").write_text("\n".join(["resource_id,start,end,mw", *metered, ""]))
    for path in list(inbox.glob("*_gen.csv")):
        header, *rows = path.read_text().splitlines()
        cells = (row.split(",", 3) for row in rows)
        zone = [f"{stamp},N.Y.C.,61761,{prices}" for stamp, _, ptid, prices in cells if ptid == str(FIRST_BUS)]
        path.with_name(path.name.replace("_gen", "_zone")).write_text("\n".join([header, *zone, ""]))
