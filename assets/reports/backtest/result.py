"""What a backtest found."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # `import nysettle` should not wait for NumPy.
    from assets.clearing.model.program import Array

ZERO = Decimal("0.00")
DAY_AHEAD_ENERGY, REAL_TIME_ENERGY = "Day-ahead energy", "Real-time energy"
GUARANTEES, OTHER = "Guarantees", "Other charges and payments"
# What the market's prices pay. Hindsight is a bound on these alone.
AT_MARKET_PRICES = (DAY_AHEAD_ENERGY, REAL_TIME_ENERGY, "Reserves", "Regulation")
PRODUCTS = (*AT_MARKET_PRICES, GUARANTEES, OTHER)
# Dollars by product. One that has no line is left out.
Revenue = dict[str, Decimal]


def total(amounts: Iterable[Decimal]) -> Decimal:
    return sum(amounts, ZERO)


def at_market_prices(revenue: Revenue) -> Decimal:
    return total(revenue.get(product, ZERO) for product in AT_MARKET_PRICES)


@dataclass(frozen=True)
class Series:
    """A value for each period of a day. `ends` are in seconds from the day's start."""

    ends: "Array"
    values: "Array"


@dataclass(frozen=True)
class Dispatch:
    """Injection is positive. `level_mwh` is at each period's end, and only a store has one."""

    day_ahead_mw: Series
    real_time_mw: Series
    level_mwh: Series | None


@dataclass(frozen=True)
class Prices:
    day_ahead: Series
    # None where the day-ahead schedule was simply delivered, and no real-time price was read.
    real_time: Series | None


@dataclass(frozen=True)
class Day:
    day: date
    day_ahead_mwh: Decimal
    real_time_mwh: Decimal
    revenue: Revenue
    bid_cost_usd: Decimal
    # None on a day with no row in `running_costs`.
    running_cost_usd: Decimal | None
    dispatch: Dispatch

    @property
    def revenue_usd(self) -> Decimal:
        return total(self.revenue.values())

    @property
    def cost_usd(self) -> Decimal:
        return self.bid_cost_usd if self.running_cost_usd is None else self.running_cost_usd

    @property
    def margin_usd(self) -> Decimal:
        return self.revenue_usd - self.cost_usd

    @property
    def margin_over_bids_usd(self) -> Decimal:
        """What hindsight makes the most of."""
        return at_market_prices(self.revenue) - self.bid_cost_usd


@dataclass(frozen=True)
class Share:
    """Of the margin over the bids, on so many days."""

    captured_usd: Decimal
    hindsight_usd: Decimal
    days: int

    @property
    def percent(self) -> Decimal | None:
        """None where even hindsight had nothing to earn."""
        return round(100 * self.captured_usd / self.hindsight_usd, 1) + 0 if self.hindsight_usd > 0 else None


@dataclass(frozen=True)
class Tried:
    """One of the `--bids`."""

    name: str
    as_bid: list[Day]
    prices: list[Prices]
    # These three are None without `--hindsight`.
    hindsight: list[Day] | None = None
    share: Share | None = None
    # Also None if the ledger has none of the days, or if the real unit ran where these bids give no cost.
    actual_share: Share | None = None
    # In both markets: the share if neither had a day-ahead position, and so nothing from the gap between the prices.
    real_time_share: Share | None = None


@dataclass(frozen=True)
class Findings:
    resource_id: str
    days: list[date]
    day_ahead_only: bool
    tried: list[Tried]
    # The resource's bill in the ledger, on the days that have it.
    actual: dict[date, Revenue]
    warnings: list[str]
