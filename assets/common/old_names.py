"""Programs written against a release keep working: whatever has moved still imports under its old name."""

import importlib
import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

# A package takes its modules along, but for those listed. `.*` is for names that left a module which is still there.
MOVED = {
    "assets.archive": "assets.store.archive",
    "assets.batches": "assets.store.batches",
    "assets.charges": "assets.tariff.charges",
    "assets.clock": "assets.common.clock",
    "assets.code_version": "assets.common.code_version",
    "assets.datasets": "assets.tariff.datasets",
    "assets.day_files": "assets.store.day_files",
    "assets.failures": "assets.common.failures",
    "assets.files": "assets.common.files",
    "assets.home": "assets.store.home",
    "assets.ingest.days": "assets.ingest.raw.days",
    "assets.ingest.dispatches": "assets.ingest.raw.histories",
    "assets.ingest.intervals": "assets.ingest.raw.intervals",
    "assets.ingest.load": "assets.ingest.raw.load",
    "assets.ingest.months": "assets.ingest.raw.months",
    "assets.ingest.plan": "assets.pipeline.plan",
    "assets.ingest.reach": "assets.ingest.raw.row_starts",
    "assets.ingest.registration": "assets.ingest.raw.registration",
    "assets.ingest.rivals": "assets.ingest.raw.rivals",
    "assets.ingest.series": "assets.ingest.raw.series",
    "assets.ingest.spans": "assets.tariff.other_days",
    "assets.ingest.staging_sql": "assets.ingest.raw.staging_sql",
    "assets.ledger": "assets.store.ledger",
    "assets.ledger.outcome": "assets.pipeline.outcome",
    "assets.ledger.publish": "assets.pipeline.publish",
    "assets.ledger.rebuild": "assets.pipeline.rebuild",
    "assets.ledger.store": "assets.store.ledger.versions",
    "assets.ledger.watch": "assets.pipeline.watch",
    "assets.money": "assets.common.money",
    "assets.net_benefits": "assets.rules.net_benefits",
    "assets.pipeline.*": "assets.pipeline.run",
    "assets.pipeline.run.*": "assets.pipeline.trials",
    "assets.problems": "assets.common.problems",
    "assets.progress": "assets.common.progress",
    "assets.reading.captions": "assets.reading.layouts.title_and_footer",
    "assets.reading.cells": "assets.reading.values.cells",
    "assets.reading.channels": "assets.reading.layouts.channel_columns",
    "assets.reading.dates": "assets.reading.time.written_dates",
    "assets.reading.decoding": "assets.reading.containers.decoding",
    "assets.reading.delimited": "assets.reading.containers.delimited",
    "assets.reading.ends": "assets.reading.time.row_ends",
    "assets.reading.files.*": "assets.reading.containers.formats",
    "assets.reading.green_button": "assets.reading.containers.green_button",
    "assets.reading.headers": "assets.reading.layouts.own_headers",
    "assets.reading.hour_columns": "assets.reading.layouts.times.hour_columns",
    "assets.reading.interpretation": "assets.reading.layouts.steps",
    "assets.reading.layouts.hour_columns": "assets.reading.layouts.times.hour_columns",
    "assets.reading.layouts.time_zones": "assets.reading.layouts.times.time_zones",
    "assets.reading.layouts.units.*": "assets.reading.values.conversion",
    "assets.reading.layouts.utility_headers": "assets.reading.layouts.times.utility_headers",
    "assets.reading.metering_json": "assets.reading.containers.metering_json",
    "assets.reading.moments": "assets.reading.time.utc_moments",
    "assets.reading.notation": "assets.reading.layouts.notation",
    "assets.reading.numbers": "assets.reading.values.numbers",
    "assets.reading.oasis": "assets.reading.layouts.oasis",
    "assets.reading.other_headers": "assets.reading.layouts.times.utility_headers",
    "assets.reading.owners": "assets.reading.layouts.resource_ids",
    "assets.reading.parquet_files": "assets.reading.containers.parquet_files",
    "assets.reading.plain_times": "assets.reading.time.plain_times",
    "assets.reading.price_files": "assets.reading.sanity.price_files",
    "assets.reading.remarks": "assets.reading.sanity.unread_columns",
    "assets.reading.summaries": "assets.reading.layouts.total_rows",
    "assets.reading.tables.*": "assets.reading.time.autumn_hour",
    "assets.reading.time.utc_moments.*": "assets.reading.zone_names",
    "assets.reading.timing": "assets.reading.time.row_times",
    "assets.reading.totals": "assets.reading.sanity.totals_add_up",
    "assets.reading.understanding": "assets.reading.layouts.in_words",
    "assets.reading.units": "assets.reading.layouts.units",
    "assets.reading.wording": "assets.tariff.column_wording",
    "assets.reading.workbook_guard": "assets.reading.containers.workbook_guard",
    "assets.reading.workbooks": "assets.reading.containers.workbooks",
    "assets.reading.zones": "assets.reading.layouts.times.time_zones",
    "assets.reports.diff_causes": "assets.reports.diff.causes",
    "assets.reports.diff_inputs": "assets.reports.diff.inputs",
    "assets.reports.explain_lookup": "assets.reports.explain.lookup",
    "assets.reports.explain_reach": "assets.tariff.reach",
    "assets.reports.explain_rows": "assets.reports.explain.rows",
    "assets.reports.explain_text": "assets.reports.explain.text",
    "assets.request": "assets.ingest.request",
    "assets.rulebooks": "assets.tariff.rulebooks",
    "assets.sample.extras": "assets.sample.charges",
    "assets.sample.extras.market": "assets.sample.charges.rarer_kinds",
    "assets.seeds": "assets.tariff.seeds",
    "assets.settings": "assets.store.settings",
    "assets.sources": "assets.common.sources",
    "assets.sql": "assets.common.sql",
    "assets.store.coding": "assets.store.day_files",
    "assets.tariff.midnight": "assets.tariff.other_days",
    "assets.transform": "assets.pipeline.transform",
    "assets.warehouse": "assets.store.warehouse",
    "orchestration.additions": "orchestration.defs",
    "orchestration.additions.net_benefits": "orchestration.defs.net_benefits",
    "orchestration.additions.sensors": "orchestration.defs.sensors",
    "orchestration.additions.statements": "orchestration.defs.statements",
    "orchestration.backfills": "orchestration.defs.backfills",
    "orchestration.commands": "orchestration.cli.commands",
    "orchestration.console": "orchestration.cli.console",
    "orchestration.defs.lineage.*": "orchestration.defs.retired",
    "orchestration.defs.reporting.*": "orchestration.defs.retired",
    "orchestration.defs.steps.*": "orchestration.defs.retired",
    "orchestration.instance": "orchestration.defs.instance",
    "orchestration.jobs": "orchestration.defs.jobs",
    "orchestration.launch": "orchestration.defs.launch",
    "orchestration.lineage": "orchestration.defs.lineage",
    "orchestration.options": "orchestration.cli.options",
    "orchestration.output": "orchestration.cli.output",
    "orchestration.partitions": "orchestration.defs.partitions",
    "orchestration.periods": "orchestration.cli.periods",
    "orchestration.reconciling": "orchestration.cli.reconciling",
    "orchestration.reporting": "orchestration.defs.reporting",
    "orchestration.resources": "orchestration.defs.resources",
    "orchestration.schedules": "orchestration.defs.schedules",
    "orchestration.settling": "orchestration.cli.settling",
    "orchestration.steps": "orchestration.defs.steps",
}


def new_name(name: str) -> str:
    if name in MOVED:
        return MOVED[name]
    package, _, last = name.rpartition(".")
    return f"{new_name(package)}.{last}" if package else name


def names_moved_from(module: str) -> Callable[[str], Any]:
    """The `__getattr__` of a module that is listed with `.*`."""

    def moved(name: str) -> Any:
        # `from package import module` asks for the attribute before it imports the module.
        if name.startswith("_") or (hasattr(sys.modules[module], "__path__") and find_spec(f"{module}.{name}")):
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return getattr(importlib.import_module(MOVED[f"{module}.*"]), name)

    return moved


class _OldNames:
    """An old name gives the very module of the new one, so that classes and caches exist once."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if not name.startswith(("assets.", "orchestration.")) or new_name(name) == name:
            return None
        found = find_spec(new_name(name))
        loader: Any = self
        return found and ModuleSpec(name, loader, is_package=found.submodule_search_locations is not None)

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        moved = importlib.import_module(new_name(module.__name__))
        if hasattr(moved, "__path__"):
            # A package keeps its old name, under which Python looks for its modules.
            vars(module)["__getattr__"] = lambda name: getattr(moved, name)
        else:
            sys.modules[module.__name__] = moved


_FINDER = _OldNames()


def keep_old_names() -> None:
    if _FINDER not in sys.meta_path:
        sys.meta_path.insert(0, _FINDER)
