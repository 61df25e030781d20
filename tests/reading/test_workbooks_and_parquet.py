import io
import re
import zipfile
from datetime import date, datetime, time, timedelta
from decimal import Decimal

import polars as pl
import pytest
import xlsxwriter

from tests.reading.helpers import read, utc, workbook

HEADER = ["resource_id", "interval_end", "mw", "withdrawal_mw"]
METER = [HEADER, ["A", datetime(2024, 7, 1, 0, 4, 59, 996_000), 0.1 + 0.2], ["A", "7/1/2024 0:10", "1,234.5"]]


def test_a_workbook_gives_sheet_rows_and_exact_values():
    result = read("Meter July.xlsx", workbook(Sheet1=[[], ["Meter export"], *METER], Sheet2=[]))
    assert not result.problems
    assert result.frames[0].select("line", "ends_at", "mw").rows() == [
        (4, utc("2024-07-01 04:05"), Decimal("0.3")),
        (5, utc("2024-07-01 04:10"), Decimal("1234.5")),
    ]


def test_a_sheet_per_table():
    resources = [["resource_id", "customer_id", "kind", "ptid"], [7, "C", "load", 61761]]
    result = read("July.xlsx", workbook(Resources=resources, Meter=METER, Notes=[["hello"]]))
    assert [(table.dataset, table.sheet) for table in result.tables] == [
        ("resources", "Resources"),
        ("meter", "Meter"),
    ]
    assert result.column("resource_id") == ["7"]
    assert [(problem.file, problem.severity) for problem in result.problems] == [("July.xlsx [Notes]", "warning")]


def test_the_header_decides_between_the_names_of_file_and_sheet():
    rows = [["resource_id", "hour_beginning", "mwh"], ["A", datetime(2024, 7, 1), 1]]
    assert read("revenue_meter.xlsx", workbook(Meter=rows, Other=[])).tables[0].dataset == "revenue_meter"


def test_date_and_time_cells_apart():
    rows = [["A", date(2024, 7, 1), clock, 1] for clock in (time(23, 55), timedelta(hours=24))]
    result = read("meter.xlsx", workbook(Data=[["resource_id", "date", "interval_end", "mw"], *rows]))
    assert result.column("ends_at") == [utc("2024-07-02 03:55"), utc("2024-07-02 04:00")]


@pytest.mark.parametrize(("cell", "cause"), [("#DIV/0!", "#DIV/0!"), ("=1+1", "never calculated")])
def test_a_failed_formula_is_not_a_blank(cell, cause):
    error = read("meter.xlsx", workbook(Data=[[], HEADER, ["A", datetime(2024, 7, 1, 1), 1, cell]])).error
    assert cause in error.message
    assert (error.file, error.line, error.column) == ("meter.xlsx [Data]", 3, "withdrawal_mw")


def test_workbooks_with_no_table():
    assert [problem.severity for problem in read("budget.xlsx", workbook(Plan=[["x"]])).problems] == ["warning"]
    assert "Missing for meter: mw; the time" in read("meter.xlsx", workbook(Plan=[["x"]])).error.message
    assert "cut off" in read("meter.xlsx", workbook(Data=METER)[:-200]).error.message


@pytest.mark.parametrize("zone", [None, "America/New_York"])
def test_parquet(zone):
    ends = pl.Series([datetime(2024, 7, 1, 0, 5), datetime(2024, 7, 1, 0, 10), None]).dt.replace_time_zone(zone)
    content = io.BytesIO()
    mw = pl.Series([1.1, float("nan"), 1], dtype=pl.Float32)
    pl.DataFrame({"Resource ID": ["A"] * 3, "interval_end": ends, "mw": mw, "tags": [[1]] * 3}).write_parquet(content)
    result = read("meter.parquet", content.getvalue())
    assert result.frames[0].select("ends_at", "mw").rows() == [
        (utc("2024-07-01 04:05"), Decimal("1.1")),
        (utc("2024-07-01 04:10"), None),
    ]
    assert (result.error.line, result.error.column) == (3, "interval_end")
    assert "cut off" in read("meter.parquet", content.getvalue()[:-20]).error.message


def written(rows, **options):
    """By a program that calculates nothing. A pair is a formula and the value to store with it."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, options) as book:
        sheet = book.add_worksheet()
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                if isinstance(cell, tuple):
                    sheet.write_formula(row, column, cell[0], None, cell[1])
                else:
                    form = (
                        book.add_format({"num_format": "yyyy-mm-dd hh:mm"}) if isinstance(cell, date | time) else None
                    )
                    sheet.write(row, column, cell, form)
    return content.getvalue()


def edited(content, part, edit):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(result, "w") as new:
        for name in old.namelist():
            new.writestr(name, edit(old.read(name).decode()) if part in name else old.read(name))
    return result.getvalue()


XML_STYLES = {
    "plain": lambda text: text,
    "prefixed": lambda text: re.sub(r"<(/?)(?=[a-z])", r"<\1x:", text).replace("xmlns=", "xmlns:x="),
    "other order": lambda text: re.sub(r'<c r="(\w+)"', r"<c\n s='0' r='\1'", text).replace("</f>", "</f>\n "),
    "no cell names": lambda text: re.sub(r'<c r="[A-C]\d+"', "<c", text),
}


def formulas(*values):
    return written([HEADER[:3], *(["A", f"2024-07-01 0{n}:00", ("=2*3", one)] for n, one in enumerate(values, 1))])


@pytest.mark.parametrize("style", XML_STYLES)
def test_a_placeholder_is_no_zero_however_the_xml_is_written(style):
    errors = read("meter.xlsx", edited(formulas(0, 0), "sheet1", XML_STYLES[style])).errors
    assert [(error.line, error.column) for error in errors if "never calculated" in error.message] == [
        (2, "mw"),
        (3, "mw"),
    ]


def test_a_formula_that_may_really_be_zero():
    mixed = read("meter.xlsx", formulas(6, 0))
    assert mixed.column("mw") == [6, 0] and "C3 holds 0" in mixed.problems[0].message
    unasked = edited(formulas(0, 0), "workbook.xml", lambda text: text.replace(' fullCalcOnLoad="1"', ""))
    assert [problem.severity for problem in read("meter.xlsx", unasked).problems] == ["warning"]
    saved = edited(unasked, "workbook.xml", lambda text: text.replace('appName="xl"', 'appName="Calc"'))
    assert not read("meter.xlsx", saved).problems


@pytest.mark.parametrize("style", XML_STYLES)
@pytest.mark.parametrize("place", ["XFD1048576", "AK1048576"])
def test_a_stray_cell_is_named(style, place):
    stray = f'<row r="1048576"><c r="{place}"><v>1</v></c></row></sheetData>'
    content = edited(formulas(6), "sheet1", lambda text: XML_STYLES[style](text.replace("</sheetData>", stray)))
    assert f"such as {place}" in read("meter.xlsx", content).error.message


def test_a_workbook_that_counts_from_1904():
    # 1 July 2024 is day 44,012 from 1 January 1904: 120 years with 30 leap days, then 182 days.
    rows = [["A", 44_012, time(6), 1], ["A", date(2024, 7, 1), time(7), 1], ["A", None, 44_012.5, 1]]
    result = read("meter.xlsx", written([["resource_id", "date", "interval_end", "mw"], *rows], date_1904=True))
    assert result.column("ends_at") == [utc(f"2024-07-01 {hour}:00") for hour in (10, 11, 16)]


def test_what_only_looks_like_a_workbook():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("meter.csv", "")
    assert "holds no workbook" in read("meter.csv", content.getvalue()).error.message
    promised = edited(
        formulas(6), "sharedStrings", lambda text: re.sub(r'uniqueCount="\d+"', f'uniqueCount="{10**13}"', text)
    )
    assert "damaged" in read("meter.xlsx", promised).error.message
    assert "cannot be opened" in read("meter.xls", b"\xd0\xcf\x11\xe0" + bytes(600)).error.message


def test_a_validations_formula_is_no_cells():
    rule = '<extLst><ext xmlns:xm="urn:x"><xm:f>Lists!A1:A9</xm:f></ext></extLst></worksheet>'
    result = read("meter.xlsx", edited(formulas(6), "sheet1", lambda text: text.replace("</worksheet>", rule)))
    assert result.column("mw") == [6] and not result.problems
