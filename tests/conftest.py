import shutil

import pytest
from filelock import FileLock

from assets.common.tuning import collect_garbage_seldom
from assets.sample.market import SAMPLE_DAYS, write_sample_market
from tests.scenarios.harness import Case, write_inbox
from tests.support import call

collect_garbage_seldom()

SLOWEST_FIRST = ("test_cluster", "test_ui", "test_walkthrough", "test_real_days", "test_scenarios", "faults")


def pytest_collection_modifyitems(items):
    """So that no worker starts a long file just as the other runs out of work."""
    items.sort(key=lambda item: [name not in item.nodeid.split("::")[0] for name in SLOWEST_FIRST])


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
