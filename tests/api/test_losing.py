"""Nothing leaves the inbox or the ledger in silence."""

import json
import os
import shutil
import stat
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import polars as pl
import pytest

import nysettle
from assets.ingest.archived import ParsedFiles, as_item
from assets.ingest.request import Request
from assets.pipeline.losses import losses
from assets.pipeline.plan import make_plan
from assets.sample.market import SAMPLE_DAYS
from tests.small_inbox import FIRST, LAST, correct_load, write, write_series
from tests.support import call

REGISTER = "resource_id,customer_id,kind,ptid,uol_mw,lol_mw"
SCHEDULES = "day_ahead_schedules.csv"


def lost(books, inbox):
    return list(map(str, losses(books.home, make_plan(books.home, Request(inbox, [FIRST])).days[0])))


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda inbox: (inbox / SCHEDULES).rename(inbox / "day_ahead_schedules_may.csv"), []),
        (lambda inbox: write_series(inbox / SCHEDULES, G=0, L=11), []),
        (lambda inbox: write_series(inbox / SCHEDULES, [FIRST], G=40, L=10), []),
        (lambda inbox: correct_load(inbox, "a", 13), []),
        (lambda inbox: write_series(inbox / SCHEDULES, G=40), ["the rows of L in day_ahead_schedules"]),
        (
            lambda inbox: write_series(inbox / SCHEDULES, [LAST], G=40, L=10),
            [f"the file {SCHEDULES}", "the table day_ahead_schedules"],
        ),
        (
            lambda inbox: write(inbox / "resources.csv", REGISTER, "G,POWER,generator,61757,100,0"),
            ["the customer RETAIL", "the resource L"],
        ),
        (
            lambda inbox: write(inbox / "corrections/a/resources.csv", REGISTER, "L,POWER,load,61757,,"),
            ["the customer RETAIL"],
        ),
    ],
    ids=["renamed", "replaced", "other day cut", "corrected", "resource cut", "day cut", "unregistered", "sold"],
)
def test_a_plan_says_what_the_latest_version_had(books, inbox, change, expected):
    shutil.rmtree(books.home.cache)  # The old files must come from the archive.
    change(inbox)
    assert lost(books, inbox) == expected


def test_a_deleted_file_is_named_with_the_change_and_the_day_is_still_published(books, inbox):
    """With no schedules, G is paid 39 × 40 and L pays 12 × 40 an hour: 24 × (1,080 - (1,160 - 380)) = 7,200 more."""
    (inbox / SCHEDULES).unlink()
    done = call(books.home, "run", "--inbox", inbox, "--from", FIRST)
    assert f"lacks what version 1 had: the file {SCHEDULES}, the table day_ahead_schedules." in done.stderr
    assert f"Change on {FIRST}, version 1 to 2: +7,200.00 USD." in done.stdout
    assert "By customer: POWER +9,600.00; RETAIL -2,400.00." in done.stdout  # 24 × 10 × 40 MW, and × 10 MW.
    assert lost(books, inbox) == []

    shutil.rmtree(books.home.ledger / f"days/{FIRST}/v0002")
    assert "v0002 is missing, though it was published" in call(books.home, "verify", expect=1).stdout
    with pytest.raises(nysettle.Refusal, match=f"The latest version of {FIRST}"):
        books.invoice(month=FIRST, partial=True)
    assert books.run(inbox, FIRST)[0].version == 3  # The lost one can still be restored.


def edit_record(ledger):
    path = ledger / "invoices/000001/invoice.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | {"held_back": []}))


def swap_lines(ledger):
    lines = "v0001/lines_by_hour.parquet"
    shutil.copyfile(ledger / f"days/{LAST}" / lines, ledger / f"days/{FIRST}" / lines)


@pytest.mark.parametrize(
    ("damage", "finding"),
    [
        (lambda ledger: shutil.rmtree(ledger / "invoices"), "invoices/000001 is missing, though it was issued"),
        (edit_record, "invoice.json is not as it was issued"),
        (lambda ledger: shutil.rmtree(ledger / "days"), f"{LAST}/v0001 is missing, though it was published"),
        (lambda ledger: shutil.rmtree(ledger / f"days/{FIRST}"), f"billed version 1 of {FIRST}, which is gone"),
        (swap_lines, f"billed another version 1 of {FIRST}"),
    ],
)
def test_verify_finds_it_and_no_invoice_is_built_on_it(books, damage, finding):
    damage(books.home.ledger)
    assert finding in call(books.home, "verify", expect=1).stdout
    with pytest.raises(nysettle.Refusal, match="Restore it from a backup"):
        books.invoice(month=FIRST, partial=True)


def test_verify_checks_an_invoices_lines_and_a_manifests_receipt(books):
    (books.home.ledger / "invoices/000001/lines.parquet").write_bytes(b"other")
    manifest = books.home.ledger / f"days/{LAST}/v0001/manifest.json"
    manifest.write_text(manifest.read_text().replace('"initial"', '"close-out"'))
    assert [each.path.name for each in books.verify().findings] == ["manifest.json", "lines.parquet"]
    assert books.verify("2024-07-01").findings == []


def test_all_that_is_written_under_the_ledger_is_flushed(settled):
    folder, _, flushed = settled
    paths = [folder / "home", folder / "home/ledger", *(folder / "home/ledger").rglob("*")]
    assert len(paths) > 15 and [path for path in paths if path.stat().st_ino not in flushed] == []


@pytest.mark.parametrize("ending", ["csv", "parquet", "xlsx"])
def test_output_goes_through_a_link_and_keeps_the_mode(books, tmp_path, ending):
    target, soft, hard = (tmp_path / f"{name}.{ending}" for name in ("target", "soft", "hard"))
    target.touch(0o600)
    call(books.home, "export", "--output", target)
    soft.symlink_to(target)
    hard.hardlink_to(target)
    for link in (soft, hard):
        target.write_text("old")
        call(books.home, "export", "--output", link)
        assert len(target.read_bytes()) > 1000
    assert soft.is_symlink() and stat.S_IMODE(target.stat().st_mode) == 0o600


def test_output_goes_through_a_pipe(books, tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    held_open = os.open(pipe, os.O_RDWR)  # So that the reader ends even if the pipe is replaced.
    with pipe.open() as reader, ThreadPoolExecutor() as pool:
        text = pool.submit(reader.read)
        try:
            call(books.home, "export", "--output", pipe)
        finally:
            os.close(held_open)
        assert text.result() == call(books.home, "export").stdout
    assert pipe.is_fifo()


def test_the_files_of_days_that_are_no_longer_read_are_not_lost(settled_unit, tmp_path):
    """Without station power, the month's last day does not read the others."""
    folder = shutil.copytree(settled_unit, tmp_path / "unit")
    [netted] = (folder / "inbox").rglob("station_power*")
    netted.unlink()
    home = nysettle.open(folder / "home").home
    found = losses(home, make_plan(home, Request(folder / "inbox", SAMPLE_DAYS[-1:])).days[0])
    assert [(loss.kind, "station_power" in loss.name) for loss in found] == [("file", True), ("table", True)]


def test_a_meter_file_that_names_no_resource_is_read_again_with_its_versions_register(books, inbox):
    write(path := inbox / "meter_L.csv", "start,end,mw", f"{FIRST} 00:00,{FIRST} 12:00,12")
    write(inbox / "resource_map.csv", "name,resource_id", "meter_L,L")
    items = list(map(as_item, make_plan(books.home, Request(inbox, [FIRST])).days[0].inputs))
    [item] = [each for each in items if each["path"] == path.name]
    shutil.rmtree(books.home.cache)
    with closing(ParsedFiles(books.home)) as parsed:
        assert pl.read_parquet(parsed.parquet(item, items))["resource_id"].to_list() == ["L"]
