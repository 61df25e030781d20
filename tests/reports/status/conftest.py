import os
import zipfile

import pytest

import nysettle
from assets.store.home import HOME_VARIABLE
from assets.store.settings import INBOX_VARIABLE
from tests.released.make_home import HOMES
from tests.reports.status.mailbox import Mailbox


@pytest.fixture
def inbox(tmp_path, monkeypatch):
    """The small inbox, with the home that the last release made of it: May 30 corrected by -2,880, and May 31."""
    with zipfile.ZipFile(HOMES[2]) as zipped:
        zipped.extractall(tmp_path)
    for name in [name for name in os.environ if name.startswith("NYSETTLE_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv(INBOX_VARIABLE, str(tmp_path / "inbox"))
    monkeypatch.setenv(HOME_VARIABLE, str(tmp_path / "home"))
    return tmp_path / "inbox"


@pytest.fixture
def books(inbox, monkeypatch):
    monkeypatch.setattr("nysettle._home.follow_move", lambda home: None)  # Making the views would be most of a test.
    monkeypatch.setattr("orchestration.cli.options.follow_move", lambda home: None)
    return nysettle.open()


@pytest.fixture
def mailbox(books, monkeypatch):
    with Mailbox() as server:
        monkeypatch.setenv("NYSETTLE_NOTIFY", server.address("desk"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        # The stored home's own true-up may be recent enough to be told.
        monkeypatch.setenv("NYSETTLE_NOTIFY_TRUE_UP_USD", "5000")
        yield server
