from contextlib import ExitStack
from unittest.mock import patch

import pytest

from assets.ingest.request import Request
from assets.pipeline.trials import trial
from assets.store.home import Home
from tests.scenarios.harness import load_cases, write_inbox
from tests.scenarios.lone_kinds import LONE_DAYS


def in_two_batches(days, _):
    return {day: 2 * number // len(days) for number, day in enumerate(days)}


@pytest.fixture(scope="session")
def chosen(request):
    """Only the scenarios chosen with -k, unless a test of them all is chosen too."""
    users = [item for item in request.session.items if "scenario_run" in item.fixturenames]
    if all(item.originalname == "test_scenario" for item in users):
        return [item.callspec.params["case"] for item in users]
    return [*load_cases(), *LONE_DAYS.values()]


@pytest.fixture(scope="session")
def scenario_run(chosen, tmp_path_factory):
    """One trial of the scenarios. They go through batch files, as a long run's days do. Do not change its home."""
    folder = tmp_path_factory.mktemp("scenarios")
    # A lone kind's day is also run alone, and would then have to search all the price files for its own.
    write_inbox(folder / "inbox", chosen, joined=[case for case in chosen if case not in LONE_DAYS.values()])
    request = Request(folder / "inbox", sorted(case.day for case in chosen))
    with ExitStack() as kept:
        with patch("assets.ingest.raw.days._batch_numbers", in_two_batches):
            result = kept.enter_context(trial(Home(folder / "home"), request))
        yield result
