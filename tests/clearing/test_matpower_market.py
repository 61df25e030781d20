"""A market whose network is a MATPOWER file: $10 power at bus 1, and $50 power and 200 MW of load at bus 3."""

from math import degrees

import pytest

from assets.common.problems import Refusal
from tests.clearing.markets import Market


def line(start, end, r=0, x=0.1, rating=0, emergency=0, tap=0, shift=0, widest=0):
    """Angles are in radians. A line of x = 0.1 carries 1,000 MW a radian."""
    angles = f"{-degrees(widest)} {degrees(widest)}"
    return f"{start} {end} {r} {x} 0 {rating} 1 {emergency} {tap} {degrees(shift)} 1 {angles};"


AROUND = (line(1, 2), line(2, 3))


def market_on(folder, *lines, loads=(0, 0, 1)):
    (folder / "market").mkdir()
    buses = "".join(f"{bus} {3 if bus == 1 else 1} {loads[bus - 1]} 0 0 0 1 1 0 230 1 1.1 0.9;" for bus in (1, 2, 3))
    (folder / "market" / "network.m").write_text(
        f"mpc.baseMVA = 100;\nmpc.bus = [{buses}];\nmpc.branch = [{''.join(lines)}];"
    )
    market = Market(folder)
    market.running("CHEAP", (300, 10))
    market.running("DEAR", (300, 50))
    for point, bus in zip(market.rows["price_points"], (1, 3), strict=True):
        point["bus"] = bus
        market.add("buses", bus=bus, zone="A")
    market.load(200)
    return market


# The direct line takes two thirds of what CHEAP sends. A shift of 0.03 drives 1,000 × 0.03 / 3 = 10 MW round.
CHEAP_MW = {
    "a tap of 2 leaves it half": ((*AROUND, line(1, 3, rating=80, tap=2)), 160),
    "resistance does not count": ((*AROUND, line(1, 3, r=0.1, rating=80)), 120),
    "a shift relieves it": ((*AROUND, line(1, 3, rating=80, shift=0.03)), (80 + 10) * 3 / 2),
    "the same line, written from its other end": ((*AROUND, line(3, 1, rating=80, shift=-0.03)), (80 + 10) * 3 / 2),
    "a shift elsewhere loads it": ((line(1, 2, shift=0.03), line(2, 3), line(1, 3, rating=80)), (80 - 10) * 3 / 2),
    # The loop's x is 0.4, so 0.04 radians drive 10 MW.
    "a tap and a shift": ((*AROUND, line(1, 3, rating=80, tap=2, shift=0.04)), (80 + 10) * 2),
    # The limit is on the buses' angles: 1,000 × (0.08 - 0.03) = 50 MW.
    "an angle limit across a shift": ((*AROUND, line(1, 3, shift=0.03, widest=0.08)), (50 + 10) * 3 / 2),
}


@pytest.mark.parametrize("name", CHEAP_MW)
def test_taps_and_shifts_move_flow_as_in_matpower(tmp_path, name):
    lines, mw = CHEAP_MW[name]
    assert market_on(tmp_path, *lines).clear().mw("CHEAP")[0] == mw


def test_the_files_loads_weigh_a_zone(tmp_path):
    cleared = market_on(tmp_path, *AROUND, line(1, 3, rating=20), loads=(30, 0, 10)).clear()
    # A quarter of the load, 50 MW, is at bus 3, which 20 × 3 / 2 = 30 MW can reach: 0.75 × 10 + 0.25 × 50.
    assert (cleared.mw("DEAR")[0], cleared.lbmp()[0]) == (20, 20)


def test_rent_is_the_shadow_price_on_the_flow_that_schedules_cause(tmp_path):
    cleared = market_on(tmp_path, *AROUND, line(1, 3, rating=80, shift=0.03)).clear(real_time=True)
    # One more MW on the line moves 1.5 MW from $50 to $10.
    bound = cleared.postings.constraints["flow_mw", "limit_mw", "shadow_usd_per_mwh", "overload_mw"]
    assert bound.unique().rows() == [(80, 80, 60, 0)]
    paid = cleared.postings.schedules.filter(market="day_ahead", start=cleared.market.at(0))
    assert -(paid["mw"] * paid["lbmp_usd_per_mwh"]).sum() == 60 * (80 + 10)
    assert cleared.base_point("CHEAP", 12) == 135 and cleared.reports[0].is_within_limits


AFTER_A_LOSS = {
    "a rateC of 0 is no limit": ((*AROUND, line(1, 3, rating=150)), 200),
    "rateC holds, and not rateA or rateB": ((*AROUND, line(1, 3, rating=150, emergency=170)), 170),
    "a shifter that is lost drives nothing": ((line(1, 2, shift=0.03), line(2, 3), line(1, 3, emergency=170)), 170),
    # Two equal lines are left. Each takes half, and the other's shift adds 1,000 × 0.03 / 2 = 15 MW.
    "a shifter that is left": ((*AROUND, line(1, 3, emergency=90), line(1, 3, shift=0.03)), (90 - 15) * 2),
}


@pytest.mark.parametrize("name", AFTER_A_LOSS)
@pytest.mark.parametrize("is_out", [False, True])
def test_after_the_loss_of_a_branch(tmp_path, name, is_out):
    lines, mw = AFTER_A_LOSS[name]
    # With a twin of branch 1 out for the day, the rest must clear as if it had never been built.
    market = market_on(tmp_path, *lines, *[line(1, 2, shift=0.1)] * is_out)
    market.add("contingencies", contingency="LOSS", branch=1)
    if is_out:
        market.during("outages", branch=len(lines) + 1, is_planned=True)
    assert market.clear().mw("CHEAP")[0] == mw


@pytest.mark.parametrize(
    ("direct", "told"),
    [
        (line(1, 3, r=0.1, x=0), "network.m, line 3: row 3 of mpc.branch has no reactance"),
        (line(1, 3, tap=1e-320), "row 3 of mpc.branch has no reactance"),
        (line(1, 3, tap=-1), "row 3 of mpc.branch has a tap ratio below zero"),
        (line(1, 3, x=-0.2), "reactances cancel"),
    ],
)
def test_a_network_with_no_flow_is_refused(tmp_path, direct, told):
    with pytest.raises(Refusal, match=told):
        market_on(tmp_path, *AROUND, direct).clear()
