"""Who paid whom in a whole market: payers, pools and payees, laid out for the statement's picture."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal

from assets.common.sql import Connection, column
from assets.store.ledger.versions import Version
from assets.store.ledger.views import rows_of

MOST_PARTIES = 9
WIDTH, COLUMNS_X, BAR, GAP, ROOM = 1080, (205, 500, 865), 12, 9, 250
# A label needs this much height, however little its node holds.
SLOT = 18
POOL_NAMES = {"RESIDUAL": "Energy and its residual", "ISO_ACCOUNT": "Rates and voltage support"}


@dataclass
class Node:
    name: str
    amount_usd: Decimal
    column: int
    x: int
    y: float
    height: float


@dataclass(frozen=True)
class Ribbon:
    party: str
    pool: str
    # Positive is paid to the party.
    amount_usd: Decimal
    path: str
    width: float


@dataclass(frozen=True)
class Picture:
    nodes: list[Node]
    ribbons: list[Ribbon]
    width: int
    height: float


def who_paid_whom(connection: Connection, versions: list[Version], customer: str) -> Picture | None:
    """The ISO sees its customers by name. A customer sees itself, and the others only by kind."""
    if not (flows := rows_of(versions, "money_flows")):
        return None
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
    return _laid_out([(party, _pool_name(pool), usd) for party, pool, usd in rows]) if rows else None


def _pool_name(pool: str) -> str:
    return POOL_NAMES.get(pool) or pool.removeprefix("LOAD_").removeprefix("UPLIFT_").replace("_", " ").capitalize()


def _laid_out(flows: list[tuple[str, str, Decimal]]) -> Picture:
    totals: list[dict[str, Decimal]] = [defaultdict(Decimal) for _ in COLUMNS_X]
    for party, pool, usd in flows:
        totals[0 if usd < 0 else 2][party] += abs(usd)
        totals[1][pool] += max(usd, Decimal(0))
    scale = ROOM / float(sum(totals[1].values()))
    nodes: dict[tuple[int, str], Node] = {}
    for index, amounts in enumerate(totals):
        y = 26.0
        for name, usd in sorted(amounts.items(), key=lambda pair: (-pair[1], pair[0])):
            nodes[index, name] = Node(name, usd, index, COLUMNS_X[index], y, max(float(usd) * scale, 1.5))
            y += max(nodes[index, name].height + GAP, SLOT)
    filled: dict[tuple[int, str, int], float] = defaultdict(float)
    ribbons = []
    for party, pool, usd in sorted(flows, key=lambda f: (nodes[1, f[1]].y, nodes[0 if f[2] < 0 else 2, f[0]].y)):
        side, width, ends = 0 if usd < 0 else 2, float(abs(usd)) * scale, []
        for node in sorted((nodes[side, party], nodes[1, pool]), key=lambda node: node.x):
            ends.append((node.x, node.y + filled[node.column, node.name, side] + width / 2))
            filled[node.column, node.name, side] += width
        (left, y0), (right, y1) = ends
        middle = (left + BAR + right) / 2
        path = f"M{left + BAR} {y0:.1f}C{middle} {y0:.1f} {middle} {y1:.1f} {right} {y1:.1f}"
        ribbons.append(Ribbon(party, pool, usd, path, max(width, 0.6)))
    return Picture(list(nodes.values()), ribbons, WIDTH, max(node.y + node.height for node in nodes.values()) + SLOT)
