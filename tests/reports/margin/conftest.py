import pytest

from assets.store.home import Home


@pytest.fixture
def home(tmp_path):
    return Home(tmp_path / "home")
