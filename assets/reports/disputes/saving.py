"""Saving a statement: it is archived, moves the disputes of its days, and opens one for each new issue."""

import os
import tempfile
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any

import polars as pl

from assets.common.clock import month_end
from assets.common.problems import Refusal
from assets.common.sql import Connection, literal, parquet_rows, records, scalar
from assets.reports.disputes.cells import Stated
from assets.reports.disputes.matching import gather_stated, match
from assets.reports.disputes.moves import Move, Moves
from assets.reports.disputes.readings import readings
from assets.reports.reconcile.compare import Reconciliation
from assets.reports.reconcile.statement_file import Source
from assets.store.archive import archive
from assets.store.home import Home
from assets.store.ledger.database import refresh_database
from assets.store.ledger.disputes import lines
from assets.store.ledger.disputes.following import current_register
from assets.store.ledger.disputes.records import NOTHING, OPEN, RECOVERED, WITHDRAWN, WRITTEN_OFF, Dispute, dollars_text
from assets.store.ledger.disputes.register import Change, Register
from assets.store.ledger.versions import start_ledger

MONTHS_VARIABLE = "NYSETTLE_DISPUTE_MONTHS"
# To the end of the fifth month after the month of service [A].
DEFAULT_MONTHS = 5
MOST_MONTHS = 120


@dataclass(frozen=True)
class Saved:
    statement_id: str
    # False where the same amounts had been saved before, and nothing was added.
    is_new: bool
    opened: list[Dispute] = field(default_factory=list)
    moved: list[Dispute] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def deadline_months(given: int | None = None) -> int:
    text = str(given if given is not None else os.environ.get(MONTHS_VARIABLE) or DEFAULT_MONTHS)
    if not text.isdecimal() or int(text) > MOST_MONTHS:
        what = "The deadline" if given is not None else f"${MONTHS_VARIABLE}"
        raise Refusal(f"{what} cannot be {text!r}. Give a whole number of months from 0 to {MOST_MONTHS}.")
    return int(text)


def deadline_of(day: date, months: int) -> date:
    years, month = divmod(day.month - 1 + months, 12)
    return month_end(date(day.year + years, month + 1, 1))


def save(home: Home, result: Reconciliation, source: Source, months: int) -> Saved:
    facts = _facts(result, source)
    while True:
        register = current_register(home)
        shared = _of_same_lines(register, facts)
        if same := next((each for each in shared if each["amounts"] == facts["amounts"]), None):
            later = f"{shared[-1]['statement_id']} was saved after these amounts, so the disputes stay as it left them."
            return Saved(same["statement_id"], False, warnings=[later] * (same is not shared[-1]))
        name = f"S-{len(register.statements) + 1}"
        changes, warnings = _changes(register, result, name, months, _is_read_again(shared, facts))
        _archive(home, source)
        if register.append(changes, result.connection, {"statement_id": name} | facts):
            break
    refresh_database(home)
    # It may have been held against older versions, or a run may have published meanwhile.
    now = current_register(home).disputes
    after = [now[each.dispute.dispute_id] for each in changes]
    before = register.disputes
    moved = [each for each in after if before.get(each.dispute_id, each) != each]
    return Saved(name, True, [each for each in after if each.dispute_id not in before], moved, warnings)


def _facts(result: Reconciliation, source: Source) -> dict[str, Any]:
    path, sha256 = next(iter(source.files.items()))
    scope = [[str(each.day) for each in result.versions], [(str(each.day), each.number) for each in result.earlier]]
    # Of its amounts and not its bytes, since a spreadsheet changes those whenever it saves.
    amounts = f"""
        select sha256(concat({literal([*scope, bool(result.terms.since)])}, string_agg(line, ';' order by line)))
        from (select concat_ws(',', epoch(period), party, resource_id, compared_as, iso_usd) as line from theirs)
    """
    return {
        "file": path.name,
        "sha256": sha256,
        "sheet": source.sheet,
        "layout": source.layout,
        "readings": readings(result),
        "files": [{"name": each.name, "sha256": own} for each, own in source.files.items()],
        "amounts": scalar(result.connection, amounts),
        "first_day": str(result.versions[0].day),
        "last_day": str(result.versions[-1].day),
        "customers": result.customers,
        "since": result.terms.since and result.terms.since.text,
        "tolerance_usd": result.tolerance_usd,
        **{name: result.totals[name] for name in ("lines", "iso_usd", "our_usd", "differing", "difference_usd")},
        "versions": {str(each.day): each.number for each in result.versions},
    }


def _of_same_lines(register: Register, facts: dict[str, Any]) -> list[dict[str, Any]]:
    """The saved statements that share a day and a customer with this one."""
    return [
        each
        for each in register.statements
        if each["versions"].keys() & facts["versions"].keys()
        and not (each["customers"] and facts["customers"] and set(each["customers"]).isdisjoint(facts["customers"]))
    ]


def _is_read_again(shared: list[dict[str, Any]], facts: dict[str, Any]) -> bool:
    """Whether this very file was saved last, and now reads otherwise, as by another layout. That is no refund."""
    same = [each for each in shared if (each["sha256"], each["sheet"]) == (facts["sha256"], facts["sheet"])]
    if same and (facts["since"] or same[-1]["since"] or same[-1] is not shared[-1]):
        why = "its changes would count twice" if same[-1] is shared[-1] else f"{shared[-1]['statement_id']} came later"
        raise Refusal(
            f"{facts['file']} is saved as {same[-1]['statement_id']}, with other options. It is not saved again, "
            f"since {why}."
        )
    return bool(same)


def _archive(home: Home, source: Source) -> None:
    start_ledger(home)
    for path, sha256 in source.files.items():
        with path.open("rb") as content:
            if archive(home, content) != sha256:
                raise Refusal(f"{path} changed while it was read, so it is not saved. Try again.")


def _changes(
    register: Register, result: Reconciliation, name: str, months: int, is_read_again: bool
) -> tuple[list[Change], list[str]]:
    connection = result.connection
    issues = {each["issue"]: each for each in records(connection, "from issues order by issue")}
    gather_stated(result, name)
    cells, stated = match(register, result, is_read_again)
    moves = Moves(register.disputes, {key: each["cause"] for key, each in issues.items()}, cells)
    opening: dict[str, Dispute] = {}
    warnings = []
    for issue, own in sorted(moves.new_lines(stated).items()):
        if abs(usd := sum((line.claimed_usd for line in own), NOTHING)) <= result.tolerance_usd:
            warnings.append(f"No dispute is opened for issue {issue}, as its lines come to {-usd:z,} USD.")
            continue
        new = _opened(f"D-{len(register.disputes) + len(opening) + 1}", issues[issue], own, months)
        opening[new.dispute_id] = new
        moves.take(new.dispute_id, own)
    _write_lines(result, moves.of, name)
    changes = []
    for figures in records(connection, FIGURES):
        move = moves.of[dispute_id := figures.pop("dispute_id")]
        old = opening.get(dispute_id) or register.disputes[dispute_id]
        is_ours = move.withdrawn_usd and not move.recovered_usd
        if_closed = old.status if old.status in (RECOVERED, WITHDRAWN) else WITHDRAWN if is_ours else RECOVERED
        new = old.moved(figures.pop("lines"), figures.pop("usd"), move.recovered_usd, move.withdrawn_usd, if_closed)
        new = replace(new, **figures)
        event = f"Opened by {name}." if dispute_id in opening else f"{name} {dollars_text(old, new)}."
        numbers = [each.number for each in result.versions if new.first_day <= each.day <= new.last_day]
        changes.append(Change(new, event + " It does not show all its lines." * bool(move.doubts), versions=numbers))
        if move.doubts:
            warnings.append(
                f"This statement does not show what became of some lines of {dispute_id}, since "
                f"{', and '.join(sorted(move.doubts))}. They are left as they were, and no dispute is opened on them."
            )
        if new.status == WRITTEN_OFF and abs(new.outstanding_usd) > abs(old.outstanding_usd):
            warnings.append(
                f"{dispute_id} was written off at {old.outstanding_usd:,} USD, and is now {new.outstanding_usd:,}."
            )
    return changes, warnings


FIGURES = f"""
    select
        dispute_id, count(*) filter (state = '{lines.DIFFERS}') as lines,
        coalesce(sum(claimed_usd) filter (state = '{lines.DIFFERS}'), 0) as usd,
        min(operating_day) as first_day, max(last_day) as last_day,
        {", ".join(f"if(min({name}) = max({name}), min({name}), null) as {name}" for name in lines.NAMES)}
    from new_lines group by dispute_id order by length(dispute_id), dispute_id
"""


def _opened(dispute_id: str, issue: dict[str, Any], own: list[Stated], months: int) -> Dispute:
    """With no dollars yet: its lines bring them."""
    first, rest = min(line.day for line in own), issue["lines"] - len(own)
    detail = issue["detail"] + f" Of those lines, {rest:,} are in earlier disputes." * (rest > 0)
    return Dispute(
        *(dispute_id, OPEN, None, None, None, first, first, issue["cause"], NOTHING, NOTHING, NOTHING, None, None),
        *(deadline_of(first, months), NOTHING, NOTHING, 0, detail),
    )


def _write_lines(result: Reconciliation, moves: dict[str, Move], name: str) -> None:
    """Makes `new_lines`, with all the lines of the disputes that the statement touches."""
    connection = result.connection
    _load_moves(connection, moves)
    connection.execute("""
        create or replace temp table fresh as
        select * replace (row_number() over () as id) from (
            select stated.* replace (usd as claimed_usd), dispute_id, state
            from stated inner join moves using (id) where is_stated
            union all by name
            select
                id, held.dispute_id, moves.state, operating_day, last_day, hour_beginning, customer_id, resource_id,
                charge_code, usd as claimed_usd
            from held inner join moves using (id) where not is_stated
        )
    """)
    lines.sum_our_lines(connection, "fresh", result.versions, "ours_now")
    connection.execute(f"""
        create or replace temp table new_lines as
        select {", ".join(f"{column}::{kind} as {column}" for column, kind in lines.COLUMNS.items())} from (
            from held
            where dispute_id in ({", ".join(map(literal, [None, *moves]))})
                and id not in (select id from moves where not is_stated)
            union all by name
            select
                * replace ({literal(name)} as statement_id), ours_now_usd as our_usd,
                ours_now_usd - if(state = '{lines.DIFFERS}', claimed_usd, 0) as iso_usd
            from fresh inner join ours_now using (id)
        )
    """)


def _load_moves(connection: Connection, moves: dict[str, Move]) -> None:
    rows = [(name, False, line, *new) for name, move in moves.items() for line, new in move.restated.items()]
    rows += [(name, True, line, lines.DIFFERS, usd) for name, move in moves.items() for line, usd in move.taken.items()]
    kinds = (pl.String, pl.Boolean, pl.Int64, pl.String, pl.Decimal(18, 2))
    schema = pl.Schema(zip(("dispute_id", "is_stated", "id", "state", "usd"), kinds, strict=True))
    with tempfile.TemporaryDirectory() as folder:
        pl.DataFrame(rows, schema, orient="row").write_parquet(path := Path(folder) / "moves.parquet")
        connection.execute(f"create or replace temp table moves as from {parquet_rows([path])}")
