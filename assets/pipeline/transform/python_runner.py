"""Running a Python rule: read from the warehouse, validate, compute, validate, store."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from functools import partial
from threading import Lock

import pandera.errors
import pandera.polars as pa
import polars as pl

from assets.common.problems import Refusal
from assets.common.sql import Connection
from assets.rules.shape import EXACT, PythonRule
from assets.store.batches import Span, batches, side_by_side
from assets.store.day_files import append, seal

SEARCH_PATH = "main,intermediate,staging,python,rules,own_rules,raw"
WHOLE_RUN = (date.min, date.max)
# pandera sets itself up on first use, and keeps its settings where threads may share them.
VALIDATING = Lock()


def run_python_rule(connection: Connection, rule: PythonRule, is_needed: bool) -> None:
    """An idle rule leaves an empty table for the models that read it."""
    empty = pl.DataFrame(schema={name: column.dtype.type for name, column in rule.output.columns.items()})
    with _as_view(connection, empty) as rows:
        connection.execute(f"create or replace table {rule.table} as {rows}")
    if is_needed:
        spans = [WHOLE_RUN] if rule.takes_whole_run else batches(connection)
        side_by_side(connection, partial(_apply, rule), spans)
        seal(connection, rule.table)


def _apply(rule: PythonRule, cursor: Connection, days: Span) -> None:
    cursor.execute(f"set search_path = '{SEARCH_PATH}'")
    frames = [_read(cursor, rule, name, days) for name in rule.reads]
    output = _validated(rule.compute(*frames), rule.output, f"The result of {rule.name}")
    if output_days := output["operating_day"].unique().to_list():
        with _as_view(cursor, output) as rows:
            append(cursor, rule.table, rows, (min(output_days), max(output_days)))


def _read(connection: Connection, rule: PythonRule, name: str, days: Span) -> pl.DataFrame:
    """A day with an error has gaps that a schema would reject, and will not be published anyway."""
    schema = rule.reads[name]
    frame = connection.sql(f"""
        select {", ".join(f'"{column}"' for column in schema.columns)} from {name}
        where operating_day between '{days[0]}' and '{days[1]}' and ({rule.where.get(name, "true")})
            and operating_day not in (select operating_day from raw.problems where severity = 'error')
    """).pl()
    plain = frame.cast({pl.Decimal: EXACT, pl.Enum: pl.String, pl.Categorical: pl.String})
    return _validated(plain, schema, f"{name}, read by {rule.name},")


def _validated(frame: pl.DataFrame, schema: pa.DataFrameSchema, what: str) -> pl.DataFrame:
    try:
        with VALIDATING:
            return schema.validate(frame, lazy=True)
    except pandera.errors.SchemaErrors as errors:
        raise Refusal(f"{what} breaks its schema, so nothing was published:\n{errors}") from errors


@contextmanager
def _as_view(connection: Connection, frame: pl.DataFrame) -> Iterator[str]:
    connection.register("rule_output", frame.to_arrow())
    yield "select * from rule_output"
    connection.unregister("rule_output")
