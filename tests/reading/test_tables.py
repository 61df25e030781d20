"""Declared types and timings, and the layouts in which analysts keep meter data."""

import json
from datetime import date
from decimal import Decimal

import pytest

from assets.common.clock import hours_of
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.model import RESOURCE_ID, Column, Dataset, Grid, Timing, Type
from tests.reading.helpers import read, utc

SPRING, AUTUMN = date(2024, 3, 10), date(2024, 11, 3)


def test_choices_and_zones_are_normalised_and_ids_are_not():
    result = read(
        "resources.csv",
        "Resource ID,customer_id,KIND,ptid,zone,valid_from,valid_to\n"
        ' gen_A ,Acme,Run-of-River,"61,761",Zone J,7/1/24,\n'
        "007,Acme,LOAD,61761.0,n.y.c.,,9999-12-31\n"
        "C,Acme,load,61758,hud vl,,2024-07-31\n",
    )
    assert not result.problems
    assert result.frames[0].select("resource_id", "kind", "ptid", "zone", "operating_day", "last_day").rows() == [
        ("gen_A", "run_of_river", 61761, "J", date(2024, 7, 1), None),
        ("007", "load", 61761, "J", None, None),
        ("C", "load", 61758, "G", None, date(2024, 7, 31)),
    ]
    assert result.tables[0].days is None


def test_every_bad_cell_is_reported_at_once():
    header = "resource_id,customer_id,kind,ptid,zone,uol_mw,valid_from,valid_to\n"
    result = read("resources.csv", header + "A,,nuclear,1.5,Z,-1,2024-07-02,2024-07-01\nB,C,load,1,,,,\n")
    columns = {error.column for error in result.errors}
    assert columns == {"customer_id", "kind", "ptid", "zone", "uol_mw", "valid_to"}
    assert result.column("resource_id") == ["B"]


def test_a_table_of_optional_quantities_needs_one_of_them(monkeypatch):
    values = [Column(f"{name}_mw", Type.NUMBER, "", optional=True) for name in ("up", "down")]
    table = Dataset("ramps", "", Timing.SERIES, Grid.HOUR, ("resource_id",), (RESOURCE_ID, *values))
    monkeypatch.setitem(all_datasets(), table.name, table)
    assert "at least one of" in read("ramps.csv", "resource_id,hour_beginning,mw\n").error.message
    assert read("ramps.csv", "resource_id,hour_beginning,Up (kW)\nA,2024-07-01 00:00,500\n").column("up_mw") == [0.5]


def test_a_month_and_a_span_touch_all_their_days():
    assert len(read("net_benefit_thresholds.csv", "month,threshold_usd_per_mwh\nFeb-24,$27\n").tables[0].days) == 29
    events = read("events.csv", "event,start,end\ntesting,2024-07-01 23:00,2024-07-03 00:00\n")
    assert events.tables[0].days == (date(2024, 7, 1), date(2024, 7, 2))


@pytest.mark.parametrize(
    ("name", "header", "row", "cause", "day"),
    [
        ("meter", "interval_end,mw", "2024-11-03 01:30,1", "ambiguous", AUTUMN),
        ("meter", "hour_beginning,mw", "2024-03-10 02:00,1", "does not exist", SPRING),
        ("meter", "hour_beginning,mw", "2024-03-10 05:30,1", "not on the hour", SPRING),
        ("meter", "start,end,mw", "2024-03-10 05:00,2024-03-10 05:00,1", "not after", SPRING),
        ("revenue_meter", "start,end,mwh", "2024-03-10 05:00,2024-03-10 05:30,1", "one clock hour", SPRING),
        ("meter", "date,hour_ending,mw", "2024-11-03,2,1", "ambiguous", AUTUMN),
        ("meter", "date,hour_ending,mw", "2024-03-10,3,1", "does not exist", SPRING),
        ("meter", "date,hour_ending,mw", "2024-03-10,25,1", "no hour 25", SPRING),
        ("meter", "date,hour_ending,mw", "2024-03-10,0,1", "1 to 24", SPRING),
        ("meter", "interval_end,mwh", "2024-03-10 05:15,1", "steady", SPRING),
        ("meter", "interval_end,mw,unit", "2024-03-10 05:15,1,kW", "not the unit", SPRING),
        ("meter", "start,end,mwh", "2024-03-10 05:00:00,2024-03-10 05:00:01,9999999", "too large", SPRING),
    ],
)
def test_a_bad_row_blocks_only_its_day(name, header, row, cause, day):
    result = read(f"{name}.csv", f"resource_id,{header}\nA,{row}\n")
    assert cause in result.error.message
    assert (result.error.line, result.error.days, result.tables[0].rows) == (2, (day,), 0)


def test_a_time_zone_column_tells_the_autumn_hours_apart():
    text = "resource_id,hour_beginning,time_zone,mw\nA,11/3/2024 1:00,est,1\nA,11/3/2024 1:00,EDT,1\n"
    assert read("meter.csv", text).column("starts_at") == [utc("2024-11-03 06:00"), utc("2024-11-03 05:00")]


def test_hour_25_is_the_repeated_hour():
    rows = "".join(f"A,11/3/2024,{hour},1500\n" for hour in (1, 2, 25, *range(3, 25)))
    result = read("revenue_meter.csv", "resource_id,Date,Hour Ending,kWh\n" + rows)
    assert result.column("starts_at") == hours_of(AUTUMN)
    assert set(result.column("mwh")) == {Decimal("1.5")}
    assert [(problem.severity, problem.days) for problem in result.problems] == [("warning", (AUTUMN,))]


def test_one_column_per_hour_through_both_clock_changes():
    def row(day, blank):
        return f"A,{day}," + ",".join("" if hour in blank else f"{hour}000" for hour in range(1, 26)) + "\n"

    header = "Usage in kWh\nresource_id,date," + ",".join(f"HE{hour:02}" for hour in range(1, 26)) + "\n"
    result = read("meter.csv", header + row(SPRING, (3, 25)) + row(AUTUMN, ()))
    assert not result.errors
    by_time = result.frames[0].sort("starts_at")
    assert by_time["starts_at"].to_list() == hours_of(SPRING) + hours_of(AUTUMN)
    assert by_time["mw"].to_list() == [1, 2, *range(4, 25), 1, 2, 25, *range(3, 25)]
    assert by_time["line"].to_list() == [3] * 23 + [4] * 25


def test_hour_columns_must_show_which_end_they_name():
    assert read("meter.csv", "resource_id,date,0,1,2\nA,2024-07-01,5,6,7\n").column("starts_at")[0] == utc(
        "2024-07-01 04:00"
    )
    assert "begin or end" in read("meter.csv", "resource_id,date,1,2,3\nA,2024-07-01,5,6,7\n").error.message
    assert read("meter.csv", "resource_id,date,HE1,HE2,HE3\nA,2024-07-01,5,x,7\n").error.column == "HE2"


def test_energy_becomes_power_over_its_span():
    # 2 MWh in 7 minutes is 2 × 60 / 7 = 17.142857142857... MW.
    spans = read("meter.csv", "resource_id,start,end,MWh\nA,2024-07-01 00:00,2024-07-01 00:07,2\n")
    assert spans.column("mw") == [Decimal("17.142857143")]


def test_energy_by_interval_end_takes_the_steady_step_and_is_not_stretched_over_a_gap():
    rows = "".join(f"A,2024-07-01 {time},250,kWh\n" for time in ("00:15", "00:30", "00:45", "01:15"))
    result = read("meter.csv", "resource_id,interval_end,value,uom\n" + rows)
    # 0.25 MWh in a quarter of an hour is 1 MW.
    assert result.column("mw") == [1] * 4
    assert result.column("starts_at")[-1] == utc("2024-07-01 05:00")


def test_metering_api_json():
    hour = {"genPtid": 23512, "dateHour": "2024-11-03T01:00:00-05:00", "meterInjectionEnergyMwh": 10.1234}
    records = [hour | {"meterWithdrawalEnergyMwh": -2.5}, hour | {"meterWithdrawalEnergyMwh": 2.5}]
    text = json.dumps({"generators": records}, indent=1)
    result = read("meter_api.json", text)
    assert result.tables[0].dataset == "revenue_meter"
    assert result.frames[0].select("line", "resource_id", "mwh", "withdrawal_mwh", "starts_at").rows() == [
        (4, "ptid:23512", Decimal("10.1234"), Decimal("2.5"), utc("2024-11-03 06:00"))
    ]
    assert (result.error.line, result.error.days) == (10, (AUTUMN,))
    assert "not a date" in read("meter_api.json", text.replace("2024", "\\ud800")).errors[0].message
    assert "cut off" in read("meter_api.json", text[:-9]).error.message
