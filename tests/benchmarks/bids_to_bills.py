"""Clearing's speed and memory, on the example market and on one of ten times its units.

Each clearing is a process of its own, `python -m tests.benchmarks.bids_to_bills MARKET INBOX DAYS warm|afresh`.
"""

import json
import sys
from collections import Counter
from pathlib import Path

from assets.common.clock import DAY
from assets.sample.new_york import FIRST_DAY, UNITS, write_example_market
from tests.benchmarks.measure import measure, run, show

REAL_TIME_STAGES = ("rtc", "rtd", "metering")
MANY_DAYS = 8


def cleared(market, inbox, days=1, start="warm"):
    measured = measure([sys.executable, "-m", "tests.benchmarks.bids_to_bills", market, inbox, days, start])
    return measured, json.loads(measured.stdout)


def whole_day(folder, units):
    write_example_market(folder / "market", units=units, days=1)
    measured, stages = cleared(folder / "market", folder / "inbox")
    show(f"{units} units: clearing", measured.processor_text())
    for stage, seconds in {"start-up": measured.processor_seconds - sum(stages.values()), **stages}.items():
        show(f"  {stage}", f"{seconds:.1f} processor s")
    show(f"{units} units: settling", run(folder / "inbox", [FIRST_DAY], folder / "home").processor_text())
    return stages


def clearing(folder):
    """A whole day from bids to bills by stage, for the example and for New York's size, and RTD's warm start."""
    small, large = whole_day(folder / "small", UNITS), whole_day(folder / "large", 10 * UNITS)
    few, many = (sum(stages[stage] for stage in REAL_TIME_STAGES) for stages in (small, large))
    show("ten times the units", f"real time takes {many / few:.1f}×")
    _, afresh = cleared(folder / "small" / "market", folder / "afresh", start="afresh")
    show("dispatches built and solved afresh", f"{afresh['rtd']:.1f} s; warm takes {small['rtd'] / afresh['rtd']:.2f}")


def memory(folder):
    """Clearing's peak memory for one day and for several."""
    write_example_market(folder / "market", days=MANY_DAYS)
    for count in (1, MANY_DAYS):
        show(f"{count} day(s)", cleared(folder / "market", folder / f"inbox{count}", count)[0].processor_text())


if __name__ == "__main__":
    from assets.clearing.clear import Order, clear_market

    market, inbox, count, start = sys.argv[1:]
    wanted = [FIRST_DAY + DAY * index for index in range(int(count))]
    reports = clear_market(Order(Path(market), wanted, Path(inbox), warm_start=start == "warm"))
    print(json.dumps(sum((Counter(report.seconds) for report in reports), Counter())))
