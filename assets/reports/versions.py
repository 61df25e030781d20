"""The history of each day, read from the manifests alone."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from assets.common import field_types
from assets.store.home import Home
from assets.store.ledger.versions import published_days, versions_of


@dataclass(frozen=True)
class HistoryRow:
    operating_day: date
    version: int
    stage: str
    rulebook: str
    lines: int
    amount_usd: "field_types.Usd"
    # Against the version before; None for a day's first.
    change_usd: "field_types.UsdOrNone"
    is_estimate: bool
    is_latest: bool
    published_at: "field_types.Moment"
    run_id: str
    code_version: str


def history(home: Home, first: date | None = None, last: date | None = None) -> list[HistoryRow]:
    rows = []
    for day in published_days(home, first, last):
        versions, before = versions_of(home, day), None
        for version in versions:
            manifest = version.manifest
            amount = Decimal(manifest["amount_usd"])
            rows.append(
                HistoryRow(
                    day,
                    version.number,
                    manifest["stage"],
                    manifest["rulebook"],
                    manifest["lines"],
                    amount,
                    None if before is None else amount - before,
                    manifest["is_estimate"],
                    version == versions[-1],
                    version.published_at.replace(microsecond=0),
                    manifest["run_id"],
                    manifest["code_version"],
                )
            )
            before = amount
    return rows
