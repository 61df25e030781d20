"""The whole bill at a market's size, on the inputs and against the baselines of ../shared/bulk.py."""

import os
import shutil
import sys
from decimal import Decimal

from assets.store.home import Home
from assets.store.ledger.versions import latest_versions
from tests.benchmarks.market import market_days
from tests.benchmarks.measure import measure, run, show, show_run, size_mb
from tests.support import SHARED

BULK, GENERATORS = SHARED / "bulk.py", 1500
ABSENT = "it needs ../shared/bulk.py"


def bulk(verb, inbox, days, *count):
    done = measure([sys.executable, BULK, verb, inbox, *count], BULK_DAYS=days)
    os.sync()  # Or the next thing timed would pay for writing this one's files.
    return done


def energy(folder):
    """A month of energy for 1,500 generators, against bare DuckDB and pandas applying one rule."""
    if not BULK.exists():
        return show("skipped", ABSENT)
    inbox, home = folder / "inbox", folder / "home"
    bulk("make", inbox, 31, GENERATORS)
    ours = _between_baselines(inbox, 31, home)
    show_run("nysettle run", ours, home)
    pandas = bulk("pandas", inbox, 31)
    show("pandas baseline", f"{pandas}; nysettle takes {ours.seconds / pandas.seconds:.1f}×")
    show(
        "ledger and archive",
        f"{(size_mb(home / 'ledger') + size_mb(home / 'archive')) / size_mb(inbox):.2f}× the inbox",
    )


def bill(folder):
    """A week with bids in both markets and reserves, against bare DuckDB; then the same as a whole market."""
    if not BULK.exists():
        return show("skipped", ABSENT)
    inbox, days = _billed_inbox(folder, 7, GENERATORS), market_days(7)
    show_run("nysettle run", _between_baselines(inbox, 7, folder / "home"), folder / "home")
    shutil.rmtree(folder / "home")
    _add_loads_and_iso(inbox, days)
    whole = _between_baselines(inbox, 7, folder / "home")
    assert [Decimal(each.manifest["amount_usd"]) for each in latest_versions(Home(folder / "home"), days)] == [0] * 7
    show("as a whole market, whose books close", whole)


def scaling(folder):
    """The whole bill, for ten times the days and ten times the generators."""
    if not BULK.exists():
        return show("skipped", ABSENT)
    times = {}
    for days, generators in ((2, 1500), (20, 1500), (20, 150)):
        inbox = _billed_inbox(folder / "case", days, generators)
        times[days, generators] = run(inbox, market_days(days), folder / "case" / "home")
        show(f"{days} days of {generators} generators", times[days, generators])
        shutil.rmtree(folder / "case")
    for label, smaller in (("days", (2, 1500)), ("generators", (20, 150))):
        show(f"ten times the {label}", f"{times[20, 1500].seconds / times[smaller].seconds:.1f}× the time")


def _between_baselines(inbox, days, home):
    """A shared machine's speed drifts, so bare DuckDB is timed both before and after."""
    before, ours = bulk("duckdb", inbox, days).seconds, run(inbox, market_days(days), home)
    os.sync()
    after = bulk("duckdb", inbox, days).seconds
    ratio = 2 * ours.seconds / (before + after)
    show("duckdb baseline", f"{before:.1f} s before and {after:.1f} s after; nysettle takes {ratio:.1f}× their mean")
    return ours


def _billed_inbox(folder, days, generators):
    for verb in ("make", "bids"):
        bulk(verb, folder / "inbox", days, generators)
    return folder / "inbox"


def _add_loads_and_iso(inbox, days):
    """Forty loads in Zone J, whose prices are those of the first bus."""
    loads = [f"LOAD_{number}" for number in range(40)]
    registered = [*(f"{name},LSE_{name},load,61761" for name in loads), "NYISO,ISO,iso,"]
    (inbox / "resources_market.csv").write_text("\n".join(["resource_id,customer_id,kind,ptid", *registered, ""]))
    metered = [f"{name},{days[0]} 00:00,{days[-1]} 24:00,{7000 + number}" for number, name in enumerate(loads)]
    (inbox / "meter_loads.csv").write_text("\n".join(["resource_id,start,end,mw", *metered, ""]))
    for path in list(inbox.glob("*_gen.csv")):
        header, *rows = path.read_text().splitlines()
        zone = [row.replace(",BUS 0,300000,", ",N.Y.C.,61761,") for row in rows if ",300000," in row]
        path.with_name(path.name.replace("_gen", "_zone")).write_text("\n".join([header, *zone, ""]))
