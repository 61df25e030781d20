import pickle

import pytest
from filelock import FileLock

from assets.ingest.request import Request
from assets.pipeline.plan import make_plan
from assets.pipeline.run import Run
from assets.store.home import Home
from tests.rules.load_side.markets import DAYS, write_whole_market

SEED = 20241103


def settle(folder, days=DAYS):
    home = Home(folder / "home")
    run = Run(home, make_plan(home, Request(folder / "inbox", days)))
    try:
        outcomes = run.publish("test")
    finally:
        run.close()
    assert [str(p) for outcome in outcomes for p in outcome.problems if p.severity == "error"] == []
    return home


@pytest.fixture(scope="session")
def whole_market(tmp_path_factory, worker_id):
    """A folder with an `inbox` and its `home`, and what was drawn. Do not change it."""
    base = tmp_path_factory.getbasetemp()
    folder = (base if worker_id == "master" else base.parent) / "whole_market"
    with FileLock(f"{folder}.lock"):
        if not (folder / "drawn").exists():
            drawn = write_whole_market(folder / "inbox", SEED)
            settle(folder)
            (folder / "drawn").write_bytes(pickle.dumps(drawn))
    return folder, pickle.loads((folder / "drawn").read_bytes())
