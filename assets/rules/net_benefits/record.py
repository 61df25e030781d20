"""What the home keeps of a month's test: its threshold, the gas prices first used, and each computation."""

import json
from datetime import UTC, date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

import pandera.polars as pa
import polars as pl

from assets.common.files import store_json, storing
from assets.common.problems import Refusal
from assets.rules.net_benefits.inputs import GasPrices
from assets.store.home import Home

THRESHOLD = pa.DataFrameSchema(
    {
        "month": pa.Column(pl.String, pa.Check.str_matches(r"^[0-9]{4}-[0-9]{2}$")),
        "threshold_usd_per_mwh": pa.Column(pl.Decimal(18, 2), pa.Check.ge(0)),
    },
    strict=True,
)


def threshold_path(home: Home, month: date) -> Path:
    return home.computed_inputs / f"computed_thresholds_{month:%Y-%m}.csv"


def record_path(home: Home, month: date) -> Path:
    return home.computed_inputs / f"net_benefits_{month:%Y-%m}.json"


def read_record(home: Home, month: date) -> tuple[GasPrices | None, list[dict[str, Any]]]:
    """The gas prices of the month's first computation, and every computation so far."""
    path = record_path(home, month)
    if not path.exists():
        return None, []
    try:
        record = json.loads(path.read_text(encoding="utf-8"))
        spot = {date.fromisoformat(day): Decimal(price) for day, price in record["spot_usd_per_mmbtu"].items()}
        return GasPrices(spot, Decimal(record["study_usd_per_mmbtu"])), list(record["computations"])
    except (ValueError, KeyError, TypeError, AttributeError, ArithmeticError):
        raise Refusal(f"{path} is damaged, and holds the gas prices that a correction must use. Restore it.") from None


def store(home: Home, month: date, threshold: Decimal, gas: GasPrices, facts: dict[str, Any]) -> None:
    """The gas prices go first, so that no threshold is ever stored without them."""
    row = {"month": [f"{month:%Y-%m}"], "threshold_usd_per_mwh": pl.Series([threshold], dtype=pl.Decimal(18, 2))}
    table = THRESHOLD.validate(pl.DataFrame(row))
    computation = {"computed_at": datetime.now(UTC).isoformat(), "threshold_usd_per_mwh": threshold, **facts}
    record = {
        "spot_usd_per_mmbtu": {str(day): price for day, price in sorted(gas.spot_usd_per_mmbtu.items())},
        "study_usd_per_mmbtu": gas.study_usd_per_mmbtu,
        "computations": [*read_record(home, month)[1], computation],
    }
    store_json(record_path(home, month), record)
    with storing(threshold_path(home, month)) as draft:
        table.write_csv(draft)
