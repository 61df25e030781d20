"""Reading the ledger's files, each once, into the small tables from which every figure of the margin comes."""

from assets.common.sql import Connection, insert_rows, literal, parquet_rows
from assets.reports.margin.avoidable import HOURLY_CODES
from assets.reports.margin.positions import UNBALANCED, add_positions
from assets.store.ledger.catalogue import ADDED_CODES
from assets.store.ledger.versions import Version
from assets.store.ledger.views import open_ledger
from assets.tariff.charges import charges

WHOSE = "operating_day date, hour_beginning timestamptz, customer_id varchar, resource_id varchar"
# The columns that are read, for days that have no such file.
STORED = {
    "lines_by_hour": f"{WHOSE}, charge_code varchar, quantity_mwh decimal, amount_usd decimal(18, 2), is_estimate bool",
    "own_lines_by_hour": f"{WHOSE}, charge_code varchar, amount_usd decimal(18, 2), is_estimate bool",
    ADDED_CODES: "operating_day date, charge_code varchar, family varchar",
    "performance_tracking": f"""
        {WHOSE}, kind varchar, actual_mwh decimal(18, 6), unpaid_mwh decimal(18, 6), unpaid_usd decimal(18, 2),
        is_estimate bool
    """,
}
ENERGY_FAMILIES = ("energy", "der")


def open_margin(versions: list[Version], customer: str | None = None, resource: str | None = None) -> Connection:
    """A connection whose `resource_days` has a row for each day, customer and resource that was asked for.

    `iso_lines`, `meters` and `positions` lie behind it. The first two keep an hour apart only where it may be ranked.
    """
    ledger = open_ledger(versions)
    wanted = {"customer_id": customer, "resource_id": resource}
    chosen = " and ".join(["true", *(f"{name} = {literal(id_)}" for name, id_ in wanted.items() if id_ is not None)])
    stored = {name: _stored(ledger, versions, name) for name in STORED}
    ledger.execute("create table numbers (operating_day date, version integer)")
    insert_rows(ledger, "numbers", [(version.day, version.number) for version in versions])
    energy = tuple(code for code, charge in charges().items() if charge.family in ENERGY_FAMILIES)
    ledger.execute(f"""
        create table everyones_lines as
        from (
            select
                operating_day, customer_id, resource_id, charge_code,
                if(amount_usd <> 0 and charge_code in {HOURLY_CODES}, hour_beginning, null) as hour_beginning,
                max(abs(quantity_mwh)) as quantity_mwh, sum(amount_usd) as amount_usd,
                bool_or(is_estimate) as is_estimate
            from {stored["lines_by_hour"]} group by 1, 2, 3, 4, 5
        )
        inner join numbers using (operating_day);

        create view iso_lines as from everyones_lines where {chosen};

        create table meters as
        select
            operating_day, customer_id, resource_id, kind, if(unpaid_usd > 0, hour_beginning, null) as hour_beginning,
            sum(actual_mwh) as actual_mwh, sum(abs(actual_mwh)) as gross_mwh, sum(unpaid_mwh) as unpaid_mwh,
            sum(unpaid_usd) as unpaid_usd, bool_or(is_estimate) as is_estimate
        from {stored["performance_tracking"]} where {chosen} group by 1, 2, 3, 4, 5
    """)
    add_positions(ledger, versions, chosen)
    ledger.execute(f"""
        create table resource_days as
        with own_lines as (
            select
                operating_day, customer_id, resource_id, charge_code, sum(amount_usd) as amount_usd,
                bool_or(is_estimate) as is_estimate
            from {stored["own_lines_by_hour"]} where {chosen} group by all
        ),
        -- By the day, as a code may be a contract's on one day and a charge's on another.
        families as (
            select operating_day, charge_code, min(family) as family from {stored[ADDED_CODES]} group by all
        ),
        parts as (
            select
                operating_day, customer_id, resource_id, is_estimate, amount_usd as iso_usd,
                if(charge_code in {energy}, amount_usd, 0) as energy_usd, charge_code in {UNBALANCED} as is_unbalanced
            from iso_lines
            union all by name
            select
                operating_day, customer_id, resource_id, is_estimate,
                if(family = 'contracts', amount_usd, 0) as contracts_usd,
                if(family = 'costs', amount_usd, 0) as costs_usd,
                if(family in ('contracts', 'costs'), 0, amount_usd) as other_usd
            from own_lines left join families using (operating_day, charge_code)
            union all by name
            select
                operating_day, customer_id, resource_id, is_estimate, gross_mwh, kind = 'storage' as is_storage,
                if(kind = 'load', -actual_mwh, actual_mwh) as mwh
            from meters
            union all by name
            select
                operating_day, customer_id, resource_id, sum(exact_day_ahead_gain) as exact_gain,
                count(exact_day_ahead_gain) < count(*) as is_unpriced
            from positions group by all
        )
        select
            operating_day, customer_id, resource_id, sum(columns('mwh$|_usd$|exact_gain')), bool_or(columns('^is_'))
        from parts group by all
    """)
    return ledger


def _stored(ledger: Connection, versions: list[Version], table: str) -> str:
    if files := [version.table(table) for version in versions if version.has(table)]:
        return parquet_rows(files)
    ledger.execute(f"create table no_{table} ({STORED[table]})")
    return f"no_{table}"
