"""What each key of a layout does, what is refused, and the layout that a refusal offers."""

from datetime import date
from decimal import Decimal

import pytest

from assets.reading.registry import Registry
from tests.reading.helpers import lines, offer_of, read, refusal_of, utc, warnings_of, workbook

AWARDS = lines(
    "Desk awards", "Trade Date,HE,Unit,Cleared MW,Price", "07/01/2024,1,GT1,40,31.5", "07/01/2024,24,BAT,-5,22"
)
HISTORIAN = lines("Timestamp,GT1,plant.bat", "2024-07-01 04:15,-2000,500", "2024-07-01 04:30,-3000,")
ACROSS = 'table = "meter"\ncolumns = { interval_end = "Timestamp" }\nresources_across = true\n'
ONE = 'table = "meter"\nresource_id = "BAT"\ncolumns = { hour_beginning = "At", mw = "V" }\n'


def known():
    return Registry({"GT1": ["generator"], "BAT": ["storage"], "SITE": ["load"]}, {"plant.bat": ["BAT"]})


def declared(content, layout, name="export.csv"):
    return read(name, content, known(), layout)


def values(result, *names):
    assert not result.errors, result.errors
    return result.frames[0].select(*names).rows() if len(names) > 1 else result.column(names[0])


def hours(*rows, header="At,V,Mode"):
    return lines(header, *(f"2024-07-01 {hour:02}:00,{cells}" for hour, cells in rows))


def test_a_desks_awards():
    columns = '{ date = "Trade Date", hour_ending = "HE", resource_id = "Unit", mw = "cleared  mw" }'
    result = declared(AWARDS, f'table = "day_ahead_schedules"\ncolumns = {columns}')
    # Hour ending 24 of 1 July begins at 23:00 EDT, which is 03:00 UTC.
    assert values(result, "resource_id", "starts_at", "mw") == [
        ("GT1", utc("2024-07-01 04:00"), 40),
        ("BAT", utc("2024-07-02 03:00"), -5),
    ]
    assert not result.problems and result.tables[0].understanding.layout == "the layout for * in layouts.toml"


def test_a_historians_column_for_each_unit_has_no_row_for_a_blank():
    result = declared(HISTORIAN, ACROSS + 'unit = "kW"\ntime_zone = "UTC"\nsign = -1')
    first, second = utc("2024-07-01 04:15"), utc("2024-07-01 04:30")
    assert values(result, "resource_id", "ends_at", "mw") == [
        ("GT1", first, 2),
        ("BAT", first, -0.5),
        ("GT1", second, 3),
    ]
    assert not result.problems


def test_a_resources_column_may_name_its_unit_and_have_a_total():
    rows = ("2024-07-01 00:15,ok,100,200", "2024-07-01 00:30,ok,300,400")
    layout, header = ACROSS + 'ignore = "Quality"', "Timestamp,Quality,GT1 (kWh),BAT (kWh)"
    # 100 kWh in a quarter hour is 0.4 MW.
    assert values(declared(lines(header, *rows, "Total,,400,600"), layout), "mw") == [
        Decimal(text) for text in ("0.4", "0.8", "1.2", "1.6")
    ]
    assert "add up to 1,000" in refusal_of(declared(lines(header, *rows, "Total,,400,700"), layout))


def test_a_multiplier_is_applied_before_the_unit_rounds_and_a_total_is_of_the_files_own_numbers():
    content = lines(
        "Values in thousands. Negative is export. Multiplier 1200", "At,V", "2024-07-01 00:00,0.00125", "Total,0.00125"
    )
    result = declared(content, ONE + 'unit = "W"\nmultiplier = 1200\nsign = -1')
    # -1 × 0.00125 W × 1,200 = -1.5 W
    assert values(result, "mw") == [Decimal("-0.0000015")] and not result.problems


def test_a_sign_leaves_what_cannot_be_negative_unless_it_is_named():
    content = lines("resource_id,hour_beginning,mw,withdrawal_mw", "BAT,2024-07-01 00:00,-3,{}")
    assert values(declared(content.format(2), 'table = "meter"\nsign = -1'), "mw", "withdrawal_mw") == [(3, 2)]
    layout = 'table = "meter"\nsign = { withdrawal_mw = -1 }'
    assert values(declared(content.format(-2), layout), "mw", "withdrawal_mw") == [(-3, 2)]


def test_a_declared_column_wins_over_one_with_our_own_header():
    content = lines("resource_id,start,end,At,mw,V", "GT1,x,y,2024-07-01 00:00,1,2")
    result = declared(content, ONE)
    assert values(result, "resource_id", "mw") == [("BAT", 2)] and not result.problems
    assert result.tables[0].understanding.left_out == ("resource_id", "start", "end", "mw")


@pytest.mark.parametrize(
    ("content", "mw"),
    [
        (hours((0, "500"), header="At,V (kW)").replace("At,V (kW)", "At,V\n,kW"), "0.5"),
        (hours((0, "500,kWh"), header="At,V,UOM"), "0.5"),
        (hours((0, "500"), header="At,V") + "All values are in kW\n", "0.5"),
    ],
)
def test_a_unit_that_is_not_declared_is_still_the_files(content, mw):
    assert values(declared(content, ONE), "mw") == [Decimal(mw)]


def test_a_zone_that_is_not_declared_is_still_the_headers():
    result = declared(hours((4, "1"), header="At (UTC),V"), ONE.replace('"At"', '"At (UTC)"'))
    assert values(result, "starts_at") == [utc("2024-07-01 04:00")]


@pytest.mark.parametrize(
    ("zone", "hour"), [("EST", 9), ("Eastern", 8), ("(UTC-06:00) Central Time (US & Canada)", 9), ("+05:30", 22.5 - 24)]
)
def test_declared_zones(zone, hour):
    result = declared(
        lines("At,V,Time Zone", "2024-07-01 04:00,1,EST"),
        ONE.replace("hour_beginning", "interval_end") + f'time_zone = "{zone}"',
    )
    assert (values(result, "ends_at")[0] - utc("2024-07-01 00:00")).total_seconds() == hour * 3_600


@pytest.mark.parametrize(
    ("form", "cell"),
    [
        ("%d/%m/%Y %H:%M", "02/07/2024 00:00"),
        ("DD/MM/YYYY hh:mm", "01/07/2024 24:00"),
        ("d/m/yy h:mm AM/PM", "2/7/24 12:00 AM"),
        ("%d/%m/%Y %H:%M %Z", "02/07/2024 04:00 UTC"),
        ("%Y%m%d%H%M", "202407020000"),
        ("%d/%m/%Y", "2024-07-02 00:00:00"),
        ("%s", "1719892800"),
    ],
)
def test_date_formats(form, cell):
    result = declared(lines("At,V", f"{cell},1"), ONE + f'date_format = "{form}"')
    assert values(result, "starts_at") == [utc("2024-07-02 04:00")] and not result.problems


def test_kept_rows_give_the_unit_and_the_others_are_counted():
    content = hours((0, "900,KWH DEL"), (0, "7,KVARH"), (0, "5,KWH REC"), (1, "800,kwh del"), header="At,V,Channel")
    result = declared(content, ONE + 'keep = { Channel = "KWH DEL" }')
    assert values(result, "mw") == [Decimal("0.9"), Decimal("0.8")] and not result.problems
    assert "Rows that the layout does not keep: 2." in result.tables[0].understanding.notes


def test_rows_that_count_the_other_way_are_netted_and_repeats_count_once():
    content = hours((0, "5,Out"), (0, "2,In"), (0, "2,In"), (1, "3,In"), (2, "0,Idle"), (3, "4,Out"), (3, "4,In"))
    assert values(declared(content, ONE + 'negative = { Mode = "In" }'), "mw") == [5 - 2, -3, 0, 4 - 4]


def test_half_of_a_net_is_never_taken_for_the_whole():
    both = [(hour, f"{mw},{mode}") for hour in range(4) for mw, mode in ((5, "Out"), (2, "In"))]
    result = declared(hours(*both[:-1]), ONE + 'negative = { Mode = "In" }')
    assert "no row of the other direction" in result.error.message and result.error.line == 8
    blank = declared(hours(*both[:-1], (3, ",In")), ONE + 'negative = { Mode = "In" }')
    assert values(blank, "mw") == [3, 3, 3, None]


def test_directions_of_two_steps_are_not_netted_by_their_stamps():
    rows = [f"2024-07-01 {hour:02}:{minute:02},1,In" for hour in range(1, 6) for minute in (0, 15, 30, 45)]
    rows += [f"2024-07-01 {hour:02}:00,4,Out" for hour in range(1, 6)]
    layout = ONE.replace("hour_beginning", "interval_end") + 'negative = { Mode = "In" }'
    assert "give both directions one step" in refusal_of(declared(lines("At,V,Mode", *rows), layout))


@pytest.mark.parametrize(
    ("rows", "mw", "warning"),
    [
        (((0, "2,Charge"), (1, "2,Out")), [2, 2], "No row says 'In'"),
        (((0, "-2,In"), (1, "2,Out")), [-2, 2], "negative already"),
        (((0, "2,In"), (1, "-2,Out")), [-2, -2], "declare sign = -1"),
    ],
)
def test_a_negative_that_does_not_fit_the_values_is_told(rows, mw, warning):
    result = declared(hours(*rows), ONE + 'negative = { Mode = "In" }')
    assert values(result, "mw") == mw and warning in warnings_of(result)


@pytest.mark.parametrize(("resource_id", "expected"), [("SITE", (Decimal("0.6"), None)), ("BAT", (Decimal("0.4"), 1))])
def test_imports_and_exports_are_turned_to_the_resources_own_direction(resource_id, expected):
    columns = '{ hour_beginning = "At", import = "Ch 1", export = "Ch 2" }'
    layout = f'table = "meter"\nresource_id = "{resource_id}"\nunit = "kWh"\ncolumns = {columns}'
    result = declared(hours((0, "1000,400"), header="At,Ch 1,Ch 2"), layout)
    assert values(result, "mw", "withdrawal_mw") == [expected] and not result.problems


def test_an_irregular_value_holds_to_the_next_stamp_and_the_last_only_to_a_near_midnight():
    layout = ONE.replace("hour_beginning", "start") + 'step = "irregular"'
    late = declared(lines("At,V", "2024-07-01 23:50,1", "2024-07-01 23:57,2"), layout)
    assert values(late, "ends_at") == [utc("2024-07-02 03:57"), utc("2024-07-02 04:00")]
    early = declared(lines("At,V", "2024-07-01 11:50,1", "2024-07-01 11:57,2"), layout)
    assert values(early, "ends_at") == [utc("2024-07-01 15:57")]


def test_a_declared_step_lasts_over_midnight():
    result = declared(lines("At,V", "2024-07-31 22:00,1"), ONE.replace("hour_beginning", "start") + "step = 240")
    assert values(result, "ends_at") == [utc("2024-08-01 06:00")]
    assert result.tables[0].days == (date(2024, 7, 31), date(2024, 8, 1))


def test_a_row_a_day_takes_declared_columns_too():
    content = lines(
        "Op Day,Asset,Kind,HE1,HE2,HE3", "01/07/2024,plant.bat,Award,1,2,3", "01/07/2024,plant.bat,Offer,9,9,9"
    )
    columns = '{ date = "Op Day", resource_id = "Asset" }\nkeep = { Kind = "Award" }\ndate_format = "%d/%m/%Y"'
    result = declared(content, f'table = "day_ahead_schedules"\nunit = "MW"\ncolumns = {columns}')
    assert values(result, "resource_id", "operating_day", "mw") == [("BAT", date(2024, 7, 1), mw) for mw in (1, 2, 3)]
    assert not result.problems


def test_tables_without_times():
    columns = '{ resource_id = "Asset", customer_id = "Asset", ptid = "Node", uol_mw = "Size", valid_from = "Since" }'
    layout = 'table = "resources"\nunit = "kW"\nvalues = { kind = "solar" }\ndate_format = "%d.%m.%y"\n'
    layout += f"columns = {columns}"
    result = declared(lines("Asset,Node,Size,Since", "PV,61757,4500,01.02.24"), layout)
    assert values(result, "resource_id", "customer_id", "kind", "uol_mw", "operating_day") == [
        ("PV", "PV", "solar", 4.5, date(2024, 2, 1))
    ]
    columns = '{ month = "Period", threshold_usd_per_mwh = "Cents" }'
    layout = f'table = "net_benefit_thresholds"\nmultiplier = 0.01\ndate_format = "%y%m"\ncolumns = {columns}'
    assert values(declared(lines("Period,Cents", "2407,3150"), layout), "threshold_usd_per_mwh") == [31.5]


def test_prices_by_the_zones_name_and_the_hours_number():
    parts = 'lbmp_usd_per_mwh = "P", losses_usd_per_mwh = "L", published_congestion_usd_per_mwh = "C"'
    layout = f'table = "day_ahead_prices"\ncolumns = {{ date = "D", hour_ending = "H", ptid = "Z", {parts} }}\n'
    content = lines("D,H,Z,P,L,C", *(f"2024-11-03,{hour},N.Y.C.,{hour},1,2" for hour in (2, 25, 3)))
    result = declared(content, layout + "sign = { published_congestion_usd_per_mwh = -1 }")
    assert values(result, "ptid", "starts_at", "lbmp_usd_per_mwh", "published_congestion_usd_per_mwh") == [
        (61761, utc(f"2024-11-03 {at:02}:00"), usd, -2) for at, usd in ((5, 2), (6, 25), (7, 3))
    ]


def test_each_sheet_may_have_its_own_layout_and_one_named_for_another_table_needs_none():
    rows = [["At", "V"], ["2024-07-01 00:00", 5]]
    register = [["resource_id", "customer_id", "kind", "ptid"], ["BAT", "A", "storage", 61757]]
    book = workbook(Raw=rows, Plan=rows, Summary=rows, Resources=register)
    plan = ONE.replace("meter", "day_ahead_schedules")
    layouts = f'[[layout]]\nfiles = "*"\nsheet = "raw"\n{ONE}\n[[layout]]\nfiles = "*"\nsheet = "Plan"\n{plan}'
    result = declared(book, layouts, "meter.xlsx")
    assert [table.dataset for table in result.tables] == ["meter", "day_ahead_schedules", "resources"]
    assert not result.problems
    assert "no sheet 'Cooked'" in refusal_of(declared(book, ONE + 'sheet = "Cooked"', "meter.xlsx"))
    assert "no column called 'At'" in refusal_of(declared(workbook(Notes=[["x"]]), ONE, "meter.xlsx"))


@pytest.mark.parametrize(
    ("content", "layout", "cause"),
    [
        (hours((0, "1"), header="At,W"), ONE, "no column called 'V'"),
        (hours((0, "1,2"), header="At,V,V"), ONE, "Several columns are called 'V'"),
        (hours((0, "1,a")), ONE.replace("mw =", "mww ="), "unknown key 'mww' in columns. Did you mean mw?"),
        (hours((0, "1,a")), ONE.replace("mw =", 'kw = "Mode", mw ='), "gives mw twice"),
        (hours((0, "1,a")), ONE + 'keep = { Mood = "a" }', "no column called 'Mood'"),
        (hours((0, "1,a")), ONE + 'keep = { Mode = "b" }', "Mode has 'a'"),
        (hours((0, "1,a")), ONE + "step = 15", "needs no step"),
        (hours((0, "1,a")), ONE + "sign = { withdrawal_mw = -1 }", "no column of numbers"),
        (hours((0, "1,a")), ONE + 'values = { colour = "red" }', "'colour', which meter has not"),
        (lines("At,V", "07/31/2024 00:00,1"), ONE + 'date_format = "%d/%m/%Y"', "does not fit '%d/%m/%Y'"),
        (HISTORIAN.replace("GT1", "GT2"), ACROSS, "ignore = ['GT2']"),
        (HISTORIAN.replace("GT1", "BAT"), ACROSS, "BAT has two columns"),
    ],
)
def test_a_layout_that_does_not_fit_is_refused_naming_both_files(content, layout, cause):
    refusal = refusal_of(declared(content, layout))
    assert cause in refusal and "export.csv" in refusal and "layouts.toml" in refusal


def test_a_value_that_a_multiplier_puts_out_of_range_is_refused():
    assert "out of range" in refusal_of(
        declared(hours((0, "999999999,a")), ONE + 'multiplier = 9999999.5\nunit = "GW"')
    )


def test_an_offered_layout_reads_the_file_once_it_is_pasted():
    name = "day_ahead_schedules_2024-07-01.csv"
    offer = offer_of(read(name, AWARDS, known()))
    assert 'files = "day_ahead_schedules_????-??-??.csv"' in offer
    assert values(read(name, AWARDS, known(), offer), "resource_id", "mw") == [("GT1", 40), ("BAT", -5)]


def test_an_offer_leaves_open_what_the_file_does_not_show():
    offer = offer_of(read("meter.csv", "Plant export\n" + HISTORIAN, known()))
    assert '"start or interval_end" = "Timestamp"' in offer and "resources_across = true" in offer
    filled = offer.replace('unit = "?"', 'unit = "kW"')
    assert "Keep the one that is right" in refusal_of(read("meter.csv", HISTORIAN, known(), filled))
    chosen = filled.replace('"start or interval_end"', "interval_end")
    assert values(read("meter.csv", HISTORIAN, known(), chosen), "mw") == [-2, 0.5, -3]
    two = AWARDS.replace("Price", "Offered MW")
    assert 'mw = "?"' in offer_of(read("day_ahead_schedules.csv", two, known()))


def test_a_first_row_of_data_is_not_quoted_as_the_header():
    content = lines("Timestamp,Value,Units", *(f"01-Jul-24 00:0{minute}:00,2.0,MW" for minute in range(3)))
    error = read("meter_BAT.csv", content, known()).error
    assert error.line == 1 and "The header has: Timestamp, Value, Units" in error.message
    assert "begin or end" in error.message


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("meter_SITE.csv", "Times are UTC\nDATE,START TIME,END TIME,USAGE,UNITS\n2024-07-01,04:00,04:14,250,kWh\n"),
        ("meter.csv", "Meter,Period,Import (kWh),Export (kW)\nplant.bat,2024/07/01 00:00 to 00:30,100,700\n"),
        (
            "meter_BAT.csv",
            "Interval End,Power (kW),Mode\n2024-07-01 00:15,5,Charging\n2024-07-01 00:30,6,Discharging\n",
        ),
        ("meter_SITE.csv", "Date;Start Time;Duration (min);Net\n;;;kWh\n2024-07-01;00:00;15;2,5\n"),
        ("day_ahead_schedules.csv", "In kW\nresource_id,date,HE1,HE2,HE3\nGT1,2024-07-01,1,2,3\n"),
    ],
)
def test_a_guess_comes_to_a_declaration_that_reads_the_same_with_nothing_left_to_guess(name, content):
    guessed = read(name, content, known())
    again = read(name, content, known(), guessed.tables[0].understanding.declaration)
    assert again.values() == guessed.values() and guessed.problems
    assert [one.message for one in again.problems if "inclusive" not in one.message] == []
