"""An invoice's lines, by day and resource, from the versions that it bills."""

import json
from dataclasses import dataclass
from pathlib import Path

from assets.common.sql import Connection, insert_rows, literal
from assets.reports.export import SAYS_SOMETHING
from assets.reports.invoice.cycle import Period
from assets.store.ledger.versions import Version
from assets.tariff.charges import Charge

CURRENT, MONTHLY_ITEM, LATE, ADJUSTMENT = ITEMS = ("current", "monthly item", "late day", "adjustment")


@dataclass(frozen=True)
class Entry:
    """One version of a day, less the version before it if that has been billed."""

    item: str
    version: Version
    less: Version | None = None
    # Only these charges; None is all.
    only: tuple[str, ...] | None = None
    # The weekly invoice that held them back.
    week: str | None = None


NO_LINES = """
    create table marked_lines (
        operating_day date, version integer, customer_id varchar, resource_id varchar, charge_code varchar,
        quantity_mwh decimal(18, 6), amount_usd decimal(18, 2), losses_usd decimal(18, 2),
        congestion_usd decimal(18, 2), is_estimate boolean, is_assumption boolean, assumed_usd decimal(18, 2)
    )
"""


def write_lines(
    connection: Connection,
    period: Period,
    entries: list[Entry],
    codes: dict[str, Charge],
    held_back: list[str],
    path: Path,
) -> None:
    connection.execute("""
        create table terms (
            item varchar, stage varchar, operating_day date, billed_version integer, version integer, sign integer,
            only_codes json
        );
        create table catalogue (charge_code varchar, description varchar)
    """)
    terms = [
        (
            e.item,
            e.version.manifest["stage"],
            e.version.day,
            e.version.number,
            version.number,
            sign,
            e.only and json.dumps(e.only),
        )
        for e in entries
        for version, sign in ((e.version, 1), (e.less, -1))
        if version
    ]
    insert_rows(connection, "terms", terms)
    insert_rows(connection, "catalogue", [(code, c.description) for code, c in codes.items()])
    party = "" if period.counterparty is None else f", {literal(period.counterparty)} as counterparty"
    # Descriptions and marks are stored, so that a later catalogue cannot change an issued invoice.
    connection.execute(
        f"""
        copy (
            select
                {literal(period.name)} as invoice, customer_id, item, stage, operating_day, resource_id, charge_code,
                sum(quantity_mwh * sign)::decimal(18, 6) as quantity_mwh,
                sum(amount_usd * sign)::decimal(18, 2) as amount_usd,
                billed_version as version,
                bool_or(is_estimate and sign = 1) as is_estimate,
                bool_or(is_assumption and ({SAYS_SOMETHING})) is true as is_assumption,
                description,
                sum(assumed_usd * sign)::decimal(18, 2) as assumed_usd {party}
            from marked_lines
            inner join terms using (operating_day, version)
            left join catalogue using (charge_code)
            where not list_contains($held_back::varchar[], charge_code)
                and (only_codes is null or list_contains(only_codes::varchar[], charge_code))
            group by customer_id, item, stage, operating_day, resource_id, charge_code, billed_version, description
            having sum(amount_usd * sign) <> 0 or sum(quantity_mwh * sign) <> 0 or sum(assumed_usd * sign) <> 0
                or (item <> '{ADJUSTMENT}' and bool_or(is_estimate))
            order by customer_id, list_position({list(ITEMS)}, item), operating_day, version, resource_id, charge_code
        ) to {literal(path)} (format parquet)
    """,
        {"held_back": held_back},
    )
