"""Running a Python rule: read from the warehouse, validate, compute, validate, store."""

import pandera.errors
import pandera.polars as pa
import polars as pl

from assets.common.problems import Refusal
from assets.common.sql import Connection
from assets.rules.shape import EXACT, PythonRule
from assets.store.batches import batches

SEARCH_PATH = "main,intermediate,staging,python,rules,raw"


def run_python_rule(connection: Connection, rule: PythonRule, is_needed: bool) -> None:
    """An idle rule leaves an empty table for the models that read it."""
    empty = pl.DataFrame(schema={name: column.dtype.type for name, column in rule.output.columns.items()})
    _store(connection, f"create or replace table {rule.table} as", empty)
    if is_needed:
        connection.execute(f"set search_path = '{SEARCH_PATH}'")
        ranges = [f"operating_day between '{first}' and '{last}'" for first, last in batches(connection)]
        for days in ["true"] if rule.takes_whole_run else ranges:
            frames = [_read(connection, rule, name, days) for name in rule.reads]
            output = _validated(rule.compute(*frames), rule.output, f"The result of {rule.name}")
            _store(connection, f"insert into {rule.table} by name", output)
        connection.execute("reset search_path")


def _read(connection: Connection, rule: PythonRule, name: str, days: str) -> pl.DataFrame:
    """A day with an error has gaps that a schema would reject, and will not be published anyway."""
    schema = rule.reads[name]
    frame = connection.sql(f"""
        select {", ".join(f'"{column}"' for column in schema.columns)} from {name}
        where {days} and ({rule.where.get(name, "true")})
            and operating_day not in (select operating_day from raw.problems where severity = 'error')
    """).pl()
    return _validated(frame.with_columns(pl.col(pl.Decimal).cast(EXACT)), schema, f"{name}, read by {rule.name},")


def _validated(frame: pl.DataFrame, schema: pa.DataFrameSchema, what: str) -> pl.DataFrame:
    try:
        return schema.validate(frame, lazy=True)
    except pandera.errors.SchemaErrors as errors:
        raise Refusal(f"{what} breaks its schema, so nothing was published:\n{errors}") from errors


def _store(connection: Connection, statement: str, frame: pl.DataFrame) -> None:
    connection.register("rule_output", frame.to_arrow())
    connection.execute(f"{statement} select * from rule_output")
    connection.unregister("rule_output")
