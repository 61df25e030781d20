import io
import tempfile
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from pathlib import Path

import openpyxl
import polars as pl
import pytest

from assets.common.clock import EASTERN, day_end, day_start
from assets.reading import read_file
from assets.reading.declared.layouts_file import parse_layouts

SHARED = Path(__file__).resolve().parents[3] / "shared"
needs_shared = pytest.mark.skipif(not SHARED.exists(), reason="NYISO's real files are not beside the repository")
PRICE_HEADER = (
    '"Time Stamp","Name","PTID","LBMP ($/MWHr)","Marginal Cost Losses ($/MWHr)","Marginal Cost Congestion ($/MWHr)"'
)


@dataclass
class Result:
    tables: list
    frames: list
    problems: list

    @property
    def errors(self):
        return [problem for problem in self.problems if problem.severity == "error"]

    @property
    def error(self):
        (only,) = self.errors
        return only

    def column(self, name):
        return self.frames[0][name].to_list()

    def values(self):
        """The rows of a file that must have no error, apart from their lines."""
        assert not self.errors
        return self.frames[0].drop("line").rows()


def read(name, content, registry=None, layout=None):
    """`layout` is the text of a layouts.toml, or only the keys that follow `files`."""
    layouts = None
    if layout:
        parsed = parse_layouts((layout if "[[layout]]" in layout else f'[[layout]]\nfiles = "*"\n{layout}').encode())
        assert not parsed.problem and not parsed.faulty, (parsed.problem, parsed.faulty)
        layouts = parsed.of_file(name, set())
        assert layouts, "the layout does not fit the file's name"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "archived"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        reading = read_file(path, name, Path(folder) / "out", registry=registry, layouts=layouts)
        return Result(reading.tables, [pl.read_parquet(one.parquet) for one in reading.tables], reading.problems)


def offer_of(result):
    return "[[layout]]" + result.error.message.partition("[[layout]]")[2]


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def price_rows(day, minutes):
    """A day of two zones in NYISO's layout. The price counts the stamps, so it tells them apart."""
    step = timedelta(minutes=minutes)
    first, form = (day_start(day), "%H:%M") if minutes == 60 else (day_start(day) + step, "%H:%M:%S")
    return [
        f'"{(first + step * index).astimezone(EASTERN):%m/%d/%Y {form}}","{name}",{ptid},{index}.00,1.00,-2.50'
        for index in range((day_end(day) - day_start(day)) // step)
        for name, ptid in (("CAPITL", 61757), ("WEST", 61752))
    ]


def price_file(rows):
    return "\r\n".join([PRICE_HEADER, *rows, ""])


def warnings_of(result):
    return "\n".join(str(problem) for problem in result.problems if problem.severity == "warning")


def refusal_of(result):
    assert result.errors, "it was not refused"
    return "\n".join(map(str, result.errors))


def spans_of(result):
    """Each row's start, end and MW, in the order of time. A row with only an end reaches back one step."""
    assert not result.errors
    rows = result.frames[0].sort("ends_at").select("starts_at", "ends_at", "mw").rows()
    return [(start or end - (rows[1][1] - rows[0][1]), end, mw) for start, end, mw in rows]


def made_up_day(day, minutes):
    """The spans of a day, each with a number of MW that rises and falls."""
    step = timedelta(minutes=minutes)
    count = (day_end(day) - day_start(day)) // step
    starts = [day_start(day) + step * index for index in range(count)]
    return [(start, start + step, Decimal(12 + index * 7 % 11 * 6) / 10) for index, start in enumerate(starts)]


def kwh(span):
    start, end, mw = span
    return f"{(mw * 1000 * (end - start).seconds / 3600).normalize():f}"


def clock(moment, form="%H:%M"):
    return moment.astimezone(EASTERN).strftime(form)


def lines(*rows):
    return "".join((row if isinstance(row, str) else ",".join(map(str, row))) + "\n" for row in rows)
