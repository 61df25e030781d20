"""Where the home lies, and how the host is set up, change nothing."""

import shutil
import subprocess

import duckdb
import pytest

from tests.pipeline.faults.site import CUSTOMER, DAYS, NEW_USD, OLD, OLD_THEN_NEW
from tests.support import nysettle


def test_a_home_moved_to_an_awkward_path_carries_on(corrected):
    before, moved = corrected.export(), corrected.folder / """Bob's "bills" [2024] {a,b} été 電力 x=1 * 100% #1"""
    moved.mkdir()
    corrected.home, corrected.inbox = corrected.home.rename(moved / "home"), corrected.inbox.rename(moved / "inbox")
    assert corrected.export() == before

    corrected.run().finish()

    assert corrected.totals() == OLD_THEN_NEW
    with duckdb.connect(corrected.home / "settlements.duckdb") as analyst:
        assert analyst.execute("select sum(amount_usd) from lines_by_hour").fetchone() == (sum(NEW_USD),)
    assert [path for path in corrected.folder.iterdir() if not path.name.startswith("output-")] == [moved]


@pytest.mark.parametrize("name", ["why?", "my%20home"])
def test_a_path_that_dagster_would_misread_is_refused(site, name):
    site.home = site.folder / name
    assert "Rename that folder" in site.run().finish(expect=2)


def test_india_and_the_c_locale(site, first_bill):
    """Started afresh, since Python chooses its encodings as it starts."""
    host = {"TZ": "Asia/Kolkata", "LC_ALL": "C"}
    nysettle("run", "--inbox", site.inbox, "--from", DAYS[0], "--to", DAYS[1], "--home", site.home, **host)
    lines = nysettle("export", "--home", site.home, **host).stdout

    assert site.totals() == OLD
    assert lines == first_bill.lines
    assert all(text in lines for text in ("2024-11-03T01:00:00-04:00", "2024-11-03T01:00:00-05:00", CUSTOMER))


def test_a_locale_with_a_decimal_comma(site, first_bill):
    build = ["localedef", "-i", "de_DE", "-f", "ISO-8859-1", site.folder / "de_DE"]
    if not shutil.which("localedef") or subprocess.run(build, capture_output=True).returncode:
        pytest.skip("The German locale cannot be built here. On Debian: apt-get install locales")
    host = {"TZ": "Pacific/Kiritimati", "LC_ALL": "de_DE", "LOCPATH": site.folder}
    site.run(**host).finish()

    assert site.totals() == OLD
    assert site.export(**host) == first_bill.lines
