"""Exports that are read with no layout: their packing, their ways with time, and their directions."""

import gzip
from datetime import date, timedelta
from decimal import Decimal

import pytest

import assets.reading.limits as limits
from assets.common.clock import EASTERN, day_start
from assets.reading.registry import Registry
from tests.reading.helpers import (
    clock,
    kwh,
    lines,
    made_up_day,
    offer_of,
    price_file,
    price_rows,
    read,
    refusal_of,
    spans_of,
    utc,
    warnings_of,
)

JULY, AUTUMN, SPRING = date(2024, 7, 1), date(2024, 11, 3), date(2024, 3, 10)
STAMP = "%Y-%m-%d %H:%M"


def meter(header, rows, kind="load", layout=None):
    return read("meter_A.csv", lines(header, *rows), Registry({"A": [kind]}), layout)


def test_a_gzipped_file_is_read_as_what_it_holds(monkeypatch):
    content = price_file(price_rows(JULY, 5)).encode()
    name, packed = "20240701realtime_zone.csv", gzip.compress(content)
    assert read(f"{name}.gz", packed).values() == read(name, content).values()
    assert "cut off or damaged" in refusal_of(read(f"{name}.gz", packed[:-20]))
    monkeypatch.setattr(limits, "MAX_UNZIPPED_BYTES", len(content) - 1)
    assert "unpacks to more than" in refusal_of(read(f"{name}.gz", packed))


SHAPES = {
    "start,end,mw": lambda start, end: (clock(start, STAMP), clock(end, STAMP)),
    "Usage time Period Start,Usage time Period End,mw": lambda start, end: (clock(start, STAMP), clock(end, STAMP)),
    "interval_start,mw": lambda start, end: (clock(start, STAMP),),
    "interval_end,mw": lambda start, end: (clock(end, STAMP),),
    "Date,Start Time,Duration,mw": lambda start, end: (clock(start, "%m/%d/%Y"), clock(start), (end - start).seconds),
    "Interval End,Interval Length,mw": lambda start, end: (clock(end, STAMP), f"PT{(end - start).seconds // 60}M"),
    "When,mw": lambda start, end: (f"{clock(start, '%Y/%m/%d %H:%M')} to {clock(end, '%Y/%m/%d %H:%M')}",),
    "Date,Time,mw": lambda start, end: (clock(start, "%Y-%m-%d"), f"{clock(start)}-{clock(end)}"),
}


@pytest.mark.parametrize("header", SHAPES)
@pytest.mark.parametrize(
    ("day", "minutes", "way"), [(AUTUMN, 15, 1), (AUTUMN, 60, -1), (AUTUMN, 5, -1), (SPRING, 15, 1)]
)
def test_each_way_with_time_through_the_clock_changes(header, day, minutes, way):
    spans = made_up_day(day, minutes)
    result = meter(header, [(*SHAPES[header](start, end), mw) for start, end, mw in spans][::way])
    assert spans_of(result) == spans
    assert ("newest first" in warnings_of(result)) == (way < 0)


@pytest.mark.parametrize(("role", "first"), [("hour_beginning", 0), ("hour_ending", 1)])
def test_an_hours_number_that_comes_twice_is_told_by_its_order(role, first):
    spans = made_up_day(AUTUMN, 60)
    rows = [(AUTUMN, start.astimezone(EASTERN).hour + first, mw) for start, _, mw in spans]
    assert spans_of(meter(f"date,{role},mw", rows)) == spans


@pytest.mark.parametrize(
    "change",
    [
        lambda rows: sorted(rows),
        lambda rows: rows[50:] + rows[:50],
        lambda rows: rows[:8] + rows[12:],
        lambda rows: rows[:6] + rows[5:8] + rows[12:],
        lambda rows: [row for row in rows[:8:4] + rows[12::4] for _ in range(2)],
        lambda rows: [rows[4], rows[8]],
    ],
    ids=["sorted", "cut and swapped", "one hour lost", "a row twice", "every row twice", "nothing else"],
)
def test_an_order_that_does_not_tell_the_hours_apart_is_refused(change):
    rows = [(clock(start, STAMP), mw) for start, _, mw in made_up_day(AUTUMN, 15)]
    result = meter("interval_start,mw", change(rows))
    assert "ambiguous" in refusal_of(result) and {day for one in result.errors for day in one.days} == {AUTUMN}


@pytest.mark.parametrize("span", ["00:00,2024-11-03 01:30", "01:30,2024-11-03 05:00"])
def test_a_long_span_with_an_end_in_the_repeated_hour_is_refused(span):
    assert "ambiguous" in refusal_of(meter("start,end,mw", [f"2024-11-03 {span},1"]))


def test_hours_that_begin_from_0_to_24_are_counted_straight_through_that_day_alone():
    spans = made_up_day(AUTUMN, 60) + made_up_day(AUTUMN + timedelta(1), 60)
    rows = [(clock(start, "%Y-%m-%d"), index % 25, mw) for index, (start, _, mw) in enumerate(spans)]
    assert spans_of(meter("date,hour_beginning,mw", rows)) == spans
    assert "only 24 hours" in refusal_of(meter("date,hour_beginning,mw", [*rows, ("2024-11-04", 24, 1)]))


@pytest.mark.parametrize(
    ("zone", "hour"),
    [
        ("(UTC-05:00) Eastern Time (US & Canada)", 16),
        ("Eastern Daylight Time", 16),
        ("(UTC) Coordinated Universal Time", 12),
    ],
)
def test_windows_names_for_zones(zone, hour):
    result = meter("hour_beginning,mw,Time Zone", [f"2024-07-01 12:00,1,{zone}"])
    assert result.column("starts_at") == [utc(f"2024-07-01 {hour}:00")]


def test_standard_time_in_summer_is_refused_with_both_remedies():
    refusal = refusal_of(meter("hour_beginning,mw,Time Zone", ["2024-07-01 12:00,1,Eastern Standard Time"]))
    assert '"America/New_York", or "-05:00"' in refusal


def two_steps():
    return made_up_day(JULY, 60) + made_up_day(JULY + timedelta(1), 15)


def test_a_duration_follows_a_change_of_step():
    rows = [(clock(span[0], STAMP), (span[1] - span[0]).seconds // 60, kwh(span)) for span in two_steps()]
    assert spans_of(meter("Start,Duration,kWh", rows)) == two_steps()
    assert "minutes, seconds or hours" in refusal_of(meter("Start,Duration,kWh", rows[:1]))
    assert "no length of time" in refusal_of(meter("Start,Duration,kWh", [*rows, "2024-07-03 00:00,long,1"]))


@pytest.mark.parametrize(("header", "side"), [("interval_start,kW", 0), ("interval_end,kWh", 1)])
def test_a_change_of_step_is_named_on_its_own_day(header, side):
    error = meter(header, [(clock(span[side], STAMP), kwh(span)) for span in two_steps()]).error
    assert "The step changes: these rows are 1 hour apart, and most of the file's are 15 minutes" in error.message
    assert error.days == (JULY,)


def test_irregular_stamps_are_named_but_a_few_holes_are_only_gaps():
    minutes = [10 * ten + step for ten in range(12) for step in (0, 1, 2, 6, 7)]
    rows = [(clock(day_start(JULY) + timedelta(minutes=at), STAMP), 1) for at in minutes]
    assert "irregular, with steps from 1 minute to 4 minutes" in meter("interval_start,mw", rows).error.message
    holed = [
        (clock(start, STAMP), mw) for at, (start, _, mw) in enumerate(made_up_day(JULY, 15)) if at not in (5, 9, 10)
    ]
    assert not meter("interval_start,mw", holed).errors


@pytest.mark.parametrize(
    ("header", "end", "words"),
    [("kWh", "07-31", "30 days"), ("kWh", "07-02", "1 day"), ("mw", "07-31", "30 days"), ("mw", "07-03", None)],
)
def test_a_long_reading_is_not_spread_in_silence(header, end, words):
    warnings = warnings_of(meter(f"resource_id,start,end,{header}", [f"A,2024-07-01,2024-{end},24"]))
    assert f"One reading covers {words}, and is spread flat" in warnings if words else not warnings


@pytest.mark.parametrize(
    "header",
    [
        "Energy Produced (Wh),Energy Consumed (Wh),Exported to Grid (Wh),Imported from Grid (Wh)",
        "Solar (Wh),Home Usage (Wh),To Grid (Wh),From Grid (Wh)",
        "PV (Wh),Usage (kWh),Grid feed-in (Wh),Grid purchase (Wh)",
    ],
)
def test_a_site_is_billed_its_imports_less_its_exports_and_not_its_own_use(header):
    result = meter(f"hour_beginning,{header}", ["2024-07-01 12:00,900000,1500000,200000,800000"])
    assert result.column("mw") == [Decimal("0.8") - Decimal("0.2")]


def flows(header, *rows, kind="storage", layout=None):
    return meter(f"hour_beginning,kW,{header}", [f"2024-07-01 {row}" for row in rows], kind, layout)


@pytest.mark.parametrize("charging", ["2000", "-2000"])
def test_a_batterys_mode_gives_the_sign_that_its_values_lack(charging):
    result = flows("State", f"01:00,{charging},Charging", "02:00,0,Idle", "03:00,1500,Discharging")
    assert result.column("mw") == [-2, 0, 1.5] and ("no sign" in warnings_of(result)) == (charging == "2000")


def test_a_battery_that_counts_charging_as_positive_is_refused_by_its_own_words():
    assert "Declare sign = -1" in refusal_of(flows("Mode", "01:00,2000,Charging", "03:00,-1500,Discharging"))


@pytest.mark.parametrize(
    ("header", "drawn", "given"),
    [
        ("CONSUMPTION_SURPLUSGENERATION", "Consumption", "Surplus Generation"),
        ("Channel", "KW DEL", "KW REC"),
        ("Quantity Qualifier", "QD", "87"),
        ("Flow", "D", "R"),
        ("Deal", "Buy", "Sell"),
    ],
)
@pytest.mark.parametrize(("hour", "net"), [("01:00", [2 - 0.5]), ("02:00", [2, -0.5])])
def test_two_directions_in_one_column_are_refused_with_the_layout_that_nets_them(header, drawn, given, hour, net):
    rows = (f"01:00,2000,{drawn}", f"{hour},500,{given}")
    refused = flows(header, *rows, kind="load")
    assert "opposite directions" in refused.error.message
    assert flows(header, *rows, kind="load", layout=offer_of(refused)).column("mw") == net


def test_one_direction_alone_is_told_where_it_is_not_the_resources_own():
    assert "'Received' are read as positive" in warnings_of(flows("Kind", "01:00,5,Received", kind="load"))
    assert "withdrawal is negative" in warnings_of(flows("Deal", "01:00,5,Buy"))


def test_a_column_that_only_describes_each_resource_says_nothing():
    content = lines(
        "resource_id,hour_beginning,mw,Role,Owner",
        "I,2024-07-01 01:00,5,Import,Hudson Generation",
        "E,2024-07-01 01:00,5,Export,Buy Low LLC",
    )
    result = read("day_ahead_schedules.csv", content, Registry({"I": ["import"], "E": ["export"]}))
    assert result.column("mw") == [5, 5] and not result.problems


GRIDSTATUS = "Time,Interval Start,Interval End,Market,Location,Location Type,LMP,Energy,Congestion,Loss"


def gridstatus(market="REAL_TIME_5_MIN", congestion="7.0", location="N.Y.C.", header=GRIDSTATUS):
    """LBMP is 30 of energy, 1 of losses and 7 of congestion, which NYISO publishes as -7."""
    start, end = "2024-07-01 00:00:00-04:00", "2024-07-01 00:05:00-04:00"
    return lines(header, f"{start},{start},{end},{market},{location},Zone,38.0,30.000000000000004,{congestion},1.0")


@pytest.mark.parametrize("congestion", ["7.0", "-7.0"])
@pytest.mark.parametrize(
    ("name", "market", "table", "end"),
    [
        ("nyiso_lmp.csv", "REAL_TIME_5_MIN", "real_time_prices", "04:05"),
        ("damlbmp_zone.csv", "DAY_AHEAD_HOURLY", "day_ahead_prices", "05:00"),
    ],
)
def test_gridstatus_is_read_as_it_is_in_either_of_its_signs(name, market, table, end, congestion):
    result = read(name, gridstatus(market, congestion))
    assert result.tables[0].dataset == table and not result.problems
    columns = ("ptid", "ends_at", "lbmp_usd_per_mwh", "losses_usd_per_mwh", "published_congestion_usd_per_mwh")
    assert result.frames[0].select(columns).rows() == [(61761, utc(f"2024-07-01 {end}"), 38, 1, -7)]


def test_a_generator_in_gridstatus_is_found_through_its_resource():
    registry = Registry(
        {"G": ["generator"], "Z": ["load"]}, {"BIG 1": ["G"], "BIG 2": ["Z"]}, ptids={"G": [23512], "Z": [61761]}
    )
    assert read("lmp.csv", gridstatus(location="BIG 1"), registry).column("ptid") == [23512]
    zonal = read("lmp.csv", gridstatus(location="BIG 2"), registry)
    assert not zonal.tables and "passed over: 'BIG 2'" in warnings_of(zonal)


RENAMED = "x,y,Time Stamp,Market,PTID,Location Type,LBMP ($/MWHr),Energy,Marginal Cost Congestion,Marginal Cost Losses"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (gridstatus(location="61761", header=RENAMED), "congestion has the other sign"),
        (gridstatus("REAL_TIME_15_MIN"), "which settlement does not use"),
        (gridstatus("DAY_AHEAD_HOURLY"), "exported day_ahead_prices"),
        (gridstatus() + gridstatus("DAY_AHEAD_HOURLY"), "other markets"),
        (gridstatus(congestion="3"), "not the sum of its parts"),
    ],
)
def test_gridstatus_is_named_where_it_is_refused(content, cause):
    refusal = refusal_of(read("realtime_zone.csv", content))
    assert "gridstatus" in refusal and cause in refusal


def test_a_file_that_only_speaks_of_lmp_holds_up_no_day():
    for content in ("", gridstatus("REAL_TIME_15_MIN"), "hour,LMP\n1,30\n"):
        result = read("lmp_study.csv", content)
        assert not result.errors and not result.tables and "not read" in warnings_of(result)


def test_a_column_called_duration_that_holds_no_lengths_is_left_out():
    assert meter("interval_end,mw,Duration", ["2024-07-01 00:15,1,", "2024-07-01 00:30,2,n/a"]).column("mw") == [1, 2]


def test_a_schedule_whose_step_changes_is_not_taken_for_less_in_silence():
    rows = [("A", clock(end, STAMP), mw) for _, end, mw in two_steps()]
    [warning] = read("day_ahead_schedules.csv", lines("resource_id,interval_end,mw", *rows)).problems
    assert "The step changes" in warning.message and (warning.severity, warning.days) == ("warning", (JULY,))
    holed = rows[24:40] + rows[43:]
    assert not read("day_ahead_schedules.csv", lines("resource_id,interval_end,mw", *holed)).problems
