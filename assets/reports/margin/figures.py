"""The margin of a resource, or of several together, over a period."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from assets.common.sql import Connection, insert_rows
from assets.reports.margin.periods import Period

ZERO = Decimal("0.00")
# The least share of its gross MWh that a one-way resource nets. A station's own use stays well within the rest.
ONE_WAY_SHARE = Decimal("0.8")
# A customer and a resource. A contract may give a customer lines on another's resource.
Holding = tuple[str, str]


def to_cents(numerator: Decimal | Fraction, divisor: Decimal | int) -> Decimal:
    """Half away from zero, as every line is rounded."""
    (top, top_scale), (bottom, bottom_scale) = numerator.as_integer_ratio(), divisor.as_integer_ratio()
    whole = (abs(200 * top * bottom_scale) // abs(bottom * top_scale) + 1) // 2
    return Decimal(whole if (top < 0) == (bottom < 0) else -whole).scaleb(-2)


@dataclass(frozen=True)
class Figures:
    iso_usd: Decimal = ZERO
    contracts_usd: Decimal = ZERO
    costs_usd: Decimal = ZERO
    other_usd: Decimal = ZERO
    # The part of `iso_usd` that is for energy.
    energy_usd: Decimal = ZERO
    # Injected less withdrawn, and the two added up. None where nothing has a meter.
    mwh: Decimal | None = None
    gross_mwh: Decimal | None = None
    # Dollars times 3600. None where the only day-ahead trades are of kinds that real time does not balance.
    exact_gain: Decimal | None = ZERO
    # Whether some position lacks a real-time price, so that the gain is not known.
    is_unpriced: bool = False
    is_estimate: bool = False
    # Whether all that is metered is storage, which may turn round within an hour and so hide its gross MWh.
    is_storage: bool = False

    @property
    def margin_usd(self) -> Decimal:
        return self.iso_usd + self.contracts_usd + self.costs_usd + self.other_usd

    @property
    def usd_per_mwh(self) -> Decimal | None:
        return to_cents(self.margin_usd, self.mwh) if self.mwh else None

    @property
    def flows_both_ways(self) -> bool:
        """A store's net MWh are only its losses, and dollars divided by those are no price."""
        return self.is_storage or abs(self.mwh or ZERO) < ONE_WAY_SHARE * (self.gross_mwh or ZERO)

    @property
    def day_ahead_gain_usd(self) -> Decimal | None:
        return None if self.is_unpriced or self.exact_gain is None else to_cents(self.exact_gain, 3600)


def added_up(parts: Collection[Figures]) -> Figures:
    if not parts:
        return Figures()
    return Figures(
        iso_usd=sum((part.iso_usd for part in parts), ZERO),
        contracts_usd=sum((part.contracts_usd for part in parts), ZERO),
        costs_usd=sum((part.costs_usd for part in parts), ZERO),
        other_usd=sum((part.other_usd for part in parts), ZERO),
        energy_usd=sum((part.energy_usd for part in parts), ZERO),
        mwh=_sum_of_any(part.mwh for part in parts),
        gross_mwh=_sum_of_any(part.gross_mwh for part in parts),
        exact_gain=_sum_of_any(part.exact_gain for part in parts),
        is_unpriced=any(part.is_unpriced for part in parts),
        is_estimate=any(part.is_estimate for part in parts),
        is_storage={part.is_storage for part in parts if part.mwh is not None} == {True},
    )


def _sum_of_any(values: Iterable[Decimal | None]) -> Decimal | None:
    known = [value for value in values if value is not None]
    return sum(known, ZERO) if known else None


def figures_by_holding(ledger: Connection, periods: Iterable[Period]) -> dict[Period, dict[Holding, Figures]]:
    """For each of these periods that has a published day. They may overlap."""
    asked = list(dict.fromkeys(periods))
    ledger.execute("create or replace temp table periods (period integer, operating_day date)")
    insert_rows(ledger, "periods", [(index, day) for index, period in enumerate(asked) for day in period.days])
    published = ledger.execute("select distinct period from periods semi join numbers using (operating_day)").fetchall()
    found: dict[Period, dict[Holding, Figures]] = {asked[index]: {} for (index,) in sorted(published)}
    money = ("iso_usd", "contracts_usd", "costs_usd", "other_usd", "energy_usd")
    rows = ledger.execute(f"""
        select
            period, customer_id, resource_id,
            {", ".join(f"coalesce(sum({name}), 0)::decimal(18, 2)" for name in money)},
            sum(mwh)::decimal(18, 6), sum(gross_mwh)::decimal(18, 6),
            coalesce(sum(exact_gain), if(bool_or(is_unbalanced), null, 0)),
            coalesce(bool_or(is_unpriced), false), coalesce(bool_or(is_estimate), false),
            coalesce(bool_or(is_storage), false)
        from resource_days inner join periods using (operating_day)
        group by all order by period, customer_id, resource_id
    """).fetchall()
    for index, customer, resource, *values in rows:
        found[asked[index]][customer, resource] = Figures(*values)
    return found
