"""Runs every command of docs/walkthrough.md once. The first is the demo."""

import json
import re
import shlex
import subprocess
from decimal import Decimal
from pathlib import Path
from unittest.mock import patch

import pytest
from openpyxl import load_workbook

from assets.sample.market import SAMPLE_DAYS
from assets.store.home import Home
from assets.store.ledger.disputes.register import entry_folders
from assets.store.ledger.versions import MANIFEST, latest_versions, published_days, versions_of
from nysettle import Books
from tests.clearing.price_sums import parts_that_do_not_add_up
from tests.reports.billing.ledgers import Line, publish, total
from tests.support import ROOT, call, csv_rows

FINDING_FAULT = (["disputes"], ["status", "--from", "2024-07-30"])


def test_the_walkthrough(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (ROOT / "docs" / "walkthrough.md").read_text(encoding="utf-8")
    variables, said = {}, {}
    for line in "".join(re.findall(r"```sh\n(.*?)```", text, re.DOTALL)).splitlines():
        program, *arguments = shlex.split(line)
        if program == "export":
            variables.update([arguments[0].split("=")])
        elif program == "nysettle":
            has_findings = arguments[0].startswith("reconcile") or arguments in FINDING_FAULT
            done = call(variables.get("NYSETTLE_HOME", "unset"), *arguments, expect=int(has_findings))
            said.setdefault(arguments[0], []).append(done.stdout)
        else:
            subprocess.run([program, *arguments], check=True)

    [demo] = said["demo"]
    assert "made-up" in demo and "253 differences" in demo and len(demo.splitlines()) < 85
    assert "which leaves 0.00." in demo and "nysettle serve --home" in demo.splitlines()[-1]
    assert "COMBINED_CYCLE" in demo.split("(version 2)")[1]
    [page] = re.findall(r"See how the day cleared:\n(.*)", demo)
    assert Path(page).read_text(encoding="utf-8").lstrip().startswith("<!doctype html>")
    assert parts_that_do_not_add_up(Path(page).parent) == []  # The only test that clears the example in real time.
    assert re.search(r"D-1 +recovered .* NTAC .*\nD-2 +open .* CITY_LOAD.*\n.*\n\n7\. ", demo)
    assert re.search(r"July's journal is closed, .* debits are (\S+) and its credits \1\.\n", demo)
    rules = call(tmp_path / "demo", "mart", "added_codes").stdout
    assert all(
        f",{rule}," in rules for rule in ("swaps", "contracts_for_differences", "sales", "index_recs", "fuel_costs")
    )
    assert call(tmp_path / "demo", "disputes").stderr == "", "The demo's dispute is not late."

    assert re.search("2024-07-31 +estimated", said["status"][0]) and re.search("2024-07-30 +stale", said["status"][1])
    july, august, *_ = said["invoice"]
    assert "estimate" in said["run"][0] and "estimate" in july
    assert "initial" in august and "true-up" in august and "estimate" not in august
    assert re.search(r"meter .* corrections/2024-08-20/\S+, meter_hourly", said["diff"][0])
    assert "2024-08-20" in said["explain"][0]
    issues = re.findall(r"^\| (\d) \| -\$(\S+) \| (\d+) \|", text, re.MULTILINE)
    assert len(issues) == 2 and re.findall(r"^ +(\d) +-(\S+) +(\d+) ", said["reconcile"][0], re.MULTILINE) == issues
    closed = re.findall(r"^\| `(D-\d)` \| `(\w+)` \| \$(\S+) \| \$(\S+) \|", text, re.MULTILINE)
    assert (
        len(closed) == 3 and re.findall(r"^(D-\d+) +(\w+) +(\S+) +(\S+)", said["disputes"][1], re.MULTILINE) == closed
    )
    assert "NTAC" in str([list(sheet.values) for sheet in load_workbook(tmp_path / "claim.xlsx")])
    assert (tmp_path / "statements" / "statement_2024-07_EXAMPLE_POWER.html").exists()
    practice = Home(tmp_path / "practice")
    invoices = csv_rows(call(practice, "invoice", "--list", "--format", "csv").stdout)
    assert total(invoices) == total(csv_rows(call(practice, "export").stdout))

    journal = csv_rows(said["journal"][0])
    balancing = [row for row in journal if row["account"].startswith(("Accounts", "Accrued"))]
    net_usd = sum(Decimal(row["debit_usd"] or 0) - Decimal(row["credit_usd"] or 0) for row in balancing)
    assert net_usd == total(csv_rows(call(practice, "export", "--book", "all").stdout))

    # The margin is the same from the stored positions as from the exact rows.
    stored = Books(practice).pnl(month="2024-07")
    for version in latest_versions(practice, SAMPLE_DAYS[1:]):
        version.table("day_ahead_positions").unlink()
        del version.manifest["files"]["day_ahead_positions.parquet"]
        (version.folder / MANIFEST).write_text(json.dumps(version.manifest))
    recomputed = Books(practice).pnl(month="2024-07")
    assert (recomputed.records, recomputed.avoidable) == (stored.records, stored.avoidable)

    # A second demo tells the same story and publishes nothing.
    entries = entry_folders(Home(tmp_path / "demo"))
    with patch("nysettle.Story.clear", side_effect=AssertionError("The day is cleared already.")):
        again = call(tmp_path / "demo", "demo").stdout
    assert entry_folders(Home(tmp_path / "demo")) == entries
    assert again.split("3. Reconcile")[1] == demo.split("3. Reconcile")[1]
    assert [len(versions_of(Home(tmp_path / "demo"), day)) for day in SAMPLE_DAYS] == [1, 2, 1]


@pytest.mark.parametrize("day", ["2024-04-29", SAMPLE_DAYS[0]])
def test_the_demo_refuses_a_home_with_real_days(home, day):
    publish(home, day, [Line("1.00")])
    assert f"{home.root} holds days that are not the demo's, the first {day}" in call(home, "demo", expect=2).stderr
    assert len(published_days(home)) == 1 and not (home.root / "demo-inbox").exists()
