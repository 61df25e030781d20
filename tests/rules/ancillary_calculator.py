"""A battery and a peaker on NYISO's real prices, settled in exact fractions with none of the engine's rules."""

import csv
import io
import math
import shutil
import zipfile
from collections import Counter, defaultdict
from datetime import datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from random import Random
from zoneinfo import ZoneInfo

from assets.sample.model import Market
from tests.support import SHARED

NEW_YORK = ZoneInfo("America/New_York")
PTIDS = {"BATTERY": "61752", "PEAKER": "61761"}
LIMIT_MW = {"BATTERY": 20, "PEAKER": 50}
PRODUCTS = {
    "spinning_mw": ("SPINNING_RESERVE", "10 Min Spinning Reserve ($/MWHr)"),
    "non_synchronized_mw": ("NON_SYNCHRONIZED_RESERVE", "10 Min Non-Synchronous Reserve ($/MWHr)"),
    "thirty_minute_mw": ("THIRTY_MINUTE_RESERVE", "30 Min Operating Reserve ($/MWHr)"),
    "regulation_mw": ("REGULATION_CAPACITY", "NYCA Regulation Capacity ($/MWHr)"),
}
REGULATION, MOVEMENT, LBMP = PRODUCTS["regulation_mw"][1], "NYCA Regulation Movement ($/MW)", "LBMP ($/MWHr)"


def plan(resource, hour):
    """Day-ahead energy, and the one product that it is awarded."""
    if resource == "PEAKER":
        return (45, "thirty_minute_mw", 5) if hour in (17, 18) else (0, "non_synchronized_mw", 40)
    return (0, "regulation_mw", 12) if 6 <= hour < 16 else (-15 if hour < 6 else 10, "spinning_mw", 8)


def published(inbox, day, folder, stem):
    """Copy one of NYISO's files to the inbox, and read it by PTID and stamp."""
    name = f"{day:%Y%m%d}{stem}.csv"
    if (SHARED / "nyiso" / folder / name).exists():
        shutil.copyfile(SHARED / "nyiso" / folder / name, inbox / name)
    else:
        with zipfile.ZipFile(SHARED / "nyiso" / folder / f"{day:%Y%m}01{stem}_csv.zip") as month:
            month.extract(name, inbox)
    prices = defaultdict(dict)
    for row in csv.DictReader(io.StringIO((inbox / name).read_text())):
        stamp = datetime.strptime((row["Time Stamp"] + ":00")[:19], "%m/%d/%Y %H:%M:%S").replace(tzinfo=NEW_YORK)
        prices[row["PTID"]][stamp] = {title: Fraction(text) for title, text in row.items() if "$" in title}
    return prices


def write_and_settle(inbox, days):
    """Write the inbox, and return each hourly line that is not zero."""
    inbox.mkdir()
    units = ("BATTERY,C,storage,61752,20,-20", "PEAKER,C,generator,61761,50,0")
    (inbox / "resources.csv").write_text(
        "resource_id,customer_id,kind,ptid,uol_mw,lol_mw,valid_from,valid_to\n"
        + "".join(f"{unit},{day},{day}\n" for unit in units for day in days)
    )
    # The text of 2019 knows no storage.
    (inbox / "rulebook_parameters.csv").write_text("parameter,value,rulebook\nmissing_kinds,none,rtd-2019\n")
    files, amounts = defaultdict(list), Counter()
    for day in days:
        stems = (("damlbmp", "damlbmp_zone"), ("realtime", "realtime_zone"), ("ancillary", "damasp"))
        prices = [published(inbox, day, *names) for names in (*stems, ("ancillary", "rtasp"))]
        for resource, ptid in PTIDS.items():
            for hour, code, amount in _day(files, day, resource, *(each[ptid] for each in prices)):
                amounts[hour, resource, code] += amount
    for name, rows in files.items():
        Market.write_records(inbox / f"{name}.csv", rows)
    cents = {key: math.floor(abs(usd) * 100 + Fraction(1, 2)) * (1 if usd > 0 else -1) for key, usd in amounts.items()}
    return {key: Decimal(count) / 100 for key, count in cents.items() if count}


def _day(files, day, resource, da_energy, rt_energy, da_services, rt_services):
    random, who = Random(f"{day} {resource}"), {"resource_id": resource}
    tolerance, is_2019 = Fraction(3, 100) * LIMIT_MW[resource], day.year == 2019
    for hour in da_energy:
        das, product, award = plan(resource, hour.hour)
        code, title = PRODUCTS[product]
        files["day_ahead_schedules"].append(who | {"hour_beginning": hour, "mw": das})
        files["day_ahead_ancillary_schedules"].append(who | {"hour_beginning": hour, product: award})
        yield hour, "DA_SUPPLY", das * da_energy[hour][LBMP]
        yield hour, f"DA_{code}", award * da_services[hour][title]

    start, floor, deepest = min(da_energy), None, None
    for end in sorted(rt_energy):
        hour, seconds = start.replace(minute=0, second=0), (end - start) // timedelta(seconds=1)
        hours, when = Fraction(seconds, 3600), who | {"start": start, "end": end}
        das, product, award = plan(resource, hour.hour)
        code, title = PRODUCTS[product]
        is_regulating, price = product == "regulation_mw", rt_energy[end][LBMP]
        held, base_point = award + random.randint(-4, 4), das and das + random.randint(-3, 3)
        agc = random.randint(-8, 8) if is_regulating else None
        actual = (agc or base_point) + random.randint(-3, 1) if das or is_regulating else 0
        files["real_time_schedules"].append(when | {"mw": base_point, "agc_mw": agc})
        files["real_time_ancillary_schedules"].append(when | {product: held})
        files["meter"].append(when | {"mw": actual})
        yield hour, f"RT_{code}", (held - award) * rt_services[end][title] * hours

        target, lowest = base_point - tolerance, min(base_point, 0) - tolerance
        floor = max(0, target if floor is None else min(target, (900 * floor + seconds * target) / (900 + seconds)))
        deepest = lowest if deepest is None else min(lowest, (900 * deepest + seconds * lowest) / (900 + seconds))
        higher = max(da_services[hour][REGULATION], rt_services[end][REGULATION])
        if is_regulating:
            movement, percent, added = random.randint(0, 30), random.randint(80, 100), max(held - award, 0)
            index = Fraction(percent, 100)
            files["events"].append(when | {"event": "regulating"})
            files["regulation_performance"].append(when | {"movement_mw": movement, "performance_index": percent / 100})
            capacity = added * rt_services[end][REGULATION] + (held - added) * higher
            yield hour, "RT_REGULATION_ENERGY", (min(actual, agc) - das) * price * hours
            yield hour, "RT_REGULATION_MOVEMENT", movement * rt_services[end][MOVEMENT] * index
            yield hour, "RT_REGULATION_PERFORMANCE", -Fraction(11, 10) * (1 - index) * capacity * hours
        else:
            is_uncapped = price < 0 and (actual >= das or not is_2019)
            settled = actual if is_uncapped else min(actual, base_point and base_point + tolerance)
            yield hour, "RT_SUPPLY", (settled - das) * price * hours
            if floor > 0:
                yield hour, "RT_UNDERGEN", -max(floor - actual, 0) * higher * hours
            elif resource == "BATTERY" and not is_2019:
                yield hour, "RT_UNDERGEN_OVERWITHDRAWAL", -max(deepest - actual, 0) * higher * hours
        start = end
