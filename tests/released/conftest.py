import zipfile

import pytest

import nysettle
from tests.released.make_home import HOMES


@pytest.fixture
def ledger_format():
    return 1


@pytest.fixture
def folder(tmp_path, ledger_format):
    """The `home` that this format's release made, its `inbox`, and what it `printed`."""
    with zipfile.ZipFile(HOMES[ledger_format]) as zipped:
        zipped.extractall(tmp_path)
    return tmp_path


@pytest.fixture
def books(folder):
    return nysettle.open(folder / "home")
