"""One resource at given prices, over ranges long enough to be solved in stretches."""

import tracemalloc

import numpy as np
import pytest

from assets.clearing.model.formulation import Formulation
from assets.clearing.model.problem import Penalties, Problem, Product, Requirement, Storage, Units
from assets.clearing.model.search import Effort
from assets.clearing.model.solve import solve
from assets.clearing.model.solver import OutOfTime

EXACT = Effort(gap=1e-7, is_posted=False)


def at_prices(prices, storage=None, requirements=(), **bid):
    periods = len(prices)
    return Problem(
        np.ones(periods),
        Units.of(1, periods, **bid),
        np.zeros((1, periods)),
        requirements=requirements,
        storage=storage,
        penalties=Penalties(np.inf, np.inf, np.inf),
        quoted_usd_per_mwh=np.array(prices, float),
    )


def battery(prices, initial_mwh=0):
    """An hour at 100 MW fills its 80 MWh."""
    level = np.ones((1, len(prices)))
    storage = Storage(np.array([0]), np.array([initial_mwh], float), 0 * level, 80 * level, np.array([0.8]))
    return at_prices(prices, storage, min_mw=-100, max_mw=100, step_mw=100, step_usd_per_mwh=0, must_run=True)


def generator(prices, **bid):
    """From 100 to 200 MW, all at $30."""
    return at_prices(prices, min_mw=100, max_mw=200, min_gen_usd_per_hour=3000, step_mw=200, step_usd_per_mwh=30, **bid)


def assert_earns(problem, usd):
    solution = solve(problem, EXACT)
    assert (-solution.cost_usd, -solution.bound_usd) == pytest.approx((usd, usd))
    return solution


def test_twice_the_periods_take_twice_the_entries_and_memory():
    def size(periods):
        slow = dict.fromkeys(("ramp_up_mw_per_hour", "ramp_down_mw_per_hour", "start_up_mw", "shut_down_mw"), 20)
        times = {"min_run_hours": 6, "min_down_hours": 4, "start_up_usd": [100, 200], "start_after_hours": [0, 12]}
        problem = generator([30] * periods, offline_thirty_minute_mw=100, **slow, **times)
        tracemalloc.start()
        try:
            return np.array([Formulation(problem).program.entry_count, tracemalloc.get_traced_memory()[1]])
        finally:
            tracemalloc.stop()

    assert size(4000) / size(2000) == pytest.approx([2, 2], rel=0.1)


def test_a_battery_carries_its_charge_from_one_stretch_to_the_next():
    # It is empty in the first hour. Then 700 times it buys 100 MWh at $10 and sells 80 at $50.
    solution = assert_earns(battery([50] + [10, 50] * 700), 700 * (80 * 50 - 100 * 10))
    assert solution.level_mwh[0] == pytest.approx([0] + [80, 0] * 700)
    assert solution.prices.lbmp[0, :3] == pytest.approx([50, 10, 50])


def test_a_full_battery_must_sell_at_a_negative_price_to_make_room():
    # It pays $800 to be rid of 80 MWh, and is paid $1,000 to take 100. Going both ways at once would earn $222.
    solution = assert_earns(battery([-10, -10], initial_mwh=80), 1000 - 800)
    assert solution.mw[0] == pytest.approx([80, -100])


def test_a_minimum_run_holds_from_one_stretch_to_the_next():
    # Each day has one hour at $100, the last. The two after it lose $5 a MWh at the minimum, and any other $20.
    day_usd = 200 * (100 - 30) - 2 * 100 * 5 - 2000
    prices = ([25, 25] + [10] * 21 + [100]) * 60 + [25, 25]
    assert_earns(generator(prices, min_run_hours=3, start_up_usd=2000), 60 * day_usd)


@pytest.mark.parametrize(("start_usd", "usd"), [(250_000, 50_000), (350_000, 0)])
def test_a_start_is_weighed_against_the_whole_range(start_usd, usd):
    # 1,500 hours of 200 MW at $1 over its cost make $300,000. No one stretch pays for the start.
    assert_earns(generator([31] * 1500, start_up_usd=start_usd), usd)


def test_a_generator_runs_at_a_loss_only_where_its_reserve_pays_for_that():
    # At its minimum it loses $200 an hour. Its 30 MW of reserve earn $150 in the first and $300 in the second.
    quote = Requirement("spin", (Product.SPINNING,), np.ones(1, bool), np.zeros(2), (), np.array([5.0, 10]))
    solution = assert_earns(generator([28, 28], requirements=(quote,), online_ten_minute_mw=30), 300 - 200)
    assert solution.reserves_mw[Product.SPINNING, 0] == pytest.approx([0, 30])


def test_the_time_limit_ends_it():
    with pytest.raises(OutOfTime):
        solve(battery([10, 50] * 700), Effort(time_limit_seconds=0, is_posted=False))
