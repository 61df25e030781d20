"""A day and a backfill, launched from the Dagster UI in a real browser, into an empty home."""

import os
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
from tests.support import command_line, environment, exported

PATIENCE_SECONDS = 240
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


@pytest.fixture
def address(tmp_path, settled_unit):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = command_line("ui", "--home", tmp_path / "home", "--inbox", settled_unit / "inbox", "--port", port)
    server = subprocess.Popen(command, env=environment(), start_new_session=True)
    try:
        wait_for(lambda: server.poll() is not None or run_statuses(f"http://127.0.0.1:{port}") is not None)
        yield f"http://127.0.0.1:{port}"
    finally:
        os.killpg(server.pid, signal.SIGKILL)
        server.wait()


def launch(page, address, partitions):
    page.goto(f"{address}/locations/nysettle/jobs/settle")
    page.get_by_role("button", name="Materialize all").click()
    dialog = page.get_by_role("dialog").last
    dialog.get_by_text("Show all partitions").click()
    dialog.locator("input[placeholder]").first.fill(partitions)
    page.keyboard.press("Enter")
    dialog.get_by_role("button", name="Launch").click()
    expect(dialog).to_be_hidden(timeout=PATIENCE_SECONDS * 1000)


def test_a_day_and_a_backfill_settle_as_the_command_line_does(address, tmp_path, settled_unit):
    first, second, last = SAMPLE_DAYS
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.set_default_timeout(PATIENCE_SECONDS * 1000)
        page.route(lambda url: not url.startswith(address), lambda route: route.abort())
        launch(page, address, str(first))
        launch(page, address, f"[{second}...{last}]")
    wait_for(lambda: sum(status in ("SUCCESS", "FAILURE") for status in run_statuses(address)) >= 2)

    assert run_statuses(address) == ["SUCCESS", "SUCCESS"], "the backfill must be one run"
    assert published_days(Home(tmp_path / "home")) == list(SAMPLE_DAYS)
    assert exported(tmp_path / "home") == exported(settled_unit / "home")
