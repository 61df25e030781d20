import shutil
from types import SimpleNamespace

import pytest

from tests.pipeline.faults.site import NEW_MW, OLD, Site


def new_site(tmp_path_factory):
    """Always at one path, since a home that has moved takes most of a second to make its views again."""
    shutil.rmtree(folder := tmp_path_factory.getbasetemp() / "site", ignore_errors=True)
    made = Site(folder)
    made.write_inbox()
    return made


@pytest.fixture
def site(tmp_path_factory):
    """An inbox with the old meter, and no home yet."""
    made = new_site(tmp_path_factory)
    yield made
    for process in made.started:
        process.kill()


@pytest.fixture(scope="session")
def first_bill(tmp_path_factory):
    made = new_site(tmp_path_factory)
    made.run().finish()
    assert made.totals() == OLD
    return SimpleNamespace(lines=made.export(), home=made.home.rename(tmp_path_factory.mktemp("first-bill") / "home"))


@pytest.fixture
def settled(site, first_bill):
    shutil.copytree(first_bill.home, site.home)
    return site


@pytest.fixture
def corrected(settled):
    """The old meter is published, and the new one is in the inbox."""
    settled.write_meter(NEW_MW)
    return settled
