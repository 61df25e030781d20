"""Turning scenarios into one inbox, so that one run settles them all."""

import csv
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from datetime import date, datetime, timedelta
from pathlib import Path

from assets.common.clock import EASTERN, day_end, day_start, hours_of
from assets.common.problems import Refusal
from assets.pipeline.scenarios.cases import Case, Row, moment, naming, table
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.model import SUPPLIER_KINDS, Dataset, Grid, NyisoLayout, Timing

USUAL_THRESHOLD = 30
USUAL_LBMP = {"day_ahead_prices": 20, "real_time_prices": 40}
TIME_COLUMNS = ("start", "end", "hour_beginning", "interval_end")
FILLED = {"real_time_schedules": SUPPLIER_KINDS, "meter": (*SUPPLIER_KINDS, "load")}

# Rows by the name of their table or file.
Tables = dict[str, list[Row]]


def write_inbox(inbox: Path, cases: Collection[Case], joined: Iterable[Case] = ()) -> None:
    """Scenarios' rows share a file wherever their columns agree, which keeps the run short.

    Those in `joined` share each month's price files too, unless they name their day or are refused.
    """
    files: dict[tuple[str, tuple[str, ...]], list[Row]] = defaultdict(list)
    first_of_month: dict[tuple[str, str], str] = {}
    plain = {case.day for case in joined if case.scenario.keys().isdisjoint({"day", "refused"})}
    for case in cases:
        with naming(case.file, case.scenario):
            own = _files_of(case)
        for name, rows in own.items():
            if case.day in plain and name.startswith(f"{case.day:%Y%m}"):
                name = first_of_month.setdefault((name[:6], name[8:]), name)
            for row in rows:
                files[name, tuple(row)].append(row)
    thresholds = [row for (name, _), rows in files.items() if name == "net_benefit_thresholds" for row in rows]
    months = {f"{case.day:%Y-%m}" for case in cases if "day" not in case.scenario} - {r["month"] for r in thresholds}
    usual = [{"month": month, "threshold_usd_per_mwh": USUAL_THRESHOLD} for month in sorted(months)]
    files["net_benefit_thresholds", ("month", "threshold_usd_per_mwh")] += usual
    for number, ((name, header), rows) in enumerate(files.items()):
        path = inbox / name if "." in name else inbox / f"{name}_{number}.csv"
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, header)
            writer.writeheader()
            writer.writerows(rows)


def _files_of(case: Case) -> Tables:
    given = {name: _rows(name, text, case.day) for name, text in case.scenario["files"].items()}
    given.setdefault("rulebook_calendar", [{"rulebook": case.rulebook}])
    files = _price_files(case, given)
    for name, rows in given.items():
        dataset = all_datasets()[name.split("/")[-1]]
        if dataset.nyiso:
            continue
        dated: dict[Timing, Row] = {
            Timing.VALIDITY: dict(_validity(case)),
            Timing.DAY: {"day": case.day},
            Timing.MONTH: {"month": f"{case.day:%Y-%m}"},
        }
        files[name] = [row | {k: row.get(k) or v for k, v in dated.get(dataset.timing, {}).items()} for row in rows]
    for name, kinds in FILLED.items():
        if name not in case.scenario.get("unfilled", ()):
            files[name] = files.get(name, []) + list(_zeros(case, given, name, kinds))
    return files


def _rows(name: str, text: str, day: date) -> list[Row]:
    dataset = all_datasets().get(name.split("/")[-1])
    if dataset is None or not re.fullmatch(r"(\w[\w-]*/)*\w+", name) or (dataset.nyiso and "/" in name):
        raise Refusal(f"`files` has {name}, which is no table.")
    rows = table(text)
    for column in ("start", "end") if dataset.nyiso else ("resource_id", "kind") * (name == "resources"):
        if not all(row.get(column) for row in rows):
            raise Refusal(f"each row of {name} needs its {column}.")
    return [row | {each: moment(row[each], day) for each in TIME_COLUMNS if row.get(each)} for row in rows]


def _validity(case: Case) -> tuple[tuple[str, date], ...]:
    return ("valid_from", case.days[0]), ("valid_to", case.day)


def _zeros(case: Case, given: Tables, name: str, kinds: Collection[str]) -> Iterator[Row]:
    """Zero for the time that a scenario is silent about, so that it need only show the minutes that matter."""
    for resource in (row for row in given["resources"] if row["kind"] in kinds):
        own = [row for row in given.get(name, []) if row.get("resource_id") == resource["resource_id"]]
        if not all(row.get(edge) for row in own for edge in ("start", "end")):
            raise Refusal(f"each row of {name} needs its start and end, unless `unfilled` names that table.")
        parts = ("withdrawal_mw", "demand_reduction_mw") if resource["kind"] == "der_aggregation" else ()
        zeros = dict.fromkeys(("mw", *(parts if name == "meter" else ())), 0)
        try:
            valid_from, valid_to = (date.fromisoformat(resource.get(edge) or str(day)) for edge, day in _validity(case))
        except ValueError:
            raise Refusal("valid_from and valid_to in resources must be written as 2024-07-01.") from None
        cursor, last = day_start(max(valid_from, case.days[0])), day_end(min(valid_to, case.day))
        for start, end in [*sorted((row["start"], row["end"]) for row in own), (last, last)]:
            if cursor < min(start, last):
                yield {"resource_id": resource["resource_id"], "start": cursor, "end": min(start, last), **zeros}
            cursor = max(cursor, end)


def _price_files(case: Case, given: Tables) -> Tables:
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
                row for stamp in stamps for ptid in ptids if (row := _price(dataset, dataset.nyiso, given, stamp, ptid))
            ]
    return files


def _price(dataset: Dataset, layout: NyisoLayout, given: Tables, stamp: datetime, ptid: str) -> Row | None:
    is_end = layout.stamp_ends_interval
    prices: Row = {"lbmp": USUAL_LBMP.get(dataset.name)}
    for row in given.get(dataset.name, []):
        covers = row["start"] < stamp <= row["end"] if is_end else row["start"] <= stamp < row["end"]
        if covers and row.get("ptid", "") in ("", ptid):
            prices = row
    if "missing" in prices.values():
        return None
    text = stamp.astimezone(EASTERN).strftime("%m/%d/%Y %H:%M:%S" if is_end else "%m/%d/%Y %H:%M")
    columns = {header: name.split("_usd_")[0] for header, name in layout.headers.items() if name != "ptid"}
    for name in prices.keys() - {"start", "end", "ptid", "lbmp", *columns.values()}:
        raise Refusal(f"{dataset.name} has the column {name}. Its prices are {', '.join(columns.values())}.")
    return {"Time Stamp": text, "Name": ptid, "PTID": ptid} | {h: prices.get(n) or 0 for h, n in columns.items()}
