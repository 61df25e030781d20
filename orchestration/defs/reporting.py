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
from assets.pipeline.outcome import DayOutcome, changes_by_customer
from assets.pipeline.run import Run
from assets.pipeline.transform.audit import SOUND_DAYS, sound_days
from assets.pipeline.transform.selection import is_needed
from assets.rules import python_rules
from assets.store.day_files import sealed_tables
from assets.store.home import Home
from assets.store.ledger.versions import Version, versions_of
from assets.store.ledger.views import open_ledger
from assets.tariff.added_charges import added_rules
from assets.tariff.charges import charges
from assets.tariff.datasets import all_datasets
from orchestration.defs.lineage import LEDGER, charges_of, key_of, raw_key, upstream

__getattr__ = names_moved_from(__name__)
ROWS_SHOWN = 12
IDLE = "These days have no input that needs it, so it was not built."
HEADINGS = {
    "published": "Published",
    "unchanged": "Unchanged",
    "superseded": "Already published from newer inputs",
    "refused": "Not published",
}


def table_events(
    run: Run, tables: Collection[dg.AssetKey], selected: Collection[dg.AssetKey] = (), with_rows: bool = False
) -> Iterator[dg.AssetMaterialization]:
    """Each of these tables that is selected or that the run filled, upstream first."""
    sound = sound_days(run.connection)
    has_lines = bool(sound) or "lines_by_hour" in run.built
    idle = {raw_key(name) for name in all_datasets() if name not in run.present}
    idle |= {key_of(name) for name, rule in python_rules().items() if not is_needed(rule.needs, run.present)}
    built = {key for key in tables if key.path[0] == "raw"} | set(map(key_of, run.built))
    built |= set(map(key_of, python_rules())) if has_lines else set()
    # Counting a view's rows would run it again.
    stored = {*column(run.connection, "select table_name from duckdb_tables()"), *sealed_tables(run.connection)}
    loaded = days_text(run.plan.computed_days)
    lines = _lines_by_charge(run, "marts.lines_by_hour") if "lines_by_hour" in run.built else {}
    for key in TopologicalSorter(upstream()).static_order():
        is_selected, table = key in selected, ".".join(key.path)
        if key not in tables or not ((is_selected and (has_lines or key in built)) or key in built - idle):
            continue
        figures: dict[str, Any] = {"days": loaded}
        if sound and (dollars := _dollars(run, key, lines)):
            # The rows are also of refused days, and of those that were loaded only for a later day's sake.
            figures = {"days": days_text(sound), **dollars, "days_of_rows": loaded}
        if key not in built:
            figures["note"] = IDLE
        elif is_selected and with_rows:
            figures |= row_count(run, key) | {"first_rows": _first_rows(run, table)}
        elif key.path[-1] in stored:
            figures |= row_count(run, key)
        yield dg.AssetMaterialization(key, metadata=figures)


def row_count(run: Run, key: dg.AssetKey) -> dict[str, Any]:
    return {"dagster/row_count": scalar(run.connection, f"select count(*) from {'.'.join(key.path)}")}


def hourly_lines_of(rule: str) -> str:
    """A Python rule's step ends before the marts have rounded its lines, and an added rule may have any code."""
    return f"""(
        select operating_day, charge_code, divide_to_cents(sum(exact_amount), max(divisor)) as amount_usd
        from {key_of(rule).to_user_string().replace("/", ".")}
        group by operating_day, hour_beginning, customer_id, resource_id, charge_code
    )"""


def _lines_by_charge(run: Run, lines: str) -> dict[str, tuple[int, Decimal]]:
    """Of the days that passed: a refused day's dollars are wrong."""
    query = f"select charge_code, count(*), sum(amount_usd) from {lines} where operating_day in {SOUND_DAYS} group by 1"
    return {code: (count, usd) for code, count, usd in run.connection.execute(query).fetchall()}


def _dollars(run: Run, key: dg.AssetKey, lines: dict[str, tuple[int, Decimal]]) -> dict[str, Any]:
    schema, name = key.path[0], key.path[-1]
    codes = [charge.charge_code for charge in charges_of(name)] if schema != "raw" else []
    if not codes and not name.startswith(("lines_by", "customer_totals")):
        return {}
    if name in python_rules() or (name in added_rules() and name in run.built):
        lines, codes = _lines_by_charge(run, hourly_lines_of(name)), []
    own = [lines[code] for code in codes or lines if code in lines]
    return usd_figures(sum((usd for _, usd in own), Decimal())) | {"hourly_lines": sum(count for count, _ in own)}


def usd_figures(amount_usd: Decimal) -> dict[str, Any]:
    return {"amount_usd": float(amount_usd), "exact_amount_usd": f"{amount_usd:,.2f}"}


def _first_rows(run: Run, table: str) -> dg.MetadataValue:
    relation = run.connection.sql(f"select columns(*)::varchar from (from {table} order by all limit {ROWS_SHOWN})")
    return dg.MetadataValue.table(
        [dg.TableRecord(dict(zip(relation.columns, row, strict=True))) for row in relation.fetchall()],
        dg.TableSchema([dg.TableColumn(name) for name in relation.columns]),
    )


def verdict(outcomes: list[DayOutcome]) -> str:
    found = {heading: [each.day for each in outcomes if each.status == status] for status, heading in HEADINGS.items()}
    return " ".join(f"{heading}: {days_text(days)}." for heading, days in found.items() if days)


def changes(home: Home, outcomes: list[DayOutcome]) -> list[str]:
    """A line for each new version."""
    new = [_history(home, each) for each in outcomes if each.status == "published"]
    return [f"{history[-1].day}: {_sentence(_totals(history))}" for history in new] + changes_by_customer(
        home, outcomes
    )


def ledger_events(home: Home, outcomes: list[DayOutcome]) -> Iterator[dg.AssetMaterialization]:
    histories = [_history(home, each) for each in outcomes]
    by_family = _by_family([history[-1] for history in histories]) if histories else {}
    for outcome, history in zip(outcomes, histories, strict=True):
        version, totals = history[-1], _totals(history)
        figures = {
            **totals,
            "amount_usd": float(version.manifest["amount_usd"]),
            **{f"{family}_charges_usd": float(usd) for family, usd in by_family[version.day].items()},
            "status": outcome.status,
            "dagster/row_count": version.manifest["lines"],
            **{name: version.manifest[name] for name in ("stage", "rulebook")},
        }
        yield dg.AssetMaterialization(LEDGER, _sentence(totals), figures, version.day.isoformat())


def _history(home: Home, outcome: DayOutcome) -> list[Version]:
    """Up to the outcome's version."""
    return [version for version in versions_of(home, outcome.day) if version.number <= (outcome.version or 0)]


def _totals(history: list[Version]) -> dict[str, str]:
    """As text, which keeps the cents and is not plotted."""
    *earlier, total = (Decimal(version.manifest["amount_usd"]) for version in history[-2:])
    moved = [{"previous_amount_usd": f"{usd:,.2f}", "change_usd": f"{total - usd:+,.2f}"} for usd in earlier]
    return {"version": str(history[-1].number), **(moved[0] if moved else {}), "exact_amount_usd": f"{total:,.2f}"}


def _sentence(totals: dict[str, str]) -> str:
    change = " The previous total was {previous_amount_usd}, so the change is {change_usd}." * ("change_usd" in totals)
    return ("Version {version} totals {exact_amount_usd} USD." + change).format(**totals)


def _by_family(versions: list[Version]) -> dict[date, dict[str, Decimal]]:
    """Every family on every day, so that a plot shows a zero and not a gap."""
    families = dict.fromkeys(sorted({charge.family for charge in charges().values()}), Decimal())
    totals = {version.day: defaultdict(Decimal, families) for version in versions}
    with open_ledger(versions, "lines_by_hour") as ledger:
        query = "select operating_day, charge_code, sum(amount_usd) from lines_by_hour group by all"
        for day, code, usd in ledger.execute(query).fetchall():
            totals[day][charges()[code].family if code in charges() else "other"] += usd
    return dict(totals)
