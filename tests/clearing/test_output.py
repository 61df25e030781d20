"""`clear` and its output folder: other people's files, kills, rivals and awkward names."""

import csv
import os
import shutil
import signal
import subprocess
from pathlib import Path
from unittest.mock import patch

import pytest

from assets.clearing import clear
from assets.clearing.model import search, watching
from assets.common.own_files import MARK, REPLACED
from assets.ingest.inbox import list_inbox
from tests.clearing.markets import Market
from tests.clearing.random_market import random_market
from tests.clearing.test_bids_to_bills import arguments, files
from tests.pipeline.faults.processes import Process
from tests.small_inbox import write
from tests.support import call, rows


@pytest.fixture
def market(tmp_path):
    market = Market(tmp_path, days=2)
    market.running("GAS", (100, 20))
    market.load(50)
    market.write(tmp_path / "market")
    return market


@pytest.mark.parametrize("is_listed", [True, False], ids=["today's", "an older release's"])
def test_the_users_files_outlive_a_clearing_and_our_outdated_ones_do_not(market, is_listed):
    day, inbox = market.days[0], market.clear(real_time=True, days=market.days[:1]).inbox
    if not is_listed:
        (inbox / MARK).unlink()
    own = [inbox / f"{day}/notes.txt", inbox / f"postings/{day}/notes.txt", inbox.parent / (".draft-" + "a" * 32)]
    for path in own:
        write(path, "mine")
        os.utime(path, (0, 0))

    def saving_meanwhile(*results, write_day=clear.write_day):
        own.append(inbox / "corrections/a/meter.csv")
        write(own[-1], "mine")
        write(inbox / "resources.csv", "edited")
        return write_day(*results)

    with patch.object(clear, "write_day", saving_meanwhile):
        market.clear(days=market.days[:1])

    assert [path.read_text() for path in own] == ["mine\n"] * 4
    assert [path.read_text() for path in inbox.glob(f"{REPLACED}/*/resources.csv")] == ["edited\n"]
    assert "GAS" in (inbox / "resources.csv").read_text()
    assert not (inbox / f"{day}/meter.csv").exists() and not list(inbox.glob(f"{day}/*realtime*"))


def test_after_a_kill_at_any_step_the_inbox_is_old_or_new_or_refused_and_the_next_clearing_mends_it(market):
    inbox, (first, second) = market.clear().inbox, market.days
    old, seen = files(inbox), []
    market.rows["block_bids"][30]["mw"] = 60

    def noting(operation):
        def noted(path, target):
            if inbox in Path(target).parents:
                seen.append(shutil.copytree(inbox, market.folder / f"killed-{len(seen)}"))
            return operation(path, target)

        return noted

    with patch.object(Path, "rename", noting(Path.rename)), patch.object(Path, "replace", noting(Path.replace)):
        new = files(market.clear(days=[second]).inbox)

    refused = []
    for state in seen:
        if any("has not finished" in each.message for each in list_inbox(state, state / "none").problems):
            refused.append(state)
        else:
            assert {name: content for name, content in files(state).items() if ".draft-" not in name} in (old, new)
    assert len(refused) > 5
    for state in (refused[0], refused[len(refused) // 2], refused[-1]):
        assert files(market.clear(days=[first], output=state.name).inbox) == new


def test_a_second_clearing_waits_whatever_its_temporary_folder(market):
    def start(day):
        (own := market.folder / f"tmp-{day}").mkdir()
        words = (*arguments(market, "inbox", day), "--day-ahead-only", "--home", own / "home")
        return Process(market.folder, *words, TMPDIR=own)

    first = start(market.days[0]).hold_at(r"inbox/\.draft-\w+/postings/.*state")
    second = start(market.days[1]).wait_until_it_says("Another clear is writing")
    first.finish()
    second.finish()

    pages = sorted(path.parent.name for path in (market.folder / "inbox").glob("postings/*/cleared-day.html"))
    schedules = (market.folder / "inbox" / "day_ahead_schedules.csv").read_text().splitlines()
    assert (pages, len(schedules)) == (list(map(str, market.days)), 1 + 2 * 48)


def test_the_output_may_be_a_mount_point(market):
    (inbox := market.folder / "inbox").mkdir()
    mount = ["mount", "-t", "tmpfs", "-o", "size=16m", "tmpfs", inbox]
    if not shutil.which("mount") or subprocess.run(mount, capture_output=True).returncode:
        pytest.skip("This user may not mount a tmpfs")
    try:
        (inbox / "lost+found").mkdir()
        market.clear()
        assert market.clear().mw("GAS") == [50] * 24
    finally:
        subprocess.run(["umount", "--lazy", inbox], check=True)


def test_names_stay_apart_and_stay_text_all_the_way_to_the_bill(tmp_path):
    """Each unit sells all that it has, and the dearest 20 MW of its 30, at $40 for 24 hours."""
    market = Market(tmp_path)
    owners = {"=A1": "電" * 40 + "甲", "+B": "電" * 40 + "乙", "@C": "=acme", "D": "=ACME"}
    for name, mw, usd in zip(owners, (5, 10, 15, 30), (10, 20, 30, 40), strict=True):
        market.running(name, (mw, usd))
        market.rows["resources"][-1]["customer_id"] = owners[name]
    market.load(50)
    cleared = market.clear(real_time=True)

    assert [cleared.mw(name)[0] for name in owners] == [5, 10, 15, 20]
    assert len({path.name.lower() for path in cleared.inbox.glob("postings/*/schedules/*")}) == 5
    lines = [line for path in cleared.inbox.rglob("*.csv") for line in path.read_text("utf-8").splitlines()]
    assert [cell for row in csv.reader(lines) for cell in row if cell.startswith(("=", "+", "@"))] == []
    call(tmp_path / "home", "run", "--inbox", cleared.inbox, "--from", market.day)
    sold = [row for row in rows(tmp_path / "home", "export", "--level", "day") if row["charge_code"] == "DA_SUPPLY"]
    assert {(row["resource_id"], row["customer_id"], row["amount_usd"]) for row in sold} == {
        ("'=A1", owners["=A1"], "4800.00"),
        ("'+B", owners["+B"], "9600.00"),
        ("'@C", "'=acme", "14400.00"),
        ("D", "'=ACME", "19200.00"),
    }


def test_sigterm_in_the_search_ends_the_command_and_writes_nothing(tmp_path, monkeypatch):
    market = random_market(tmp_path, 5, Market(tmp_path).day)
    market.write(tmp_path / "market")
    sent = []

    def terminate_once(event):
        if not sent:
            sent.append(os.kill(os.getpid(), signal.SIGTERM))

    monkeypatch.setattr(watching, "PROGRESS_SECONDS", 0)
    monkeypatch.setattr(search, "gap_so_far", terminate_once)
    monkeypatch.setattr(search, "round_commitments", lambda *_: None)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)  # Other tests have run Dagster by itself, which changes it.
    done = call(tmp_path / "home", *arguments(market, "inbox", market.day), "--day-ahead-only", expect=1)
    assert sent and "Aborted!" in done.stderr and not (tmp_path / "inbox").exists()
    assert signal.getsignal(signal.SIGTERM) == signal.SIG_DFL
