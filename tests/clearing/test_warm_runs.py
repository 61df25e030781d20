"""A large market's runs are pruned, and start from the last one's basis. Neither may change what they find."""

from collections import Counter

import numpy as np
import pytest

from assets.clearing.model import solver
from assets.clearing.model.solve import dispatch, solve
from assets.clearing.real_time import commitment
from assets.clearing.real_time import dispatch as real_time_dispatch
from tests.clearing.markets import SUMMER_DAY
from tests.clearing.tight.events import add_events
from tests.clearing.tight.generator import TightMarket

EVERY = 5


def assert_as_good(warm, problem):
    """Against the whole program from nothing, with the same commitments."""
    cold = dispatch(problem, warm.on, warm.limits)
    assert warm.cost_usd == pytest.approx(cold.cost_usd, rel=1e-7)
    np.testing.assert_allclose(warm.prices.lbmp, cold.prices.lbmp, atol=1e-3)
    np.testing.assert_allclose(warm.requirement_usd_per_mwh, cold.requirement_usd_per_mwh, atol=1e-3)


def test_warm_runs_find_the_costs_and_prices_of_cold_ones(tmp_path, monkeypatch):
    runs = Counter()

    def checked(run):
        def checked_run(problem, *arguments, **options):
            warm = run(problem, *arguments, **options)
            runs[run] += 1
            if runs[run] % EVERY == 0:
                assert_as_good(warm, problem)
            return warm

        return checked_run

    monkeypatch.setattr(solver, "LARGE_FROM_UNITS", 0)
    monkeypatch.setattr(commitment, "solve", checked(solve))
    monkeypatch.setattr(real_time_dispatch, "dispatch", checked(dispatch))
    add_events(TightMarket(tmp_path, 26, SUMMER_DAY)).clear(real_time=True, days=[SUMMER_DAY], gap=0.01)
    assert runs[solve] == 96
    assert runs[dispatch] > 250
