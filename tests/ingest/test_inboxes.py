"""How files combine: zips, duplicates, corrections, price versions and stamps that reach across files.

One run settles every case, each on its own day: a load of 1 MW at $40 pays $40 an hour.
"""

import zipfile
from datetime import date, datetime, timedelta
from decimal import Decimal

import pytest

from assets.common.clock import EASTERN, days_between
from assets.ingest import inbox as inbox_module
from assets.ingest.inbox import list_inbox
from assets.ingest.request import Request
from assets.pipeline.trials import trial
from assets.store.home import Home
from assets.store.ledger.versions import latest_versions
from assets.store.ledger.views import open_ledger

HEADER = "Time Stamp,Name,PTID,LBMP ($/MWHr),Marginal Cost Losses ($/MWHr),Marginal Cost Congestion ($/MWHr)"
OASIS = (
    "RTD End Time Stamp,Zone Name,Zone PTID,RTD Zonal LBMP,RTD Zonal Losses,RTD Zonal Congestion,"
    "RTD Zonal Price Version"
)
DAYS = days_between(date(2024, 6, 1), date(2024, 6, 9))


def stamps(day):
    return [datetime(2024, 6, day) + timedelta(minutes=5 * n) for n in range(1, 289)]


def prices(day, lbmp=40, times=None, name="N.Y.C.", header=HEADER, version=""):
    rows = [f"{t:%m/%d/%Y %H:%M:%S},{name},61761,{lbmp:.2f},0.00,0.00{version}" for t in sorted(times or stamps(day))]
    return "\n".join([header, *rows, ""])


def meter(times, mw=1):
    return "\n".join(["resource_id,interval_end,mw", *(f"L,{time},{mw}" for time in times), ""])


@pytest.fixture(scope="module")
def settled(tmp_path_factory):
    inbox = tmp_path_factory.mktemp("inbox")
    files = {
        "resources.csv": "resource_id,customer_id,kind,ptid\nL,LSE,load,61761\n",
        "meter.csv": "resource_id,start,end,mw\nL,2024-06-01 00:00,2024-06-07 00:00,1\n",
        "20240601realtime_zone (1).csv": prices(1, name="RENAMED"),
        "20240602realtime_zone.csv": prices(2, 41),
        "corrections/2024-07/20240603realtime_zone.csv": prices(3, 160, [datetime(2024, 6, 3, 10, 5)]),
        "20240604realtime_zone.csv": prices(4, 99, [*stamps(4), datetime(2024, 6, 4, 10, 1, 7)]),
        "corrections/2024-07/20240604realtime_zone.csv": prices(4),
        "OASIS_Real_Time_Dispatch_Zonal_LBMP.csv": prices(5, 99, header=OASIS, version=",1"),
        "OASIS_Real_Time_Dispatch_Zonal_LBMP (1).csv": prices(5, header=OASIS, version=",2"),
        "~$meter.xlsx": "lock",
        "__MACOSX/._meter.csv": "fork",
        "meter_7_morning.csv": meter(stamps(7)[:100]),
        "meter_7_rest.csv": meter(stamps(7)[100:]),
        "corrections/a/meter.csv": meter(stamps(7)[120:121], 13),
        "meter_8.csv": meter(stamps(8)[:50] + stamps(8)[51:]),
        "meter_9.csv": meter(stamps(9)[:50] + stamps(9)[51:]),
        "20240609realtime_zone.csv": prices(9, times=stamps(9)[:50] + stamps(9)[51:]),
    }
    for name, text in files.items():
        (inbox / name).parent.mkdir(parents=True, exist_ok=True)
        (inbox / name).write_text(text)
    with zipfile.ZipFile(inbox / "20240601realtime_zone_csv.zip", "w") as zipped:
        for day in (8, 7, 6, 3, 2, 1):
            zipped.writestr(f"202406{day:02}realtime_zone.csv", prices(day))
    with trial(Home(tmp_path_factory.mktemp("home")), Request(inbox, DAYS)) as result:
        with open_ledger(latest_versions(result.home, DAYS), "rule_lines", "lines_by_day") as ledger:
            totals = dict(ledger.sql("select day(operating_day), amount_usd from lines_by_day").fetchall())
            ends = ledger.sql("select interval_end from rule_lines where day(operating_day) = 4").fetchall()
        problems = {day.day.day: "\n".join(map(str, day.problems)) for day in result.outcomes}
    return totals, problems, sorted(end.astimezone(EASTERN).replace(tzinfo=None) for (end,) in ends)


@pytest.mark.parametrize(
    ("day", "amount"),
    [
        pytest.param(1, -24 * 40, id="a renamed download beside its own zip counts once"),
        pytest.param(3, -24 * 40 - Decimal(160 - 40) / 12, id="a correction of one price overrides one interval"),
        pytest.param(4, -24 * 40, id="a correction of a whole day overrides all of it"),
        pytest.param(5, -24 * 40, id="the highest price version wins"),
        pytest.param(6, -24 * 40, id="lock files and resource forks are passed over"),
        pytest.param(7, -24 * 40 - Decimal(12 * 40) / 12, id="stamps reach back into other files"),
        pytest.param(9, -24 * 40, id="a long reach is no gap where it is one RTD interval"),
    ],
)
def test_what_settles(settled, day, amount):
    totals, problems, _ = settled
    assert (totals.get(day), problems[day]) == (amount, "")


def test_a_whole_days_correction_removes_the_stamps_that_it_lacks(settled):
    assert settled[2] == stamps(4)


def test_a_daily_file_that_differs_from_its_zip_is_refused_naming_both(settled):
    totals, problems, _ = settled
    assert 2 not in totals
    assert "20240602realtime_zone.csv, line 2" in problems[2]
    assert "20240601realtime_zone_csv.zip/20240602realtime_zone.csv line 2" in problems[2]


def test_a_missing_stamp_is_a_gap(settled):
    totals, problems, _ = settled
    assert 8 not in totals
    assert "L has no meter reading for the interval ending 2024-06-08 04:15:00 EDT" in problems[8]


def test_oversized_and_damaged_files_are_refused_without_being_read(tmp_path, monkeypatch):
    monkeypatch.setattr(inbox_module, "MAX_UNZIPPED_BYTES", 1000)
    with zipfile.ZipFile(tmp_path / "large.zip", "w", zipfile.ZIP_DEFLATED) as zipped:
        zipped.writestr("meter.csv", "0" * 1001)
    (tmp_path / "cut.zip").write_bytes((tmp_path / "large.zip").read_bytes()[:40])
    with (tmp_path / "meter.csv").open("wb") as sparse:
        sparse.truncate(inbox_module.MAX_FILE_BYTES + 1)

    listing = list_inbox(tmp_path, skip=tmp_path / "home")
    messages = {problem.file: problem.message for problem in listing.problems if problem.severity == "error"}
    assert listing.entries == []
    assert "cut off" in messages["cut.zip"]
    assert "unzips to 1,001 bytes" in messages["large.zip"]
    assert "the limit is" in messages["meter.csv"]
