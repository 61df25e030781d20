"""The macros that read a bid's curve, against what each means."""

from decimal import Decimal
from fractions import Fraction

import jinja2
from hypothesis import example, given, settings
from hypothesis import strategies as st

from assets.common.install import DBT_PROJECT
from assets.common.sql import scalar
from assets.store.ledger.views import connect
from tests.rules.reference.inbox import rounded

CONNECTION, STEPS = connect(), 3
MACROS = (
    jinja2.Environment(extensions=["jinja2.ext.do"])
    .from_string((DBT_PROJECT / "macros" / "bid_curves.sql").read_text())
    .make_module({"execute": True, "model": {"most_steps": STEPS}})
)
SIX_PLACES = st.decimals(0, 999, places=6) | st.decimals(0, 10**9 - 1, places=6)


@settings(derandomize=True, max_examples=100, deadline=None)
@given(SIX_PLACES, SIX_PLACES, SIX_PLACES, st.sampled_from([1, -1]))
@example(Decimal("0.000001"), Decimal(20), Decimal(40), -1)
@example(Decimal("999999.999999"), Decimal("999.999998"), Decimal("999.999999"), 1)
@example(Decimal(10**6), Decimal(999), Decimal(1000), 1)
def test_a_minimum_generation_bid_is_shared_in_proportion_at_any_size(usd, mw, min_gen_mw, sign):
    given = {"mw": mw, "bid_min_gen_mw": min_gen_mw, "bid_min_gen_usd_per_hour": sign * usd}
    row = ", ".join(f"'{value:f}'::decimal(18, 6) as {name}" for name, value in given.items())
    share = Fraction(mw) / Fraction(min_gen_mw) if mw < min_gen_mw else mw > 0

    division = MACROS.min_gen_division("bid_min_gen_usd_per_hour", "bid_min_gen_mw")
    hour = f"select *, columns('^min_gen_.*') as 'bid_\\0' from (select *, {division} from (select {row}))"

    found = scalar(CONNECTION, f"select {MACROS.min_gen_cost('bid', 'mw')} from ({hour})")
    assert found == rounded(Fraction(sign * usd) * share, 6)


def rising(low, high, count):
    return st.lists(st.integers(low, high), min_size=count, max_size=count).map(sorted)


# Where a curve starts and each step ends, and the steps' prices. Small numbers make ties and blank steps common.
CURVES = st.tuples(rising(-2, 8, STEPS + 1), rising(-1, 3, STEPS))


def price_at(curve, mw):
    ends, prices = curve
    return next((price for low, high, price in zip(ends, ends[1:], prices, strict=False) if low < mw < high), None)


def columns(name, curve):
    (first, *ends), prices = curve
    steps = enumerate(zip(ends, prices, strict=True), start=1)
    return f"{first} as {name}_first_mw, " + ", ".join(
        f"{end} as {name}_{step}_to_mw, {price} as {name}_{step}_price" for step, (end, price) in steps
    )


@settings(derandomize=True, max_examples=300, deadline=None)
@given(CURVES, CURVES, st.integers(0, 9))
@example(([0, 2, 4, 6], [1, 2, 3]), ([0, 3, 4, 6], [1, 2, 3]), 3)  # Only the third MW is dearer,
@example(([0, 2, 4, 6], [1, 2, 3]), ([0, 3, 4, 6], [1, 2, 3]), 2)  # and here it is not scheduled.
def test_a_bid_is_dearer_if_any_scheduled_mw_that_both_offer_is(bid, other, mw):
    pairs = [(price_at(bid, whole + 0.5), price_at(other, whole + 0.5)) for whole in range(mw)]
    expected = any(ours > theirs for ours, theirs in pairs if None not in (ours, theirs))

    row = f"select {columns('bid', bid)}, {columns('other', other)}"
    assert scalar(CONNECTION, f"select {MACROS.is_dearer_below('bid', 'other', mw)} from ({row})") == expected
