"""Pandera schemas for the tables that clearing reads and yields. They follow from the tables' declarations."""

from collections.abc import Mapping
from functools import cache

import pandera.polars as pa
import polars as pl

from assets.clearing.market.tables import market_datasets
from assets.tariff.datasets.model import Column, Type

DTYPES = {Type.NUMBER: pl.Float64, Type.INTEGER: pl.Int64, Type.BOOLEAN: pl.Boolean}


@cache
def schema_of(name: str) -> pa.DataFrameSchema:
    return pa.DataFrameSchema({column.name: _column(column) for column in market_datasets()[name].columns}, name=name)


def validate(tables: Mapping[str, pl.DataFrame]) -> None:
    for name, rows in tables.items():
        if rows.height:
            # A column that is blank throughout says nothing, and bids have dozens.
            optional = {column.name for column in market_datasets()[name].columns if column.optional}
            filled = rows.drop(each for each in optional if each in rows and rows[each].null_count() == rows.height)
            schema_of(name).validate(filled.cast({pl.Int32: pl.Int64}))


def _column(column: Column) -> pa.Column:
    checks = [pa.Check.isin(column.choices)] if column.choices else []
    if column.minimum is not None:
        checks.append(pa.Check.in_range(column.minimum, 2**31 if column.maximum is None else column.maximum))
    nullable = column.optional or column.may_be_blank
    return pa.Column(DTYPES.get(column.type, pl.String), checks, nullable=nullable, required=not column.optional)
