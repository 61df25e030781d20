"""The daemon, and the UI in a real browser, on an empty home: a morning's tick, a backfill, a search and a rule."""

import os
import re
import shutil
import signal
import socket
import subprocess
import threading
import time
from datetime import datetime
from decimal import Decimal
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import httpx
import pytest
from dagster._core.definitions.run_request import InstigatorType
from dagster._core.remote_origin import RegisteredCodeLocationOrigin, RemoteInstigatorOrigin, RemoteRepositoryOrigin
from dagster._core.scheduler.instigation import InstigatorState, InstigatorStatus, ScheduleInstigatorData
from playwright.sync_api import expect, sync_playwright

from assets.common.clock import DAY, EASTERN, HOUR, days_between
from assets.sample.prices import make_market, write_prices
from assets.store.home import Home
from assets.store.ledger.versions import published_days
from assets.tariff.glossary import glossary
from orchestration.defs.instance import open_instance
from tests.small_inbox import write, write_series
from tests.support import command_line, environment, exported

PATIENCE_SECONDS = 240
# The day before the schedule's latest tick.
YESTERDAY = (datetime.now(EASTERN) - 7 * HOUR).date() - DAY
FIRST, UNMETERED, THIRD, _ = DAYS = days_between(YESTERDAY - 3 * DAY, YESTERDAY)
RUNS = "{ runsOrError { ... on Runs { results { status tags { key value } } } } }"


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(1)


def runs_at(address):
    try:
        answer = httpx.post(f"{address}/graphql", json={"query": RUNS}, trust_env=False, timeout=30).json()
    except httpx.TransportError:
        return None
    return answer["data"]["runsOrError"]["results"]


def ended_runs(address, count):
    wait_for(lambda: sum(run["status"] in ("SUCCESS", "FAILURE") for run in runs_at(address)) >= count)
    return runs_at(address)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """One load. Yesterday's prices are not in its inbox, but in `nyiso` as on NYISO's server."""
    folder = tmp_path_factory.mktemp("ui")
    write(folder / "inbox/resources.csv", "resource_id,customer_id,kind,ptid", "L,RETAIL,load,61757")
    write_series(folder / "inbox/meter.csv", [day for day in DAYS if day != UNMETERED], L=12)
    write_prices(folder / "inbox", make_market(DAYS))
    for kind in ("realtime", "damlbmp"):
        (folder / "nyiso" / kind).mkdir(parents=True)
        shutil.move(folder / f"inbox/{YESTERDAY:%Y%m%d}{kind}_zone.csv", folder / "nyiso" / kind)
    return folder


@pytest.fixture(scope="module")
def home(folder):
    """Its schedule was switched on before the latest tick, which the daemon makes up for as it starts."""
    home = Home(folder / "books [2024]")  # Dagster would take this name for a pattern, and miss its settings.
    repository = RemoteRepositoryOrigin(RegisteredCodeLocationOrigin("nysettle"), "__repository__")
    origin = RemoteInstigatorOrigin(repository, "settle_yesterday")
    since = ScheduleInstigatorData("0 7 * * *", time.time() - 2 * DAY.total_seconds())
    with open_instance(home) as instance:
        instance.add_instigator_state(InstigatorState(origin, InstigatorType.SCHEDULE, InstigatorStatus.RUNNING, since))
    return home


@pytest.fixture(scope="module")
def mock_nyiso(folder):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=folder / "nyiso")) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.fixture(scope="module")
def address(folder, home, mock_nyiso):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = command_line("ui", "--home", home.root, "--inbox", folder / "inbox", "--from", FIRST, "--port", port)
    variables = environment(NYSETTLE_FETCH=1, NYSETTLE_CATCH_UP_DAYS=1, NYSETTLE_NYISO_URL=mock_nyiso, no_proxy="*")
    with (folder / "printed").open("w") as printed:
        server = subprocess.Popen(command, env=variables, stdout=printed, stderr=printed, start_new_session=True)
    try:
        wait_for(lambda: server.poll() is not None or runs_at(f"http://127.0.0.1:{port}") is not None)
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
    page.goto("about:blank")  # The UI's polling would slow the run.


def tags_of(run):
    return {tag["key"]: tag["value"] for tag in run["tags"]}


def test_the_daemons_tick_fetches_yesterdays_prices_and_publishes_the_day(address, folder, home):
    [run] = ended_runs(address, 1)
    assert (run["status"], tags_of(run)["dagster/schedule_name"]) == ("SUCCESS", "settle_yesterday")
    assert len(list(folder.glob(f"inbox/nyiso/{YESTERDAY:%Y%m%d}*"))) == 2
    assert published_days(home) == [YESTERDAY]


@pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not on PATH")
def test_a_backfill_counts_its_days_and_a_charge_leads_to_its_rule_and_dollars(page, address, folder, home):
    ended_runs(address, 1)
    launch(page, address, f"[{FIRST}...{THIRD}]")
    # The run that did the work, and a record for each stretch of days that ended otherwise.
    backfill = tags_of(ended_runs(address, 4)[0])["dagster/backfill"]
    assert published_days(home) == [FIRST, THIRD, YESTERDAY]
    page.goto(f"{address}/runs/b/{backfill}")
    counts = page.get_by_role("row", name="settle_partition_set").get_by_role("cell")
    expect(counts).to_have_text([re.compile("settle"), "3", "0", "2", "1"], timeout=PATIENCE_SECONDS * 1000)
    page.get_by_role("tab", name="Runs").click()
    for tag in (f"published: {FIRST}", f"refused: {UNMETERED}", f"published: {THIRD}"):
        page.get_by_text(tag).first.wait_for()

    page.goto(f"{address}/assets/ledger")
    page.get_by_role("button", name="Plots").click()
    page.locator("canvas").first.wait_for()
    page.get_by_text("energy_charges_usd").first.scroll_into_view_if_needed()

    page.keyboard.press("/")
    page.get_by_placeholder("Search assets, jobs").fill("RT_LOAD")
    page.get_by_role("link", name=re.compile(r"MST 4\.5.* RT_LOAD ")).first.click()
    page.get_by_role("link", name=re.compile("real_time_load")).first.click()
    page.get_by_text(glossary()["actual_mw"]).first.wait_for()
    with page.expect_response(re.compile("op=Launch(Pipeline|Run)")):
        page.get_by_role("button", name="Materialize").first.click()
    page.goto("about:blank")
    assert ended_runs(address, 5)[0]["status"] == "SUCCESS"

    billed = sum(Decimal(line["amount_usd"]) for line in exported(home, "--from", YESTERDAY))
    page.goto(f"{address}/assets/rules/real_time_load")
    page.get_by_text(f"{billed:,.2f}").first.wait_for()
    page.get_by_text("first_rows").first.wait_for()
    assert "MonitoringDaemon" in (folder / "printed").read_text()
    assert not re.search(r"\w+Warning|deprecated|superseded", (folder / "printed").read_text())
