"""One supplier in one RTD interval: the MW that each charge code multiplies by the price."""

from dataclasses import dataclass
from fractions import Fraction
from math import inf

TOLERANCE_SHARE = Fraction(3, 100)
OLDER_RULEBOOKS = ("scd-2001", "rtd-2019", "der-draft")
PICKUPS = {"large_reserve_pickup", "max_gen_pickup", "to_reserve_pickup"}


@dataclass
class SupplierInterval:
    rulebook: str
    resource: dict
    events: set
    events_naming_it: set
    price: Fraction
    threshold: Fraction | None
    das: Fraction
    rts: Fraction
    agc: Fraction | None
    injection: Fraction
    withdrawal: Fraction
    reduction: Fraction

    @property
    def actual(self):
        net = self.injection - self.withdrawal
        return max(net, 0) if self.resource["kind"] == "btm_ng" else net

    def tolerance(self):
        kind = self.resource["kind"]
        if self.rulebook == "scd-2001":
            return 0
        if self.rts < 0:
            return TOLERANCE_SHARE * abs(Fraction(self.resource["lol_mw"]))
        if "uol_reduced" in self.events:
            return 0
        if (
            self.events & {"start_up", "shut_down", "testing"}
            or (kind in ("wind", "solar") and "output_limit" not in self.events)
            or (kind in ("run_of_river", "landfill_gas") and "flexible_bid" not in self.events)
        ):
            return inf  # It only ever loses a min(), so no float reaches an amount.
        return TOLERANCE_SHARE * Fraction(self.resource["uol_mw"]) if self.rts > 0 else 0

    def is_exempt(self):
        exemption = self.resource.get("exemption")
        if self.resource["kind"] in ("btm_ng", "der_aggregation"):
            return False
        if self.rulebook == "scd-2001":
            return bool(exemption)
        return exemption in ("purpa", "steam") and "flexible_bid" not in self.events

    def settled_mw(self):
        is_2001 = self.rulebook == "scd-2001"
        if is_2001 and "start_up" in self.events:
            return 0
        if self.is_exempt():
            return self.actual
        pickups = self.events & (PICKUPS | {"small_reserve_pickup"} if is_2001 else PICKUPS)
        if self.rulebook in OLDER_RULEBOOKS:
            told = pickups and (self.rts > 0 or pickups & self.events_naming_it)
            uncapped = self.actual >= self.das and (told or self.price < 0)
        else:
            uncapped = pickups or self.price < 0
        if uncapped or (self.rts < 0 and "out_of_merit_withdrawal" in self.events):
            return self.actual
        return min(self.actual, self.rts + self.tolerance())

    def eligible_reduction(self):
        if not self.reduction or self.rts <= 0:
            return 0
        strict = self.rulebook == "der-draft"
        clears = self.price > self.threshold if strict else self.price >= self.threshold
        return self.reduction if clears or "reliability_dispatch" in self.events else 0

    def charges_mw(self):
        reduction = self.eligible_reduction()
        if "regulating" in self.events:
            return {"RT_REGULATION_ENERGY": min(self.actual + reduction, self.agc) - self.das}
        if self.rulebook == "der-draft" and self.resource["kind"] == "der_aggregation":
            return self._draft_charges_mw(reduction)
        if reduction and not (self.events & PICKUPS or self.price < 0):
            reduction = min(reduction, max(self.rts + self.tolerance() - self.actual, 0))
        return {"RT_SUPPLY": self.settled_mw() - self.das, "RT_DER_REDUCTION": reduction}

    def _draft_charges_mw(self, reduction):
        charges = {"RT_DER_BUYBACK": -self.das}
        if self.rts > 0:
            charges["RT_DER_INJECTION"] = min(self.injection, self.rts + self.tolerance())
            charges["RT_DER_REDUCTION"] = min(reduction, max(self.rts - self.injection, 0))
        elif self.rts < 0:
            charges["RT_DER_WITHDRAWAL"] = -max(self.withdrawal, -self.rts - self.tolerance())
        return charges
