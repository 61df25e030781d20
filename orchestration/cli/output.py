"""Sending a query's rows to a file or to standard output."""

import shutil
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import click

from assets.common.sql import Connection
from assets.reports.tabular import WRITERS as WRITERS
from assets.reports.tabular import Notes, write_as
from nysettle import Rows
from nysettle._rows import format_of


def send(rows: Rows, file_format: str | None, output: Path | None) -> None:
    write_rows(rows.connection, rows.query, file_format or format_of(output), output, rows.notes)


def warn_of_missing_days(rows: Rows, what: str = "published version", as_of: str | None = None) -> None:
    what += f" as of {as_of}" if as_of else ""
    if missing := rows.missing_days:
        click.echo(f"warning: {len(missing)} of these days have no {what}, the first {missing[0]}.", err=True)


def write_rows(connection: Connection, query: str, file_format: str, output: Path | None, notes: Notes = ()) -> None:
    send_file(lambda path: write_as(file_format, connection, query, path, notes), file_format, output)


def refuse_terminal(file_format: str, output: Path | None) -> None:
    if not output and file_format != "csv" and sys.stdout.isatty():
        raise click.UsageError(f"{file_format} cannot be shown on a terminal. Add --output FILE.")


def send_file(write: Callable[[Path], object], file_format: str, output: Path | None) -> None:
    if output:
        write(output)
        click.echo(f"Wrote {output}", err=True)
        return
    refuse_terminal(file_format, output)
    with tempfile.TemporaryDirectory() as folder:
        write(Path(folder) / "rows")
        with (Path(folder) / "rows").open("rb") as rows:
            sys.stdout.flush()
            shutil.copyfileobj(rows, sys.stdout.buffer)
            sys.stdout.buffer.flush()
