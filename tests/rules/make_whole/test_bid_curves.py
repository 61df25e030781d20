"""The macros that read a bid's curve, against what each means."""

from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, pairwise, zip_longest

import jinja2
from hypothesis import example, given, settings
from hypothesis import strategies as st

from assets.common.install import DBT_PROJECT
from assets.common.sql import literal, project_functions, scalar
from assets.store.ledger.views import connect
from tests.rules.reference.inbox import rounded

CONNECTION, STEPS = connect().execute(project_functions("bids")), 3
MACROS = jinja2.Template((DBT_PROJECT / "macros" / "bid_curves.sql").read_text(encoding="utf-8")).make_module(
    {"execute": True, "model": {"most_steps": STEPS}}
)
SIX_PLACES = st.decimals(0, 999, places=6) | st.decimals(0, 10**9 - 1, places=6)


def exact(number):
    return f"'{Decimal(number):f}'::decimal(18, 6)"


@settings(derandomize=True, max_examples=100, deadline=None)
@given(SIX_PLACES, SIX_PLACES, SIX_PLACES, st.sampled_from([1, -1]))
@example(Decimal("0.000001"), Decimal(20), Decimal(40), -1)
@example(Decimal("999999.999999"), Decimal("999.999998"), Decimal("999.999999"), 1)
@example(Decimal("14999.999999"), Decimal("299.999999"), Decimal(300), 1)
def test_a_minimum_generation_bid_is_shared_in_proportion_at_any_size(usd, mw, min_gen_mw, sign):
    share = Fraction(mw) / Fraction(min_gen_mw) if mw < min_gen_mw else mw > 0

    found = scalar(CONNECTION, f"select prorated({exact(sign * usd)}, {exact(mw)}, {exact(min_gen_mw)})")
    assert found == rounded(Fraction(sign * usd) * share, 6)


def rising(low, high, count):
    return st.lists(st.integers(low, high), min_size=count, max_size=count).map(sorted)


# The corners and the prices of a curve. Small numbers make ties common.
CURVES = st.integers(0, STEPS).flatmap(lambda steps: st.tuples(rising(-2, 8, steps + 1), rising(-1, 3, steps)))


def steps_of(curve):
    return [(low, high, price) for (low, high), price in zip(pairwise(curve[0]), curve[1], strict=True)]


def price_of_next_mw(curve, mw):
    return next((price for low, high, price in steps_of(curve) if low <= mw < high), None)


def columns(bid, curve):
    corners, prices = curve
    costs = list(accumulate(((high - low) * price for low, high, price in steps_of(curve)), initial=0))
    yield f"{corners[-1]} as {bid}_last_mw, {costs[-1]} as {bid}_last_cost"
    for name, values in {"mw": corners, "price": [None, *prices], "cost": costs}.items():
        yield from (
            f"{literal(value)}::integer as {bid}_{name}_{n}" for n, value in zip_longest(range(STEPS + 1), values)
        )


def evaluate(expression, **curves):
    row = ", ".join(column for bid, curve in curves.items() for column in columns(bid, curve))
    return scalar(CONNECTION, f"select {expression} from (select {row})")


@settings(derandomize=True, max_examples=100, deadline=None)
@given(CURVES, st.integers(-3, 9))
def test_energy_costs_the_price_of_each_mw_on_the_curve(bid, mw):
    expected = sum(price_of_next_mw(bid, each) or 0 for each in range(-3, mw))
    assert evaluate(MACROS.energy_bid_cost("bid", mw), bid=bid) == expected


@settings(derandomize=True, max_examples=100, deadline=None)
@given(CURVES, st.integers(-2, 4), st.integers(-3, 9))
def test_the_economic_point_is_the_most_profitable_output_nearest_the_base_point(bid, price, base_point):
    def profit(mw):
        return sum(price - price_of_next_mw(bid, each) for each in range(bid[0][0], mw))

    expected = max(range(bid[0][0], bid[0][-1] + 1), key=lambda mw: (profit(mw), -abs(mw - base_point)))
    assert evaluate(MACROS.economic_operating_point("bid", price, base_point), bid=bid) == expected


@settings(derandomize=True, max_examples=300, deadline=None)
@given(CURVES, CURVES, st.integers(0, 9))
@example(([0, 2, 4, 6], [1, 2, 3]), ([0, 3, 4, 6], [1, 2, 3]), 3)  # Only the third MW is dearer,
@example(([0, 2, 4, 6], [1, 2, 3]), ([0, 3, 4, 6], [1, 2, 3]), 2)  # and here it is not scheduled.
def test_a_bid_is_dearer_if_any_scheduled_mw_that_both_offer_is(bid, other, mw):
    pairs = [(price_of_next_mw(bid, each), price_of_next_mw(other, each)) for each in range(mw)]
    expected = any(ours > theirs for ours, theirs in pairs if None not in (ours, theirs))
    assert bool(evaluate(MACROS.is_dearer_below("bid", "other", mw), bid=bid, other=other)) == expected
