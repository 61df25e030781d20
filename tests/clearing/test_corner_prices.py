"""Prices where the dispatch sits exactly at a limit, so that several would support it."""

from dataclasses import replace

import numpy as np
import pytest

from assets.clearing.model.network import Network
from assets.clearing.model.problem import Penalties, Problem, Product, Requirement, Storage, Units
from assets.clearing.model.solve import dispatch, solve
from tests.clearing.markets import Market

SPINNING, TEN_MINUTE = (Product.SPINNING,), (Product.SPINNING, Product.NON_SYNCHRONIZED)


def problem(load_mw, *units, network=None, requirements=(), **more):
    """Load is by bus and hour. Each unit is (bus, minimum, limit, price), and runs. `more` are by unit."""
    load_mw = np.atleast_2d(load_mw).astype(float)
    bus, least, most, usd = np.array(units, float).T[..., None]
    given = {"location": bus[:, 0], "min_mw": least, "max_mw": most, "must_run": True, "initial_on": True}
    given |= {"step_mw": most[..., None], "step_usd_per_mwh": usd[..., None]}
    hours, everyone = np.ones(load_mw.shape[1]), np.ones(len(units), bool)
    needs = tuple(Requirement("", products, everyone, mw * hours, ((np.inf, 750),)) for products, mw in requirements)
    units = Units.of(len(units), len(hours), **given | more)
    return Problem(hours, units, load_mw, network or Network.single_node(), needs)


def chain(*ratings, **more):
    count, mw = len(ratings), np.array(ratings, float)
    return Network(count + 1, np.arange(count), np.arange(count) + 1, np.ones(count), -mw, mw, **more)


def lbmp(*arguments, **more):
    return solve(problem(*arguments, **more)).prices.lbmp.round(4).tolist()


@pytest.mark.parametrize("penalties", [Penalties(), Penalties(np.inf, np.inf, np.inf)], ids=["market", "case file"])
def test_the_last_mw_sets_the_price_or_else_the_next(penalties):
    # At 50 MW nothing can back off, and the next MW is $20. The 100th is the last at $20, and the 150th at $70.
    both = replace(problem([50, 100, 101, 150], (0, 50, 100, 20), (0, 0, 50, 70)), penalties=penalties)
    assert solve(both).prices.lbmp[0] == pytest.approx([20, 20, 70, 70])


def test_the_end_of_a_step_takes_that_steps_price_even_below_zero():
    assert lbmp([0, 40, 41, 100], (0, 0, 100, 0), step_mw=[40, 100], step_usd_per_mwh=[-5, 30]) == [[-5, -5, 30, 30]]


def test_where_nothing_can_move_the_dearest_bid_that_runs_is_the_price():
    assert lbmp([70], (0, 30, 30, 25), (0, 40, 40, 60), (0, 0, 0, 90)) == [[60]]
    assert lbmp([0], (0, 0, 0, 90)) == [[0]]


@pytest.mark.parametrize("load_mw", [[60, 80, 100], [100, 80, 60]])
@pytest.mark.parametrize("spare_mw", [0, 50])
def test_a_ramp_that_is_only_just_enough_has_no_price(load_mw, spare_mw):
    ramps = dict.fromkeys(("ramp_up_mw_per_hour", "ramp_down_mw_per_hour"), np.c_[[20, np.inf]])
    assert lbmp(load_mw, (0, 0, 200, 20), (0, 0, spare_mw, 70), **ramps) == [[20, 20, 20]]


def test_a_penalty_is_the_price_where_something_is_short_or_over_and_no_more():
    assert lbmp([40, 101], (0, 50, 100, 20)) == [[-2_000, 10_000]]
    assert lbmp([100], (0, 0, 0, 20)) == [[10_000]]
    # A fixed withdrawal cannot be shed, and there is nothing to supply it.
    assert lbmp([0], (0, -10, -10, 20)) == [[10_000]]
    # Load is shed at the second bus, where 1 MW counts as 0.8. The first would be at 10,000 / 0.8.
    lossy = solve(problem([[0], [100]], (1, 0, 50, 20), network=chain(999, loss_factors=np.array([0, 0.2])))).prices
    assert lossy.lbmp[:, 0] == pytest.approx([10_000, 10_000]) and lossy.congestion == pytest.approx(0)


@pytest.mark.parametrize(("required_mw", "energy", "reserve"), [(0, 20, 0), (20, 20, 3), (21, 20 + 750 - 3, 750)])
def test_a_requirement_that_is_exactly_met_is_not_on_its_demand_curve(required_mw, energy, reserve):
    """80 MW of load leave 20 for reserve, bid at $3. The same MW meet both requirements."""
    needs = (TEN_MINUTE, min(required_mw, 20)), (SPINNING, required_mw)
    found = solve(problem([80], (0, 0, 100, 20), requirements=needs, online_ten_minute_mw=50, spinning_usd_per_mwh=3))
    assert [*found.prices.lbmp[0], *found.requirement_usd_per_mwh[:, 0]] == pytest.approx([energy, 0, reserve])


def test_regulation_that_holds_a_unit_up_does_not_bring_its_demand_curve_into_the_lbmp():
    needs = (((Product.REGULATION,), 10),)
    found = solve(problem([60], (0, 50, 100, 20), requirements=needs, regulation_mw=10, regulation_usd_per_mwh=5))
    assert (found.prices.lbmp[0, 0], found.requirement_usd_per_mwh[0, 0]) == pytest.approx((20, 5))


def test_a_store_that_is_exactly_emptied_sells_at_its_bid():
    store = Storage(np.array([0]), np.array([20.0]), np.zeros((1, 2)), np.full((1, 2), 20.0), np.ones(1))
    assert solve(replace(problem([10, 10], (0, 0, 50, 35)), storage=store)).prices.lbmp[0] == pytest.approx([35, 35])


def test_equal_hours_share_what_a_store_gives_up_to_hold_their_reserve():
    """It keeps its 20 MWh as reserve, and sells them in the last hour for $20, though the first paid $28.

    A MW of reserve in the three hours between thus costs 28 - 20 = $8 in all, and any split of that would be valid.
    """
    load_mw, needs = [150, 50, 50, 50, 50], ((SPINNING, np.array([0, 20, 20, 20, 0])),)
    units = (0, 0, 100, 0), (0, 0, 100, 20), (0, 0, 100, 28)
    given = problem(load_mw, *units, requirements=needs, online_ten_minute_mw=np.c_[[100, 0, 0]])
    store = Storage(np.array([0]), np.array([20.0]), np.zeros((1, 5)), np.full((1, 5), 20.0), np.ones(1))
    found = solve(replace(given, storage=store))
    assert found.prices.lbmp[0] == pytest.approx([28, 20, 20, 20, 20])
    assert found.requirement_usd_per_mwh[0] == pytest.approx([0, 8 / 3, 8 / 3, 8 / 3, 0])


@pytest.mark.parametrize("reference", [0, 1])
@pytest.mark.parametrize(
    ("load_mw", "cheap", "expected"),
    [
        # The line only just carries all the load.
        ([0, 100], (0, 500), [10, 10]),
        # It carries exactly the cheap unit's limit. With no load at that end, it is not what holds the unit back.
        ([0, 150], (0, 100), [50, 50]),
        # With load there, that load's last MW is the cheap unit's.
        ([30, 150], (0, 130), [10, 50]),
        # Or it has no last MW, as the unit is at its minimum, and takes the next.
        ([30, 150], (130, 500), [10, 50]),
    ],
)
def test_a_line_that_is_exactly_full(load_mw, cheap, expected, reference):
    network = chain(100, reference=reference)
    assert lbmp(np.c_[load_mw], (0, *cheap, 10), (1, 0, 500, 50), network=network) == np.c_[expected].tolist()


def test_equal_hours_have_equal_prices_and_schedules():
    """Two lines in series are full at 100 MW. The two units at $50 share the other 200 MW, the first first."""
    units = (0, 0, 500, 10), (2, 0, 150, 50), (2, 0, 150, 50)
    found = solve(problem(np.outer([0, 0, 300], np.ones(24)), *units, network=chain(100, 100, reference=2)))
    assert found.prices.lbmp.T.round(4).tolist() == [[10, 10, 50]] * 24
    assert found.mw.T.round(4).tolist() == [[100, 150, 50]] * 24


@pytest.mark.parametrize("seed", range(60))
def test_tight_markets_in_round_numbers(seed):
    """Hours 0 and 3 are equal, and so are 1 and 2. The last MW is found by dispatching again with less load."""
    random = np.random.default_rng(seed)
    least = random.choice([0, 0, 10], 6)
    most, usd = least + random.choice([0, 10, 20, 30], 6), random.choice([-10, 10, 20, 30], 6)
    bus, network = np.arange(6) % 3, chain(*random.choice([10, 20, 999], 2), reference=seed % 3)
    given = problem(
        random.choice([0, 10, 20, 30], (3, 2))[:, [0, 1, 1, 0]], *np.c_[bus, least, most, usd], network=network
    )
    found = solve(given)
    prices = found.prices.lbmp

    def broken_mw(solution):
        return solution.unserved_mw.sum(axis=0) + np.abs(solution.surplus_mw) + solution.overload_mw.sum(axis=0)

    assert prices == pytest.approx(prices[:, ::-1]) and found.mw == pytest.approx(found.mw[:, ::-1], abs=1e-6)
    is_sound, margin = broken_mw(found) < 1e-6, prices[bus] - usd[:, None]
    assert prices.max() <= 10_000 and (np.abs(prices[:, is_sound]) <= 30 + 1e-6).all()
    assert not ((margin > 1e-6) & (found.mw < most[:, None] - 1e-6)).any()
    assert not ((margin < -1e-6) & (found.mw > least[:, None] + 1e-6)).any()
    rent = -(prices * found.injections_mw).sum(axis=0)
    assert rent[is_sound] == pytest.approx((found.shadow_usd_per_mwh * found.flow_mw).sum(axis=0)[is_sound], abs=1e-4)
    for place in np.argwhere(given.load_mw[:, :2] * is_sound[:2]):
        less = given.load_mw.copy()
        less[*place] -= 1
        if broken_mw(other := dispatch(replace(given, load_mw=less), found.on))[place[1]] < 1e-6:
            assert prices[*place] == pytest.approx(found.cost_usd - other.cost_usd, abs=1e-4)


@pytest.mark.parametrize("rulebook", [None, "scd-2001"])
def test_every_run_of_a_day_prices_its_corners(tmp_path, rulebook):
    """The one unit is off, at its minimum and at its limit. Its bid is $20 throughout, and nothing is ever short."""
    market = Market(tmp_path)
    market.unit("BASE", (100, 20), min_gen_mw=50, min_gen_usd_per_hour=1000, on=5)
    market.load(80, {3: 50, 12: 100, 13: 100, 23: 0})
    for minute, mode in ((10, "base_points_asap"), (30, "small_reserve_pickup"), (45, "large_reserve_pickup")):
        market.during("corrective_actions", f"12:{minute}", f"12:{minute + 10}", mode=mode)
    cleared = market.clear(real_time=True, rulebook=rulebook)
    assert (set(cleared.postings.prices["lbmp_usd_per_mwh"]), cleared.warnings) == ({20}, "")
