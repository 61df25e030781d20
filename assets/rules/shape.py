"""What a Python rule is, and the columns of the lines that it yields."""

from collections.abc import Callable
from dataclasses import dataclass, field

import pandera.polars as pa
import polars as pl

# Polars gives a product the larger scale of its factors, so both get room for every digit beforehand.
EXACT = pl.Decimal(38, 16)
# How a quantity or price is stored as a determinant.
SHOWN = pl.Decimal(18, 8)
MOMENT = pl.Datetime("us", "UTC")
SECONDS_PER_HOUR = 3600
# Where the rules of each book put their lines. The ISO's bill is read from the first alone.
SCHEMAS = {"iso": "rules", "own": "own_rules"}


def exact(*checks: pa.Check, nullable: bool = False) -> pa.Column:
    """Every decimal column reaches a rule as EXACT."""
    return pa.Column(EXACT, list(checks), nullable=nullable)


def shown(nullable: bool = False) -> pa.Column:
    return pa.Column(SHOWN, nullable=nullable)


def source() -> pa.Column:
    return pa.Column(pl.Int64, nullable=True)


LINE_KEYS = {
    "operating_day": pa.Column(pl.Date),
    "hour_beginning": pa.Column(MOMENT),
    "interval_start": pa.Column(MOMENT),
    "interval_end": pa.Column(MOMENT),
    "seconds": pa.Column(pl.Int32, pa.Check.gt(0)),
    "customer_id": pa.Column(pl.String),
    "resource_id": pa.Column(pl.String),
}


def line_schema(charge_codes: list[str], **determinants: pa.Column) -> pa.DataFrameSchema:
    """The same shape as a SQL rule's lines; see `rule_lines` in the dbt project."""
    common = {
        "charge_code": pa.Column(pl.String, pa.Check.isin(charge_codes)),
        "quantity_mw": shown(nullable=True),
        "price_usd_per_mwh": shown(nullable=True),
        "exact_amount": exact(),
        "exact_losses": exact(nullable=True),
        "exact_congestion": exact(nullable=True),
        "divisor": pa.Column(pl.Int32, pa.Check.gt(0)),
        "branch": pa.Column(pl.String),
        "is_estimate": pa.Column(pl.Boolean),
    }
    return pa.DataFrameSchema(LINE_KEYS | common | determinants, strict=True)


def in_shape(frame: pl.DataFrame, schema: pa.DataFrameSchema) -> pl.DataFrame:
    """Keep the schema's columns, and narrow the decimals that are only shown."""
    return frame.select(
        pl.col(name).cast(SHOWN) if column.dtype.type == SHOWN else pl.col(name)
        for name, column in schema.columns.items()
    )


def round_to_cents(numerator: pl.Expr, divisor: int) -> pl.Expr:
    """Dollars, half away from zero, by integer division as in dbt's macros/functions/money.sql."""
    cents = ((numerator.abs() * 200).floor().cast(pl.Int128) + divisor) // (2 * divisor)
    return pl.when(numerator < 0).then(-1).otherwise(1) * cents.cast(EXACT) / 100


@dataclass(frozen=True)
class PythonRule:
    name: str
    description: str
    section: str
    # It is idle unless one of these raw tables has rows or one of these kinds is registered.
    needs: tuple[str, ...]
    # The models, raw tables or other Python rules that `compute` takes, by name and in order.
    reads: dict[str, pa.DataFrameSchema]
    output: pa.DataFrameSchema
    compute: Callable[..., pl.DataFrame]
    # A SQL condition for any of `reads` of which the rule wants only some rows.
    where: dict[str, str] = field(default_factory=dict)
    # True for a rule that looks across days. Others are given a batch of days at a time.
    takes_whole_run: bool = False
    # An extension's charge_codes.csv decides it.
    book: str = "iso"

    @property
    def table(self) -> str:
        return f"{SCHEMAS[self.book] if 'charge_code' in self.output.columns else 'python'}.{self.name}"
