"""Setting a new statement's lines beside those that disputes hold."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from assets.common.sql import Connection, literal
from assets.reports.reconcile.compare import Reconciliation
from assets.store.ledger.disputes import lines
from assets.store.ledger.disputes.register import Register

SHAPE = "concat_ws(' ', operating_day, last_day, hour_beginning is null, resource_id is null, charge_code)"
FIGURES = ("iso_mwh", "our_mwh", "iso_usd_per_mwh", "our_usd_per_mwh")


class Held(NamedTuple):
    id: int
    dispute_id: str
    state: str
    shape: str
    claimed_usd: Decimal
    # Whether the statement is of all that it covers, and whether our amount is still that which was claimed on.
    is_covered: bool
    has_moved: bool
    # For a true-up of changes: by how much the ISO stood off from the versions that the changes start from.
    carried_usd: Decimal
    is_mapped_now: bool


class Stated(NamedTuple):
    id: int
    issue: int | None
    shape: str
    day: date
    claimed_usd: Decimal
    rounding_usd: Decimal
    is_change: bool


@dataclass
class Cell:
    """Lines of both that can only be compared together. Where both are hourly and by resource, it is one of each."""

    held: list[Held] = field(default_factory=list)
    stated: list[Stated] = field(default_factory=list)


def gather_stated(result: Reconciliation, statement_id: str) -> None:
    """Makes `stated`: each compared line, in the columns of a dispute's."""
    sole = literal(result.customers[0] if result.customers and len(result.customers) == 1 else None)
    result.connection.execute(f"""
        create or replace temp table stated as
        select
            row_number() over () as id, issue, rounding_usd, is_change, pairs.operating_day, pairs.last_day,
            {"period" if result.is_hourly else "null::timestamptz"} as hour_beginning,
            coalesce(nullif(party, ''), if(is_of_several, null, coalesce(customer_id, our_customer, {sole})))
                as customer_id,
            nullif(pairs.resource_id, '') as resource_id, compared_as as charge_code,
            -pairs.difference_usd as claimed_usd,
            {", ".join(f"if(is_change, null, told.{name}) as {name}" for name in FIGURES)},
            {literal(statement_id)} as statement_id,
            place || ', line ' || array_to_string(lines[:12], ', ') as statement_row
        from pairs
        left join (
            select * replace (coalesce(resource_id, '') as resource_id), charge_code as compared_as from differences
        ) as told using (period, party, resource_id, compared_as)
    """)


def match(register: Register, result: Reconciliation) -> tuple[list[Cell], list[Stated], dict[int, set[str]]]:
    """The cells, the lines that are in an issue, and the disputes that once held each of those. Makes `held`."""
    connection, first, last = result.connection, result.versions[0].day, result.versions[-1].day
    near = [name for name, each in register.disputes.items() if each.first_day <= last and first <= each.last_day]
    connection.execute(f"""
        create or replace temp table held as select *, row_number() over () as id from ({register.lines_of(near)})
    """)
    connection.execute(f"create or replace temp table links as {lines.overlaps(connection, 'held', 'stated')}")
    held = {each.id: each for each in _held(connection, result)}
    links = connection.execute("from links").fetchall()
    query = f"""
        select id, issue, {SHAPE}, operating_day, claimed_usd, rounding_usd, is_change from stated
        where issue is not null or id in (select right_id from links) order by id
    """
    stated = {row[0]: Stated(*row) for row in connection.execute(query).fetchall()}
    once_held = defaultdict(set)
    for left, right in links:
        once_held[right].add(held[left].dispute_id)
    live = {
        each.id: each
        for each in held.values()
        if each.state == lines.DIFFERS or (each.state == lines.WITHDRAWN and each.is_covered)
    }
    cells = _cells(live, stated, [link for link in links if link[0] in live])
    return cells, [each for each in stated.values() if each.issue], once_held


def _held(connection: Connection, result: Reconciliation) -> list[Held]:
    lines.sum_our_lines(connection, "held", result.versions, "latest")
    if result.earlier:
        lines.sum_our_lines(connection, "held", result.earlier, "earlier")
    days = [str(version.day) for version in result.versions]
    customers = ", ".join(map(literal, result.customers or []))
    query = f"""
        select
            id, dispute_id, state, {SHAPE}, if(state = '{lines.DIFFERS}', claimed_usd, 0),
            len(list_filter({days}::date[], lambda day: day between operating_day and last_day))
                = last_day - operating_day + 1
            and {f"coalesce(customer_id in ({customers}), false)" if customers else "true"},
            latest_usd <> our_usd, {"earlier_usd" if result.earlier else "0"} - iso_usd,
            charge_code in (select billing_code from billing_codes where mapped <> billing_code)
        from held inner join latest using (id) {"inner join earlier using (id)" * bool(result.earlier)}
        order by id
    """
    return [Held(*row) for row in connection.execute(query).fetchall()]


def _cells(held: dict[int, Held], stated: dict[int, Stated], links: list[tuple[int, int]]) -> list[Cell]:
    if not held:
        return []
    # Most statements meet no dispute, and need not wait for these.
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    offset, ends = max(held) + 1, np.array(links, np.int64).reshape(-1, 2)
    size = offset + max(stated, default=0) + 1
    graph = coo_array((np.ones(len(ends), bool), (ends[:, 0], ends[:, 1] + offset)), shape=(size, size))
    labels = connected_components(graph, directed=False)[1].tolist()
    cells: dict[int, Cell] = defaultdict(Cell)
    for line in held.values():
        cells[labels[line.id]].held.append(line)
    for right in sorted({right for _, right in links}):
        cells[labels[right + offset]].stated.append(stated[right])
    return list(cells.values())
