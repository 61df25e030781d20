"""Clearing's speed and memory, on the example market and on one of ten times its units.

Each clearing is a process of its own, `python -m tests.benchmarks.bids_to_bills MARKET INBOX DAYS`.
"""

import json
import sys
from collections import Counter
from pathlib import Path

from assets.common.clock import DAY
from assets.sample.new_york import FIRST_DAY, UNITS, write_example_market
from tests.benchmarks.measure import measure, run, show, unpacked
from tests.support import ROOT

RELEASE = "889a6b8daf02c0799dd44a82cdaa92c18c2d9553"
MANY_DAYS = 8


def cleared(market, inbox, days=1, checkout=ROOT):
    # The release's own copy of this file wants the last word.
    command = [sys.executable, "-P", "-m", "tests.benchmarks.bids_to_bills", market, inbox, days, "warm"]
    measured = measure(command, PYTHONPATH=checkout)
    return measured, json.loads(measured.stdout)


def show_clearing(label, measured, stages):
    show(label, measured.processor_text())
    for stage, seconds in {"start-up": measured.processor_seconds - sum(stages.values()), **stages}.items():
        show(f"  {stage}", f"{seconds:.1f} processor s")
    return measured.processor_seconds


def whole_day(folder, units):
    write_example_market(folder / "market", units=units, days=1)
    seconds = show_clearing(f"{units} units: clearing", *cleared(folder / "market", folder / "inbox"))
    show(f"{units} units: settling", run(folder / "inbox", [FIRST_DAY], folder / "home").processor_text())
    return seconds


def clearing(folder):
    """A whole day from bids to bills by stage, for the example and for New York's size, beside the release."""
    whole_day(folder / "small", UNITS)
    ours = whole_day(folder / "large", 10 * UNITS)
    if not unpacked(RELEASE, checkout := folder / "released"):
        return show("the release", "skipped: this clone's history lacks it")
    released = cleared(folder / "large" / "market", folder / "old", checkout=checkout)
    theirs = show_clearing("the release, on the same 700-unit day", *released)
    show("against the release", f"clearing takes {ours / theirs:.2f}× its time")


def memory(folder):
    """Clearing's peak memory for one day and for several."""
    write_example_market(folder / "market", days=MANY_DAYS)
    for count in (1, MANY_DAYS):
        show(f"{count} day(s)", cleared(folder / "market", folder / f"inbox{count}", count)[0].processor_text())


if __name__ == "__main__":
    from assets.clearing.clear import Order, clear_market

    market, inbox, count = sys.argv[1:4]
    wanted = [FIRST_DAY + DAY * index for index in range(int(count))]
    reports = clear_market(Order(Path(market), wanted, Path(inbox)))
    print(json.dumps(sum((Counter(report.seconds) for report in reports), Counter())))
