"""Only the supplier rule, a day at a time, with no checks, writing its intervals to Parquet.

Run as `python -m tests.benchmarks.baselines INBOX OUTPUT`; it prints the total in cents.
"""

import sys
from pathlib import Path


def days_in(inbox):
    return [path.stem.removeprefix("meter_") for path in sorted(inbox.glob("meter_????-??-??.csv"))]


def with_duckdb(inbox, output):
    import duckdb

    db = duckdb.connect()
    db.execute("set TimeZone = 'UTC'; set enable_progress_bar = false; set preserve_insertion_order = false")
    db.execute(f"create table resources as from read_csv('{inbox}/resources.csv')")
    db.execute("create macro cents(x) as sign(x) * (((abs(x) * 1000000)::hugeint + 18000000) // 36000000)")
    total = 0
    for day in days_in(inbox):
        for table, stem, form in (("rt", "realtime", "%H:%M:%S"), ("da", "damlbmp", "%H:%M")):
            db.execute(f"""
                create or replace table {table} as
                select ptid, (stamp + interval 4 hour)::timestamptz as stamp, price
                from read_csv('{inbox}/{day.replace("-", "")}{stem}_gen.csv', header = true, auto_detect = false,
                    timestampformat = '%m/%d/%Y {form}', columns = {{stamp: timestamp, name: varchar, ptid: integer,
                    price: 'decimal(9, 2)', losses: 'decimal(9, 2)', congestion: 'decimal(9, 2)'}})
            """)
        for name in ("day_ahead_schedules", "real_time_schedules", "meter"):
            db.execute(f"""
                create or replace table {name} as
                from read_csv('{inbox}/{name}_{day}.csv', header = true, auto_detect = false,
                    columns = {{resource_id: varchar, stamp: timestamptz, mw: 'decimal(12, 4)'}})
            """)
        db.execute(f"""
            create or replace table lines as
            with grid as (
                select stamp, lag(stamp, 1, timestamptz '{day} 04:00:00') over (order by stamp) as start,
                    date_trunc('hour', start) as "hour", date_diff('second', start, stamp) as length
                from (select distinct stamp from rt)
            )
            select resource_id, "hour", meter.stamp,
                (if(price < 0, meter.mw, least(meter.mw, rts.mw + if(rts.mw > 0, 0.03 * uol_mw::integer, 0))) - das.mw)
                    ::decimal(14, 4) * price * length as amount
            from meter
            join real_time_schedules as rts using (resource_id, stamp)
            join resources using (resource_id) join rt using (ptid, stamp) join grid using (stamp)
            join (select resource_id, stamp as "hour", mw from day_ahead_schedules) as das using (resource_id, "hour");
            copy lines to '{output}/{day}.parquet';
        """)
        total += db.execute("""
            select sum(cents(amount)) from (
                select sum(amount) as amount from lines group by resource_id, "hour"
                union all
                select (mw * price)::decimal(38, 6) * 3600
                from day_ahead_schedules join resources using (resource_id) join da using (ptid, stamp)
            )
        """).fetchone()[0]
    return total


if __name__ == "__main__":
    inbox, output = map(Path, sys.argv[1:])
    output.mkdir(parents=True, exist_ok=True)
    print(with_duckdb(inbox, output))
