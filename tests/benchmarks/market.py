"""A generated market of any size, as daily CSV files in NYISO's and the participants' layouts."""

from datetime import date, timedelta

import duckdb

from assets.common.clock import day_start, days_between
from assets.common.sql import literal
from assets.tariff.datasets import all_datasets

FIRST_DAY = date(2024, 7, 1)
FIRST_BUS = 300_000
ZONE_PTIDS = range(61752, 61763)
# In a mixed market every second resource is a generator, and the others take these kinds in turn.
OTHER_KINDS = [
    *("wind", "solar", "run_of_river", "landfill_gas", "storage", "btm_ng", "der_aggregation", "load", "import"),
    *("export", "virtual_supply", "virtual_load", "hub_poi", "hub_pow", "demand_reduction"),
]
ZONAL = "('load', 'virtual_supply', 'virtual_load', 'hub_poi', 'hub_pow')"
UNSCHEDULED = "('load', 'virtual_supply', 'virtual_load', 'demand_reduction')"
UNMETERED = "('import', 'export', 'virtual_supply', 'virtual_load', 'hub_poi', 'hub_pow')"


def market_days(count):
    return days_between(FIRST_DAY, FIRST_DAY + timedelta(days=count - 1))


def write_market(inbox, resources, days, mixed=False, bids=False):
    """Two resources share each bus. Days must lie in daylight time, as those from July to October do."""
    inbox.mkdir(parents=True)
    db = duckdb.connect()
    db.execute("set TimeZone = 'UTC'; set enable_progress_bar = false")
    kind = f"if(n % 2 = 0, 'generator', {OTHER_KINDS}[n // 2 % {len(OTHER_KINDS)} + 1])" if mixed else "'generator'"
    db.execute(f"""
        create macro noise(a, b, size) as (hash(a, b) % size::ubigint)::integer;
        create macro iso(moment) as strftime(moment, '%Y-%m-%dT%H:%M:%S-04:00');
        create table resources as
        select
            'UNIT_' || lpad(n::varchar, 5, '0') as resource_id, 'CUSTOMER_' || n % 40 as customer_id, {kind} as kind,
            if(kind in {ZONAL}, {ZONE_PTIDS[0]} + n % 11, {FIRST_BUS} + n // 2) as ptid,
            chr((65 + n % 11)::integer) as "zone", 100 + n % 400 as uol_mw, -50 as lol_mw
        from range({resources}) as numbers (n);
    """)

    def write(name, query):
        db.execute(f"copy ({query}) to {literal(inbox / name)} (header)")

    write("resources.csv", "from resources")
    if mixed:
        months = sorted({f"{day:%Y-%m}" for day in days})
        write("net_benefit_thresholds.csv", f'select unnest({months}) as "month", 30 as threshold_usd_per_mwh')
        pickups = [(f"{day} 17:00:00", f"{day} 17:20:00") for day in days]
        write(
            "events.csv",
            f"""select 'large_reserve_pickup' as event, p[1] as "start", p[2] as "end"
            from (select unnest({[list(p) for p in pickups]}) as p)""",
        )
    for day in days:
        _write_day(db, write, day, resources, mixed)
        if bids:
            _write_bids_and_reserves(write, day)


def _write_day(db, write, day, resources, mixed):
    assert day_start(day).hour == 4, "the generator writes daylight time only"
    # Like most real days, each has stamps off the five-minute grid.
    db.execute(f"""
        create or replace table stamps as
        select timestamp '{day}' + to_seconds(s) as stamp, iso(stamp) as text
        from (select unnest(range(300, 86401, 300) || [36127, 61043]) as s) order by s;
        create or replace table hours as select timestamp '{day}' + to_hours(h) as stamp from range(24) as r (h);
    """)
    locations = {"gen": f"range({FIRST_BUS}, {FIRST_BUS + (resources + 1) // 2})"}
    locations |= {"zone": f"range({ZONE_PTIDS[0]}, {ZONE_PTIDS[-1] + 1})"} if mixed else {}
    for where, ptids in locations.items():
        for stem, times, form in (("realtime", "stamps", "%H:%M:%S"), ("damlbmp", "hours", "%H:%M")):
            write(
                f"{day:%Y%m%d}{stem}_{where}.csv",
                f"""
                select
                    strftime(stamp, '%m/%d/%Y {form}') as "Time Stamp", 'BUS_' || ptid as "Name", ptid as "PTID",
                    (noise(stamp, ptid, 9000) - 500) * 0.01 as "LBMP ($/MWHr)",
                    (noise(ptid, stamp, 400) - 100) * 0.01 as "Marginal Cost Losses ($/MWHr)",
                    -noise(stamp, ptid // 8, 1500) * 0.01 as "Marginal Cost Congestion ($/MWHr)"
                from {times}, {ptids} as locations (ptid) order by stamp, ptid
                """,
            )
    base_point = "noise(resource_id, stamp, uol_mw * 10)"
    write(
        f"day_ahead_schedules_{day}.csv",
        f"select resource_id, iso(stamp) as hour_beginning, {base_point} * 0.1 as mw "
        "from resources, hours order by resource_id, stamp",
    )
    write(
        f"real_time_schedules_{day}.csv",
        f"select resource_id, text as interval_end, {base_point} * 0.1 as mw "
        f"from resources, stamps where kind not in {UNSCHEDULED} order by resource_id, stamp",
    )
    parts = ", if(kind = 'der_aggregation', 0, null) as withdrawal_mw, withdrawal_mw + 2 as demand_reduction_mw"
    write(
        f"meter_{day}.csv",
        f"""
        select resource_id, text as interval_end,
            ({base_point} * (90 + noise(stamp, resource_id, 21))) * 0.001 as mw {parts * mixed}
        from resources, stamps where kind not in {UNMETERED} order by resource_id, stamp
        """,
    )


def _write_bids_and_reserves(write, day):
    """For generators alone. Each bids the same six steps in both markets, and every third holds spinning reserve."""
    steps = ", ".join(
        f"uol_mw * {4 + step} * 0.1 as step_{step}_mw, "
        f"{9 * step} + noise(stamp, resource_id, 900) * 0.01 as step_{step}_usd_per_mwh"
        for step in range(1, 7)
    )
    for market, times, time_column, availability_bid in (
        ("day_ahead", "hours", "hour_beginning", ", 1.75 as spinning_usd_per_mwh"),
        ("real_time", "stamps", "interval_end", ""),
    ):
        write(
            f"{market}_bids_{day}.csv",
            f"""
            select
                resource_id, iso(stamp) as hour_beginning, 'iso_committed_flexible' as bid_mode,
                uol_mw as normal_uol_mw, uol_mw as emergency_uol_mw, uol_mw // 5 as min_gen_mw,
                uol_mw * 9 as min_gen_usd_per_hour, 0 as start_up_usd, {steps} {availability_bid}
            from resources, hours order by resource_id, stamp
            """,
        )
        write(
            f"{market}_ancillary_schedules_{day}.csv",
            f"select resource_id, iso(stamp) as {time_column}, noise(stamp, resource_id, 15) as spinning_mw "
            f"from resources, {times} where right(resource_id, 5)::integer % 3 = 0 order by resource_id, stamp",
        )
        layout = all_datasets()[f"{market}_ancillary_prices"].nyiso
        form = "%H:%M:%S" if layout.stamp_ends_interval else "%H:%M"
        prices = [f'noise(stamp, ptid, 1200) * 0.01 as "{header}"' for header in layout.headers if header != "PTID"]
        write(
            f"{day:%Y%m%d}{layout.stems[0]}.csv",
            f"""
            select strftime(stamp, '%m/%d/%Y {form}') as "Time Stamp", ptid as "PTID", {", ".join(prices)}
            from {times}, range({ZONE_PTIDS[0]}, {ZONE_PTIDS[-1] + 1}) as zones (ptid) order by stamp, ptid
            """,
        )
