"""What reading needs the whole inbox for, and what `check` and `run` say of it."""

import io
import os
import zipfile
from datetime import date

import polars as pl
import pytest

from assets.ingest.catalog import Catalog
from assets.ingest.inbox import list_inbox
from assets.sample.prices import make_market, write_prices
from assets.store.home import Home
from tests.reading.helpers import lines, read
from tests.support import call

DAY = date(2024, 7, 1)
USAGE = lines(
    "Account Number,420", "DATE,START TIME,END TIME,IMPORT (kWh),EXPORT (kWh),COST", f"{DAY},00:00,23:59,48000,24000,$1"
)


def zipped(**members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


def test_nyisos_other_files_take_one_line(tmp_path):
    (tmp_path / "20240701pal_csv.zip").write_bytes(zipped(**{f"202407{day:02}pal.csv": "" for day in range(1, 32)}))
    for name in ("20240701damlbmp_gen_refbus.csv", "20240701palIntegrated (1).csv", "20240701isolf.csv", "palace.csv"):
        (tmp_path / name).write_text("1,2\n")
    listing = list_inbox(tmp_path, skip=tmp_path / "home")
    assert not listing.entries
    stray, known = map(str, listing.problems)
    assert "palace.csv: is not recognised" in stray
    assert "33 more" in known and "(damlbmp_gen_refbus, isolf, pal, palIntegrated)" in known


@pytest.mark.skipif(os.name == "nt", reason="needs links and names that are bytes")
def test_odd_entries_are_named(tmp_path):
    (tmp_path / "all.zip").write_bytes(zipped(**{"july.zip": zipped(**{"meter.csv": ""})}))
    (tmp_path / "meter_loop.csv").symlink_to("meter_loop.csv")
    (tmp_path / os.fsdecode(b"meter_\xe9.csv")).write_text("")
    problems = "\n".join(map(str, list_inbox(tmp_path, skip=tmp_path / "home").problems))
    assert "july.zip: is a zip inside a zip" in problems and "broken link" in problems and "not UTF-8" in problems


def test_a_surprise_in_a_library_is_a_refusal(monkeypatch):
    monkeypatch.setattr(pl, "read_csv", lambda *_, **__: 1 / 0)
    assert "not foreseen" in read("meter.csv", "resource_id,interval_end,mw\nA,2024-07-01 01:00,1\n").error.message


def test_a_download_is_read_again_when_the_map_or_the_kind_changes(tmp_path):
    inbox, home = tmp_path / "inbox", Home(tmp_path / "home")
    inbox.mkdir()
    (inbox / "meter.csv").write_text(USAGE)
    (inbox / "resources.csv").write_text(
        lines("resource_id,customer_id,kind,ptid", "L,C,load,61761", "G,C,solar,61761")
    )
    # 48 MWh in and 24 MWh out over 24 hours: a load nets 1 MW; a supplier injects 1 and withdraws 2.
    for resource, expected in (("L", (1, None)), ("G", (1, 2))):
        (inbox / "resource_map.csv").write_text(lines("name,resource_id", f"420,{resource}"))
        meter, *_ = Catalog(home).read_all(list_inbox(inbox, skip=home.root).entries)
        rows = pl.read_parquet(meter.tables[0].parquet).select("resource_id", "mw", "withdrawal_mw").rows()
        assert rows == [(resource, *expected)]


def test_check_shows_how_files_were_understood_and_suggests_units(tmp_path):
    write_prices(tmp_path, make_market([DAY]))
    (tmp_path / "meter_SITE.csv").write_text(USAGE)
    # Resource: kind, limit, schedule and meter.
    cases = {
        "KILO": ("load", "", 5, 5000, "reads more than 50 times its schedule. If the file is in kW"),
        "TINY": ("load", "", 5, 0.005, "reads less than a 200th of its schedule"),
        "QUARTER": ("load", "", 8, 2, "reads about a quarter or a twelfth"),
        "HUGE": ("load", "", 0, 40_000, "reads more than the whole state draws"),
        "TWELVE": ("generator", 100, 10, 120, "reads about 4 or 12 times"),
        "OVER": ("generator", 100, 50_000, 50, "is scheduled at more than three times its operating limit"),
        "HEDGED": ("load", "", 1, 4, None),
        "IDLE": ("generator", 100, 0, 0.01, None),
    }
    resources = [(name, "C", kind, 61761, limit) for name, (kind, limit, *_) in cases.items()]
    (tmp_path / "resources.csv").write_text(
        lines("resource_id,customer_id,kind,ptid,uol_mw", "SITE,C,load,61761,", *resources)
    )
    for table, place, kind in (
        ("day_ahead_schedules", 2, "load"),
        ("real_time_schedules", 2, "generator"),
        ("meter", 3, None),
    ):
        rows = [(name, DAY, "2024-07-02", case[place]) for name, case in cases.items() if kind in (None, case[0])]
        (tmp_path / f"{table}.csv").write_text(lines("resource_id,start,end,mw", *rows))
    shown = call(tmp_path / "home", "check", "--inbox", tmp_path, "--from", DAY, "--all-problems").stdout
    assert (
        "meter_SITE.csv: table meter, 1 row, 2024-07-01\n"
        "    unit: kWh, from the header | zone: Eastern clock time | step: 1 day | left out: COST\n"
    ) in shown
    assert "those of SITE, because of its name" in shown
    for name, (*_, words) in cases.items():
        assert f"{name} {words}" in shown if words else f"{name} reads" not in shown
