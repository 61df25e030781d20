import shutil

import pytest
from filelock import FileLock

from assets.store.home import Home
from tests.reports.history import story
from tests.support import call


@pytest.fixture(scope="session")
def resettled(tmp_path_factory, worker_id):
    """A folder with the `inbox` and `home` of story.py, and `second_run.txt`. Do not change it."""
    base = tmp_path_factory.getbasetemp()
    folder = (base if worker_id == "master" else base.parent) / "resettled"
    inbox, home = folder / "inbox", Home(folder / "home")
    run = ("run", "--inbox", inbox, "--from", story.DAYS[0], "--to", story.DAYS[-1])
    with FileLock(f"{folder}.lock"):
        if not (folder / "second_run.txt").exists():
            shutil.rmtree(folder, ignore_errors=True)
            late_meter = story.write_first_inbox(inbox, home.computed_inputs)
            call(home, *run, "--estimate")
            story.change_inbox(inbox, home.computed_inputs, late_meter)
            (folder / "second_run.txt").write_text(call(home, *run).stdout, encoding="utf-8")
    return folder


@pytest.fixture(scope="session")
def home(resettled):
    return Home(resettled / "home")


@pytest.fixture
def backup(home, tmp_path):
    """Only what a backup holds, in another folder, to change at will."""
    for name in ("ledger", "archive"):
        shutil.copytree(home.root / name, tmp_path / "restored [1]" / name)
    return Home(tmp_path / "restored [1]")
