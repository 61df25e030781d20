"""Running a Python rule: read from the warehouse, validate, compute, validate, store."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

import pandera.errors
import pandera.polars as pa
import polars as pl

from assets.common.problems import Refusal
from assets.common.sql import Connection
from assets.rules.shape import EXACT, PythonRule
from assets.store.batches import Span, batches
from assets.store.day_files import append, seal

SEARCH_PATH = "main,intermediate,staging,python,rules,raw"
WHOLE_RUN = (date.min, date.max)


def run_python_rule(connection: Connection, rule: PythonRule, is_needed: bool) -> None:
    """An idle rule leaves an empty table for the models that read it."""
    empty = pl.DataFrame(schema={name: column.dtype.type for name, column in rule.output.columns.items()})
    with _as_view(connection, empty) as rows:
        connection.execute(f"create or replace table {rule.table} as {rows}")
    if is_needed:
        connection.execute(f"set search_path = '{SEARCH_PATH}'")
        for days in [WHOLE_RUN] if rule.takes_whole_run else batches(connection):
            frames = [_read(connection, rule, name, days) for name in rule.reads]
            output = _validated(rule.compute(*frames), rule.output, f"The result of {rule.name}")
            if output_days := output["operating_day"].unique().to_list():
                with _as_view(connection, output) as rows:
                    append(connection, rule.table, rows, (min(output_days), max(output_days)))
        connection.execute("reset search_path")
        seal(connection, rule.table)


def _read(connection: Connection, rule: PythonRule, name: str, days: Span) -> pl.DataFrame:
    """A day with an error has gaps that a schema would reject, and will not be published anyway."""
    schema = rule.reads[name]
    frame = connection.sql(f"""
        select {", ".join(f'"{column}"' for column in schema.columns)} from {name}
        where operating_day between '{days[0]}' and '{days[1]}' and ({rule.where.get(name, "true")})
            and operating_day not in (select operating_day from raw.problems where severity = 'error')
    """).pl()
    return _validated(frame.with_columns(pl.col(pl.Decimal).cast(EXACT)), schema, f"{name}, read by {rule.name},")


def _validated(frame: pl.DataFrame, schema: pa.DataFrameSchema, what: str) -> pl.DataFrame:
    try:
        return schema.validate(frame, lazy=True)
    except pandera.errors.SchemaErrors as errors:
        raise Refusal(f"{what} breaks its schema, so nothing was published:\n{errors}") from errors


@contextmanager
def _as_view(connection: Connection, frame: pl.DataFrame) -> Iterator[str]:
    connection.register("rule_output", frame.to_arrow())
    yield "select * from rule_output"
    connection.unregister("rule_output")
