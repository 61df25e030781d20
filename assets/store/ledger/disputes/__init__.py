"""The register of disputes: the ISO's statements that were saved, and what became of each claim."""

from assets.store.home import Home
from assets.store.ledger.disputes.following import current_register
from assets.store.ledger.disputes.records import Dispute


def disputes(home: Home) -> list[Dispute]:
    """All of them, oldest first."""
    return list(current_register(home).disputes.values())
