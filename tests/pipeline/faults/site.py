"""One load on two days, the second of 25 hours, and a reading of the ledger that uses none of the product."""

import hashlib
import json
from datetime import date, timedelta
from decimal import Decimal

import pyarrow.parquet
import zstandard

from assets.common.clock import hours_of
from assets.sample.model import Market
from assets.sample.nyiso_files import write_price_file
from tests.pipeline.faults.processes import Process

DAYS = [date(2024, 11, 2), date(2024, 11, 3)]
NEW_YORK_CITY = 61761
CUSTOMER = "Énergie"
# 10 MW are bought day-ahead at $30 and the rest of the meter in real time at $40 (MST 4.2, 4.5).
# A 12 MW meter costs 300 + 2 * 40 = $380 an hour, and a 15 MW meter 300 + 5 * 40 = $500; for 24 and 25 hours:
OLD_MW, OLD_USD = 12, (Decimal(-9_120), Decimal(-9_500))
NEW_MW, NEW_USD = 15, (Decimal(-12_000), Decimal(-12_500))
OLD = [[usd] for usd in OLD_USD]
NEW = [[usd] for usd in NEW_USD]
OLD_THEN_NEW = [list(pair) for pair in zip(OLD_USD, NEW_USD, strict=True)]

# Moments of a run, as patterns for `Process.hold_at`.
IN_DBT = r"scratch/dbt/.*lines_by_hour"
FIRST_COMMIT = r"os.rename .*/days/2024-11-02/v"
SECOND_COMMIT = r"os.rename .*/days/2024-11-03/v"


class Site:
    def __init__(self, folder):
        self.folder, self.inbox, self.home = folder, folder / "inbox", folder / "home"
        self.started = []

    def write_inbox(self):
        header = ("resource_id", "customer_id", "kind", "ptid")
        Market.write_csv(self.inbox / "resources.csv", header, [("L1", CUSTOMER, "load", NEW_YORK_CITY)])
        self._write_series("day_ahead_schedules", 10)
        self.write_meter(OLD_MW)
        for day in DAYS:
            ends = [hour + timedelta(minutes=minutes) for hour in hours_of(day) for minutes in range(5, 65, 5)]
            for stem, stamps, usd in (("damlbmp_zone", hours_of(day), 30), ("realtime_zone", ends, 40)):
                rows = [(stamp, "N.Y.C.", NEW_YORK_CITY, (Decimal(usd), Decimal(0), Decimal(0))) for stamp in stamps]
                write_price_file(self.inbox, day, stem, rows)

    def write_meter(self, mw):
        self._write_series("meter", mw)

    def _write_series(self, name, mw):
        rows = [("L1", hour, mw) for day in DAYS for hour in hours_of(day)]
        Market.write_csv(self.inbox / f"{name}.csv", ("resource_id", "hour_beginning", "mw"), rows)

    def start(self, *arguments, **options):
        self.started.append(Process(self.folder, *arguments, **options))
        return self.started[-1]

    def run(self, *more, days=DAYS, **options):
        span = ("--from", days[0], "--to", days[-1])
        return self.start("run", "--inbox", self.inbox, *span, "--home", self.home, *more, **options)

    def export(self, expect=0, **options):
        return self.start("export", "--home", self.home, **options).finish(expect)

    def totals(self):
        """For each day, the dollars of each version. Every version must be whole, and no number left out."""
        found = [sorted(self.home.joinpath("ledger", "days", str(day)).glob("*")) for day in DAYS]
        for folders in found:
            assert [folder.name for folder in folders] == [f"v{n + 1:04d}" for n in range(len(folders))]
        return [[_total_usd(folder) for folder in folders] for folders in found]

    def check_archive(self):
        for path in self.home.glob("archive/??/*"):
            assert hashlib.sha256(zstandard.open(path).read()).hexdigest() == path.stem
        for manifest in self.home.glob("ledger/days/*/*/manifest.json"):
            for each in json.loads(manifest.read_bytes())["inputs"]:
                assert (self.home / "archive" / each["sha256"][:2] / f"{each['sha256']}.zst").exists()


def _sha256(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


def _total_usd(folder):
    manifest = json.loads((folder / "manifest.json").read_bytes())
    assert {path.name: _sha256(path) for path in folder.glob("*.parquet")} == manifest["files"]
    with (folder / "lines_by_hour.parquet").open("rb") as file:
        return sum(pyarrow.parquet.ParquetFile(file).read()["amount_usd"].to_pylist())
