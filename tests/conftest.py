import shutil

import pytest
from filelock import FileLock

from assets.sample.market import SAMPLE_DAYS, write_sample_market
from tests.support import nysettle

SLOWEST_FIRST = ("test_cluster", "test_ui", "test_walkthrough", "test_real_days", "test_scenarios", "faults")


def pytest_collection_modifyitems(items):
    """So that no worker starts a long file just as the other runs out of work."""
    items.sort(key=lambda item: [name not in item.nodeid.split("::")[0] for name in SLOWEST_FIRST])


@pytest.fixture(scope="session")
def settled_sample(tmp_path_factory, worker_id):
    """A folder with the sample market's `inbox` and the `home` that settled it, made once. Do not change it."""
    base = tmp_path_factory.getbasetemp()
    folder = (base if worker_id == "master" else base.parent) / "settled-sample"
    with FileLock(f"{folder}.lock"):
        if not (folder / "done").exists():
            write_sample_market(folder / "inbox")
            days = ("--from", SAMPLE_DAYS[0], "--to", SAMPLE_DAYS[-1])
            nysettle("run", "--inbox", folder / "inbox", *days, "--home", folder / "home")
            (folder / "done").touch()
    return folder


@pytest.fixture
def sample_copy(settled_sample, tmp_path):
    """The same, to change at will."""
    return shutil.copytree(settled_sample, tmp_path / "sample")
