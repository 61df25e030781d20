"""Limits and the host's settings, in real processes."""

import os
import subprocess
import sys
import zipfile

import openpyxl
import pytest

from assets.reading import limits
from tests.reading.helpers import read

MEMORY_CAP_BYTES = limits.GIB
READER = f"""
import resource, sys
from pathlib import Path
resource.setrlimit(resource.RLIMIT_DATA, ({MEMORY_CAP_BYTES}, {MEMORY_CAP_BYTES}))
import polars
from assets.reading import read_file
for path in map(Path, sys.argv[1:]):
    reading = read_file(path, path.name, path.parent / "out")
    print(*reading.problems, *(polars.read_parquet(table.parquet).write_csv() for table in reading.tables))
"""


def read_in_a_process(*paths, **environment):
    environment = os.environ | {"POLARS_MAX_THREADS": "2", "OPENBLAS_NUM_THREADS": "1"} | environment
    command = [sys.executable, "-c", READER, *paths]
    return subprocess.run(command, capture_output=True, text=True, check=True, env=environment).stdout


@pytest.mark.skipif(sys.platform != "linux", reason="needs sparse files and Linux's cap on memory")
def test_files_past_the_limits_are_refused_under_a_memory_cap(tmp_path):
    huge, bomb, sparse, long = (tmp_path / f"meter_{name}" for name in ("1.csv", "2.xlsx", "3.xlsx", "4.csv"))
    with huge.open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    with zipfile.ZipFile(bomb, "w") as archive:
        archive.writestr("xl/sharedStrings.xml", "")
        # Only the directory's word is needed, since nothing may be unzipped before it is checked.
        archive.infolist()[0].file_size = limits.MAX_WORKBOOK_UNZIPPED_BYTES + 1
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(sparse)
    long.write_bytes(b"x" * 40 * limits.MIB)
    refusals = read_in_a_process(huge, bomb, sparse, long).splitlines()
    huge.unlink()
    long.unlink()
    for refusal, limit in zip(refusals, ["64.0 GiB", "2.0 GiB", "50,000,000 cells", "1.0 MiB"], strict=True):
        assert refusal.startswith("error") and f"limit of {limit}" in refusal


def test_too_many_rows(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 2)
    result = read("meter.csv", "resource_id,interval_end,mw\n" + "A,2024-07-01 00:05,1\n" * 3)
    assert ("limit of 2" in result.error.message, result.tables) == (True, [])


def test_the_hosts_zone_and_locale_change_nothing(tmp_path):
    path = tmp_path / "meter.csv"
    path.write_text('resource_id,interval_end,mw\nA,"Jul 1, 2024 11:55 PM","1,234.5"\n')
    rows = read_in_a_process(path, TZ="Asia/Kolkata", LC_ALL="de_DE.UTF-8")
    assert "2,A,1234.500000000,,,2024-07-01,2024-07-01,,2024-07-02T03:55:00" in rows


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's cap on memory")
def test_a_hundred_megabytes_of_blank_lines_fit_under_the_cap(tmp_path):
    header, row, blanks = b"resource_id,interval_end,mw,a,b,c\n", b"A,2024-07-01 00:05,1,,,\n", 100 * limits.MIB
    paths = [tmp_path / f"meter_{number}.csv" for number in range(3)]
    paths[0].write_bytes(header + row + b"\n" * blanks + row)
    paths[1].write_bytes(b"\r\n" * (blanks // 2) + header + row)
    paths[2].write_bytes(b"\n" * blanks)
    output = read_in_a_process(*paths)
    for path in paths:
        path.unlink()
    assert f"\n{blanks + 3},A,1.0" in output and f"\n{blanks // 2 + 2},A,1.0" in output and "is empty" in output
