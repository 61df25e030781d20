"""Three response rates (4.2.1.3.3). BASE can move at once, and holds the price at $40."""

import numpy as np
import pytest

from assets.clearing.model.bands import Bands
from assets.clearing.model.problem import Units
from assets.common.problems import Refusal
from tests.clearing.markets import Market

# From 100 to 200 MW: 8 MW a minute, but 2 above 130 MW and 4 above 160.
SMALL = {"min_gen_mw": 100, "min_gen_usd_per_hour": 2000, "normal_mw_per_minute": 8, "emergency_mw_per_minute": 8}
SMALL_RATES = {130: 2, 160: 4}
# From 40 to 400 MW: 10 MW a minute, but 4 above 100 MW and 5 above 300.
LARGE = {"min_gen_mw": 40, "normal_mw_per_minute": 10, "emergency_mw_per_minute": 10}
LARGE_RATES = {300: 5, 100: 4}
# 30 MW take 3¾ minutes, and the other 1¼ add 2.5. Then 10 and 10. The 7.5 to 160 take 3¾, and 1¼ add 5. Then 20.
CLIMB = [132.5, 142.5, 152.5, 165, 185, 200]


def add_rates(market, name, rates, mw=None):
    for from_mw, rate in rates.items():
        market.add("response_rates", resource_id=name, from_mw=from_mw, mw_per_minute=rate)
    if mw:
        market.add("initial_states", resource_id=name, day=market.day, is_on=True, mw=mw)


@pytest.fixture(scope="module")
def cleared(tmp_path_factory):
    market = Market(tmp_path_factory.mktemp("rates"))
    market.running("BASE", (9000, 40), regulation_usd_per_mwh=9)
    market.load(5000)
    market.add("market_settings", small_pickup_mw=1000, large_pickup_mw=1000)

    def small(name, usd, mw, **more):
        market.unit(name, (200, usd), **SMALL | more)
        add_rates(market, name, SMALL_RATES, mw)

    small("TRIPS", 20, 200)
    market.during("outages", 2, 3, resource_id="TRIPS")
    small("STRAYS", 80, 100)
    market.during("strays", 2, "2:05", resource_id="STRAYS", mw=70)
    small("FIXED", 20, 100, bid_mode="self_committed_fixed")
    market.during("self_schedules", 6, 8, resource_id="FIXED", mw=200, market="real_time")
    small("BY_RTC", 80, 200)
    market.bid("BY_RTC", (200, 80), table="real_time_bids", bid_mode="iso_committed_fixed", **SMALL)
    small("REGULATES", 40, 150, regulation_usd_per_mwh=1)
    market.require("regulation", 50)
    small("PICKS_UP", 20, 200)
    market.during("strays", "19:55", 20, resource_id="PICKS_UP", mw=-70)
    market.during("corrective_actions", 20, "20:10", mode="large_reserve_pickup")

    market.running("CLIMBS", (400, 20), **LARGE)
    add_rates(market, "CLIMBS", LARGE_RATES, 40)
    market.running("LATER", (400, 80), end=10, **LARGE)
    market.bid("LATER", (400, 20), start=10, bid_mode="self_committed_flexible", **LARGE)
    add_rates(market, "LATER", LARGE_RATES, 40)
    market.unit("STARTS", (400, 20), start=12, end=15, **LARGE)
    market.bid("STARTS", (400, 20), start=15, end=16, **LARGE | {"min_gen_usd_per_hour": 90_000})
    add_rates(market, "STARTS", LARGE_RATES)
    return market.clear(real_time=True)


def base_points(cleared, name, hour, count, first=0):
    return [cleared.base_point(name, f"{hour}:{5 * step}") for step in range(first, first + count)]


@pytest.mark.slow
class TestADay:
    def test_scuc_is_exact_from_a_known_output(self, cleared):
        # 6 minutes to 100 MW, 50 to 300, and 4 at 5 MW a minute.
        assert cleared.mw("CLIMBS")[:2] == [320, 400]

    def test_in_a_later_hour_it_counts_on_what_is_sure_from_any_output(self, cleared):
        # The worst output to begin at is 100 MW: 50 minutes add 200, and 10 add 50.
        assert cleared.mw("LATER")[9:12] == [40, 40 + 250, 400]

    def test_a_slow_unit_starts_and_stops_within_half_an_hour_of_its_minimum(self, cleared):
        # 6 minutes to 100 MW, and 24 at 4 MW a minute.
        assert cleared.mw("STARTS")[11:16] == [0, 196, 400, 196, 0]
        assert base_points(cleared, "STARTS", 12, 2) == [196, 216]
        # 400 MW until it has 26 + 20 minutes left to come down to 196: 395 with 45 left, 300 with 26, 296 with 25.
        assert [cleared.base_point("STARTS", f"14:{minute}") for minute in (5, 10, 30, 55)] == [400, 395, 296, 196]

    def test_rtd_changes_rate_within_an_interval(self, cleared):
        assert base_points(cleared, "TRIPS", 3, 6) == CLIMB
        # From 170 MW: 2½ minutes to 160, and 2½ take off 5. Then 10 and 10. 2½ minutes to 130, and 2½ take off 20.
        assert base_points(cleared, "STRAYS", 2, 5, first=1) == [155, 145, 135, 110, 100]

    def test_a_fixed_schedule_is_reached_no_sooner(self, cleared):
        assert base_points(cleared, "FIXED", 6, 6) == CLIMB
        assert base_points(cleared, "FIXED", 8, 7) == [180, 160, 150, 140, 130, 100, 100]

    def test_rtc_schedules_only_what_a_quarter_hour_allows(self, cleared):
        # From 200 MW: 10 minutes to 160, and 5 at 2 MW a minute.
        assert base_points(cleared, "BY_RTC", 0, 3) == [180, 160, 150]

    def test_regulation_is_five_minutes_in_the_slowest_band(self, cleared):
        assert cleared.mw("REGULATES", "regulation_mw")[5] == cleared.base_point("REGULATES", 5, "regulation_mw") == 10

    def test_the_emergency_rate_holds_in_every_band(self, cleared):
        # Ten minutes at the normal rates would take it from 130 MW to 150.
        assert cleared.base_point("PICKS_UP", 20) == 200

    def test_the_way_back_through_a_slow_band_is_its_own(self, cleared):
        assert cleared.spans("events", event="own_limit", resource_id="TRIPS") == [("03:00", "03:25")]
        assert cleared.spans("events", event="own_limit", resource_id="STRAYS") == [("02:05", "02:25")]

    def test_settlement_is_told_what_it_must_buy_back(self, cleared):
        # It sold 200 MW, and lacks 67.5 + 57.5 + 47.5 + 35 + 15 = 222.5 MW for a twelfth of an hour: $741.67 at $40.
        meter = [float(row["mw"]) for row in cleared.table("meter", resource_id="TRIPS") if "T03:" in row["start"]]
        assert (cleared.mw("TRIPS")[3], meter[:6], cleared.price("3:10")) == (200, CLIMB, 40)


def walked(mw, minutes, edges, rates):
    """A tenth of a second at a time."""
    for _ in range(abs(minutes) * 600):
        mw = mw + np.sign(minutes) * np.take_along_axis(rates, (mw[..., None] > edges).sum(axis=2), axis=1) / 600
    return mw


def test_the_first_period_is_exact_and_the_next_allows_no_move_that_cannot_be_made():
    random, count = np.random.default_rng(0), 30
    edges, rates = np.sort(random.uniform(-20, 120, (count, 1, 2))), random.uniform(1, 12, (count, 3))
    bands = Bands(np.arange(count), edges.transpose(2, 0, 1), (rates[:, 1:] / rates[:, :1]).T[..., None].repeat(2, 2))
    first_mw, ramps = random.uniform(0, 100, count), dict.fromkeys(("up", "down"), 60 * rates[:, :1])
    given = {f"ramp_{way}_mw_per_hour": each for way, each in ramps.items()} | {"initial_mw": first_mw}
    units = Units.of(count, 2, max_mw=100, step_mw=100, step_usd_per_mwh=0, initial_on=True, **given)
    units = bands.ramping(units, np.full(2, 1 / 12))
    starts = np.c_[first_mw, np.tile(np.linspace(0, 100, 41), (count, 1)), edges[:, 0].clip(0, 100)]
    for sign, ramp in ((1, units.ramp_up_mw_per_hour), (-1, units.ramp_down_mw_per_hour)):
        ends = walked(starts, 5 * sign, edges, rates)
        assert first_mw + sign * ramp[:, 0] / 12 == pytest.approx(ends[:, 0], abs=0.3)
        spare_mw = sign * (ends.clip(0, 100) - (starts + sign * ramp[:, 1:] / 12).clip(0, 100))
        assert spare_mw.min() > -0.3
        assert (ramp[:, 1] / 12 >= 5 * rates.min(axis=1) - 1e-9).all()


def rate(**cells):
    return lambda market: market.rows["response_rates"][0].update(cells)


def bid(**cells):
    return lambda market: market.bid("GAS", (200, 20), table="real_time_bids", **SMALL | cells)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (
            lambda market: add_rates(market, "GAS", {180: 3}),
            "rates.csv, line 4, column from_mw: GAS has more than three",
        ),
        (rate(from_mw=160), "response_rates.csv, line 3: disagrees with response_rates.csv, line 2"),
        (rate(mw_per_minute=0), "rates.csv, line 2, column mw_per_minute: GAS could never pass 130 MW"),
        (rate(mw_per_minute=1.9), "rates.csv, line 2, .* less than 1% of the 200 MW in day_ahead_bids.csv, line 2"),
        (rate(resource_id="LOAD_A"), "rates.csv, line 2, column resource_id: LOAD_A is of kind load"),
        (
            bid(normal_mw_per_minute=3, emergency_mw_per_minute=3),
            "rates.csv, line 3, .* more than the emergency rate of 3 in real_time_bids.csv, line 2",
        ),
        (bid(normal_mw_per_minute=None), "real_time_bids.csv, line 2, column normal_mw_per_minute: GAS has rows"),
        (bid(emergency_mw_per_minute=None), "real_time_bids.csv, line 2, column emergency_mw_per_minute: GAS has rows"),
    ],
)
def test_bad_rates_are_refused(tmp_path, spoil, message):
    with pytest.raises(Refusal, match=message):
        one_unit(tmp_path, spoil).clear()


def test_the_2001_text_sets_no_least_rate(tmp_path):
    # From 100 MW: 3¾ minutes to 130, and 56¼ at 0.16 MW a minute. BASE makes the rest.
    market = one_unit(tmp_path, rate(mw_per_minute=0.16))
    market.running("BASE", (200, 40))
    assert market.clear(rulebook="scd-2001").mw("GAS")[0] == 139


def one_unit(folder, change):
    market = Market(folder)
    market.running("GAS", (200, 20), **SMALL)
    add_rates(market, "GAS", SMALL_RATES, 100)
    market.load(200)
    change(market)
    return market
