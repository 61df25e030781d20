"""The rows of `versions` and `diff` as CSV, in the style of `export`."""

import csv
import io
from collections.abc import Iterable
from dataclasses import fields
from datetime import datetime
from decimal import Decimal
from typing import Any

from assets.common.clock import eastern_text
from assets.common.formula_guard import FORMULA_STARTS as FORMULA_STARTS
from assets.common.formula_guard import guarded


def as_csv(record_type: Any, rows: Iterable[Any]) -> bytes:
    """`rows` are of the dataclass `record_type`, whose fields are the header."""
    names = [each.name for each in fields(record_type)]
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(names)
    writer.writerows([_cell(getattr(row, name)) for name in names] for row in rows)
    return stream.getvalue().encode()


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        return guarded(value)
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, bool):
        return str(value).lower()
    return eastern_text(value) if isinstance(value, datetime) else value
