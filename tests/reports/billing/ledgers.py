"""Small ledgers whose lines a test dictates."""

import json
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import NamedTuple

from assets.common.clock import HOUR, day_start
from assets.common.files import draft_in
from assets.common.sql import insert_rows, literal
from assets.store.ledger.versions import MANIFEST, commit, start_ledger, versions_of
from assets.store.ledger.views import connect
from assets.tariff.charges import charges


class Line(NamedTuple):
    usd: str
    mwh: str | None = None
    hour: int = 0
    code: str = "DA_SUPPLY"
    resource: str = "GEN"
    customer: str = "ACME"
    is_estimate: bool = False
    book: str = "iso"
    counterparty: str | None = None
    # For a code that is not in the seed.
    family: str = "other"
    market: str = "hourly"


TABLES = {
    "lines_by_hour": """
        select *, amount_usd as energy_usd, 0::decimal(18, 2) as losses_usd, 0::decimal(18, 2) as congestion_usd,
            'der-2024' as rulebook
        from given
    """,
    "rule_lines": """
        select
            * exclude (quantity_mwh, amount_usd), hour_beginning as interval_start,
            hour_beginning + interval 1 hour as interval_end, 3600 as seconds,
            quantity_mwh::decimal(18, 8) as quantity_mw,
            (amount_usd / nullif(quantity_mwh, 0))::decimal(18, 6) as price_usd_per_mwh,
            amount_usd::decimal(38, 16) as exact_amount, 0::decimal(38, 16) as exact_losses,
            0::decimal(38, 16) as exact_congestion, 1 as divisor, 'day_ahead' as branch, quantity_mwh as das_mw
        from given
    """,
}


def _tables_of(lines):
    def of_book(book, left_out, query):
        return f"with given as (select * exclude ({left_out}) from both_books where book = '{book}') {query}"

    tables = {name: of_book("iso", "book, counterparty, family, market", query) for name, query in TABLES.items()}
    if any(line.book == "own" for line in lines):
        tables |= {f"own_{name}": of_book("own", "book, family, market", query) for name, query in TABLES.items()}
    if any(line.code not in charges() for line in lines):
        tables["added_codes"] = f"""
            select distinct
                operating_day, charge_code, book, family, market, 'a_rule' as rule, '' as section,
                false as is_assumption, 'About ' || charge_code as description, '' as formula
            from both_books where charge_code not in {list(charges())}
        """
    return tables


def publish(home, day, lines, stage=None, published_at=None):
    day = date.fromisoformat(str(day))
    start_ledger(home)
    number = len(versions_of(home, day)) + 1
    with draft_in(home.ledger) as draft, connect() as connection:
        draft.mkdir()
        connection.execute("""
            create table both_books (
                operating_day date, hour_beginning timestamptz, customer_id varchar, resource_id varchar,
                charge_code varchar, quantity_mwh decimal(18, 6), amount_usd decimal(18, 2), is_estimate boolean,
                book varchar, counterparty varchar, family varchar, market varchar
            )
        """)
        rows = [
            (day, day_start(day) + HOUR * x.hour, x.customer, x.resource, x.code, x.mwh, x.usd, *x[6:]) for x in lines
        ]
        insert_rows(connection, "both_books", rows)
        for name, query in _tables_of(lines).items():
            connection.execute(f"copy ({query}) to {literal(draft / f'{name}.parquet')}")
        stage = stage or ("initial" if number == 1 else "true-up")
        manifest = {"stage": stage, "rulebook": "der-2024", "inputs": [], "parameters": {}, "code_version": "0"}
        manifest["published_at"] = published_at or datetime.now(UTC).isoformat()
        iso = [Decimal(line.usd) for line in lines if line.book == "iso"]
        manifest |= {"operating_day": str(day), "version": number, "lines": len(iso), "amount_usd": str(sum(iso))}
        manifest |= {"is_estimate": any(line.is_estimate for line in lines), "run_id": ""}
        (draft / MANIFEST).write_text(json.dumps(manifest))
        commit(home, draft, day, number)


def total(rows, name="amount_usd"):
    return sum(Decimal(row[name]) for row in rows)


def sheet_rows(book, title):
    header, *rows = book[title].values
    return [dict(zip(header, (v.date() if isinstance(v, datetime) else v for v in row), strict=True)) for row in rows]
