"""Withdrawing the lines on which a later version of ours agrees with the ISO.

A line that has moved to some third amount stays as it was claimed, since the ISO has yet to restate it.
"""

import errno

from assets.common.clock import days_between
from assets.common.files import sweep_drafts
from assets.common.problems import Refusal
from assets.common.progress import log
from assets.common.sql import Connection
from assets.store.home import Home
from assets.store.ledger.disputes import lines
from assets.store.ledger.disputes.records import NOTHING, RECOVERED, WITHDRAWN, dollars_text
from assets.store.ledger.disputes.register import Change, Register, register_folder
from assets.store.ledger.versions import Version, latest_versions, refuse_lost_latest
from assets.store.ledger.views import connect


def follow_new_versions(home: Home) -> None:
    """After a run, which a damaged register must not fail."""
    try:
        sweep_drafts(register_folder(home))
        current_register(home)
    except Refusal as refusal:
        log.warning("warning: The disputes are not brought up to date. %s", refusal)


def current_register(home: Home, may_write: bool = True) -> Register:
    """A run records what its versions settle. This makes up for one that was killed first, or was an older release."""
    while True:
        register = Register.read(home)
        if not (due := _with_new_versions(register)):
            return register
        with connect() as connection:
            if not (changes := _follow(register, connection, due)):
                return register
            if not may_write:
                return register.with_unrecorded(changes)
            try:
                register.append(changes, connection)
            except OSError as error:
                if error.errno not in (errno.EACCES, errno.EPERM, errno.EROFS):
                    raise
                return register.with_unrecorded(changes)


def _with_new_versions(register: Register) -> dict[str, list[Version]]:
    unsettled = [each for each in register.disputes.values() if each.status != RECOVERED or each.withdrawn_usd]
    days = {each.dispute_id: days_between(each.first_day, each.last_day) for each in unsettled}
    latest = {version.day: version for version in latest_versions(register.home, set().union(*days.values()))}
    due = {name: [latest[day] for day in own if day in latest] for name, own in days.items()}
    due = {name: own for name, own in due.items() if [each.number for each in own] != register.held_against[name]}
    if due:
        refuse_lost_latest(register.home, {day for name in due for day in days[name]})
    return due


def _follow(register: Register, connection: Connection, due: dict[str, list[Version]]) -> list[Change]:
    connection.execute(f"create table held as select *, row_number() over () as id from ({register.lines_of([*due])})")
    lines.sum_our_lines(connection, "held", list({each for own in due.values() for each in own}), "latest")
    connection.execute(f"""
        create table followed as
        select
            held.*,
            case
                when not is_live then state
                when latest_usd = our_usd then '{lines.DIFFERS}'
                when is_faint and (10 * gap_usd < abs(claimed_usd) or is_over) then '{lines.WITHDRAWN}'
                else state
            end as new_state
        from held inner join (
            -- A claim of cents is always within rounding, so it goes only with the rest of its dispute.
            select
                id, latest_usd, state in ('{lines.DIFFERS}', '{lines.WITHDRAWN}') and claimed_usd <> 0 as is_live,
                abs(latest_usd - iso_usd) as gap_usd, gap_usd <= latest_rounding_usd as is_faint,
                bool_and(is_faint) over own and sum(2 * gap_usd - abs(claimed_usd)) over own < 0 as is_over
            from held inner join latest using (id)
            window own as (partition by dispute_id, is_live)
        ) using (id);

        create view new_lines as
        select * exclude (id, new_state) replace (new_state as state) from followed
        where dispute_id in (select dispute_id from followed where new_state <> state)
    """)
    changes = []
    for name, count, outstanding_usd in connection.execute(f"""
        select
            dispute_id, count(*) filter (state = '{lines.DIFFERS}'),
            coalesce(sum(claimed_usd) filter (state = '{lines.DIFFERS}'), 0)
        from new_lines group by dispute_id order by length(dispute_id), dispute_id
    """).fetchall():
        old = register.disputes[name]
        new = old.moved(count, outstanding_usd, NOTHING, old.outstanding_usd - outstanding_usd, WITHDRAWN)
        numbers = [version.number for version in due[name]]
        changes.append(Change(new, f"A later version of ours {dollars_text(old, new)}.", versions=numbers))
    return changes
