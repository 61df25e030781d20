"""The rows and dollars that the UI shows: for the whole run on each table, and for each day on the ledger.

Dagster plots only floats. They are made last, from exact sums, and nothing is computed from them.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date
from decimal import Decimal
from graphlib import TopologicalSorter
from typing import Any

import dagster as dg

from assets.common.clock import days_text
from assets.common.old_names import names_moved_from
from assets.common.sql import column, scalar
from assets.pipeline.outcome import DayOutcome
from assets.pipeline.run import Run
from assets.pipeline.transform.audit import SOUND_DAYS
from assets.pipeline.transform.selection import is_needed
from assets.rules import python_rules
from assets.store.day_files import sealed_tables
from assets.store.home import Home
from assets.store.ledger.versions import Version, versions_of
from assets.store.ledger.views import open_ledger
from assets.tariff.charges import charges
from assets.tariff.datasets import all_datasets
from orchestration.defs.lineage import LEDGER, charges_of, key_of, raw_key, upstream

__getattr__ = names_moved_from(__name__)
ROWS_SHOWN = 12
IDLE = "These days have no input that needs it, so it was not built."


def table_events(
    run: Run, selected: Collection[dg.AssetKey]
) -> Iterator[dg.MaterializeResult | dg.AssetMaterialization]:
    """Each table that is selected, and each other that the run filled, upstream first."""
    idle = {raw_key(name) for name in all_datasets() if name not in run.present}
    idle |= {key_of(name) for name, rule in python_rules().items() if not is_needed(rule.needs, run.present)}
    built = {key for key in upstream() if key.path[0] == "raw"} | set(map(key_of, run.built))
    has_lines = run.has_sound_days() or "lines_by_hour" in run.built
    built |= set(map(key_of, python_rules())) if has_lines else set()
    # Counting a view's rows would run it again.
    stored = {*column(run.connection, "select table_name from duckdb_tables()"), *sealed_tables(run.connection)}
    days, lines = {"days": days_text(run.plan.settled_days)}, _lines_by_charge(run)
    for key in TopologicalSorter(upstream()).static_order():
        is_selected, table = key in selected, ".".join(key.path)
        if key == LEDGER or not ((is_selected and (has_lines or key in built)) or key in built - idle):
            continue
        figures = days | (_dollars(key, lines) if has_lines else {})
        if key not in built:
            figures["note"] = IDLE
        elif is_selected and LEDGER not in selected:
            figures |= row_count(run, key) | {"first_rows": _first_rows(run, table)}
        elif key.path[-1] in stored:
            figures |= row_count(run, key)
        # An output costs Dagster three times what a bare event does, and only a later step has use for one.
        is_output = is_selected and (LEDGER not in selected or key.path[0] == "marts")
        yield (dg.MaterializeResult if is_output else dg.AssetMaterialization)(asset_key=key, metadata=figures)


def row_count(run: Run, key: dg.AssetKey) -> dict[str, Any]:
    return {"dagster/row_count": scalar(run.connection, f"select count(*) from {'.'.join(key.path)}")}


def _lines_by_charge(run: Run) -> dict[str, tuple[int, Decimal]]:
    """Of the days that passed: a refused day's dollars are wrong."""
    if "lines_by_hour" not in run.built:
        return {}
    rows = run.connection.execute(f"""
        select charge_code, count(*), sum(amount_usd) from marts.lines_by_hour
        where operating_day in {SOUND_DAYS} group by all
    """).fetchall()
    return {code: (count, usd) for code, count, usd in rows}


def _dollars(key: dg.AssetKey, lines: dict[str, tuple[int, Decimal]]) -> dict[str, Any]:
    schema, name = key.path[0], key.path[-1]
    codes = [charge.charge_code for charge in charges_of(name)] if schema != "raw" else []
    if not codes and not name.startswith(("lines_by", "customer_totals")):
        return {}
    own = [lines[code] for code in codes or lines if code in lines]
    return {"hourly_lines": sum(count for count, _ in own)} | usd_figures(sum((usd for _, usd in own), Decimal()))


def usd_figures(amount_usd: Decimal) -> dict[str, Any]:
    return {"amount_usd": float(amount_usd), "exact_amount_usd": f"{amount_usd:,.2f}"}


def _first_rows(run: Run, table: str) -> dg.MetadataValue:
    relation = run.connection.sql(f"select columns(*)::varchar from (from {table} order by all limit {ROWS_SHOWN})")
    return dg.MetadataValue.table(
        [dg.TableRecord(dict(zip(relation.columns, row, strict=True))) for row in relation.fetchall()],
        dg.TableSchema([dg.TableColumn(name) for name in relation.columns]),
    )


def ledger_events(home: Home, outcomes: list[DayOutcome]) -> Iterator[dg.AssetMaterialization]:
    versions = [next(v for v in versions_of(home, each.day) if v.number == each.version) for each in outcomes]
    by_family = _by_family(versions) if versions else {}
    for outcome, version in zip(outcomes, versions, strict=True):
        figures = {
            **usd_figures(Decimal(version.manifest["amount_usd"])),
            **{f"{family}_charges_usd": float(usd) for family, usd in by_family[version.day].items()},
            "status": outcome.status,
            "dagster/row_count": version.manifest["lines"],
            # As text, since a plot of it would say nothing.
            **{name: str(version.manifest[name]) for name in ("version", "stage", "rulebook")},
        }
        yield dg.AssetMaterialization(LEDGER, partition=version.day.isoformat(), metadata=figures)


def _by_family(versions: list[Version]) -> dict[date, dict[str, Decimal]]:
    """Every family on every day, so that a plot shows a zero and not a gap."""
    families = dict.fromkeys(sorted({charge.family for charge in charges().values()}), Decimal())
    totals = {version.day: defaultdict(Decimal, families) for version in versions}
    with open_ledger(versions, "lines_by_hour") as ledger:
        query = "select operating_day, charge_code, sum(amount_usd) from lines_by_hour group by all"
        for day, code, usd in ledger.execute(query).fetchall():
            totals[day][charges()[code].family if code in charges() else "other"] += usd
    return dict(totals)
