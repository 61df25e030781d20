"""A correction, or the rows of a what-if, override what they cover in every table of a market folder."""

import pytest

from assets.clearing.market.faults import BadMarket
from assets.clearing.market.folder import Folder
from tests.clearing.markets import SUMMER_DAY, Market


@pytest.fixture(params=["market/corrections/1", "overlay"])
def read(request, tmp_path):
    def read(table, first, corrected, *columns):
        """Rows are (first hour, last hour, cells). Returns the day's as (first hour, last hour, *columns)."""
        for place, rows in (("market", first), (request.param, corrected)):
            market = Market(tmp_path)
            for start, end, cells in rows:
                market.during(table, start, end, **cells)
            market.write(tmp_path / place)
        (tmp_path / "scratch").mkdir()
        overlay = tmp_path / "overlay" if request.param == "overlay" else None
        folder = Folder(tmp_path / "market", tmp_path / "scratch", overlay=overlay)
        folder.refuse_if_unreadable([SUMMER_DAY])
        rows = folder.rows(table, SUMMER_DAY).select("start", "end", *columns).rows()
        read.warnings = "\n".join(map(str, folder.problems))
        return sorted((start / 3600, end / 3600, *rest) for start, end, *rest in rows)

    return read


def unit(**cells):
    return {"resource_id": "UNIT", **cells}


@pytest.mark.parametrize("table", ["block_bids", "self_schedules"])
@pytest.mark.parametrize("markets", [(None, "day_ahead"), ("day_ahead", None)])
def test_a_blank_market_is_day_ahead(read, table, markets):
    first, corrected = [(0, 24, unit(mw=60, market=markets[0]))], [(8, 9, unit(mw=70, market=markets[1]))]
    assert read(table, first, corrected, "mw") == [(0, 8, 60), (8, 9, 70), (9, 24, 60)]


def test_a_named_block_adds_to_a_blank_one_with_a_warning(read):
    first, corrected = [(0, 24, unit(mw=500))], [(0, 24, unit(mw=520, block="1"))]
    assert read("block_bids", first, corrected, "mw") == [(0, 24, 500), (0, 24, 520)]
    assert "adds to UNIT's bid in block_bids.csv, line 2" in read.warnings


def test_a_forecast_with_blank_days_ahead_is_each_that_its_layer_does_not_give(read):
    first = [(0, 24, {"zone": "J", "mw": 100}), (0, 24, {"zone": "J", "mw": 130, "days_ahead": 3})]
    corrected = [(0, 8, {"zone": "N.Y.C.", "mw": 90}), (8, 9, {"zone": "J", "mw": 110, "days_ahead": 1})]
    rows = read("load_forecasts", first, corrected, "days_ahead", "mw")
    assert [[mw for *_, days, mw in rows if days == each] for each in (1, 3)] == [[90, 110, 100], [90, 130]]


def test_outages_of_one_layer_overlap_and_a_correction_overrides_them_all(read):
    first = [(8, 16, unit(available_mw=100)), (10, 14, unit()), (8, 16, {"resource_id": "OTHER"})]
    assert read("outages", first, [(12, 15, unit(available_mw=250))], "resource_id", "available_mw") == [
        (8, 12, "UNIT", 100),
        (8, 16, "OTHER", 0),
        (10, 12, "UNIT", 0),
        (12, 15, "UNIT", 250),
        (15, 16, "UNIT", 100),
    ]


def test_an_outage_that_is_said_again_or_lengthened_is_still_one_outage(read):
    corrected = [(10, 12, unit(available_mw=0, is_planned=False)), (16, 18, unit())]
    assert read("outages", [(8, 16, unit())], corrected) == [(8, 18)]


@pytest.mark.parametrize(
    ("table", "cells"),
    [
        ("outages", unit()),
        ("outages", {"branch": "AB"}),
        ("local_reliability", unit()),
        ("corrective_actions", {"mode": "max_gen_pickup"}),
    ],
)
def test_an_event_is_withdrawn_in_part_also_from_the_day_before(read, table, cells):
    withdrawn = [(start, end, cells | {"is_withdrawn": True}) for start, end in ((-4, 0), (10, 12))]
    assert read(table, [(-4, 16, cells)], withdrawn) == [(0, 10), (12, 16)]


def test_a_withdrawal_of_nothing_is_refused(read):
    with pytest.raises(BadMarket, match=r"outages.csv, line 2.*withdraws nothing"):
        read("outages", [(8, 16, unit())], [(8, 16, {"resource_id": "UNTI", "is_withdrawn": True})])


def test_a_request_is_corrected_in_its_own_market(read):
    first = [(8, 16, {"zone": "J", "mw": 300}), (8, 16, unit(market="real_time"))]
    corrected = [(8, 16, {"zone": "J", "mw": 200, "market": "day_ahead"}), (9, 10, unit())]
    assert read("local_reliability", first, corrected, "market", "mw") == [
        (8, 16, "day_ahead", 200),
        (8, 16, "real_time", None),
        (9, 10, "day_ahead", None),
    ]


def test_one_corrective_action_overrides_another(read):
    first, corrected = [(8, 10, {"mode": "max_gen_pickup"})], [(9, 10, {"mode": "base_points_asap"})]
    assert read("corrective_actions", first, corrected, "mode") == [
        (8, 9, "max_gen_pickup"),
        (9, 10, "base_points_asap"),
    ]
