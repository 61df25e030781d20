"""The Dagster UI in a real browser, on an empty home: a day, a backfill, a rule by itself, and the ledger's plots."""

import os
import re
import shutil
import signal
import socket
import subprocess
import time

import httpx
import pytest
from playwright.sync_api import expect, sync_playwright

from assets.sample.market import SAMPLE_DAYS
from assets.store.home import Home
from assets.store.ledger.versions import published_days
from assets.tariff.glossary import glossary
from tests.support import command_line, environment, exported

PATIENCE_SECONDS = 240
# Dagster would take this name for a pattern, and miss its settings.
HOME = "books [2024]"
pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not on PATH")


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(1)


def run_statuses(address):
    query = {"query": "{ runsOrError { ... on Runs { results { status } } } }"}
    try:
        answer = httpx.post(f"{address}/graphql", json=query, trust_env=False, timeout=30).json()
    except httpx.TransportError:
        return None
    return [run["status"] for run in answer["data"]["runsOrError"]["results"]]


def wait_for_runs(page, address, count):
    page.goto("about:blank")  # The UI's polling would slow the runs.
    wait_for(lambda: sum(status in ("SUCCESS", "FAILURE") for status in run_statuses(address)) >= count)
    assert run_statuses(address) == ["SUCCESS"] * count


@pytest.fixture
def address(tmp_path, settled_unit):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = command_line("ui", "--home", tmp_path / HOME, "--inbox", settled_unit / "inbox", "--port", port)
    with (tmp_path / "printed").open("w") as printed:
        server = subprocess.Popen(command, env=environment(), stdout=printed, stderr=printed, start_new_session=True)
    try:
        wait_for(lambda: server.poll() is not None or run_statuses(f"http://127.0.0.1:{port}") is not None)
        yield f"http://127.0.0.1:{port}"
    finally:
        os.killpg(server.pid, signal.SIGKILL)
        server.wait()


@pytest.fixture
def page(address):
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.set_default_timeout(PATIENCE_SECONDS * 1000)
        page.route(lambda url: not url.startswith(address), lambda route: route.abort())
        yield page


def launch(page, address, partitions):
    page.goto(f"{address}/locations/nysettle/jobs/settle")
    page.get_by_role("button", name="Materialize all").click()
    dialog = page.get_by_role("dialog").last
    dialog.locator("input[placeholder]").first.fill(partitions)
    page.keyboard.press("Enter")
    dialog.get_by_role("button", name="Launch").click()
    expect(dialog).to_be_hidden(timeout=PATIENCE_SECONDS * 1000)


def test_a_backfill_settles_and_plots_and_a_rule_can_be_read_and_materialised(page, address, tmp_path, settled_unit):
    first, _, last = SAMPLE_DAYS
    launch(page, address, f"[{first}...{last}]")
    wait_for_runs(page, address, 1)
    assert published_days(Home(tmp_path / HOME)) == list(SAMPLE_DAYS)
    assert exported(tmp_path / HOME) == exported(settled_unit / "home")

    page.goto(f"{address}/assets/ledger")
    page.get_by_role("button", name="Plots").click()
    page.locator("canvas").first.wait_for()
    page.get_by_text("energy_charges_usd").first.scroll_into_view_if_needed()
    page.screenshot(path=tmp_path / "plots.png")

    page.goto(f"{address}/assets/rules/real_time_supply?view=lineage&lineageScope=upstream")
    page.get_by_text("supplier_intervals").first.wait_for()
    page.get_by_role("tab", name="Overview").click()
    page.get_by_text(glossary()["settled_mw"]).first.wait_for()
    with page.expect_response(re.compile("op=Launch(Pipeline|Run)")):
        page.get_by_role("button", name="Materialize").first.click()
    wait_for_runs(page, address, 2)

    # The unit takes 2 MW at $40 for the 24 hours of the latest day.
    page.goto(f"{address}/assets/rules/real_time_supply")
    page.get_by_text("-1,920.00").first.wait_for()
    page.get_by_text("first_rows").first.wait_for()
    page.screenshot(path=tmp_path / "rule.png")
    assert "MonitoringDaemon" in (tmp_path / "printed").read_text()
    assert not re.search(r"\w+Warning|deprecated|superseded", (tmp_path / "printed").read_text())
