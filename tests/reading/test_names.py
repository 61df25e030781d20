import subprocess
import sys
from datetime import date
from pathlib import PurePosixPath

import pytest

from assets.reading import day_in_name, is_clutter, may_hold_input
from assets.reading.names import dataset_named


@pytest.mark.parametrize(
    "path",
    ["~$meter.xlsx", ".~lock.meter.csv#", "a/._meter.csv", "__MACOSX/meter.csv", "a/Thumbs.db", ".git/x"],
)
def test_clutter(path):
    assert is_clutter(PurePosixPath(path))
    assert not is_clutter(PurePosixPath("corrections/2024-05-01/meter.csv"))


@pytest.mark.parametrize(
    ("name", "dataset"),
    [
        ("Meter July.xlsx", "meter"),
        ("REVENUE-METER 2024.CSV", "revenue_meter"),
        ("DayAheadSchedules.parquet", "day_ahead_schedules"),
        ("20240429realtime_zone (1).csv", "real_time_prices"),
        ("Copy of 20240429damlbmp_gen.csv", "day_ahead_prices"),
        ("20240429rtasp.csv", "real_time_ancillary_prices"),
    ],
)
def test_a_name_gives_its_dataset(name, dataset):
    assert may_hold_input(name)
    assert dataset_named(name).name == dataset


@pytest.mark.parametrize(
    "name", ["meter_notes.pdf", "meter.csv.bak", "real_time_prices.csv", "notes.txt", "parameters.json"]
)
def test_other_files_are_not_input(name):
    assert not may_hold_input(name)


def test_only_nyiso_names_have_a_day():
    assert day_in_name("20240429realtime_zone (1).csv") == date(2024, 4, 29)
    assert day_in_name("20241399realtime_zone.csv") is None
    assert day_in_name("meter_20240429x.csv") is None


def test_importing_is_cheap():
    check = "import sys, assets.reading; sys.exit(bool({'polars', 'fastexcel'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0
