import pytest

import nysettle
from tests.web.crawling import signed_in
from tests.web.small_books import write_small_books


@pytest.fixture
def serve():
    """Gives a client of a new site on a home."""
    sites = []

    def serve(home):
        sites.append(nysettle.open(home).serve(port=0))
        return signed_in(sites[-1].address)

    yield serve
    for site in sites:
        site.close()


@pytest.fixture(scope="session")
def small(tmp_path_factory):
    """A client and its home, which must not be changed."""
    home = write_small_books(tmp_path_factory.mktemp("small"))
    with nysettle.open(home).serve(port=0) as site:
        yield signed_in(site.address), home
