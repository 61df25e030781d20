"""The smallest sets of lines in which a new statement can be compared with what disputes hold."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from assets.store.ledger.disputes import lines
from assets.store.ledger.disputes.records import NOTHING


class Held(NamedTuple):
    id: int
    dispute_id: str
    state: str
    statement_id: str
    claimed_usd: Decimal
    # Our amount less the ISO's last: ours now, and ours where a true-up's changes start.
    gap_usd: Decimal
    carried_usd: Decimal
    # Whether our amount is other than that which was claimed on.
    has_moved: bool
    # Whether the statement is for all its days and customers, and whether it has none of some part that we bill.
    is_covered: bool
    is_left_out: bool
    was_billed: bool
    # Whether the statement is held against older amounts of ours than this line has been.
    is_behind: bool
    # Whether the changes start from a true-up of ours that no saved statement has met.
    is_skipped: bool
    # Whether we now read the ISO's statement otherwise for it, as by a new mapping.
    is_reread: bool


class Stated(NamedTuple):
    id: int
    issue: int | None
    day: date
    claimed_usd: Decimal
    rounding_usd: Decimal
    is_change: bool
    is_absent: bool


@dataclass
class Cell:
    """Where both sides are hourly and by resource, it is one line of each."""

    is_of_changes: bool
    held: list[Held] = field(default_factory=list)
    stated: list[Stated] = field(default_factory=list)
    # Whether a stated line takes in more than a held one, or less.
    is_coarser: bool = False
    is_finer: bool = False
    # How far our amounts have moved in what only the stated lines take in.
    drift_usd: Decimal = NOTHING

    @cached_property
    def claims(self) -> dict[str, Decimal]:
        found: dict[str, Decimal] = {}
        for line in self.held:
            if line.state == lines.DIFFERS:
                found[line.dispute_id] = found.get(line.dispute_id, NOTHING) + line.claimed_usd
        return found

    @cached_property
    def is_change(self) -> bool:
        return self.is_of_changes and all(line.is_change for line in self.stated)

    @cached_property
    def before_usd(self) -> Decimal:
        return sum(self.claims.values(), NOTHING)

    @cached_property
    def carried_usd(self) -> Decimal:
        return sum((line.carried_usd for line in self.held if self.is_change), NOTHING)

    @cached_property
    def after_usd(self) -> Decimal:
        return sum((line.claimed_usd for line in self.stated), self.carried_usd)

    @cached_property
    def rounding_usd(self) -> Decimal:
        return max((line.rounding_usd for line in self.stated), default=lines.LEAST_ROUNDING_USD)

    @property
    def is_carried(self) -> bool:
        """Whether the ISO stood off from our amounts where the changes start, so that they alone are not the claim."""
        return bool(self.carried_usd) and all(line.is_covered and not line.is_skipped for line in self.held)

    @property
    def is_faint(self) -> bool:
        return abs(self.after_usd) <= self.rounding_usd

    @property
    def stands(self) -> bool:
        return self.is_out_by(self.before_usd)

    @property
    def has_iso_moved(self) -> bool:
        return not self.is_out_by(sum((line.gap_usd for line in self.held), self.drift_usd))

    @property
    def has_ours_moved(self) -> bool:
        return bool(self.drift_usd) or any(
            line.has_moved and (line.state != lines.WITHDRAWN or abs(line.gap_usd) > lines.LEAST_ROUNDING_USD)
            for line in self.held
        )

    def is_out_by(self, usd: Decimal) -> bool:
        """Lines that are added up otherwise are rounded otherwise."""
        is_loose = (self.is_coarser or self.is_finer) and self.after_usd and not self.is_change
        return abs(self.after_usd - usd) <= (self.rounding_usd if is_loose else 0)


def is_part(usd: Decimal | int, whole_usd: Decimal | int) -> bool:
    return min(whole_usd, 0) <= usd <= max(whole_usd, 0)
