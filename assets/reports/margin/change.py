"""Why a margin differs from the previous period's: price, volume and the rest."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from assets.reports.margin.figures import ZERO, Figures, Holding, added_up, to_cents


@dataclass(frozen=True)
class Change:
    previous: Figures
    change_usd: Decimal
    price_usd: Decimal
    volume_usd: Decimal

    @property
    def rest_usd(self) -> Decimal:
        return self.change_usd - self.price_usd - self.volume_usd


def change_between(old: Mapping[Holding, Figures], new: Mapping[Holding, Figures]) -> Change:
    """Each resource is split by itself, so that one's MWh are never valued at another's price."""
    nothing, previous = Figures(), added_up(old.values())
    splits = [_price_and_volume(old.get(key, nothing), new.get(key, nothing)) for key in {*old, *new}]
    return Change(
        previous,
        change_usd=sum((each.margin_usd for each in new.values()), ZERO) - previous.margin_usd,
        price_usd=sum((price for price, _ in splits), ZERO),
        volume_usd=sum((volume for _, volume in splits), ZERO),
    )


def _price_and_volume(old: Figures, new: Figures) -> tuple[Decimal, Decimal]:
    if old.flows_both_ways or new.flows_both_ways:
        return ZERO, ZERO
    if old.mwh and new.mwh and (old.mwh > 0) == (new.mwh > 0):
        volume = to_cents(Fraction(new.mwh - old.mwh) * Fraction(old.energy_usd), old.mwh)
        return new.energy_usd - old.energy_usd - volume, volume
    # There are no two prices to compare. Dollars that came with no MWh are left to the rest.
    return ZERO, (new.energy_usd if new.mwh else ZERO) - (old.energy_usd if old.mwh else ZERO)
