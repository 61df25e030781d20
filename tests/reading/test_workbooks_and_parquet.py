import io
from datetime import date, datetime, time, timedelta
from decimal import Decimal

import polars as pl
import pytest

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
    assert "No sheet has the header" in read("meter.xlsx", workbook(Plan=[["x"]])).error.message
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
