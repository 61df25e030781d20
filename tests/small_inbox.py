"""A generator and a load on the last two days of May 2024, which ends on a Friday. It imports none of the product.

Energy is $30 day-ahead and $40 in real time, in every hour. For each day:
  G sells 40 MW day-ahead and makes 39: 24 × (40 × 30 - 1 × 40) = 27,840
  L buys 10 MW day-ahead and takes 12: -24 × (10 × 30 + 2 × 40) = -9,120. Each further MW costs 24 × 40 = 960
On the 31st G is also paid the month's voltage support: 100 Mvar × 3,720 / 12 = 31,000.
"""

from datetime import date, datetime, time, timedelta

DAYS = FIRST, LAST = date(2024, 5, 30), date(2024, 5, 31)
GENERATOR_USD, LOAD_USD, USD_PER_LOAD_MW, VOLTAGE_USD = 27_840, -9_120, -960, 31_000
PRICE_HEADER = "Time Stamp,Name,PTID,LBMP ($/MWHr),Marginal Cost Losses ($/MWHr),Marginal Cost Congestion ($/MWHr)"


def write(path, *lines):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")


def write_series(path, days=DAYS, **mw):
    rows = [f"{name},{day} 00:00,{day + timedelta(1)} 00:00,{value}" for day in days for name, value in mw.items()]
    write(path, "resource_id,start,end,mw", *rows)


def write_small_inbox(inbox):
    resources = ("G,POWER,generator,61757,100,0", "L,RETAIL,load,61757,,")
    write(inbox / "resources.csv", "resource_id,customer_id,kind,ptid,uol_mw,lol_mw", *resources)
    write(inbox / "voltage_support.csv", "resource_id,tested_mvar,rate_usd_per_mvar_year", "G,100,3720")
    write_series(inbox / "day_ahead_schedules.csv", G=40, L=10)
    write_series(inbox / "real_time_schedules.csv", G=40)
    write_series(inbox / "meter.csv", G=39, L=12)
    for day in DAYS:
        midnight = datetime.combine(day, time())
        hours = [f"{midnight + timedelta(hours=n):%m/%d/%Y %H:%M}" for n in range(24)]
        ends = [f"{midnight + timedelta(minutes=5 * n):%m/%d/%Y %H:%M:%S}" for n in range(1, 289)]
        for stem, stamps, usd in (("damlbmp_zone", hours, 30), ("realtime_zone", ends, 40)):
            write(inbox / f"{day:%Y%m%d}{stem}.csv", PRICE_HEADER, *(f"{at},CAPITL,61757,{usd},0,0" for at in stamps))
    return inbox


def correct_load(inbox, label, mw):
    write_series(inbox / "corrections" / label / "meter.csv", [FIRST], L=mw)
