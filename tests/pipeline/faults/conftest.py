import shutil

import pytest

from tests.pipeline.faults.site import NEW_MW, OLD, Site


@pytest.fixture
def site(tmp_path):
    """An inbox with the old meter, and no home yet."""
    made = Site(tmp_path)
    made.write_inbox()
    yield made
    for process in made.started:
        process.kill()


@pytest.fixture(scope="session")
def first_bill(tmp_path_factory):
    made = Site(tmp_path_factory.mktemp("first-bill"))
    made.write_inbox()
    made.run().finish()
    assert made.totals() == OLD
    return made


@pytest.fixture
def settled(site, first_bill):
    shutil.copytree(first_bill.home, site.home)
    return site


@pytest.fixture
def corrected(settled):
    """The old meter is published, and the new one is in the inbox."""
    settled.write_meter(NEW_MW)
    return settled
