"""`make bench`, or `make bench BENCH="month day"` for some parts. It needs about 6 GB of temporary disk."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from decimal import Decimal
from pathlib import Path

from assets.pipeline.transform.project import manifest
from assets.sample.market import SAMPLE_DAYS, write_sample_market
from assets.store.home import Home
from assets.store.ledger.versions import latest_versions, published_days
from tests.benchmarks.accuracy import cases, forecast, replay
from tests.benchmarks.backtest import backtest
from tests.benchmarks.bids_to_bills import clearing, memory
from tests.benchmarks.issues import issues
from tests.benchmarks.market import market_days, write_market
from tests.benchmarks.measure import measure, run, run_released, show, show_run, size_mb
from tests.benchmarks.own_book import own_book
from tests.benchmarks.site import site
from tests.benchmarks.status import status
from tests.benchmarks.whole_bill import bill, energy, scaling
from tests.benchmarks.year import YEAR, write_year
from tests.support import EXAMPLE_DAY, SHARED, command_line, copy_example_inbox, environment

RESOURCES, DAYS = 1500, 31


def generated(folder, resources, days, mixed=False):
    write_market(folder / "inbox", resources, market_days(days), mixed)
    os.sync()  # Or the first thing timed would pay for writing the inputs.
    return folder / "inbox", market_days(days), folder / "home"


def month(folder):
    """The whole market's month held to the cent against bare DuckDB, then rerun, corrected, and a tenth of it."""
    inbox, days, home = generated(folder, RESOURCES, DAYS)
    show("input", f"{size_mb(inbox):,.0f} MB of CSV")
    baseline = measure([sys.executable, "-m", "tests.benchmarks.baselines", inbox, folder / "baseline"])
    os.sync()
    first = run(inbox, days, home)
    show_run("nysettle run", first, home)
    total = sum(Decimal(version.manifest["amount_usd"]) for version in latest_versions(Home(home), days))
    assert Decimal(baseline.stdout) / 100 == total, f"DuckDB has {baseline.stdout} cents, and we have ${total}"
    show("both total", f"${total:,}")

    rerun = run(inbox, days, home)
    show("rerun, nothing changed", f"{rerun}; {rerun.seconds / first.seconds:.2f} of the first")
    (inbox / "corrections" / "a").mkdir(parents=True)
    correction = f"resource_id,hour_beginning,mw\nUNIT_00007,{days[14]} 10:00,1\n"
    (inbox / "corrections" / "a" / "meter.csv").write_text(correction)
    corrected = run(inbox, days, home)
    assert f"Published: {days[14]} (version 2)." in corrected.stdout
    show("one corrected day", corrected)
    shutil.rmtree(home)
    for label, resources, count in (("one day", RESOURCES, 1), ("3 days", RESOURCES, 3), ("150 resources", 150, DAYS)):
        small = run(*generated(folder / label, resources, count))
        times = RESOURCES * DAYS / (resources * count)
        show(f"{label} alone", f"{small}; {times:.1f}× the work takes {first.seconds / small.seconds:.1f}×")


def mixed(folder):
    """The same month with half the generators replaced by every other kind of resource."""
    inbox, days, home = generated(folder, RESOURCES, DAYS, mixed=True)
    show_run("nysettle run", run(inbox, days, home), home)


def day(folder):
    """One participant's day from an empty home, against the released commit. The best of three."""
    if (SHARED / "example").is_dir():
        inbox, days = copy_example_inbox(folder / "inbox"), [EXAMPLE_DAY]
    else:
        write_sample_market(inbox := folder / "inbox")
        days = SAMPLE_DAYS[:1]
    ours = min((run(inbox, days, folder / f"home{n}") for n in range(3)), key=lambda each: each.seconds)
    show_run("nysettle run", ours, folder / "home0")
    same = ("run", "--inbox", inbox, "--from", days[0], "--home")
    if all(theirs := [run_released(folder, *same, folder / f"old{n}") for n in range(3)]):
        best = min(theirs, key=lambda each: each.seconds)
        show("the first release", f"{best}; nysettle takes {ours.seconds / best.seconds:.2f}×")


def readers(folder):
    """Commands that only read, on a participant's year, while a run is writing to it."""
    if not (SHARED / "nyiso").is_dir():
        return show("skipped", "it needs NYISO's real prices in ../shared")
    inbox, home, days = write_year(folder / "inbox"), folder / "home", YEAR
    year = ["run", "--inbox", inbox, "--from", days[0], "--to", days[-1], "--home", home]
    show_run("settling the year", ours := measure(command_line(*year, "--rulebook", "der-2024")), home)
    if theirs := run_released(folder, *year[:-1], folder / "old", "--rulebook", "der-2024"):
        os.sync()
        again = measure(command_line(*year[:-1], folder / "again", "--rulebook", "der-2024"))
        ratio = (ours.seconds + again.seconds) / 2 / theirs.seconds
        show("the first release", f"{theirs}; nysettle takes {ratio:.2f}×, as the mean of its runs before and after")
    (inbox / "rulebook_parameters.csv").write_text(
        "parameter,value,valid_from,valid_to\novergeneration_tolerance,0.05,2024-07-15,2024-07-15\n"
    )
    measure(command_line(*year[:3], "--from", "2024-07-15", "--home", home))
    assert len(published_days(Home(home))) == len(days)
    july = ["--from", "2024-07-01", "--to", "2024-07-31"]
    measure(command_line("export", *july, "--output", folder / "statement.csv", "--home", home))
    resource, customer = (inbox / "resources.csv").read_text().splitlines()[1].split(",")[:2]
    commands = {
        "export, a month": ["export", *july],
        "export, the year by day": ["export", "--level", "day"],
        "export, the year by hour": ["export"],
        "versions, the year": ["versions"],
        "diff, the year": ["diff", "--from", days[0], "--to", days[-1]],
        "explain": ["explain", "--resource", resource, "--hour", "2024-07-15 14:00"],
        "reconcile, a month": ["reconcile", "--statement", folder / "statement.csv", *july],
        "statement, a month": ["statement", "--customer", customer, *july, "--output", folder / "statements"],
    }

    def time_all():
        return {label: measure(command_line(*words, "--home", home)).seconds for label, words in commands.items()}

    idle = time_all()
    writing = command_line(*year, "--rulebook", "der-2024", "--force")
    with subprocess.Popen(writing, env=environment(), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as writer:
        time.sleep(10)
        busy = time_all()
        assert writer.poll() is None, "the run ended before the readers did"
        writer.kill()
    for label in commands:
        show(label, f"{idle[label]:.1f} s; {busy[label]:.1f} s during a run")


PARTS = {
    part.__name__: part
    for part in (day, energy, bill, scaling, month, mixed, readers, cases, forecast, replay, clearing, memory, status)
} | {"issues": issues, "own_book": own_book, "site": site, "backtest": backtest}

if __name__ == "__main__":
    manifest()  # The dbt project is parsed once after an install, not once a run.
    print(f"{os.cpu_count()} cores")
    for name in sys.argv[1:] or PARTS:
        print(f"{name}: {PARTS[name].__doc__}", flush=True)
        with tempfile.TemporaryDirectory(prefix="nysettle-bench-") as scratch:
            PARTS[name](Path(scratch))
