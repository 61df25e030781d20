"""The site remembers what it has read, and must never show that once it is out of date."""

import shutil
from datetime import UTC, date, datetime

import nysettle
from assets.common.problems import Problem
from assets.store.home import Home
from assets.store.ledger.versions import version_at
from assets.store.refusals import put_refusal
from tests.reports.billing.ledgers import Line, publish
from tests.web.pages import column, get, net, table, words
from tests.web.small_books import first_of_november

DAY = "2024-11-01"
PAGES = ("/", "/period", "/lines", "/resource?resource=GEN", "/margin")


def files_of(root):
    return {path: path.stat().st_mtime_ns for path in root.rglob("*")}


def test_from_an_empty_home_through_new_versions_to_one_that_is_made_again(tmp_path, serve):
    home = Home(tmp_path / "home")
    client = serve(home.root)
    assert "Nothing is settled yet" in get(client, "/")
    for path in ("/period", "/lines", "/true-ups", "/disputes", "/invoices", "/margin", "/avoidable", "/search?q=a"):
        assert net(get(client, path)) is None
    for usd in (5, 8):
        publish(home, DAY, [Line(f"{usd}.00")], published_at=f"2024-11-0{usd}T12:00:00+00:00")
        assert [net(get(client, page)) for page in PAGES] == [usd] * len(PAGES)
    publish(home, "2024-11-02", [Line("20.00")])
    moved = table(get(client, "/true-ups", since="2024-11-05"), "causes")
    assert [(row["Cause"], row["Net change"]) for row in moved] == [("new day", "20.00"), ("unknown", "3.00")]
    put_refusal(home, date(2024, 11, 2), [Problem("The meter has a gap.")], datetime.now(UTC))
    assert "The meter has a gap." in column(get(client, "/"), "due", "Why")
    assert "since these days were last settled: 2024-11-02" in get(client, "/period")

    shutil.rmtree(home.root)
    publish(home, DAY, [Line("11.00")])
    assert [net(get(client, page)) for page in PAGES] == [11] * len(PAGES)


def test_a_lost_file_or_version_is_refused_though_it_was_read_before(tmp_path, serve):
    home = Home(tmp_path)
    for usd in ("5.00", "8.00"):
        publish(home, DAY, [Line(usd)])
    client, latest = serve(home.root), version_at(home, date.fromisoformat(DAY), 2)
    assert net(get(client, "/period")) == 8
    for lose, cause in (
        (latest.table("lines_by_hour").unlink, "has lost a file"),
        (lambda: shutil.rmtree(latest.folder), "is gone"),
    ):
        lose()
        for answer in map(client.get, PAGES):
            assert answer.status_code == 409 and cause in words(answer.text) and net(answer.text) is None


def test_it_writes_nothing_even_where_a_command_would_record_a_disputes_end(small, tmp_path, serve):
    root = shutil.copytree(small[1], tmp_path / "home")
    client = serve(root)
    assert net(get(client, "/dispute", id="D-1")) == 30
    # Our own sale comes to the ISO's 970.
    publish(Home(root), DAY, [Line("970.00", "20"), *first_of_november("-65.00")[1:]])
    before = files_of(root)
    page = get(client, "/dispute", id="D-1")
    assert net(page) == 0 and "its lines do not yet" in page
    for path in (*PAGES, "/true-ups", "/invoices", "/search?q=a", "/period?download=days.xlsx"):
        get(client, path)
    assert files_of(root) == before
    nysettle.open(root).disputes()
    assert column(get(client, "/dispute", id="D-1"), "lines", "State") == ["Withdrawn"]
