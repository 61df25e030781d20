"""What a day's latest version had that the inbox now lacks. A deleted file looks just like a withdrawn schedule."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from typing import Literal

from assets.common.extensions import users_extensions
from assets.common.sql import column, scalar
from assets.ingest.archived import Item, file_label
from assets.ingest.inputs import DayPlan
from assets.pipeline.input_changes import InputChange, input_change
from assets.store.home import Home
from assets.store.ledger.freshness import confirmed_extensions
from assets.store.ledger.versions import Version, latest_version
from assets.tariff.datasets import all_datasets
from assets.tariff.other_days import first_day_read

REGISTER = "resources"
MOST_NAMED = 20
NAME_IT = "Name it with --extensions or $NYSETTLE_EXTENSIONS"


@dataclass(frozen=True)
class Loss:
    kind: Literal["file", "table", "customer", "resource", "extension"]
    name: str
    # For a resource that is still registered: the table that has no more rows of it.
    table: str | None = None

    def __str__(self) -> str:
        return f"the rows of {self.name} in {self.table}" if self.table else f"the {self.kind} {self.name}"


def losses(home: Home, plan: DayPlan) -> list[Loss]:
    """Empty for a day that is not published. A file that was renamed, or replaced under its name, is not lost."""
    version = latest_version(home, plan.day)
    if version is None:
        return []
    code = lost_extensions(home, version)
    with input_change(home, version, plan) as change:
        labels = set(map(file_label, change.new))
        # Without its extension a table's file is not read, and may well be there.
        known = [item for item in change.removed if not code or item["dataset"] in all_datasets()]
        missed = [item for item in known if _would_be_read(change, item, plan.day)]
        files = [Loss("file", label) for item in missed if (label := file_label(item)) not in labels]
        unregistered = _unregistered(change, plan.day)
        tables = sorted({item["dataset"] for item in missed})
        rows = [loss for table in tables for loss in _lost_rows(change, table, plan.day)]
    told = {loss.name for loss in unregistered if loss.kind == "resource"}
    return list(dict.fromkeys([*code, *files, *(x for x in rows if not (x.table and x.name in told)), *unregistered]))


def lost_extensions(home: Home, version: Version | None) -> list[Loss]:
    """Those with which it was last settled, and which are not in force. One that was edited or renamed is not lost."""
    at_hand = {word for each in users_extensions() for word in (each.name, each.digest)}
    had = confirmed_extensions(home, version) if version else []
    return [Loss("extension", each["name"]) for each in had if at_hand.isdisjoint((each["name"], each["digest"]))]


def unused_extensions(home: Home, day: date, published: Collection[date]) -> list[Loss]:
    """For a day with no version: those that the last day before it had. Without them a bill would look whole."""
    before = max((each for each in published if each <= day), default=day)
    return [] if before == day else lost_extensions(home, latest_version(home, before))


def losses_text(lost: list[Loss]) -> str:
    """Each kind is cut short by itself, so that many files do not hide a customer."""
    texts = []
    for kind in dict.fromkeys(loss.kind for loss in lost):
        own = [str(loss) for loss in lost if loss.kind == kind]
        texts += own[:MOST_NAMED] + [f"{len(own) - MOST_NAMED:,} more {kind}s"] * (len(own) > MOST_NAMED)
    return ", ".join(texts)


def _would_be_read(change: InputChange, item: Item, day: date) -> bool:
    """A day that no longer looks back has not lost the earlier days' files, which may well be there."""
    if item["dataset"] not in all_datasets():
        return True
    first = first_day_read(item["dataset"], day, {each["dataset"] for each in change.new})
    rows = change.rows([item], item["dataset"], first, day)
    return rows is None or scalar(change.connection, f"select exists ({rows})")


def _unregistered(change: InputChange, day: date) -> list[Loss]:
    if all(item["dataset"] != REGISTER for item in (*change.removed, *change.added)):
        return []

    def registered(items: list[Item], name: str) -> list[str]:
        rows = change.rows(items, REGISTER, day, day)
        query = f"select distinct {name} from ({rows}) qualify _layer = max(_layer) over (partition by resource_id)"
        return column(change.connection, query) if rows else []

    def gone(name: str) -> list[str]:
        return _missing(registered(change.old, name), registered(change.new, name))

    customers = [Loss("customer", name) for name in gone("customer_id")]
    return customers + [Loss("resource", name) for name in gone("resource_id")]


def _lost_rows(change: InputChange, table: str, day: date) -> list[Loss]:
    """A file that spans many days may still be there, and have lost this day or some resources."""
    if all(item["dataset"] != table for item in change.new):
        return [Loss("table", table)]
    dataset = all_datasets()[table]
    name = "resource_id" if any(each.name == "resource_id" for each in dataset.columns) else "null"

    def held(items: list[Item]) -> list[str | None]:
        rows = change.rows(items, table, day, day)
        return column(change.connection, f"select distinct {name} from ({rows})") if rows else []

    old, new = held(change.removed), held(change.new)
    if old and not new:
        return [Loss("table", table)]
    return [] if table == REGISTER else [Loss("resource", resource, table) for resource in _missing(old, new)]


def _missing(old: list, new: list) -> list[str]:
    kept = {name.casefold() for name in new if name}
    return sorted(name for name in old if name and name.casefold() not in kept)
