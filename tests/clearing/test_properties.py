"""What must hold of any cleared market, read from its files alone."""

from collections import defaultdict
from datetime import date

import polars as pl
import pytest

from assets.clearing.clear import Order, clear_market
from assets.clearing.output.postings import read_postings
from assets.sample.new_york import write_example_market
from tests.clearing.price_sums import parts_that_do_not_add_up
from tests.clearing.random_market import random_market

# Schedules are in steps of 0.1 MW, imports and exports of 1 MW, and prices in cents.
STEP_MW, CENT = 1.0, 0.01


@pytest.fixture(scope="module", params=[(1, date(2024, 7, 15)), (2, date(2025, 3, 9)), (3, date(2024, 11, 3))], ids=str)
def cleared(request, tmp_path_factory):
    return random_market(tmp_path_factory.mktemp("random"), *request.param, has_losses=False).clear(gap=0.01)


def test_supply_meets_demand(cleared):
    buyers = {
        row["resource_id"] for row in cleared.table("resources") if row["kind"] in ("load", "export", "virtual_load")
    }
    net_mw = defaultdict(float)
    for row in cleared.table("day_ahead_schedules"):
        if row["resource_id"] != "PATH":
            net_mw[row["hour_beginning"]] += float(row["mw"]) * (-1 if row["resource_id"] in buyers else 1)
    assert len(net_mw) == cleared.market.hours
    assert max(map(abs, net_mw.values())) <= STEP_MW


def test_congestion_rent_is_shadow_prices_times_flows(cleared):
    paid = cleared.postings.schedules.group_by("start").agg(
        rent=-(pl.col("mw") * pl.col("lbmp_usd_per_mwh")).sum(),
        rounding=pl.col("mw").abs().sum() * CENT + STEP_MW * pl.max("lbmp_usd_per_mwh"),
    )
    worth = cleared.postings.constraints.group_by("start").agg(
        worth=(pl.col("flow_mw").abs() * pl.col("shadow_usd_per_mwh")).sum()
    )
    hours = paid.join(worth, on="start", how="left").fill_null(0)
    assert (hours["worth"] > 5 * hours["rounding"]).any()
    assert ((hours["rent"] - hours["worth"]).abs() <= hours["rounding"]).all()


def test_a_flexible_unit_would_not_gain_by_leaving_its_schedule(cleared):
    """FLEXIBLE is always on and has no ramp, so each hour stands alone. It may trade energy for spinning reserve."""
    bid = cleared.table("day_ahead_bids", resource_id="FLEXIBLE")[0]
    steps = [(float(bid[f"step_{step}_mw"]), float(bid[f"step_{step}_usd_per_mwh"])) for step in (1, 2, 3)]
    top, ends = steps[-1][0], [0, *(mw for mw, _ in steps)]
    columns = (cleared.mw("FLEXIBLE", column) for column in ("mw", "spinning_mw", "lbmp_usd_per_mwh"))
    for mw, spinning_mw, lbmp, spinning_usd in zip(*columns, cleared.lbmp("J", "spinning_usd_per_mwh"), strict=True):

        def profit(energy, reserve, lbmp=lbmp, spinning_usd=spinning_usd):
            cost = sum(
                usd * min(max(energy - low, 0), high - low) for low, (high, usd) in zip(ends, steps, strict=False)
            )
            return energy * lbmp - cost + reserve * (spinning_usd - 3)

        best = max(profit(energy, reserve) for energy in ends for reserve in (0, top - energy))
        assert profit(mw, spinning_mw) >= best - 2 * top * CENT - STEP_MW * 4


def test_units_keep_their_minimum_times_and_limits(cleared):
    for unit in (row for row in cleared.market.rows["unit_parameters"] if row["resource_id"].startswith("STEAM")):
        on, mw = (cleared.mw(unit["resource_id"], column) for column in ("is_on", "mw"))
        bid = cleared.table("day_ahead_bids", resource_id=unit["resource_id"])[0]
        runs = pl.Series(on).rle().struct.unnest().rows()
        assert all(hours >= unit["min_run_hours"] for hours, is_on in runs[:-1] if is_on)
        assert all(hours >= unit["min_down_hours"] for hours, is_on in runs[1:-1] if not is_on)
        low, high = float(bid["min_gen_mw"]), float(bid["normal_uol_mw"])
        assert all(low <= each <= high if is_on else each == 0 for each, is_on in zip(mw, on, strict=True))


def test_the_example_looks_like_new_york(tmp_path):
    [day] = write_example_market(tmp_path / "market", seed=4, days=1)
    [report] = clear_market(Order(tmp_path / "market", [day], tmp_path / "inbox", day_ahead_only=True))
    postings = read_postings(tmp_path / "inbox", day)
    prices = dict(postings.prices.group_by("zone").agg(pl.mean("lbmp_usd_per_mwh")).rows())
    assert (len(prices), report.warnings) == (11, ())
    assert 10 < prices["A"] < prices["F"] < prices["J"] < 80
    assert "CENTRAL EAST" in postings.constraints["constraint"]
    assert parts_that_do_not_add_up(tmp_path / "inbox" / "postings" / str(day)) == []
