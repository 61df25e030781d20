"""What an extension's tables.py and Python rules import. docs/extensions.md says how to write one.

from nysettle.extension import RESOURCE_ID, Dataset, Grid, Timing, price
"""

from collections.abc import Sequence

import pandera.polars as pa
import polars as pl

from assets.rules.shape import LINE_KEYS, MOMENT, PythonRule, exact, source
from assets.tariff.datasets.model import (
    RESOURCE_ID,
    SUPPLIER_KINDS,
    Column,
    Dataset,
    Grid,
    Timing,
    Type,
    price,
    quantity,
)

__all__ = [
    "LINE_KEYS",
    "RESOURCE_ID",
    "SUPPLIER_KINDS",
    "Column",
    "Dataset",
    "Grid",
    "PythonRule",
    "Timing",
    "Type",
    "day",
    "exact",
    "flag",
    "line_schema",
    "moment",
    "price",
    "quantity",
    "schema",
    "source",
    "text",
    "whole",
]


def schema(**columns: pa.Column) -> pa.DataFrameSchema:
    """The columns that a Python rule reads of a table, or that a Python determinant gives."""
    return pa.DataFrameSchema(columns, strict=True)


def line_schema(charge_codes: Sequence[str] = (), **further: pa.Column) -> pa.DataFrameSchema:
    """The columns that every line has, and any further ones. A rule whose code is `*` lists no codes."""
    codes = [charge_codes] if isinstance(charge_codes, str) else list(charge_codes)
    needed = {
        "charge_code": pa.Column(pl.String, [pa.Check.isin(codes)] if codes else []),
        "exact_amount": exact(),
        "divisor": pa.Column(pl.Int32, pa.Check.gt(0)),
        "branch": text(),
    }
    return schema(**(LINE_KEYS | needed | further))


def text(nullable: bool = False) -> pa.Column:
    return pa.Column(pl.String, nullable=nullable)


def flag(nullable: bool = False) -> pa.Column:
    return pa.Column(pl.Boolean, nullable=nullable)


def whole(nullable: bool = False) -> pa.Column:
    """SQL's `integer`."""
    return pa.Column(pl.Int32, nullable=nullable)


def day() -> pa.Column:
    return pa.Column(pl.Date)


def moment(nullable: bool = False) -> pa.Column:
    """SQL's `timestamptz`, in UTC."""
    return pa.Column(MOMENT, nullable=nullable)
