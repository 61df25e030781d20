import zipfile

import pytest

import nysettle
from tests.released.make_home import HOME_ZIP


@pytest.fixture
def folder(tmp_path):
    """The `home` that release 0.1.0 made, its `inbox`, and what it `printed`."""
    with zipfile.ZipFile(HOME_ZIP) as zipped:
        zipped.extractall(tmp_path)
    return tmp_path


@pytest.fixture
def books(folder):
    return nysettle.open(folder / "home")
