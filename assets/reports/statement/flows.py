"""Who paid whom in a whole market: payers, pools and payees."""

from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

from assets.common.sql import Connection, column
from assets.store.ledger.versions import Version
from assets.store.ledger.views import rows_of

MOST_PARTIES = 9
POOL_NAMES = {"RESIDUAL": "Energy and its residual", "ISO_ACCOUNT": "Rates and voltage support"}


class Flow(NamedTuple):
    pool: str
    party: str
    # Positive is paid to the party.
    amount_usd: Decimal


def who_paid_whom(connection: Connection, versions: list[Version], customer: str) -> list[Flow]:
    """The ISO sees its customers by name. A customer sees itself, and the others only by kind."""
    if not (flows := rows_of(versions, "money_flows")):
        return []
    is_iso = customer in column(connection, f"select customer_id from ({flows}) where kind = 'iso'")
    rows = connection.execute(
        f"""
        with named as (
            select
                case
                    when $is_iso or customer_id = $customer then customer_id
                    else 'Other: ' || replace(coalesce(kind, 'left'), '_', ' ')
                end as party,
                pool, sum(amount_usd) as amount_usd
            from ({flows}) group by all
        ),
        largest as (
            select party from named group by party
            order by party = $customer desc, sum(abs(amount_usd)) desc, party limit {MOST_PARTIES}
        )
        select if(party in (from largest), party, 'All others'), pool, sum(amount_usd) as net_usd
        from named group by all having net_usd <> 0
        """,
        {"is_iso": is_iso, "customer": customer},
    ).fetchall()
    found = [Flow(_pool_name(pool), party, usd) for party, pool, usd in rows]
    sizes: dict[str, Decimal] = defaultdict(Decimal)
    for flow in found:
        sizes[flow.pool] += abs(flow.amount_usd)
    return sorted(found, key=lambda flow: (-sizes[flow.pool], flow.pool, flow.amount_usd, flow.party))


def _pool_name(pool: str) -> str:
    return POOL_NAMES.get(pool) or pool.removeprefix("LOAD_").removeprefix("UPLIFT_").replace("_", " ").capitalize()
