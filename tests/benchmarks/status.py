"""`status` on a home of three years, made of copies of one settled day."""

import json
import os
import shutil
from datetime import UTC, datetime

from assets.common.clock import DAY, days_between, operating_day
from assets.common.sql import literal
from assets.ingest.archived import as_item
from assets.ingest.request import Request
from assets.pipeline.plan import make_plan
from assets.sample.market import SAMPLE_DAYS, write_sample_market
from assets.store.home import Home
from assets.store.ledger.versions import MANIFEST, latest_version, version_at
from assets.store.ledger.views import connect
from assets.store.settings import remember_inbox
from tests.benchmarks.measure import measure, run, show
from tests.small_inbox import PRICE_HEADER, write, write_series
from tests.support import command_line, csv_rows

DAYS = 1096


def write_day(inbox, day):
    """Five files. They are short, as `status` opens none that is unchanged."""
    for table in ("meter", "real_time_schedules", "day_ahead_schedules"):
        write_series(inbox / f"{day:%Y-%m}" / f"{table}_{day}.csv", [day], G=40)
    for stem, stamp in (("damlbmp_zone", "12:00"), ("realtime_zone", "00:05:00")):
        write(inbox / "nyiso" / f"{day:%Y%m%d}{stem}.csv", PRICE_HEADER, f"{day:%m/%d/%Y} {stamp},CAPITL,61757,30,0,0")


def three_years(folder):
    """Each day has the sample day's 2,700 lines and its manifest, with the day's own files as its inputs."""
    write_sample_market(folder / "sample")
    run(folder / "sample", SAMPLE_DAYS[:1], folder / "settled")
    model = latest_version(Home(folder / "settled"), SAMPLE_DAYS[0])
    home, inbox, yesterday = Home(folder / "home"), folder / "inbox", operating_day(datetime.now(UTC)) - DAY
    days = days_between(yesterday - DAY * (DAYS - 1), yesterday)
    for day in days:
        write_day(inbox, day)
    shutil.copy(folder / "sample" / "resources.csv", inbox)
    inputs = {plan.day: plan.inputs for plan in make_plan(home, Request(inbox, days)).days}
    remember_inbox(home, inbox)
    with connect() as connection:
        connection.execute(f"create table lines as from {literal(model.table('lines_by_hour'))}")
        for day in days:
            copy = version_at(home, day, 1)
            own_files = shutil.ignore_patterns(MANIFEST, "lines_by_hour.*")
            shutil.copytree(model.folder, copy.folder, ignore=own_files, copy_function=os.link)
            lines = f"select * replace (date '{day}' as operating_day) from lines"
            connection.execute(f"copy ({lines}) to {literal(copy.table('lines_by_hour'))}")
            manifest = model.manifest | {"operating_day": str(day), "inputs": list(map(as_item, inputs[day]))}
            (copy.folder / MANIFEST).write_text(json.dumps(manifest))
    shutil.copy(folder / "settled" / "ledger" / "format.json", home.ledger)
    return home, inbox, days


def status(folder):
    """`status` on a home of three years, whose inbox has five files for each day. The best of five."""
    home, inbox, days = three_years(folder)

    def timed(label, stale, *options):
        command = command_line("status", *options, "--format", "csv", "--home", home.root)
        best = min((measure(command) for _ in range(5)), key=lambda each: each.seconds)
        assert [row["operating_day"] for row in csv_rows(best.stdout) if row["status"] == "stale"] == stale
        show(label, f"{best.seconds:.2f} s; {best.processor_text()}")

    timed("the last 35 days", [])
    timed("all three years", [], "--from", days[0], "--to", days[-1])
    write_series(inbox / "corrections" / "a" / "meter.csv", days[-1:], G=41)
    timed("35 days, with a new correction to read", [str(days[-1])])
