"""What each limit added to a zone's price, on networks worked by hand. A, the reference bus, has $20 power."""

import shutil

import pytest

from assets.clearing.output.postings import read_postings
from assets.common.problems import Refusal
from tests.clearing.markets import SUMMER_DAY, Market
from tests.clearing.price_sums import parts_that_do_not_add_up

# Of a MW from A to J, 2/3 take the line between them. Of a MW from A to G, 1/3 goes round by that line.
TRIANGLE = ("AG", "A", "G", 1), ("GJ", "G", "J", 1), ("AJ", "A", "J", 1, 100)


def parts(cleared, zone, hour=0, market="day_ahead"):
    assert parts_that_do_not_add_up(cleared.inbox / "postings" / str(SUMMER_DAY)) == []
    rows = cleared.postings.price_parts.filter(market=market, zone=zone, start=cleared.market.at(hour))
    return [tuple(cell for cell in row if cell is not None) for row in rows[:, 4:].rows()]


@pytest.fixture(scope="module")
def lossy(tmp_path_factory):
    """K hangs on J. The interface is counted from K to J, so it is its reverse limit that binds."""
    market = Market(tmp_path_factory.mktemp("lossy"))
    pair = ("ONE", "A", "D", 1, 100, 60), ("TWO", "A", "D", 1, 100, 60)
    market.network(*TRIANGLE, ("KJ", "K", "J", 1), *pair, loss_factors=dict.fromkeys("GJK", -0.02))
    market.add("interfaces", interface="CABLE", branch="KJ", limit_mw=999, reverse_limit_mw=30)
    market.running("WEST", (500, 20.30))
    market.running("CITY", (500, 50), zone="J")
    market.add("contingencies", contingency="STORM", branch="TWO")
    market.running("DAM", (500, 5), zone="D", start=2, end=3)
    market.running("ISLAND", (500, 70), zone="K")
    market.load(200, {1: 10, 2: 80}, zone="J")
    market.load(50, {1: 10, 2: 10}, zone="K")
    return market.clear()


def test_a_line_and_an_interface_with_losses(lossy):
    # Losses are 2% of 20.30 = 0.406. AJ's shadow price is (50 - 20.706) / (2/3) = 43.941, and CABLE's is 70 - 50.
    base = [("energy", 20.30), ("losses", 0.41)]
    # 43.94 × 0.666667 = 29.29, and 20.30 + 0.41 + 29.29 + 20 = 70.
    assert sorted(parts(lossy, "K")) == sorted(
        [*base, ("limit", "AJ", 43.94, 0.666667, 29.29), ("limit", "CABLE", 20, 1, 20)]
    )
    # 20.706 + 43.941 / 3 = 35.353 is posted as 35.35, but 20.30 + 0.41 + 14.65 = 35.36.
    limits = [("limit", "AJ", 43.94, 0.333333, 14.65), ("limit", "CABLE", 20, 0, 0)]
    assert sorted(parts(lossy, "G")) == sorted([*base, *limits, ("rounding", -0.01)])
    assert parts(lossy, "K", hour=1) == base
    assert set(lossy.postings.price_parts["zone"]) == set("ADGJK")


def test_a_contingency_that_lowers_a_price(lossy):
    """In the third hour power is $5 at D, and either line can carry only 60 MW of it once the other is lost."""
    limit = ("limit", "ONE", "STORM", 15.30, -1, -15.30)
    assert parts(lossy, "D", hour=2) == [("energy", 20.30), ("losses", 0), limit]


def test_a_penalty_and_the_cap(tmp_path):
    """AJ lets only 300 MW reach G. The rest is shed at 5,000, so AJ is worth (5,000 - 20) × 3 = 14,940."""
    market = Market(tmp_path)
    market.network(*TRIANGLE)
    market.add("market_settings", unserved_usd_per_mwh=5_000, overload_usd_per_mwh=20_000)
    market.running("WEST", (500, 20))
    market.load(400, zone="G")
    cleared = market.clear()
    # 14,940 × 0.333333 = 4,979.995, which rounds up.
    assert parts(cleared, "G")[2:] == [("limit", "AJ", 14_940, 0.333333, 4_980)]
    # J would be at 20 + 9,960 = 9,980.
    assert parts(cleared, "J")[2:] == [("limit", "AJ", 14_940, 0.666667, 9_960), ("price_cap", -4_980)]


def test_limits_too_small_to_post_are_not_called_rounding(tmp_path):
    """With losses WEST's power costs 20.006 at G and 20.012 at J. So each of the two full lines is worth 0.004."""
    market = Market(tmp_path)
    market.network(("AG", "A", "G", 1, 100), ("GJ", "G", "J", 1, 50), loss_factors={"G": "-0.0003", "J": "-0.0006"})
    market.running("WEST", (500, 20))
    market.running("VALLEY", (500, 20.01), zone="G")
    market.running("CITY", (500, 20.02), zone="J")
    market.load(200, zone="G")
    market.load(200, zone="J")
    # 20 + 0.012 + 0.004 + 0.004 = 20.02.
    assert parts(market.clear(), "J") == [("energy", 20), ("losses", 0.01), ("other", 0.01)]


def test_older_postings_have_no_parts_and_damaged_ones_are_refused(lossy, tmp_path):
    old = shutil.copytree(lossy.inbox, tmp_path / "old", ignore=shutil.ignore_patterns("price_parts.csv"))
    assert read_postings(old, SUMMER_DAY).price_parts.equals(lossy.postings.price_parts.clear())
    (old / "postings" / str(SUMMER_DAY) / "price_parts.csv").write_text("market,start\n")
    with pytest.raises(Refusal, match="damaged"):
        read_postings(old, SUMMER_DAY)
