"""Only the supplier rule, a day at a time, with no checks, writing its intervals to Parquet.

Run as `python -m tests.benchmarks.baselines duckdb|pandas INBOX OUTPUT`; it prints the total in cents.
"""

import sys
from pathlib import Path


def days_in(inbox):
    return [path.stem.removeprefix("meter_") for path in sorted(inbox.glob("meter_*.csv"))]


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


def with_pandas(inbox, output):
    """In whole ten-thousandths of a MW and whole cents, so that it is exact too."""
    import numpy as np
    import pandas as pd

    def series(name, day, value):
        frame = pd.read_csv(inbox / f"{name}_{day}.csv", names=["resource_id", "stamp", "mw"], header=0, engine="c")
        codes, stamps = pd.factorize(frame["stamp"])
        frame["stamp"] = pd.to_datetime(stamps, utc=True, format="ISO8601").take(codes)
        frame[value] = (frame.pop("mw") * 10_000).round().astype("int64")
        return frame

    def prices(stem, day, form):
        frame = pd.read_csv(inbox / f"{day.replace('-', '')}{stem}_gen.csv")
        stamp = pd.to_datetime(frame["Time Stamp"], format=f"%m/%d/%Y {form}", utc=True) + pd.Timedelta(hours=4)
        price = (frame["LBMP ($/MWHr)"] * 100).round().astype("int64")
        return pd.DataFrame({"ptid": frame["PTID"], "stamp": stamp, "price": price})

    def cents(amounts):
        return int((np.sign(amounts) * ((amounts.abs() + 18_000_000) // 36_000_000)).sum())

    resources = pd.read_csv(inbox / "resources.csv")[["resource_id", "ptid", "uol_mw"]]
    total = 0
    for day in days_in(inbox):
        real_time, das = prices("realtime", day, "%H:%M:%S"), series("day_ahead_schedules", day, "das")
        grid = real_time[["stamp"]].drop_duplicates().sort_values("stamp")
        start = grid["stamp"].shift(fill_value=pd.Timestamp(f"{day} 04:00", tz="UTC"))
        grid = grid.assign(hour=start.dt.floor("h"), length=(grid["stamp"] - start).dt.seconds)
        lines = series("meter", day, "ae").merge(series("real_time_schedules", day, "rts")).merge(resources)
        lines = lines.merge(real_time).merge(grid).merge(das.rename(columns={"stamp": "hour"}))
        cap = lines["rts"] + np.where(lines["rts"] > 0, lines["uol_mw"] * 300, 0)
        settled = np.where(lines["price"] < 0, lines["ae"], np.minimum(lines["ae"], cap))
        lines["amount"] = (settled - lines["das"]) * lines["price"] * lines["length"]
        lines[["resource_id", "hour", "stamp", "amount"]].to_parquet(output / f"{day}.parquet")
        day_ahead = das.merge(resources).merge(prices("damlbmp", day, "%H:%M"))
        total += cents(lines.groupby(["resource_id", "hour"])["amount"].sum())
        total += cents(day_ahead["das"] * day_ahead["price"] * 3600)
    return total


if __name__ == "__main__":
    engine, inbox, output = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])
    output.mkdir(parents=True, exist_ok=True)
    print({"duckdb": with_duckdb, "pandas": with_pandas}[engine](inbox, output))
