"""Each hour's day-ahead position against real time, from the exact rows that every release has stored."""

from assets.common.sql import Connection
from assets.store.ledger.versions import Version
from assets.store.ledger.views import rows_of

POSITIONS = (
    "DA_SUPPLY",
    "DA_LOAD",
    "DA_IMPORT",
    "DA_EXPORT",
    "DA_VIRTUAL_SUPPLY",
    "DA_VIRTUAL_LOAD",
    "DA_LINE_INJECTION",
    "DA_LINE_WITHDRAWAL",
)
# Each interval of a position is balanced under just one of these, at the real-time price of the same place.
BALANCING = (
    "RT_SUPPLY",
    "RT_REGULATION_ENERGY",
    "RT_DER_BUYBACK",
    "RT_DEMAND_SIDE_SUPPLY",
    "RT_LOAD",
    "RT_IMPORT",
    "RT_EXPORT",
    "RT_VIRTUAL_SUPPLY",
    "RT_VIRTUAL_LOAD",
    "RT_LINE_INJECTION",
    "RT_LINE_WITHDRAWAL",
)
# Day-ahead trades that are not balanced so. The ledger need have no real-time price for them.
UNBALANCED = ("DA_HUB", "DA_TUC", "TCC_PAYMENT", "DA_DR_LSE", "DA_DR_INCENTIVE", "DA_DR_BID_PAYMENT")
# A day has only the determinants of the rules that gave it lines.
DETERMINANTS = """
    select
        null::decimal(14, 4) as das_mw, null::decimal(14, 4) as rts_mw, null::decimal(14, 4) as actual_mw,
        null::decimal(18, 8) as tolerance_mw, null::varchar as events
    where false
"""
# What a load took beyond its schedule, or an outage kept a supplier from delivering. docs/margin.md gives the reasons.
SHORT_MW = """
    case
        when charge_code = 'RT_LOAD' then -quantity_mw
        when quantity_mw >= 0 or charge_code <> 'RT_SUPPLY' then null
        when das_mw <= 0 or actual_mw >= das_mw then null
        when contains(events, 'uol_reduced') or (actual_mw <= 0 and rts_mw >= 0)
            then (das_mw - greatest(actual_mw, 0))::decimal(18, 8)
        when rts_mw > 0 and actual_mw < rts_mw - tolerance_mw then (least(das_mw, rts_mw) - actual_mw)::decimal(18, 8)
    end
"""


def add_positions(ledger: Connection, versions: list[Version], chosen: str, with_shortfalls: bool) -> None:
    """Makes the table `positions`, whose `exact_` columns are dollars times 3600.

    `exact_gain` is null where the hour's real-time prices are not all stored. `exact_short` is what the MW that were
    short cost in real time, above the day-ahead price.
    """
    rows = rows_of(versions, "rule_lines")
    lines = f"{DETERMINANTS} union all by name {rows}" if with_shortfalls else rows
    ledger.execute(f"""
        create table positions as
        with intervals as (
            select
                *, starts_with(charge_code, 'DA') as is_position,
                {SHORT_MW if with_shortfalls else "null::decimal(18, 8)"} as short_mw
            from ({lines})
            where charge_code in {POSITIONS + BALANCING} and {chosen}
        ),
        hours as (
            select
                operating_day, hour_beginning, customer_id, resource_id,
                sum(if(is_position, quantity_mw, null)) as sold_mw,
                max(if(is_position, price_usd_per_mwh, null)) as da_lbmp,
                sum(if(is_position, 0, seconds)) as priced_seconds,
                sum(if(is_position, null, price_usd_per_mwh * seconds)) as lbmp_seconds,
                sum(short_mw * seconds) as short_mw_seconds,
                sum(if(short_mw is null, null, short_mw::decimal(38, 8) * (price_usd_per_mwh * seconds))) as exact_bought
            from intervals
            -- A controllable line has a position at each end.
            group by operating_day, hour_beginning, customer_id, resource_id, ends_with(charge_code, 'WITHDRAWAL')
        )
        select
            operating_day, hour_beginning, customer_id, resource_id, short_mw_seconds,
            if(priced_seconds = 3600, sold_mw * (da_lbmp * 3600 - lbmp_seconds), null) as exact_gain,
            exact_bought - short_mw_seconds * da_lbmp as exact_short
        from hours
        where sold_mw is not null
    """)
