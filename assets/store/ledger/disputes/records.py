"""A dispute as it stands, and how its dollars move. A claim is ours less the ISO's."""

from dataclasses import dataclass, fields, replace
from datetime import date
from decimal import Decimal
from typing import Any

from assets.common import field_types

OPEN, FILED, WRITTEN_OFF, RECOVERED, WITHDRAWN = STATUSES = ("open", "filed", "written_off", "recovered", "withdrawn")
SET_BY_HAND = (OPEN, FILED, WRITTEN_OFF)
NOTHING = Decimal("0.00")


@dataclass(frozen=True)
class Dispute:
    dispute_id: str
    status: str
    # None where it spans several.
    customer_id: str | None
    resource_id: str | None
    charge_code: str | None
    first_day: date
    last_day: date
    cause: str
    # Always the sum of the recovered, open, withdrawn and written-off dollars.
    claimed_usd: "field_types.Usd"
    recovered_usd: "field_types.Usd"
    open_usd: "field_types.Usd"
    owner: str | None
    reference: str | None
    deadline: date
    withdrawn_usd: "field_types.Usd"
    written_off_usd: "field_types.Usd"
    # Those that still differ.
    lines: int
    detail: str

    @property
    def is_open(self) -> bool:
        return self.status in (OPEN, FILED)

    @property
    def outstanding_usd(self) -> Decimal:
        """What its lines still differ by, whether or not anyone is chasing it."""
        return self.open_usd + self.written_off_usd

    def is_late(self, today: date) -> bool:
        return self.is_open and self.deadline < today

    def with_status(self, status: str) -> "Dispute":
        open_usd = NOTHING if status == WRITTEN_OFF else self.outstanding_usd
        return replace(self, status=status, open_usd=open_usd, written_off_usd=self.outstanding_usd - open_usd)

    def moved(
        self, lines: int, outstanding_usd: Decimal, recovered_usd: Decimal, withdrawn_usd: Decimal, if_closed: str
    ) -> "Dispute":
        """So much more is recovered and withdrawn. Any other change in what is outstanding revises the claim."""
        recovered_usd, withdrawn_usd = self.recovered_usd + recovered_usd, self.withdrawn_usd + withdrawn_usd
        # The ISO can take back what it has refunded. Beyond that, the claim grows.
        if lines and recovered_usd * self.claimed_usd < 0:
            recovered_usd = NOTHING
        status = if_closed if not lines else self.status if self.status in SET_BY_HAND else OPEN
        return replace(
            self,
            claimed_usd=recovered_usd + withdrawn_usd + outstanding_usd,
            recovered_usd=recovered_usd,
            withdrawn_usd=withdrawn_usd,
            open_usd=outstanding_usd,
            written_off_usd=NOTHING,
            lines=lines,
        ).with_status(status)


@dataclass(frozen=True)
class DisputeEvent:
    """One step of a dispute's history, with the figures after it."""

    dispute_id: str
    recorded_at: "field_types.Moment"
    status: str
    claimed_usd: "field_types.Usd"
    recovered_usd: "field_types.Usd"
    open_usd: "field_types.Usd"
    statement_id: str | None
    event: str
    note: str | None


def dispute_of(stored: dict[str, Any]) -> Dispute:
    def typed(name: str, kind: object) -> Any:
        value = stored[name]
        return Decimal(value) if name.endswith("_usd") else date.fromisoformat(value) if kind is date else value

    return Dispute(**{each.name: typed(each.name, each.type) for each in fields(Dispute)})


def dollars_text(old: Dispute, new: Dispute) -> str:
    """How the figures moved, for the history."""
    moves = [
        f"{what} {usd:,} USD"
        for what, usd in (
            ("recovers", new.recovered_usd - old.recovered_usd),
            ("withdraws", new.withdrawn_usd - old.withdrawn_usd),
            ("changes the claim by", new.claimed_usd - old.claimed_usd),
        )
        if usd
    ]
    return " and ".join(moves) or "leaves it as it was"
