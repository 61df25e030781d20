"""A unit or a zone is used wherever the file states it, and named where it is only mentioned or contradicted."""

from datetime import date, timedelta

import pytest

from tests.reading.helpers import clock, kwh, lines, made_up_day, read, refusal_of, spans_of, warnings_of, workbook

DAY, SPRING, AUTUMN = date(2024, 7, 1), date(2024, 3, 10), date(2024, 11, 3)
HOURS, QUARTERS = made_up_day(DAY, 60), made_up_day(DAY, 15)
HE = [f"HE{hour}" for hour in range(1, 25)]
STAMP = "%Y-%m-%d %H:%M"


def wide(value, title="", footer="", **columns):
    return lines(
        title, ["resource_id", "date", *HE, *columns], ["A", DAY, *map(value, HOURS), *columns.values()], footer
    )


def mw(span):
    return span[2]


@pytest.mark.parametrize(
    "title",
    [
        "Hourly usage in kilowatt-hours",
        "All values are Kilowatt Hours",
        "Demand (kilowatts)",
        "Units,KWH",
        "UOM: kWhr",
        "April 2024 kWh",
        "07/01/2024 kWh",
        "Channel 1 kWh",
        "kWh 2024",
        "Account 12345 kWh",
        "Account,UOM\n123,kWh",
        "Usage in kWh for a 20 MW plant at $45/MWh",
    ],
)
def test_a_unit_in_the_title_is_used_and_told(title):
    result = read("meter.csv", wide(kwh, title))
    assert spans_of(result) == HOURS
    assert "read as kW" in warnings_of(result) and "its title" in result.tables[0].understanding.unit


@pytest.mark.parametrize("name", ["meter_kwh", "meter_2024_kWh", "Meter 2024-07 (kW)", "meterKWH", "meter_01_kwh"])
def test_a_unit_in_the_name_is_used_and_told(name):
    result = read(f"{name}.csv", wide(kwh))
    assert spans_of(result) == HOURS and "its name" in warnings_of(result)


@pytest.mark.parametrize(
    ("name", "title"),
    [
        ("meter", "Mill (contract demand 9500 kW)"),
        ("meter", '"Rated 9,500kW"'),
        ("meter", "A 2000 kilowatt turbine"),
        ("meter", "Contract demand (kW),9500"),
        ("meter", "Contract demand in kW: 9500"),
        ("meter", "Capacity,9500,kW"),
        ("meter", "Tariff: 12 cents per kWh"),
        ("meter", "12 Watt Street"),
        ("meter_8000kW_solar", ""),
        ("day_ahead_schedules_7500_kw", ""),
    ],
)
def test_a_unit_that_is_only_mentioned_rescales_nothing(name, title):
    result = read(f"{name}.csv", wide(mw, title))
    assert spans_of(result) == HOURS and "declares no unit" in warnings_of(result)


@pytest.mark.parametrize(
    "columns",
    [
        {"Channel": "KWH DEL"},
        {"Channel": "1 - kWh"},
        {"Measurement": "Kilowatt hours"},
        {"X": "Hourly kWh"},
        {"UOM": "kW"},
    ],
)
def test_a_unit_in_a_column(columns):
    assert spans_of(read("meter.csv", wide(kwh, **columns))) == HOURS


def test_a_unit_in_a_footer_a_sheets_name_or_a_second_header():
    assert spans_of(read("meter.csv", wide(kwh, footer="All values in kWh"))) == HOURS
    rows = [["resource_id", "date", *HE], ["A", DAY, *map(kwh, HOURS)]]
    assert spans_of(read("meter.xlsx", workbook(kWh=rows))) == HOURS
    assert spans_of(read("meter.csv", lines(rows[0], ["", "", *["kWh"] * 24], rows[1]))) == HOURS


@pytest.mark.parametrize(
    ("top", "value"),
    [
        ("resource_id,interval_end,Consumption (kWh)", kwh),
        ("resource_id,interval_end,Net kWh", kwh),
        ("resource_id,interval_end,Energy [Wh]", lambda span: int(kwh(span)) * 1000),
        ("resource_id,interval_end,Average Demand (kW)", lambda span: span[2] * 1000),
        ("resource_id,interval_end,Load (GW)", lambda span: span[2] / 1000),
        ("resource_id,interval_end,megawatts", mw),
        ("resource_id,interval_end,value\n,,(kWh)", kwh),
        ("Unit: kWh\nresource_id,interval_end,value", kwh),
    ],
)
def test_a_long_table_under_other_headers(top, value):
    rows = [("A", clock(span[1], STAMP), value(span)) for span in QUARTERS]
    assert spans_of(read("meter.csv", lines(top, *rows))) == QUARTERS


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("meter_mw", wide(kwh, "Unit: kWh"), "Two units"),
        ("meter", wide(kwh, "Values in MW", Units="kWh"), "Correct the wrong one"),
        ("meter", wide(kwh, **{"Peak kW": 7200}), "suggests"),
        ("meter", wide(kwh, "Mill (contract demand 9500 kW)"), "suggests kW"),
        ("meter", wide(kwh, "Total kWh,99000"), "suggests kWh"),
        ("meter", wide(kwh, Units="furlongs"), "furlongs"),
        ("meter", wide(mw, "In thousands of kWh"), "scaled"),
        ("meter", "Values in kW\nresource_id,interval_end,mw\nA,2024-07-01 01:00,5\n", "says kW"),
        ("meter", "resource_id,interval_end,mw\n,,kW\nA,2024-07-01 01:00,5\n", "says kW"),
        ("meter", "resource_id,interval_end,mw,Channel\nA,2024-07-01 01:00,5,kWh\n", "not the unit"),
        ("meter", "resource_id,interval_end,usage\nA,2024-07-01 01:00,5\n", "which unit"),
    ],
)
def test_units_that_disagree_or_lack_are_refused(name, text, cause):
    assert cause in refusal_of(read(f"{name}.csv", text))


def test_the_header_wins_over_a_name_with_a_warning():
    result = read("meter_kwh.csv", "resource_id,interval_end,mw\nA,2024-07-01 01:00,5\n")
    assert result.column("mw") == [5] and "its name names kWh" in warnings_of(result)


def in_utc(header="interval_end", title="", footer="", day=DAY, hours=0):
    rows = [("A", f"{end + timedelta(hours=hours):{STAMP}}", value) for _, end, value in made_up_day(day, 60)]
    return lines(title, f"resource_id,{header},mw", *rows, footer)


@pytest.mark.parametrize("day", [DAY, SPRING, AUTUMN])
@pytest.mark.parametrize(
    ("name", "where", "is_told"),
    [
        ("meter", {"title": "Time zone: UTC"}, True),
        ("meter", {"title": "TZ,GMT"}, True),
        ("meter", {"title": "Historian export (Coordinated Universal Time)"}, True),
        ("meter", {"footer": "All times are UTC"}, True),
        ("meter_july_UTC", {}, True),
        ("meterUTC", {}, True),
        ("meter", {"title": "Times in UTC-05:00", "hours": -5}, True),
        ("meter", {"title": "UTC offset: -5", "hours": -5}, True),
        ("meter", {"title": "Eastern Standard Time (not adjusted for daylight saving)", "hours": -5}, True),
        ("meter", {"header": "Interval End (UTC)"}, False),
        ("meter", {"header": "interval_end_utc"}, False),
        ("meter", {"header": "GMT Hour Ending"}, False),
        ("meter", {"header": "EndTimeUtc"}, False),
        ("meter", {"header": "interval_start_utc", "hours": -1}, True),
        ("meter", {"header": "datetime_beginning_utc", "hours": -1}, True),
        ("meter", {"header": "Timestamp (UTC)", "title": "Stamps are interval ending"}, True),
    ],
)
def test_a_zone_is_used_wherever_it_is_stated(day, name, where, is_told):
    result = read(f"{name}.csv", in_utc(day=day, **where))
    assert spans_of(result) == made_up_day(day, 60)
    assert bool(result.problems) == is_told and "UTC" in result.tables[0].understanding.zone


def test_a_zone_in_the_title_holds_for_many_stamps_too():
    spans = made_up_day(DAY, 5)
    text = lines("UTC", "resource_id,start,end,mw", *(("A", f"{a:{STAMP}}", f"{b:{STAMP}}", c) for a, b, c in spans))
    assert spans_of(read("meter.csv", text)) == spans


@pytest.mark.parametrize(
    ("header", "summer", "winter"),
    [("utc_offset", -4, -5), ("Offset", "-04:00", "-05:00"), ("GMT Offset (min)", -240, -300), ("tz", -400, -500)],
)
def test_a_column_of_offsets_tells_the_autumn_hours_apart(header, summer, winter):
    spans = made_up_day(AUTUMN, 60)
    rows = [("A", clock(at, STAMP), summer if clock(at, "%Z") == "EDT" else winter, mw) for at, _, mw in spans]
    assert spans_of(read("meter.csv", lines(f"resource_id,hour_beginning,{header},mw", *rows))) == spans


def test_of_utc_and_local_columns_the_first_are_read():
    spans = made_up_day(AUTUMN, 60)
    header = "resource_id,interval_start_local,interval_start_utc,interval_end_local,interval_end_utc,mw"
    rows = [("A", clock(a, STAMP), f"{a:{STAMP}}", clock(b, STAMP), f"{b:{STAMP}}", mw) for a, b, mw in spans]
    result = read("meter.csv", lines(header, *rows))
    assert spans_of(result) == spans and not result.problems
    assert result.tables[0].understanding.left_out == ("interval_start_local", "interval_end_local")


@pytest.mark.parametrize(
    ("name", "title", "is_told"),
    [
        ("meter", "Generated 2024-07-02 09:00 UTC", True),
        ("meter_2024-07-02_0900_UTC", "", True),
        ("meter_est", "", True),
        ("meter", "Time zone: (UTC-05:00) Eastern Time (US & Canada)", False),
        ("meter", "Times in EST/EDT", False),
        ("meter", "Time zone: America/New_York", False),
        ("meter", "Time zone: Local", False),
        ("meter", "Central Hudson for Eastern Paper Mill", False),
    ],
)
def test_what_leaves_the_clock_eastern(name, title, is_told):
    result = read(f"{name}.csv", in_utc(title=title, hours=-4))
    assert spans_of(result) == HOURS and bool(result.problems) == is_told


def test_a_stamps_own_offset_wins_over_the_title():
    rows = [("A", clock(end, "%Y-%m-%dT%H:%M%z"), mw) for _, end, mw in HOURS]
    result = read("meter_utc.csv", lines("Time zone: EST", "resource_id,interval_end,mw", *rows))
    assert spans_of(result) == HOURS and not result.problems


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("meter_utc", in_utc(title="Time zone: Eastern"), "Two time zones"),
        ("meter", in_utc(title="Converted from UTC to Eastern time"), "Two time zones"),
        ("meter", in_utc("Interval End (ET)", "Time zone: UTC"), "says UTC"),
        ("meter", in_utc(title="Time zone: EST"), "was then on EDT"),
        ("meter", in_utc("Interval End (EST)"), "was then on EDT"),
        ("meter", in_utc(title="Times are in Central Time"), "not a time zone that is read"),
        ("meter", in_utc(title="Time zone: Asia/Tokyo"), "not a time zone that is read"),
        ("meter", in_utc("Timestamp (UTC)"), "begin or end"),
        ("meter", "Times in UTC\nresource_id,interval_end,tz,mw\nA,2024-07-01 01:00,EDT,1\n", "says EDT"),
        ("meter", "resource_id,interval_end,utc_offset,mw\nA,2024-07-01 01:00,240,1\n", "with its sign"),
    ],
)
def test_zones_that_disagree_or_are_unclear_are_refused(name, text, cause):
    assert cause in refusal_of(read(f"{name}.csv", text))


def test_a_meters_calibration_offset_is_no_zone():
    result = read("meter.csv", "resource_id,hour_beginning,mw,offset\nA,2024-07-01 00:00,1,0\n")
    assert result.column("starts_at") == [HOURS[0][0]] and "column offset" in warnings_of(result)
