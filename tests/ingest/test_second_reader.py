"""A small inbox is taken for a large one, so that a second process helps to read it."""

import shutil
import time
import zipfile

import polars as pl
import pytest

from assets.ingest import catalog
from assets.ingest.catalog import Catalog
from assets.ingest.inbox import list_inbox
from assets.store.home import Home


@pytest.fixture
def entries(tmp_path, monkeypatch):
    (inbox := tmp_path / "inbox").mkdir()
    header = "resource_id,hour_beginning,mw\n"
    for hour in range(8):
        (inbox / f"meter_{hour}.csv").write_text(f"{header}UNIT,2024-07-01 {hour:02}:00,{hour}.5\n")
    (inbox / "meter_bad.csv").write_text(f"{header}UNIT,2024-07-01 09:00,lots\n")
    with zipfile.ZipFile(inbox / "more.zip", "w") as zipped:
        zipped.writestr("meter_zipped.csv", f"{header}UNIT,2024-07-01 10:00,7\n")
    time.sleep(2 * catalog.SETTLING_NANOSECONDS / 1e9)
    monkeypatch.setattr("os.cpu_count", lambda: 2)
    return list_inbox(inbox, skip=Home(tmp_path / "alone").outermost).entries


def contents(files):
    return [(f.path, f.sha256, f.problems, [pl.read_parquet(t.parquet).rows() for t in f.tables]) for f in files]


def test_what_the_second_process_read_is_not_read_again(entries, tmp_path, monkeypatch):
    alone = contents(Catalog(Home(tmp_path / "alone")).read_all(entries))
    assert sum(len(problems) for _, _, problems, _ in alone) == 1
    monkeypatch.setattr(catalog, "BYTES_WORTH_A_SECOND_READER", 0)
    monkeypatch.setattr(catalog, "read_file", lambda *_, **__: pytest.fail("This process parsed a file."))

    def wait_for_all():
        deadline = time.monotonic() + 60
        while len(helped.hashes) < len(entries) and time.monotonic() < deadline:
            time.sleep(0.05)

    helped = Catalog(home := Home(tmp_path / "helped"), wait_for_all)
    assert contents(helped.read_all(entries)) == alone
    assert list(home.root.rglob(".draft-*")) == []
    assert contents(Catalog(home, lambda: pytest.fail("Nothing is new.")).read_all(entries)) == alone


@pytest.mark.parametrize("python", ["no such program", shutil.which("false") or "false"])
def test_without_a_second_process_the_run_reads_it_all(entries, tmp_path, monkeypatch, python):
    alone = contents(Catalog(Home(tmp_path / "alone")).read_all(entries))
    monkeypatch.setattr(catalog, "BYTES_WORTH_A_SECOND_READER", 0)
    monkeypatch.setattr("sys.executable", python)

    assert contents(Catalog(Home(tmp_path / "helped")).read_all(entries)) == alone
