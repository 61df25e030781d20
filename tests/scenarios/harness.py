"""Turns the scenario files into one inbox, each scenario on its own day, so that one run settles them all.

The format is described in docs/adding-a-charge.md.
"""

import csv
import io
import re
from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from itertools import count
from pathlib import Path

import yaml

from assets.common.clock import DAY, EASTERN, day_end, day_start, days_between, hours_of, month_end
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.model import SUPPLIER_KINDS, Grid, Timing

FIRST_FREE_DAY = date(2021, 1, 2)
USUAL_THRESHOLD = 30
USUAL_LBMP = {"day_ahead_prices": 20, "real_time_prices": 40}
TIME_COLUMNS = ("start", "end", "hour_beginning", "interval_end")
KEYS = {"name", "arithmetic", "day", "first_day", "files", "unfilled"}
KEYS |= {"expected", "tracked", "branches", "refused", "warns", "silent"}


@dataclass(frozen=True)
class Case:
    """One scenario under one rulebook."""

    id: str
    scenario: dict
    rulebook: str
    day: date
    expected: str

    @property
    def days(self):
        return days_between(self.scenario.get("first_day", self.day), self.day)


def table(text):
    rows = csv.DictReader(io.StringIO(text or ""), skipinitialspace=True, restval="")
    return [{name.strip(): value.strip() for name, value in row.items()} for row in rows]


def load_cases():
    free_days = (day for n in count() if len(hours_of(day := FIRST_FREE_DAY + DAY * n)) == 24 and day != month_end(day))
    cases = []
    for path in sorted(Path(__file__).parent.glob("*/*.yml")):
        for scenario in yaml.safe_load(path.read_text(encoding="utf-8")):
            assert set(scenario) <= KEYS, f"{path.name}: unknown keys {set(scenario) - KEYS}"
            expected = scenario.get("expected")
            for names, lines in (expected if isinstance(expected, dict) else {"der-2024": expected}).items():
                for rulebook in names.split():
                    name = f"{path.parent.name}/{path.stem}/{scenario['name']}/{rulebook}"
                    if _acts_at_midnight(scenario):
                        next(free_days)
                    cases.append(Case(name, scenario, rulebook, scenario.get("day") or next(free_days), lines))
    taken = [day for case in cases for day in case.days]
    assert len(taken) == len(set(taken)), "two scenarios name the same day"
    return cases


def _acts_at_midnight(scenario):
    """Such a scenario has an empty day before it, so that nothing runs on from another's."""
    texts = [scenario["files"].get(name, "") for name in ("day_ahead_schedules", "real_time_schedules", "starts")]
    return "day" not in scenario and any(", 00:" in text for text in texts)


def moment(text, day):
    """`10:05` or `24:00` on the scenario's day, or a whole date and time."""
    if re.fullmatch(r"\d\d:\d\d(:\d\d)?", text):
        hours, minutes, seconds = map(int, [*text.split(":"), 0][:3])
        clock = datetime(day.year, day.month, day.day) + timedelta(hours=hours, minutes=minutes, seconds=seconds)
    else:
        clock = datetime.fromisoformat(text)
    return clock if clock.tzinfo else clock.replace(tzinfo=EASTERN)


def write_inbox(inbox, cases, joined=()):
    """Scenarios' rows share a file wherever their columns agree, which keeps the run short.

    Those in `joined` share each month's price files too, unless they name their day or are refused.
    """
    files, first_of_month = defaultdict(list), {}
    plain = {case.day for case in joined if case.scenario.keys().isdisjoint({"day", "refused"})}
    for case in cases:
        for name, rows in _files_of(case).items():
            if case.day in plain and name.startswith(f"{case.day:%Y%m}"):
                name = first_of_month.setdefault((name[:6], name[8:]), name)
            for row in rows:
                files[name, tuple(row)].append(row)
    own_thresholds = {r["month"] for (name, _), rows in files.items() if name == "net_benefit_thresholds" for r in rows}
    months = {f"{case.day:%Y-%m}" for case in cases if "day" not in case.scenario} - own_thresholds
    usual = [{"month": month, "threshold_usd_per_mwh": USUAL_THRESHOLD} for month in sorted(months)]
    files["net_benefit_thresholds", ("month", "threshold_usd_per_mwh")] += usual
    for number, ((name, header), rows) in enumerate(files.items()):
        path = inbox / name if "." in name else inbox / f"{name}_{number}.csv"
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, header)
            writer.writeheader()
            writer.writerows(rows)


def _files_of(case):
    given = {name: table(text) for name, text in case.scenario["files"].items()}
    for row in (row for rows in given.values() for row in rows):
        row.update({name: moment(row[name], case.day) for name in TIME_COLUMNS if row.get(name)})
    given.setdefault("rulebook_calendar", [{"rulebook": case.rulebook}])
    files = _price_files(case, given)
    for name, rows in given.items():
        dataset = all_datasets()[name.split("/")[-1]]
        if dataset.nyiso:
            continue
        dated = {
            Timing.VALIDITY: dict(_validity(case)),
            Timing.DAY: {"day": case.day},
            Timing.MONTH: {"month": f"{case.day:%Y-%m}"},
        }.get(dataset.timing, {})
        files[name] = [row | {key: row.get(key) or value for key, value in dated.items()} for row in rows]
    for name, kinds in (("real_time_schedules", SUPPLIER_KINDS), ("meter", (*SUPPLIER_KINDS, "load"))):
        if name not in case.scenario.get("unfilled", ()):
            files[name] = files.get(name, []) + list(_zeros(case, given, name, kinds))
    return files


def _validity(case):
    return ("valid_from", case.days[0]), ("valid_to", case.day)


def _zeros(case, given, name, kinds):
    """Zero for the time that a scenario is silent about, so that it need only show the minutes that matter."""
    for resource in (row for row in given["resources"] if row["kind"] in kinds):
        own = [row for row in given.get(name, []) if row["resource_id"] == resource["resource_id"]]
        parts = ("withdrawal_mw", "demand_reduction_mw") if resource["kind"] == "der_aggregation" else ()
        zeros = dict.fromkeys(("mw", *(parts if name == "meter" else ())), 0)
        valid_from, valid_to = (date.fromisoformat(resource.get(edge) or str(day)) for edge, day in _validity(case))
        cursor, last = day_start(max(valid_from, case.days[0])), day_end(min(valid_to, case.day))
        for start, end in [*sorted((row["start"], row["end"]) for row in own), (last, last)]:
            if cursor < min(start, last):
                yield {"resource_id": resource["resource_id"], "start": cursor, "end": min(start, last), **zeros}
            cursor = max(cursor, end)


def _price_files(case, given):
    """RTD intervals are five minutes, and are also cut wherever a real-time price row starts or ends."""
    named = {row[key] for rows in given.values() for row in rows for key in row if key.endswith("ptid")}
    ptids = sorted((named | {"61761"}) - {""})
    cuts = {row[edge] for row in given.get("real_time_prices", []) for edge in ("start", "end")}
    files = {}
    for name, dataset in all_datasets().items():
        if not dataset.nyiso or not (name in given or name in USUAL_LBMP):
            continue
        for day in case.days:
            stamps = hours_of(day)
            if dataset.grid is Grid.INTERVAL:
                grid = {hour + timedelta(minutes=5 * n) for hour in stamps for n in range(1, 13)}
                stamps = sorted(grid | {cut for cut in cuts if day_start(day) < cut < day_end(day)})
            files[f"{day:%Y%m%d}{dataset.nyiso.stems[0]}.csv"] = [
                row for stamp in stamps for ptid in ptids if (row := _price_row(dataset, given, stamp, ptid))
            ]
    return files


def _price_row(dataset, given, stamp, ptid):
    is_end = dataset.nyiso.stamp_ends_interval
    prices = {"lbmp": USUAL_LBMP.get(dataset.name)}
    for row in given.get(dataset.name, []):
        covers = row["start"] < stamp <= row["end"] if is_end else row["start"] <= stamp < row["end"]
        if covers and row.get("ptid", "") in ("", ptid):
            prices = row
    if "missing" in prices.values():
        return None
    text = stamp.astimezone(EASTERN).strftime("%m/%d/%Y %H:%M:%S" if is_end else "%m/%d/%Y %H:%M")
    columns = {header: name.split("_usd_")[0] for header, name in dataset.nyiso.headers.items() if name != "ptid"}
    assert set(prices) <= {"start", "end", "ptid", "lbmp", *columns.values()}, f"unknown price in {prices}"
    return {"Time Stamp": text, "Name": ptid, "PTID": ptid} | {h: prices.get(n) or 0 for h, n in columns.items()}
