"""A home may be a folder that the user works in, with files of their own under the names that we would use."""

import shutil

import duckdb
import pytest

import nysettle
from assets.common.own_files import MARK, REPLACED
from assets.store.ledger import database
from assets.store.settings import default_inbox
from assets.store.warehouse import new_warehouse
from tests.small_inbox import FIRST, GENERATOR_USD, LOAD_USD, write

OWN = (
    "dbt/.git/HEAD",
    "dbt/dbt_project.yml",
    "dbt/models/mine.sql",
    "dbt/target/manifest.json",
    "scratch/dbt/notes.txt",
    "scratch/spill/notes.txt",
    "scratch/day_files/notes.txt",
    "cache/parsed/mine/notes.txt",
    "settings.json",
)


def test_a_run_and_dbt_work_around_the_users_own_folders(inbox, tmp_path):
    home = tmp_path / "project"
    for name in OWN:
        write(home / name, "[mine]")
    with duckdb.connect(home / "settlements.duckdb") as own:
        own.execute("create table mine as select 1")
    before = {name: (home / name).read_bytes() for name in (*OWN, "settlements.duckdb")}
    books = nysettle.open(home)

    books.run(inbox, FIRST)
    outcome = books.dbt("debug")

    assert {name: (home / name).read_bytes() for name in before} == before
    assert books.lines()["amount_usd"].sum() == GENERATOR_USD + LOAD_USD
    assert (outcome.target, default_inbox(books.home)) == (home / "nysettle-dbt" / "target", inbox)


@pytest.mark.parametrize("is_marked", [True, False], ids=["today's", "an older release's"])
def test_our_copy_of_the_dbt_project_loses_nothing_of_the_users(books, is_marked):
    folder = books.dbt("debug").target.parent
    model = folder / "models" / "marts" / "lines_by_day.sql"
    ours = model.read_text()
    write(model, "edited")
    write(folder / "analyses" / "mine.sql", "mine")
    if not is_marked:
        (folder / MARK).unlink()
        with (folder / "dbt_project.yml").open("a") as settings:
            settings.write("vars: {rules: []}\n")  # What those releases added to their copy.

    assert books.dbt("debug").target.parent == folder == books.home.root / "dbt"

    [kept] = (folder / REPLACED).rglob("*.sql")
    assert [path.read_text() for path in (model, kept, folder / "analyses/mine.sql")] == [ours, "edited\n", "mine\n"]


@pytest.mark.parametrize("read_only", [True, False])
def test_a_warehouse_that_this_process_has_open_is_not_taken_for_damaged(books, inbox, read_only):
    with duckdb.connect(books.home.warehouse, read_only=read_only) as own:
        inode = books.home.warehouse.stat().st_ino
        with pytest.raises(nysettle.Refusal, match="warehouse.duckdb is open in this program"):
            books.run(inbox, FIRST, force=True)
        assert (books.home.warehouse.stat().st_ino, own.execute("select count(*) from raw.days").fetchone()) == (
            inode,
            (2,),
        )
    new_warehouse(books.home).close()


@pytest.mark.parametrize("is_duckdb", [True, False])
def test_a_warehouse_of_the_users_own_is_refused(tmp_path, is_duckdb):
    home = nysettle.open(tmp_path).home
    if is_duckdb:
        with duckdb.connect(home.warehouse) as own:
            own.execute("create table customers as select 1")
    else:
        home.warehouse.write_text("Some other kind of file.")
    before = home.warehouse.read_bytes()
    with pytest.raises(nysettle.Refusal, match="was not made by nysettle"):
        new_warehouse(home)
    assert home.warehouse.read_bytes() == before


def test_an_analysts_own_view_outlives_new_views(books, tmp_path):
    with duckdb.connect(books.home.settlements) as analyst:
        analyst.execute("create view mine as select sum(amount_usd) from lines_by_hour where day(operating_day) = 30")
    moved = nysettle.open(shutil.move(books.home.root, tmp_path / "moved"))
    with duckdb.connect(moved.home.settlements) as analyst:
        assert analyst.sql("from mine").fetchall() == [(GENERATOR_USD + LOAD_USD,)]


def test_views_that_hold_nothing_of_the_users_are_renewed_while_open_or_damaged(books, monkeypatch):
    with duckdb.connect(books.home.settlements, read_only=True):
        inode = books.home.settlements.stat().st_ino
        monkeypatch.setattr(database, "code_version", lambda: "newer")
        database.refresh_database(books.home)
        assert books.home.settlements.stat().st_ino != inode
    books.home.settlements.write_text("damaged")
    monkeypatch.undo()
    database.refresh_database(books.home)
    with duckdb.connect(books.home.settlements, read_only=True) as analyst:
        assert analyst.sql("select count(*) from versions").fetchall() == [(2,)]
