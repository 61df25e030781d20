"""Setting a new statement's lines beside those that disputes hold."""

from collections import defaultdict
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from functools import cache

import numpy as np

from assets.common.sql import Connection, insert_rows, literal
from assets.reports.disputes.cells import Cell, Held, Stated
from assets.reports.disputes.readings import reread
from assets.reports.reconcile.compare import Reconciliation
from assets.store.ledger.disputes import lines
from assets.store.ledger.disputes.register import Register
from assets.store.ledger.versions import Version, version_at

FIGURES = ("iso_mwh", "our_mwh", "iso_usd_per_mwh", "our_usd_per_mwh")
# The ids of a held and a stated line, and whether the stated one is coarser, and finer.
Link = tuple[int, int, bool, bool]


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
            -pairs.difference_usd as claimed_usd, pairs.iso_usd is not null as is_given,
            not is_given and pairs.our_usd <> 0 and not is_change as is_absent,
            {", ".join(f"if(is_change, null, told.{name}) as {name}" for name in FIGURES)},
            {literal(statement_id)} as statement_id,
            place || ', line ' || array_to_string(lines[:12], ', ') as statement_row
        from pairs
        left join (
            select * replace (coalesce(resource_id, '') as resource_id), charge_code as compared_as from differences
        ) as told using (period, party, resource_id, compared_as)
    """)


def match(register: Register, result: Reconciliation, is_read_again: bool) -> tuple[list[Cell], list[Stated]]:
    """The cells, and the lines that are in an issue. Makes `held`, with all the lines of the disputes of these days."""
    connection, first, last = result.connection, result.versions[0].day, result.versions[-1].day
    near = [name for name, each in register.disputes.items() if each.first_day <= last and first <= each.last_day]
    connection.execute(f"""
        create or replace temp table held as select *, row_number() over () as id from ({register.lines_of(near)});
        create or replace temp table live as from held where state <> '{lines.REPLACED}';
    """)
    connection.execute(f"create or replace temp table links as {lines.overlaps(connection, 'live', 'stated')}")
    query = """
        select id, issue, operating_day, claimed_usd, rounding_usd, is_change, is_absent from stated
        where issue is not null or id in (select right_id from links) order by id
    """
    stated = {row[0]: Stated(*row) for row in connection.execute(query).fetchall()}
    cells = []
    if near:
        links = connection.execute(f"""
            select left_id, right_id, {_takes_in_more("stated", "live")}, {_takes_in_more("live", "stated")}
            from links inner join live on left_id = live.id inner join stated on right_id = stated.id order by right_id
        """).fetchall()
        cells = _cells(_held(register, result, is_read_again), stated, links, bool(result.terms.since))
        _find_drifts(register, result, cells)
    return cells, [each for each in stated.values() if each.issue]


def _takes_in_more(one: str, other: str) -> str:
    return " or ".join(
        [
            f"{one}.operating_day < {other}.operating_day or {one}.last_day > {other}.last_day",
            f"not list_has_all(string_split({other}.charge_code, '+'), string_split({one}.charge_code, '+'))",
            *(f"({one}.{name} is null and {other}.{name} is not null)" for name in ("hour_beginning", "resource_id")),
            f"(coalesce({one}.customer_id, {one}.resource_id) is null and {other}.customer_id is not null)",
        ]
    )


def _held(register: Register, result: Reconciliation, is_read_again: bool) -> list[Held]:
    connection = result.connection
    lines.sum_our_lines(connection, "live", result.versions, "latest")
    if result.earlier:
        lines.sum_our_lines(connection, "live", result.earlier, "earlier")
    earlier_usd = "earlier_usd" if result.earlier else "0"
    _compare_versions(register, result)
    days = [str(version.day) for version in result.versions]
    customers = ", ".join(map(literal, result.customers or []))
    on_its_days = "from steps where steps.name = statement_id and day between operating_day and last_day"
    query = f"""
        select
            id, dispute_id, state, statement_id, claimed_usd, latest_usd - iso_usd, {earlier_usd} - iso_usd,
            latest_usd <> our_usd as has_moved,
            len(list_filter({days}::date[], lambda day: day between operating_day and last_day))
                = last_day - operating_day + 1
            and {f"coalesce(customer_id in ({customers}), false)" if customers else "true"},
            {" or ".join(map(_has_none_of, ("true", *lines.NAMES)))}, iso_usd <> 0,
            if(has_moved, exists ({on_its_days} and is_older), state = '{lines.WITHDRAWN}' and claimed_usd <> 0),
            {earlier_usd} not in (our_usd, iso_usd) and exists ({on_its_days} and starts_later),
            {is_read_again or reread(register.statements, result)}
        from live inner join latest using (id) {"inner join earlier using (id)" * bool(result.earlier)}
        order by id
    """
    return [Held(*row) for row in connection.execute(query).fetchall()]


def _has_none_of(column: str) -> str:
    """Whether the statement lacks the whole of a line's day, or all of its customer, resource or charge on it."""
    return f"""exists (
        from (
            select operating_day as since, last_day as until, {column} as part from stated
            group by all having bool_or(is_absent) and not bool_or(is_given)
        )
        where part = {column} and since <= last_day and operating_day <= until
    )"""


def _compare_versions(register: Register, result: Reconciliation) -> None:
    """Makes `steps`: for each saved statement and day, how this one's versions stand to that one's."""
    starts = {version.day: version.number for version in result.earlier}
    rows = [
        (each["statement_id"], now.day, now.number < then, starts.get(now.day, 0) > then)
        for each in register.statements
        for now in result.versions
        if (then := each["versions"].get(str(now.day)))
    ]
    columns = "name varchar, day date, is_older boolean, starts_later boolean"
    result.connection.execute(f"create or replace temp table steps ({columns})")
    insert_rows(result.connection, "steps", rows)


def _cells(held: list[Held], stated: dict[int, Stated], links: list[Link], is_of_changes: bool) -> list[Cell]:
    # Most statements meet no dispute, and need not wait for these.
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    offset = max((line.id for line in held), default=0) + 1
    ends, size = np.array(links, np.int64).reshape(-1, 4), offset + max(stated, default=0) + 1
    graph = coo_array((np.ones(len(ends), bool), (ends[:, 0], ends[:, 1] + offset)), shape=(size, size))
    labels = connected_components(graph, directed=False)[1].tolist()
    cells: dict[int, Cell] = defaultdict(lambda: Cell(is_of_changes))
    for line in held:
        cells[labels[line.id]].held.append(line)
    for left, right, is_coarser, is_finer in links:
        cell = cells[labels[left]]
        cell.is_coarser |= is_coarser
        cell.is_finer |= is_finer
        if stated[right] not in cell.stated[-1:]:
            cell.stated.append(stated[right])
    return [cell for cell in cells.values() if cell.stated or cell.held[0].is_covered]


def _find_drifts(register: Register, result: Reconciliation, cells: list[Cell]) -> None:
    """Or a true-up of ours in the rest of a total would pass for a refund."""
    saved = {each["statement_id"]: each["versions"] for each in register.statements}
    ours: Callable[[str, tuple[Version, ...]], dict[int, Decimal]]
    ours = cache(lambda table, versions: _our_usd(result.connection, table, versions))

    @cache
    def versions_of(name: str) -> tuple[Version, ...]:
        numbers = {date.fromisoformat(day): number for day, number in saved[name].items()}
        return tuple(version_at(register.home, now.day, numbers.get(now.day, now.number)) for now in result.versions)

    now = tuple(result.versions)
    for cell in (each for each in cells if each.is_coarser):
        line = next((each for each in cell.held if each.state == lines.DIFFERS), cell.held[0])
        then = tuple(result.earlier) if cell.is_change else versions_of(line.statement_id)
        for table, own, sign in (("stated", cell.stated, 1), ("live", cell.held, -1)) if then != now else ():
            new, old = ours(table, now), ours(table, then) if then else {}
            cell.drift_usd += sign * sum(new[each.id] - old.get(each.id, 0) for each in own)


def _our_usd(connection: Connection, table: str, versions: tuple[Version, ...]) -> dict[int, Decimal]:
    lines.sum_our_lines(connection, table, list(versions), "summed")
    return dict(connection.execute("select id, summed_usd from summed").fetchall())
