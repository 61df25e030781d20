"""In a true-up of changes, putting a disputed line right is a change that we did not make, and yet no error."""

from assets.common.sql import Connection
from assets.reports.wording import counted
from assets.store.home import Home
from assets.store.ledger.disputes import lines
from assets.store.ledger.disputes.register import Register
from assets.store.ledger.versions import Version


def mark_refunds(
    home: Home, connection: Connection, earlier: list[Version], is_hourly: bool, sha256: str | None
) -> list[str]:
    """Sets `is_refund` in `pairs`, where the ISO's saved amount and its change come to exactly our amount now."""
    register = _before(Register.read(home), sha256)
    if not earlier or not register.disputes:
        return []
    connection.execute(f"""
        create temp table disputed as
        select *, row_number() over () as id from ({register.lines_of(list(register.disputes))})
        where state in ('{lines.DIFFERS}', '{lines.WITHDRAWN}')
            and operating_day >= '{earlier[0].day}' and last_day <= '{earlier[-1].day}';

        create temp table changed as
        select
            rowid as id, operating_day, last_day, if({is_hourly}, period, null) as hour_beginning,
            coalesce(nullif(party, ''), if(is_of_several, null, our_customer)) as customer_id,
            nullif(resource_id, '') as resource_id, compared_as as charge_code, difference_usd
        from pairs where is_change and difference_usd <> 0
    """)
    lines.sum_our_lines(connection, "disputed", earlier, "earlier")
    connection.execute(f"""
        update pairs set is_refund = true where rowid in (
            select right_id
            from (
                from ({lines.overlaps(connection, "disputed", "changed")})
                qualify count(*) over (partition by left_id) = 1
            )
            inner join (from disputed inner join earlier using (id)) as held on left_id = held.id
            inner join changed on right_id = changed.id
            group by right_id having sum(earlier_usd - iso_usd) = min(difference_usd)
        )
    """)
    [(count, usd)] = connection.execute("select count(*), sum(difference_usd) from pairs where is_refund").fetchall()
    return [f"No difference: {counted(count, 'line')}, {usd:,} USD, that put disputed lines right."] if count else []


def _before(register: Register, sha256: str | None) -> Register:
    """So that a file reads the same after it is saved."""
    hashes = [(entry.record["statement"] or {}).get("sha256", "") for entry in register.entries]
    return Register(register.home, register.entries[: hashes.index(sha256)]) if sha256 in hashes else register
