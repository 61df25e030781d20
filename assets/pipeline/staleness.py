"""Finding the published days that a run leaves behind: they rest on rows that have changed, and are not in it.

Only rows count. New code, a renamed file, or a file that changed on other days makes no day stale.
"""

from collections import defaultdict
from dataclasses import replace
from datetime import date, timedelta
from functools import cache

from assets.common.clock import DAY, days_between
from assets.common.sql import column
from assets.ingest.archived import Item, as_item, content_of
from assets.ingest.inputs import DayPlan, Plan
from assets.pipeline.input_changes import InputChange, input_change
from assets.pipeline.plan import make_plan
from assets.store.home import Home
from assets.store.ledger.freshness import confirmed_inputs
from assets.store.ledger.stale import StaleMark, drop_mark, inputs_digest, put_mark
from assets.store.ledger.versions import Version, latest_version, latest_versions, published_days
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.model import Dataset
from assets.tariff.other_days import earliest_day_read, first_day_read, history_readers, longest_lookback_days


def furthest() -> timedelta:
    """No day rests on a later one, nor on one that is further back than this."""
    return DAY * (31 + longest_lookback_days())


def mark_stale_days(home: Home, plan: Plan, settling: set[date]) -> None:
    """`settling` are the days that this run is about to publish or confirm."""
    own = [due for due in plan.due if due.day in settling]
    changed = settling | _newly_corrected_days(home, own)
    if not changed:
        return
    fresh = settling | {day.day for day in plan.days if not day.is_due}
    near = [day for day in published_days(home, min(changed), max(changed) + furthest()) if day not in fresh]
    tables = {given.table.dataset for due in own for given in due.inputs}
    resting = [version for version in latest_versions(home, near) if _may_rest_on(version, tables, changed)]
    if not resting:
        return
    others = make_plan(home, replace(plan.request, days=[version.day for version in resting]))
    own_changes = cache(lambda day: _own_changes(home, next((due for due in own if due.day == day), None)))
    for version, day_plan in zip(resting, others.days, strict=True):
        with input_change(home, version, day_plan) as change:
            found = _changed_rows(change, day_plan, changed)
            seen_at, awaited = others.seen_at.isoformat(), inputs_digest(change.new)
        for day in changed:
            if day not in found:
                drop_mark(home, version.day, day)
            elif moved := {name: resources for name, resources in found[day].items() if name in own_changes(day)}:
                put_mark(home, StaleMark(version.day, day, moved, seen_at, awaited))


def _own_changes(home: Home, due: DayPlan | None) -> set[str]:
    """The tables whose rows of this day are new. Others differ for a neighbour only because newer code reads them."""
    version = due and latest_version(home, due.day)
    if not due or not version:
        return set(all_datasets())
    with input_change(home, version, due) as change:
        return set(_changed_rows(change, due, {due.day}).get(due.day, ()))


def _newly_corrected_days(home: Home, own: list[DayPlan]) -> set[date]:
    """A correction that this run is the first to use may cover days that are not in it."""
    days: set[date] = set()
    for due in own:
        corrections = [given for given in due.inputs if given.layer]
        if corrections and (version := latest_version(home, due.day)):
            had = set(map(content_of, confirmed_inputs(home, version)))
            days.update(*(each.table.days or () for each in corrections if content_of(as_item(each)) not in had))
    return days


def _may_rest_on(version: Version, tables: set[str], changed: set[date]) -> bool:
    """Saves planning the days that cannot, which in a daily run is nearly all."""
    names = tables | {item["dataset"] for item in version.manifest["inputs"]}
    first = min(
        (earliest_day_read(name, version.day, names) for name in names & all_datasets().keys()), default=version.day
    )
    return any(first <= day <= version.day for day in changed)


def _changed_rows(change: InputChange, plan: DayPlan, changed: set[date]) -> dict[date, dict[str, list[str]]]:
    """For each of those days on which rows that this one reads differ: the tables, with the resources in them."""
    found: dict[date, dict[str, list[str]]] = defaultdict(dict)
    tables = {item["dataset"] for item in (*change.old, *change.new)}
    has_own_files = any(
        all_datasets()[given.table.dataset].has_times and given.touches(plan.day, plan.day) for given in plan.inputs
    )
    for name in sorted({item["dataset"] for item in (*change.removed, *change.added)} & all_datasets().keys()):
        dataset = all_datasets()[name]
        first = min(plan.span_of(name)[0], first_day_read(name, plan.day, tables))
        for day in changed.intersection(days_between(first, plan.day)):
            if not _has_changed_file(change, plan, name, day):
                continue
            old, new = (_rows_in_force(change, items, dataset, day) for items in (change.old, change.new))
            # Where each day has an inbox of its own, a neighbour's files were never there to be read.
            resources = _differing(change, old, new) if old or has_own_files else []
            if history_readers(name) and day < plan.span_of(name)[0]:
                resources = _with_history(change, plan, name, resources)
            if resources:
                found[day][name] = sorted(filter(None, resources))
    return found


def _with_history(change: InputChange, plan: DayPlan, table: str, resources: list[str | None]) -> list[str | None]:
    """Only the resources of a table that reads this one's history look so far back. A row of none may cover them."""
    names = {
        name
        for reader in history_readers(table)
        if (rows := change.rows(change.new, reader.name, plan.day, plan.day))
        for name in column(change.connection, f"select distinct lower(resource_id) from ({rows})")
    }
    return [name for name in resources if names and (name is None or name.lower() in names)]


def _has_changed_file(change: InputChange, plan: DayPlan, name: str, day: date) -> bool:
    added = [given for given in plan.inputs if given.table.dataset == name and as_item(given) in change.added]
    return any(item["dataset"] == name for item in change.removed) or any(given.touches(day, day) for given in added)


def _rows_in_force(change: InputChange, items: list[Item], dataset: Dataset, day: date) -> str | None:
    rows = change.rows(items, dataset.name, day, day)
    times = ["starts_at", "ends_at"] * dataset.has_times
    key = ", ".join(["true", *(f'"{name}"' for name in dataset.key), *times])
    values = [f'"{each.name}"' for each in dataset.columns if each.name not in ("resource_id", "price_version")]
    resource = "resource_id" if any(each.name == "resource_id" for each in dataset.columns) else "null::varchar"
    return rows and (
        f"select {', '.join([f'{resource} as resource_id', *values, *times])} from ({rows}) "
        f"qualify _layer = max(_layer) over (partition by {key})"
    )


def _differing(change: InputChange, old: str | None, new: str | None) -> list[str | None]:
    rows = f"(({old}) except ({new})) union all (({new}) except ({old}))" if old and new else old or new
    return column(change.connection, f"select distinct resource_id from ({rows})") if rows else []
