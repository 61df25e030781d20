"""The line that a value is said to come from is the line that is shown."""

import gzip

import openpyxl
import polars as pl
import pytest

from assets.reading import read_file
from assets.reading.excerpt import excerpt_of

HEADER = ["resource_id", "hour_beginning", "mw"]
ROWS = [["UNIT", f"2024-07-01 {hour:02d}:00", f"{100 + hour}"] for hour in range(24)]
TEXT = "A title\n\n" + "".join(",".join(row) + "\n" for row in (HEADER, *ROWS[:5])) + "\n"
TEXT += "".join(",".join(row) + "\n" for row in ROWS[5:])


def workbook(path):
    book = openpyxl.Workbook()
    book.active.append(["Notes only"])
    sheet = book.create_sheet("meter")
    for row in (["A title"], ["Site", "North", "Unit", "MW"], HEADER, *ROWS):
        sheet.append(row)
    book.save(path)


WRITERS = {
    "meter.csv": lambda path: path.write_text(TEXT),
    "meter_windows.csv": lambda path: path.write_bytes(TEXT.replace("\n", "\r\n").encode("utf-16")),
    "meter_mac.csv": lambda path: path.write_bytes(TEXT.replace("\n", "\r").encode()),
    "meter.csv.gz": lambda path: path.write_bytes(gzip.compress(TEXT.encode())),
    "meter.parquet": lambda path: pl.DataFrame(ROWS, HEADER, orient="row").write_parquet(path),
    "meter.xlsx": workbook,
}


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize(("mw", "has_more"), [(100, True), (113, True), (123, False)])
def test_a_value_is_on_its_line(tmp_path, name, mw, has_more):
    WRITERS[name](path := tmp_path / name)
    [table] = read_file(path, name, tmp_path).tables
    [line] = pl.read_parquet(table.parquet).filter(pl.col("mw") == mw)["line"]
    found = excerpt_of(path, name, "meter", table.sheet, line, line)
    assert found.lines[line].replace(" | ", ",").rstrip(",") == f"UNIT,2024-07-01 {mw - 100:02d}:00,{mw}"
    assert found.lines[min(found.lines)].replace(" | ", ",").rstrip(",") == ",".join(HEADER)
    assert (len(found.lines), found.has_more) == (2, has_more)
