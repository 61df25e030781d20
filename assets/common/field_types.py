"""Annotations for the fields of records that people make frames of. Write them in quotes: `"field_types.Usd"`.

Polars takes a column's type from its annotation. It refuses `Decimal`, which has no scale, and drops the zone of a
`datetime`. So a type checker is given those, and Polars, when it asks, its own. Nobody else waits for its import.
"""

from datetime import datetime
from decimal import Decimal
from typing import TYPE_CHECKING, Any, TypeAlias

from assets.common.clock import MARKET_TIME_ZONE

if TYPE_CHECKING:
    Usd: TypeAlias = Decimal
    UsdOrNone: TypeAlias = Decimal | None
    MwhOrNone: TypeAlias = Decimal | None
    Moment: TypeAlias = datetime

PLACES = {"Usd": 2, "UsdOrNone": 2, "MwhOrNone": 6}


def __getattr__(name: str) -> Any:
    if name not in (*PLACES, "Moment"):
        raise AttributeError(name)
    import polars as pl

    return pl.Decimal(38, PLACES[name]) if name in PLACES else pl.Datetime("us", MARKET_TIME_ZONE)
