"""Disks that fill up, and files that are lost or spoilt."""

import hashlib
import json
import os
import shutil
import subprocess

import pytest
import zstandard

from tests.pipeline.faults.site import OLD, OLD_THEN_NEW


@pytest.fixture
def small_disk(corrected):
    """Moves the home to a file system of its own."""
    disk = corrected.folder / "disk"
    disk.mkdir()
    mount = ["mount", "-t", "tmpfs", "-o", "size=64m", "tmpfs", disk]
    if not shutil.which("mount") or subprocess.run(mount, capture_output=True).returncode:
        pytest.skip("This user may not mount a tmpfs")
    corrected.home = shutil.move(corrected.home, disk / "home")
    yield disk
    subprocess.run(["umount", "--lazy", disk], check=True)


def test_a_disk_that_fills_up_is_named_and_the_next_run_needs_only_room(corrected, small_disk):
    moments = [
        r"open .*/archive/\.draft",
        r"os.mkdir .*/parsed/\w+/\.draft",
        r"sqlite3.connect .*/runs.db",
        r"os.mkdir .*/scratch$",
        r"scratch/dbt/.*\.sql",
        r"os.mkdir .*/ledger/\.draft",
    ]
    for moment in moments:
        run = corrected.run().hold_at(moment)
        with pytest.raises(OSError, match="No space left"):
            (small_disk / "filler").write_bytes(bytes(shutil.disk_usage(small_disk).total))
        said = run.finish(expect=2)
        assert "is full" in said.splitlines()[-1], (moment, said)
        assert corrected.totals() == OLD
        corrected.check_archive()
        (small_disk / "filler").unlink()

    corrected.run().finish()

    assert corrected.totals() == OLD_THEN_NEW


def test_a_limit_on_file_size_is_told_plainly(corrected):
    assert "error: " in corrected.run(largest_file_bytes=20_000).finish(expect=2)
    assert corrected.totals() == OLD


def test_the_ledger_and_the_inbox_are_enough(corrected):
    for path in corrected.home.iterdir():
        if path.name != "ledger":
            shutil.rmtree(path) if path.is_dir() else path.unlink()
    someone_elses = corrected.home / "scratch" / "notes.txt"
    someone_elses.parent.mkdir()
    someone_elses.touch()

    corrected.run().finish()

    assert corrected.totals() == OLD_THEN_NEW
    assert someone_elses.exists()


def test_spoilt_working_files_and_archive_copies_are_made_again(settled):
    settled.run().finish()  # The cache now knows this inbox's files.
    for path in [*settled.home.glob("cache/parsed/**/*.parquet"), settled.home / "warehouse.duckdb"]:
        path.write_bytes(os.urandom(path.stat().st_size))
    (settled.home / "warehouse.duckdb.wal").write_bytes(b"torn")
    (settled.home / "cache/confirmed").mkdir(exist_ok=True)
    (settled.home / "cache/confirmed/2024-11-02.json").write_text("[1]")
    (settled.home / "cache/confirmed/2024-11-03.json").write_text('{"publi')
    # Still a good meter file of the same size, so only its hash can tell.
    meter = (settled.inbox / "meter.csv").read_bytes()
    [copy] = settled.home.glob(f"archive/*/{hashlib.sha256(meter).hexdigest()}.zst")
    copy.write_bytes(zstandard.compress(meter.replace(b",12\n", b",99\n")))

    assert "The warehouse is damaged" in settled.run("--force").finish()

    assert settled.totals() == OLD
    assert zstandard.decompress(copy.read_bytes(), len(meter)) == meter


def test_a_lost_or_cut_archive_copy_comes_back_even_when_no_day_is_due(settled):
    settled.run().finish()
    lost, cut, *_ = settled.home.glob("archive/??/*")
    lost.unlink()
    os.truncate(cut, 10)
    assert "Unchanged" in settled.run().finish()
    settled.check_archive()

    (settled.home / "cache/hashes.json").write_text("[1]")
    assert "Unchanged" in settled.run().finish()


def test_a_spoilt_history_of_runs_says_what_to_delete(corrected):
    (corrected.home / "dagster/history/runs.db").write_bytes(os.urandom(8192))
    assert f"delete {corrected.home / 'dagster' / 'history'}" in corrected.run().finish(expect=2)
    assert corrected.totals() == OLD


def test_a_ledger_of_a_newer_format_is_neither_read_nor_written(corrected):
    (corrected.home / "ledger/format.json").write_text(json.dumps({"format": 99}))
    assert "Upgrade nysettle" in corrected.run().finish(expect=2)
    assert "Upgrade nysettle" in corrected.export(expect=2)
    assert corrected.totals() == OLD


@pytest.mark.parametrize(
    ("variable", "value"),
    [("NYSETTLE_MEMORY_LIMIT", "lots"), ("NYSETTLE_MEMORY_LIMIT", "1MB"), ("NYSETTLE_SPILL_LIMIT", "5")],
)
def test_a_limit_that_cannot_work_is_named(corrected, variable, value):
    assert f"${variable}" in corrected.run(**{variable: value}).finish(expect=2)
    assert corrected.totals() == OLD
