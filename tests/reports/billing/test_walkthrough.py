"""Runs every command of docs/walkthrough.md once. The first is the demo."""

import re
import shlex
import subprocess
from pathlib import Path

import pytest

from assets.sample.market import SAMPLE_DAYS
from assets.store.home import Home
from assets.store.ledger.versions import published_days, versions_of
from tests.reports.billing.ledgers import Line, publish, total
from tests.support import ROOT, call, csv_rows


def test_the_walkthrough(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (ROOT / "docs" / "walkthrough.md").read_text(encoding="utf-8")
    variables, said = {}, {}
    for line in "".join(re.findall(r"```sh\n(.*?)```", text, re.DOTALL)).splitlines():
        program, *arguments = shlex.split(line)
        if program == "export":
            variables.update([arguments[0].split("=")])
        elif program == "nysettle":
            done = call(variables.get("NYSETTLE_HOME", "unset"), *arguments, expect=int(arguments[0] == "reconcile"))
            said.setdefault(arguments[0], []).append(done.stdout)
        else:
            subprocess.run([program, *arguments], check=True)

    [demo] = said["demo"]
    assert "made-up" in demo and "1 difference" in demo and len(demo.splitlines()) < 80
    assert "which leaves 0.00." in demo
    assert "COMBINED_CYCLE" in demo.split("(version 2)")[1]
    assert Path(demo.splitlines()[-1]).read_text(encoding="utf-8").lstrip().startswith("<!doctype html>")

    july, august, _ = said["invoice"]
    assert "estimate" in said["run"][0] and "estimate" in july
    assert "initial" in august and "true-up" in august and "estimate" not in august
    assert "COMBINED_CYCLE" in said["diff"][0] and "2024-08-20" in said["explain"][0]
    assert (
        re.search(r"CITY_LOAD +DA_LOAD .* quantity: ", said["reconcile"][0]) and "1 difference" in said["reconcile"][0]
    )
    assert (tmp_path / "statements" / "statement_2024-07_EXAMPLE_POWER.html").exists()
    practice = Home(tmp_path / "practice")
    invoices = csv_rows(call(practice, "invoice", "--list", "--format", "csv").stdout)
    assert total(invoices) == total(csv_rows(call(practice, "export").stdout))

    # A second demo tells the same story and publishes nothing.
    again = call(tmp_path / "demo", "demo").stdout
    assert again.split("3. Reconcile")[1] == demo.split("3. Reconcile")[1]
    assert [len(versions_of(Home(tmp_path / "demo"), day)) for day in SAMPLE_DAYS] == [1, 2, 1]


@pytest.mark.parametrize("day", ["2024-04-29", SAMPLE_DAYS[0]])
def test_the_demo_refuses_a_home_with_real_days(home, day):
    publish(home, day, [Line("1.00")])
    assert f"{home.root} holds days that are not the demo's, the first {day}" in call(home, "demo", expect=2).stderr
    assert len(published_days(home)) == 1 and not (home.root / "demo-inbox").exists()
