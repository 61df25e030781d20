"""The lines that filled the pool behind a share, which a whole market's version keeps."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from assets.store.ledger.versions import Version
from assets.store.ledger.views import open_ledger


@dataclass(frozen=True)
class PoolLine:
    hour_beginning: datetime
    customer_id: str
    resource_id: str
    charge_code: str
    # Its part in this pool: a day-ahead energy line is split between the residual and the congestion rent.
    amount_usd: Decimal


def lines_of_pool(version: Version, pool: str, zone: str | None, period_start: datetime) -> list[PoolLine]:
    """The largest first. None for a participant, who is only told the pool's total."""
    if not version.table("pool_lines").exists():
        return []
    with open_ledger([version], "pool_lines") as ledger:
        query = """
            select hour_beginning, customer_id, resource_id, charge_code, amount_usd from pool_lines
            where pool = ? and pool_zone is not distinct from ? and period_start = ? and amount_usd <> 0
            order by abs(amount_usd) desc, hour_beginning, resource_id, charge_code, customer_id
        """
        return [PoolLine(*row) for row in ledger.execute(query, [pool, zone, period_start]).fetchall()]
