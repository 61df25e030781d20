import shutil

import pytest
from filelock import FileLock
from xdist.scheduler import LoadFileScheduling

from assets.common.tuning import collect_garbage_seldom
from assets.sample.market import SAMPLE_DAYS, write_sample_market
from tests.scenarios.harness import Case, write_inbox
from tests.support import call

collect_garbage_seldom()

# The files of such a folder share a run, a site, or the server that processes are forked from.
ON_ONE_WORKER = ("tests/pipeline/faults/", "tests/scenarios/", "tests/api/", "tests/extensions/", "tests/web/")
SLOWEST_FIRST = (
    "/faults/",
    "test_cluster",
    "test_ui",
    "/api/",
    "/extensions/",
    "/tight/",
    "test_walkthrough",
    "test_real_days",
    "/scenarios/",
    "/web/",
)
# A test is slow if it is in one of these places, uses one of these fixtures, or says so itself.
SLOW_PLACES = (
    "api/",
    "deploy/",
    "extensions/test_settling",
    "fetch/test_fetch",
    "orchestration/",
    "pipeline/faults/",
    "released/test_released_home",
    "reports/history/",
    "clearing/test_advice",
    "clearing/test_bids_to_bills",
    "clearing/test_cleared_day_page",
    "clearing/test_corner_prices.py::test_every_run",
    "clearing/test_counted_on",
    "clearing/test_forecast",
    "clearing/test_other_bids.py::test_bids_that_move",
    "clearing/test_output",
    "clearing/test_pglib_uc",
    "clearing/test_rarer_rules",
    "clearing/test_replay",
    "clearing/test_settlement_holds",
    "clearing/test_warm_runs",
    "clearing/test_whose_limit",
    "clearing/test_write_model",
    "clearing/tight/",
    "ingest/test_inboxes",
    "ingest/test_second_reader",
    "pipeline/test_dbt_project",
    "pipeline/test_properties",
    "reading/test_limits",
    "reports/backtest/test_page",
    "reports/backtest/test_both_markets_by_hand",
    "reports/backtest/test_clock_changes",
    "reports/backtest/test_day_ahead_by_hand",
    "reports/backtest/test_no_foresight",
    "reports/backtest/test_what_always_holds",
    "reports/billing/test_walkthrough",
    "rules/make_whole/test_make_whole",
    "rules/make_whole/test_what_always_holds",
    "rules/market/",
    "rules/net_benefits/test_study",
    "rules/own_book/",
    "rules/reference/",
    "rules/test_ancillary",
    "rules/test_real_days",
    "sample/test_market",
)
SLOW_FIXTURES = {"settled_sample", "settled_unit", "whole_market"}


@pytest.hookimpl(tryfirst=True)  # Before -m looks at the marks.
def pytest_collection_modifyitems(items):
    for item in items:
        if item.nodeid.removeprefix("tests/").startswith(SLOW_PLACES) or SLOW_FIXTURES & set(item.fixturenames):
            item.add_marker("slow")
    # So that no worker starts a long file just as the others run out of work.
    items.sort(key=lambda item: [name not in item.nodeid.split("::")[0] for name in SLOWEST_FIRST])


class ByFileOrFolder(LoadFileScheduling):
    def _split_scope(self, nodeid):
        return next(filter(nodeid.startswith, ON_ONE_WORKER), None) or super()._split_scope(nodeid)


def pytest_xdist_make_scheduler(config, log):
    return ByFileOrFolder(config, log) if config.getvalue("dist") == "loadfile" else None


def settled_once(name, write, tmp_path_factory, worker_id):
    """A folder with an `inbox` and the `home` that settled it, shared by all workers. Do not change it."""
    base = tmp_path_factory.getbasetemp()
    folder = (base if worker_id == "master" else base.parent) / name
    with FileLock(f"{folder}.lock"):
        if not (folder / "done").exists():
            write(folder / "inbox")
            call(folder / "home", "run", "--inbox", folder / "inbox", "--from", SAMPLE_DAYS[0], "--to", SAMPLE_DAYS[-1])
            (folder / "done").touch()
    return folder


@pytest.fixture(scope="session")
def settled_sample(tmp_path_factory, worker_id):
    return settled_once("sample", write_sample_market, tmp_path_factory, worker_id)


@pytest.fixture(scope="session")
def settled_unit(tmp_path_factory, worker_id):
    """One idle generator on the sample's days, for tests of how runs are launched. Its month is netted on the last."""
    files = {
        "resources": "resource_id, customer_id, kind, ptid, uol_mw\nUNIT, ACME, generator, 61761, 100",
        "meter": f"resource_id, start, end, mw\nUNIT, {SAMPLE_DAYS[0]} 00:00, 24:00, -2",
        "station_power": "resource_id, owner_id, remote_rate_usd_per_mwh, third_party_rate_usd_per_mwh\nUNIT, A, 2, 3",
    }
    case = Case("", {"files": files, "first_day": SAMPLE_DAYS[0]}, "der-2024", SAMPLE_DAYS[-1], "")
    return settled_once("unit", lambda inbox: write_inbox(inbox, [case]), tmp_path_factory, worker_id)


@pytest.fixture
def sample_copy(settled_sample, tmp_path):
    """The settled sample, to change at will."""
    return shutil.copytree(settled_sample, tmp_path / "sample")
