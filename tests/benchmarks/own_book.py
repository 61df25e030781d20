"""What contracts add to a year, and how long its margin takes."""

import csv
import os
import shutil
from itertools import cycle

from assets.sample.model import Market
from assets.tariff.datasets.model import SUPPLIER_KINDS
from tests.benchmarks.measure import measure, show, show_run, unpacked
from tests.benchmarks.year import YEAR, write_year
from tests.support import SHARED, command_line

CONTRACTS = 50
# The last commit with no own book.
BEFORE = "ee689e5"
# Ten of each. Three in five go by the real-time price, which is the most work.
TERMS = (
    {"type": "swap", "mw": 25, "index": "real_time", "hours": "peak"},
    {"type": "cfd", "share": 0.25, "index": "real_time", "floor_usd_per_mwh": 0},
    {"type": "sale", "share": 0.25, "index": "real_time"},
    {"type": "cfd", "share": 0.25, "index": "day_ahead"},
    {"type": "index_rec", "share": 0.25},
)


def write_contracts(inbox):
    with (inbox / "resources.csv").open() as file:
        metered = [row for row in csv.DictReader(file) if row["kind"] in (*SUPPLIER_KINDS, "load")]
    rows = [
        {"contract_id": f"DEAL_{number}", "counterparty": f"BANK_{number % 7}", "side": "sell"}
        | {"strike_usd_per_mwh": 30 + number, **terms}
        | {name: resource[name] for name in ("customer_id", "resource_id")}
        for number, terms, resource in zip(range(CONTRACTS), cycle(TERMS), cycle(metered))
    ]
    Market.write_records(inbox / "contracts.csv", rows)
    months = sorted({f"{day:%Y-%m}" for day in YEAR})
    references = [(month, row["contract_id"], 4) for month in months for row in rows if row["type"] == "index_rec"]
    Market.write_csv(inbox / "reference_prices.csv", ("month", "contract_id", "capacity_usd_per_mwh"), references)


def own_book(folder):
    """A participant's year with 50 contracts, between two runs with none; `pnl` on it; and the code before them."""
    if not (SHARED / "nyiso").is_dir():
        return show("skipped", "it needs NYISO's real prices in ../shared")
    plain, span = write_year(folder / "plain"), ("--from", YEAR[0], "--to", YEAR[-1])
    write_contracts(hedged := shutil.copytree(plain, folder / "hedged"))

    def settle(inbox, home, **variables):
        os.sync()
        words = command_line("run", "--inbox", inbox, *span, "--rulebook", "der-2024", "--home", folder / home)
        return measure([words[0], "-P", *words[1:]], **variables)

    before, ours = settle(plain, "before"), settle(hedged, "home")
    after = settle(plain, "after")
    show_run("with no contracts", after, folder / "after")
    show_run(f"with {CONTRACTS} contracts", ours, folder / "home")
    show("with them, over the mean without", f"{2 * ours.seconds / (before.seconds + after.seconds):.2f}×")
    for home, form in (("home", "text"), ("home", "csv"), ("after", "text")):
        times = [measure(command_line("pnl", *span, "--format", form, "--home", folder / home)) for _ in range(3)]
        show(
            f"pnl as {form}, {'with' if home == 'home' else 'without'} contracts",
            min(times, key=lambda each: each.seconds),
        )
    if unpacked(BEFORE, checkout := folder / "checkout"):
        parse = "from assets.pipeline.transform.project import manifest; manifest(); import orchestration.defs.launch"
        measure([command_line()[0], "-P", "-c", parse], PYTHONPATH=checkout)
        old, last = settle(plain, "old", PYTHONPATH=checkout), settle(plain, "last")
        show(f"with none, over commit {BEFORE}", f"{(after.seconds + last.seconds) / 2 / old.seconds:.2f}×")
