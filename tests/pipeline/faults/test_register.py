"""The register of disputes under kills, several writers and damage."""

import errno
import shutil

import duckdb
import pytest

import nysettle
from assets.store.home import Home
from assets.store.ledger.disputes import register
from tests.pipeline.faults.site import DAYS, Site
from tests.reports.billing.ledgers import Line, publish
from tests.reports.history.test_old_duckdb import OLD_DUCKDB, described

COMMIT = r"os.rename .*/ledger/disputes/\d{6}$"
DAY = DAYS[0]


def statement(site, usd, day=DAY):
    """The day's totals. Ours of real-time load are 2 MW × $40 × 24 hours, -1,920, and on the longer day -2,000."""
    path, hours = site.folder / f"iso-{day}-{usd}.csv", 24 if day == DAY else 25
    path.write_text(f"date,code,amount\n{day},RT_LOAD,{usd}\n{day},DA_LOAD,{-300 * hours}\n")
    return path


def start_save(site, usd, day=DAY):
    return site.start("reconcile", "--statement", statement(site, usd, day), "--save", "--home", site.home)


def unopened(site):
    """Opening a home may renew its views, which is a write and takes a second."""
    books = nysettle.Books.__new__(nysettle.Books)
    books.home = Home(site.home)
    return books


def state(home):
    """The disputes, which must verify and be the same in the views."""
    books = nysettle.open(home)
    found = [(each.dispute_id, each.status, each.open_usd) for each in books.disputes(all=True)]
    assert books.verify().findings == []
    with duckdb.connect(books.home.settlements, read_only=True) as database:
        assert database.sql("select dispute_id, status, open_usd from disputes order by 1").fetchall() == found
    return found


@pytest.fixture(scope="module")
def saved_twice(first_bill, tmp_path_factory):
    """The ISO charges 80 too much, and then 30."""
    made = Site(tmp_path_factory.mktemp("disputed"))
    shutil.copytree(first_bill.home, made.home)
    for usd in (-2000, -1950):
        nysettle.open(made.home).reconcile(statement(made, usd), save=True)
    return made.home


@pytest.fixture
def disputed(site, saved_twice):
    shutil.copytree(saved_twice, site.home)
    return site


def states_on_the_way(site, process):
    """What a process that stands still has on disk is what a kill would leave."""
    seen, last = [], None
    for _ in process.operations():
        kept = sorted(path for name in ("ledger", "archive") for path in (site.home / name).rglob("*"))
        if kept != last:
            last, books = kept, unopened(site)
            assert books.verify().findings == []
            seen.append([(each.status, each.open_usd) for each in books.disputes(all=True)])
    return [each for index, each in enumerate(seen) if each not in seen[index + 1 : index + 2]]


def test_a_save_and_a_change_are_whole_at_every_file_operation(disputed):
    saving = start_save(disputed, -1930)
    assert states_on_the_way(disputed, saving) == [[("open", 30)], [("open", 10)]]
    saving.finish(expect=1)
    change = disputed.start("dispute", "D-1", "--status", "filed", "--home", disputed.home)
    assert states_on_the_way(disputed, change) == [[("open", 10)], [("filed", 10)]]
    change.finish()


def test_a_first_save_killed_around_its_commit_is_made_once_and_gets_its_views(settled):
    start_save(settled, -2000).hold_at(COMMIT).kill()
    assert state(settled.home) == []
    start_save(settled, -2000).hold_at(COMMIT, r"receipts").kill()
    assert state(settled.home) == [("D-1", "open", 80)]
    books = nysettle.open(settled.home)
    assert not books.reconcile(statement(settled, -2000), save=True).saved.is_new
    books.dispute("D-1", note="On.")
    assert len(list(settled.home.glob("ledger/receipts/disputes.*"))) == 2


def test_writers_that_reach_for_one_entry_lose_nothing_and_open_nothing_twice(disputed):
    assert state(disputed.home) == [("D-1", "open", 30)]
    notes = [disputed.start("dispute", "1", "--note", note, "--home", disputed.home) for note in "ab"]
    saves = [start_save(disputed, -2007, DAYS[1]) for _ in range(2)]
    for process in (*notes, *saves):
        process.hold_at(COMMIT)
    for process in (*notes, *saves):
        process.release()
    said = [process.finish(expect=int(process in saves)) for process in (*notes, *saves)]
    assert sum("saved already, as S-3" in each for each in said) == 1
    assert state(disputed.home) == [("D-1", "open", 30), ("D-2", "open", 7)]
    assert sorted(each.note for each in nysettle.open(disputed.home).dispute("D-1").history if each.note) == ["a", "b"]


def _edit(path):
    path.write_text(path.read_text().replace('"30.00"', '"3.00"'))


def _archived_statement(home):
    sha256 = register.Register.read(Home(home)).statements[0]["sha256"]
    return next(home.glob(f"archive/*/{sha256}*"))


@pytest.mark.parametrize(
    ("path", "damage", "message", "is_refused"),
    [
        ("000002/entry.json", _edit, "is not as it was recorded", True),
        ("000001", shutil.rmtree, "is missing, though it was recorded", True),
        ("000002", shutil.rmtree, "is missing, though it was recorded", True),
        ("000002/lines.parquet", lambda path: path.write_bytes(b"PAR1"), "does not match its hash", True),
        ("000002 copy", lambda path: shutil.copytree(path.with_name("000002"), path), "is no entry", False),
        (None, lambda path: path.unlink(), "is missing. It is iso-2024-11-02--2000.csv, saved with S-1", False),
    ],
)
def test_damage_is_found_and_never_read_past(disputed, path, damage, message, is_refused):
    site, books = disputed, unopened(disputed)
    path = site.home / "ledger/disputes" / path if path else _archived_statement(site.home)
    damage(path)
    [finding] = books.verify().findings
    assert finding.path == path and message in finding.message
    if is_refused:
        with pytest.raises(nysettle.Refusal, match="Restore it from a backup"):
            books.dispute("D-1", workbook=site.folder / "claim.xlsx")
    else:
        assert books.disputes()[0].open_usd == 30


def test_a_home_that_cannot_be_written_to_still_shows_what_a_version_withdraws(disputed, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EROFS, "Read-only file system")

    books = unopened(disputed)
    publish(books.home, DAY, [Line("-1950", code="RT_LOAD", resource="L1", customer="Énergie")])
    monkeypatch.setattr(register, "draft_in", refuse)  # Permissions do not bind root.
    assert [(each.status, each.withdrawn_usd) for each in books.disputes(all=True)] == [("withdrawn", 30)]
    assert len(register.Register.read(books.home).entries) == 2
    with pytest.raises(nysettle.Refusal, match="Read-only"):
        books.dispute("D-1", note="Lost.")


@pytest.mark.skipif(not OLD_DUCKDB.is_dir(), reason="DuckDB 1.x is not in .venv/duckdb-1, where `make test` puts it")
def test_duckdb_1_reads_the_register_of_a_moved_home(disputed):
    home = nysettle.open(disputed.home).home
    theirs = described(home, OLD_DUCKDB)[1]
    assert theirs == described(home)[1]
    assert [theirs[name][1] for name in ("statements", "disputes", "dispute_history")] == [2, 1, 2]
