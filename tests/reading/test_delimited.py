from concurrent.futures import ThreadPoolExecutor
from datetime import date
from decimal import Decimal

import duckdb
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from assets.reading import read_file
from assets.reading.containers import decoding
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.model import SQL_TYPES
from tests.reading.helpers import read, utc

HEADER = "resource_id,interval_end,mw\n"
METER = HEADER + "Gén 1,2024-04-29T23:55:00-04:00,1234.5\nGén 1,2024-04-30T00:00:00-04:00,-0.25\n"
DAY = date(2024, 4, 29)
ROWS = [
    ("Gén 1", Decimal("1234.5"), None, None, DAY, DAY, None, utc("2024-04-30 03:55")),
    ("Gén 1", Decimal("-0.25"), None, None, DAY, DAY, None, utc("2024-04-30 04:00")),
]
SAVED = {
    "clean": METER,
    **{name: METER.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")},
    "one stray byte": METER.encode().replace("é".encode(), b"\xe9", 1),
    "crlf": METER.replace("\n", "\r\n"),
    "cr": METER.replace("\n", "\r"),
    "tabs": METER.replace(",", "\t"),
    "decimal commas": "sep=;\n" + METER.replace(",", ";").replace(".", ","),
    "title": "Meter export, April\n\n" + METER,
    "empty rows": METER.replace("\n", "\n\n , ,\n"),
    "spaces": METER.replace(",", " , "),
    "quotes after spaces": METER.replace(",1234.5", ', "1,234.5"'),
    "headers": METER.replace(HEADER, 'Resource ID,"Interval\nEnd", MW \n'),
    "trailing delimiter": HEADER + METER.removeprefix(HEADER).replace("\n", ",\n"),
    "joined files": METER.replace("1234.5\n", "1234.5\n\ufeff" + HEADER),
    "no last line break": METER.rstrip(),
    "spreadsheet": HEADER + 'Gén 1,4/29/24 11:55 PM,"1,234.50"\nGén 1,4/29/24 24:00,(0.25)\n',
    "day first": HEADER + "Gén 1,29/04/2024 23:55,1234.5\nGén 1,30/04/2024 00:00,-0.25\n",
    "date apart": "resource_id,date,interval_end,kW\nGén 1,4/29/2024,23:55,1234500\nGén 1,4/29/2024,24:00,-250\n",
}


@pytest.mark.parametrize("way", SAVED)
def test_the_same_rows_however_they_were_saved(way):
    result = read("meter.csv", SAVED[way])
    assert result.values() == ROWS
    assert (result.tables[0].rows, result.tables[0].days) == (2, (DAY,))


def test_duckdb_sees_the_declared_types(tmp_path):
    (tmp_path / "file").write_text(METER, encoding="utf-8")
    (table,) = read_file(tmp_path / "file", "meter.csv", tmp_path).tables
    declared = [SQL_TYPES[column.type].replace(" ", "") for column in all_datasets()["meter"].columns]
    types = [row[1] for row in duckdb.sql(f"describe from '{table.parquet}'").fetchall()]
    assert types == ["INTEGER", *declared, "DATE", "DATE", *["TIMESTAMP WITH TIME ZONE"] * 2]


@pytest.mark.parametrize("piece_bytes", [decoding.PIECE_BYTES, 50])
def test_lines_are_physical_lines(monkeypatch, piece_bytes):
    monkeypatch.setattr(decoding, "PIECE_BYTES", piece_bytes)
    text = 'Title\nresource_id,interval_end,mw,note\n\nA,2024-04-29 00:05,1,"two\nlines"\n'
    result = read("meter.csv", text + "A,2024-04-29 00:10,x,\n\nA,2024-04-29 00:15,3,\n")
    assert result.column("line") == [4, 8]
    assert (result.error.line, result.error.column, result.error.days) == (6, "mw", (DAY,))


def test_repeats_collapse_into_a_count_but_every_day_keeps_its_cause():
    rows = "".join(f"A,2024-04-{day} {hour}:30,1_000\n" for day in (28, 29, 30) for hour in range(24))
    errors = read("meter.csv", HEADER + rows).errors
    assert len(errors) == 20 + 3
    [error] = [error for error in errors if error.touches(DAY)]
    assert error.line == 26
    assert "'1_000' is not a number" in error.message and "23 more rows" in error.message


def test_an_unquoted_thousands_separator_cannot_slide_into_the_next_column():
    text = "resource_id,interval_end,mw,withdrawal_mw\nA,2024-04-29 00:05,5,\nA,2024-04-29 00:10,1,234.5,\n"
    result = read("meter.csv", text)
    assert (result.error.line, result.column("line")) == (3, [2])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (METER[:-12], "cut off"),
        (METER + 'A,"2024-04-29 00', "cut off"),
        (METER + "\0" * 9, "cut off"),
        (METER.encode("utf-16")[:-3], "cut off"),
        (HEADER + "A,2024-04-29 00:05,261.370\n" * 21 + "A,2024-04-29 00:10,26", "cut off"),
        ("", "empty"),
        ("<html>Not found</html>", "web page"),
        (METER.replace("mw", "output"), "Missing for meter: mw"),
        (METER.replace("mw", "mw,MW"), "Two columns"),
        (METER.replace("mw", "mw,hour_beginning"), "more than one way"),
        ("resource_id,start,mw\n", "Missing for meter: end"),
        ("resource_id,date,hour,mw\n", "hour_beginning or hour_ending"),
        ("resource_id;interval_end;mw\nA;01/02/2024 00:05;1,5\n", "ambiguous"),
    ],
)
def test_faults_that_block_every_day(content, cause):
    error = read("meter.csv", content).error
    assert cause in error.message
    assert error.days == ()


@pytest.mark.parametrize(
    ("delimiter", "cells", "values"),
    [
        (",", ['"1,050"', "950"], ["1050", "950"]),
        (",", ['"1,050"', '"0,5"'], ["1.05", "0.5"]),
        (";", ["1.050", "2,5"], ["1050", "2.5"]),
        (";", ["1.050", "2.5"], ["1.05", "2.5"]),
        (";", ["1,050", "2"], ["1.05", "2"]),
        (";", ["1.050", "2"], ["2"]),
        ("\t", ["1,050", "2"], ["2"]),
        (",", ["1.5", "2.5", '"3,5"'], ["1.5", "2.5"]),
    ],
)
def test_the_file_must_show_its_decimal_mark(delimiter, cells, values):
    rows = [delimiter.join(["A", "2024-04-29 00:05", cell]) + "\n" for cell in cells]
    result = read("meter.csv", HEADER.replace(",", delimiter) + "".join(rows))
    assert result.column("mw") == [Decimal(value) for value in values]
    assert len(result.errors) == len(cells) - len(values)


def test_a_run_of_days_bears_on_the_order_of_dates():
    text = HEADER + "".join(f"A,0{day}/07/2024 12:00,1\n" for day in (1, 2, 3))
    assert read("meter.csv", text.replace(",", ";")).column("last_day") == [date(2024, 7, day) for day in (1, 2, 3)]
    assert [error.days for error in read("meter.csv", text).errors if "ambiguous" in error.message] == [()] * 3


def test_notes_that_are_named_like_a_table_only_warn():
    assert [problem.severity for problem in read("meter notes.txt", "Read on Monday.\n").problems] == ["warning"]


def test_a_misspelt_optional_column_warns_and_another_does_not():
    (warning,) = read("meter.csv", "resource_id,interval_end,mw,withdrawl_mw,comment\n").problems
    assert (warning.severity, warning.column) == ("warning", "withdrawl_mw")


def test_threads_do_not_mix_their_files():
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda way: read("meter.csv", SAVED[way]).values(), SAVED))
    assert results == [ROWS] * len(SAVED)


@settings(derandomize=True, deadline=None, max_examples=120, database=None)
@given(st.lists(st.tuples(st.integers(0, 110), st.sampled_from(list(b'",;\n\r \t\xff\x1f\x00-9x'))), max_size=5))
def test_damage_gives_rows_or_problems_and_no_traceback(edits):
    content = bytearray(METER.encode())
    for position, byte in edits:
        content.insert(position, byte)
    result = read("meter.csv", bytes(content))
    assert result.errors or result.tables[0].rows == 2


def test_a_header_may_be_longer_than_the_sample_that_finds_it():
    spare = [f"é{number:060}" for number in range(1_500)]
    content = ",".join(["resource_id,hour_beginning,mw", *spare]) + "\nA,2024-07-01 00:00,5" + "," * len(spare) + "\n"
    assert read("meter.csv", content).column("mw") == [5]
    assert "Missing for meter" in read("meter.csv", "é" * 40_000 + "\n").error.message
    assert "too long for a header" in read("meter.csv", "a," + "x" * 200_000 + "\nA,1\n").error.message


def test_a_number_trailed_by_many_spaces_and_a_word_is_refused():
    result = read("meter.csv", HEADER + "A,2024-07-01 00:05,3" + " " * 100_000 + "rows\n")
    assert (result.error.line, result.error.column) == (2, "mw")
