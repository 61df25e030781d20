"""Station power (4.7): who supplied a generator that took more than it gave in a month, and what that costs.

The netting (4.7.1) and the transmission charges are the tariff's. Who bears an owner's deficit, and its rebate, are
assumed.
"""

from collections import defaultdict
from decimal import Decimal

import pandera.polars as pa
import polars as pl

from assets.rules.shape import (
    EXACT,
    LINE_KEYS,
    MOMENT,
    SECONDS_PER_HOUR,
    PythonRule,
    exact,
    in_shape,
    line_schema,
    shown,
    source,
)

HOUR_SOURCES = ("meter_source", "revenue_meter_source", "hourly_price_source")
OWNER = ("operating_day", "owner_id")
# A gap on any day refuses the month's last day, and must not reach the schemas.
MONTH_IS_SOUND = "operating_day not in (select last_day(operating_day) from raw.problems where severity = 'error')"

UNITS = pa.DataFrameSchema(
    {name: LINE_KEYS[name] for name in ("operating_day", "hour_beginning", "resource_id")}
    | {"owner_id": pa.Column(pl.String)}
    | {name: pa.Column(pl.Boolean) for name in ("is_external", "may_supply", "is_estimate")}
    | {
        "owned_share": exact(pa.Check.in_range(0, 1)),
        "net_mwh": exact(),
        "remote_rate_usd_per_mwh": exact(pa.Check.ge(0), nullable=True),
        "third_party_rate_usd_per_mwh": exact(pa.Check.ge(0), nullable=True),
        "station_power_source": source(),
    },
    unique=[*OWNER, "resource_id"],
)

HOURS = pa.DataFrameSchema(
    {name: LINE_KEYS[name] for name in ("operating_day", "customer_id", "resource_id", "interval_start")}
    | {"lse_id": pa.Column(pl.String), "net_mw_seconds": exact(pa.Check.lt(0))}
    | {f"{part}_seconds": exact() for part in ("lbmp", "losses", "congestion")}
    | {name: source() for name in HOUR_SOURCES},
    unique=["resource_id", "interval_start"],
)

LINES = line_schema(
    ["STATION_POWER_REBATE", "STATION_POWER_LSE", "STATION_POWER_REMOTE_TSC", "STATION_POWER_RETAIL_TSC"],
    owner_id=pa.Column(pl.String),
    owned_share=shown(),
    net_mwh=shown(),
    owner_surplus_mwh=shown(),
    remote_mwh=shown(),
    third_party_mwh=shown(),
    third_party_mw=shown(nullable=True),
    **{name: source() for name in ("station_power_source", *HOUR_SOURCES)},
)


def settle_station_power(units: pl.DataFrame, negative_hours: pl.DataFrame) -> pl.DataFrame:
    every_hour = _spread_over_hours(_net_consumers(units), negative_hours)
    holders = _by_holder(every_hour)
    remote = holders.filter(pl.col("remote_mwh") > 0)
    third_party = holders.filter(pl.col("third_party_mwh") > 0)
    hours = every_hour.filter(pl.col("third_party_mwh") > 0)
    lines = [
        # station_remote: The owner's other generators covered this much, and it pays to transmit it (4.7.6).
        _transmission(remote, "STATION_POWER_REMOTE_TSC", "station_remote", "remote"),
        # station_third_party: The owner's deficit falls on its most negative units, which pay to transmit it. [A]
        _transmission(third_party, "STATION_POWER_RETAIL_TSC", "station_third_party", "third_party"),
        # station_rebate: Third-party supply is spread over the unit's negative hours, and their LBMP returned. [A]
        _energy(hours, "STATION_POWER_REBATE", "station_rebate", 1),
        # station_lse: The LSE pays what is returned to the generator. [A]
        _energy(hours.with_columns(customer_id="lse_id"), "STATION_POWER_LSE", "station_lse", -1),
    ]
    return in_shape(pl.concat(lines, how="diagonal"), LINES)


def _net_consumers(units: pl.DataFrame) -> pl.DataFrame:
    """Each owner's negative units, most negative first, split into remote and third-party supply."""
    net = pl.col("net_mwh")
    offered = pl.when(pl.col("may_supply") & (net > 0)).then(net).otherwise(pl.lit(0, EXACT))
    consumers = (
        units.with_columns(
            owner_surplus_mwh=offered.filter(~pl.col("is_external")).sum().over(OWNER),
            imported_mwh=offered.filter("is_external").sum().over(OWNER),
            is_estimate=pl.col("is_estimate").any().over(OWNER),
        )
        .filter(net < 0)
        .sort(*OWNER, "net_mwh", "resource_id")
        .with_columns(deficit_mwh=-net.sum().over(OWNER) - pl.col("owner_surplus_mwh"))
    )
    laid: dict[tuple, Decimal] = defaultdict(Decimal)
    imports_used: dict[tuple, Decimal] = defaultdict(Decimal)
    bought = []
    for unit in consumers.iter_rows(named=True):
        owner, needed_mwh = (unit["operating_day"], unit["owner_id"]), -unit["net_mwh"]
        short_mwh = min(needed_mwh, max(unit["deficit_mwh"] - laid[owner], Decimal(0)))
        laid[owner] += short_mwh
        # 4.7.7 lets an External Generator supply a unit only where its Imports would cover the unit fully.
        if unit["imported_mwh"] - imports_used[owner] >= needed_mwh:
            imports_used[owner] += short_mwh
            short_mwh = Decimal(0)
        bought.append(short_mwh)
    third_party = pl.Series(bought, dtype=EXACT)
    return consumers.with_columns(third_party_mwh=third_party).with_columns(remote_mwh=-net - pl.col("third_party_mwh"))


def _spread_over_hours(units: pl.DataFrame, negative_hours: pl.DataFrame) -> pl.DataFrame:
    """In proportion to each hour's withdrawal. Rounding the running total makes the hours add up exactly."""
    unit, withdrawn = [*OWNER, "resource_id"], pl.col("net_mw_seconds")

    def share_of(mwh: str, mw_seconds: pl.Expr) -> pl.Expr:
        return (pl.col(mwh) * mw_seconds / pl.col("in_month")).round(4, mode="half_away_from_zero")

    def hours_part(mwh: str) -> pl.Expr:
        return share_of(mwh, pl.col("so_far")) - share_of(mwh, pl.col("so_far") - withdrawn)

    return (
        units.join(negative_hours, on=["operating_day", "resource_id"])
        .sort("interval_start")
        .with_columns(so_far=withdrawn.cum_sum().over(unit), in_month=withdrawn.sum().over(unit))
        .with_columns(third_party_mw=hours_part("third_party_mwh"), remote_mw=hours_part("remote_mwh"))
    )


def _by_holder(hours: pl.DataFrame) -> pl.DataFrame:
    """Each customer's part of a unit's supply: that of the hours in which it held the unit."""
    holder = (*OWNER, "resource_id", "customer_id")
    return hours.group_by(holder).agg(
        pl.col([name for name in (*UNITS.columns, "owner_surplus_mwh") if name not in holder]).first(),
        remote_mwh=pl.col("remote_mw").sum(),
        third_party_mwh=pl.col("third_party_mw").sum(),
    )


def _transmission(units: pl.DataFrame, charge_code: str, branch: str, supply: str) -> pl.DataFrame:
    """The month's energy is shown in the hour in which it is billed, so that the line's MWh is exact."""
    mwh, rate = pl.col(f"{supply}_mwh"), pl.col(f"{supply}_rate_usd_per_mwh")
    billed = units.with_columns(interval_start="hour_beginning")
    return _line(billed, charge_code, branch, -mwh, rate * SECONDS_PER_HOUR)


def _energy(hours: pl.DataFrame, charge_code: str, branch: str, sign: int) -> pl.DataFrame:
    mw = pl.col("third_party_mw") * sign
    return _line(hours, charge_code, branch, mw, pl.col("lbmp_seconds")).with_columns(
        exact_losses=mw * pl.col("losses_seconds"), exact_congestion=mw * pl.col("congestion_seconds")
    )


def _line(rows: pl.DataFrame, charge_code: str, branch: str, mw: pl.Expr, price_seconds: pl.Expr) -> pl.DataFrame:
    return rows.with_columns(
        charge_code=pl.lit(charge_code),
        branch=pl.lit(branch),
        interval_end=(pl.col("interval_start") + pl.duration(hours=1)).cast(MOMENT),
        seconds=pl.lit(SECONDS_PER_HOUR, pl.Int32),
        quantity_mw=mw,
        price_usd_per_mwh=price_seconds / SECONDS_PER_HOUR,
        exact_amount=mw * price_seconds,
        divisor=pl.lit(SECONDS_PER_HOUR, pl.Int32),
    )


RULE = PythonRule(
    name="station_power_netting",
    description="Nets each owner's generators over the month, and bills remote and third-party supply.",
    section="4.7",
    needs=("station_power",),
    # Both hold a whole month under its last day, so a batch of days is enough.
    reads={"station_power_units": UNITS, "station_power_hours": HOURS},
    where={"station_power_units": MONTH_IS_SOUND, "station_power_hours": f"net_mw_seconds < 0 and {MONTH_IS_SOUND}"},
    output=LINES,
    compute=settle_station_power,
)
