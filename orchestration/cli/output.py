"""Sending a query's rows to a file or to standard output."""

import shutil
import sys
import tempfile
from pathlib import Path

import click

from assets.common.sql import Connection
from assets.reports.tabular import write_csv, write_parquet, write_query_workbook

WRITERS = {"csv": write_csv, "parquet": write_parquet, "xlsx": write_query_workbook}


def write_rows(connection: Connection, query: str, file_format: str, output: Path | None) -> None:
    if output:
        WRITERS[file_format](connection, query, output)
        click.echo(f"Wrote {output}", err=True)
        return
    if file_format != "csv" and sys.stdout.isatty():
        raise click.UsageError(f"{file_format} cannot be shown on a terminal. Add --output FILE.")
    with tempfile.TemporaryDirectory() as folder:
        WRITERS[file_format](connection, query, Path(folder) / "rows")
        with (Path(folder) / "rows").open("rb") as rows:
            sys.stdout.flush()
            shutil.copyfileobj(rows, sys.stdout.buffer)
            sys.stdout.buffer.flush()
