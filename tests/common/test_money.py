from decimal import Decimal
from fractions import Fraction

import polars as pl
from hypothesis import example, given, settings
from hypothesis import strategies as st

from assets.common.sql import scalar
from assets.rules.shape import EXACT, round_to_cents
from assets.store.ledger.views import connect
from tests.rules.reference.inbox import rounded

CONNECTION = connect()
# SQL divides in 64 bits below 10¹¹, and in 128 above.
NUMERATORS = st.decimals(-(10**11), 10**11, places=16) | st.decimals(10**11, 10**15, places=16)


@settings(derandomize=True, max_examples=150, deadline=None)
@given(NUMERATORS, st.sampled_from([1, 12, 366, 3600, 3600**2]))
@example(Decimal(18), 3600)
@example(Decimal(-(36 * 10**12) - 18), 3600)
@example(Decimal(-18), 3600)
@example(Decimal("17.9999999999999999"), 3600)
def test_sql_and_python_round_half_away_from_zero(numerator, divisor):
    expected = rounded(Fraction(numerator) / divisor, 2)

    assert scalar(CONNECTION, f"select divide_to_cents('{numerator:f}'::decimal(38, 16), {divisor})") == expected
    assert pl.select(round_to_cents(pl.lit(pl.Series([numerator], dtype=EXACT)), divisor)).item() == expected


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.decimals(-2 * 10**9, 2 * 10**9, places=9), st.sampled_from([1, -7, 300, 3600]))
@example(Decimal("0.0018"), 3600)
@example(Decimal("-0.001799999"), 3600)
@example(Decimal("999999999.999999999"), 1)
@example(Decimal(10**9), 3600)
def test_a_numerator_of_few_places_rounds_the_same(numerator, divisor):
    """Up to nine places and nine whole digits, SQL never leaves 64 bits."""
    for function, places in (("divide_to_cents", 2), ("divide_to_4_places", 4), ("divide_to_6_places", 6)):
        found = scalar(CONNECTION, f"select {function}('{numerator:f}'::decimal(38, 9), {divisor})")
        assert found == rounded(Fraction(numerator) / divisor, places)
