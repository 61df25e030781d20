from decimal import Decimal
from fractions import Fraction

import polars as pl
from hypothesis import example, given, settings
from hypothesis import strategies as st

from assets.common.sql import scalar
from assets.rules.shape import EXACT, round_to_cents
from assets.store.ledger.views import connect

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
    cents = int(abs(Fraction(numerator)) * 100 / divisor + Fraction(1, 2))
    expected = Decimal(cents if numerator >= 0 else -cents) / 100

    assert scalar(CONNECTION, f"select divide_to_cents('{numerator:f}'::decimal(38, 16), {divisor})") == expected
    assert pl.select(round_to_cents(pl.lit(pl.Series([numerator], dtype=EXACT)), divisor)).item() == expected
