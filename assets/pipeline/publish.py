"""Writing the audited days of the warehouse to the ledger."""

import json
from dataclasses import asdict
from datetime import UTC, date, datetime
from decimal import Decimal
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

from assets.common.code_version import code_version
from assets.common.files import draft_in, link_or_copy, sha256_of, sweep_drafts
from assets.common.problems import Problem
from assets.common.progress import log
from assets.common.sql import Connection, column, parquet_rows, records, scalar, write_parquet
from assets.ingest.archived import as_item
from assets.ingest.inputs import DayPlan, Plan
from assets.pipeline.losses import losses, losses_text
from assets.pipeline.outcome import DayOutcome, with_stale_warnings
from assets.pipeline.staleness import mark_stale_days
from assets.store.batches import for_each_batch
from assets.store.day_files import file_of, parts_of
from assets.store.home import Home
from assets.store.ledger.freshness import confirm, last_confirmation, stale_folder
from assets.store.ledger.receipts import receipts_folder
from assets.store.ledger.stale import clear_marks
from assets.store.ledger.versions import (
    FORMAT,
    MANIFEST,
    RULE_COLUMNS,
    Version,
    commit,
    latest_version,
    next_number,
    receipt_versions,
    start_ledger,
)
from assets.tariff.wording import Wording, wording_for

HOURLY_COLUMNS = """
    operating_day, hour_beginning, customer_id, resource_id, charge_code, quantity_mwh, amount_usd, energy_usd,
    losses_usd, congestion_usd, rulebook, is_estimate
"""
# Readers count on these two, even where a day has no lines.
ALWAYS_WRITTEN = ("lines_by_hour", "rule_lines")
# A change in any of these makes a new version, since somebody is billed from each.
BILLED = ("lines_by_hour", "lines_by_account", "market_totals")
DAYS_WORTH_A_PROGRESS_LINE = 31


def publish_days(
    connection: Connection,
    home: Home,
    plan: Plan,
    warnings: dict[date, list[Problem]],
    marts: list[str],
    run_id: str,
) -> list[DayOutcome]:
    """`warnings` has an entry for each day to publish. `marts` are stored beside the lines."""
    start_ledger(home)
    for folder in (home.ledger, receipts_folder(home), stale_folder(home)):
        sweep_drafts(folder)
    receipt_versions(home)
    # First, so that a kill cannot leave a corrected day published and the days that rest on it unmarked.
    mark_stale_days(home, plan, set(warnings))

    def publish_batch(cursor: Connection, span: tuple[date, date]) -> list[DayOutcome]:
        days = [due for due in plan.due if span[0] <= due.day <= span[1] and due.day in warnings]
        outcomes = _Publisher(cursor, home, plan, marts, run_id).publish_batch(days, warnings)
        if len(warnings) > DAYS_WORTH_A_PROGRESS_LINE and (span[0].day == 1 or span[0].month != span[1].month):
            log.info("Published %s to %s", *span)
        return outcomes

    return with_stale_warnings(home, [each for batch in for_each_batch(connection, publish_batch) for each in batch])


class _Publisher:
    def __init__(self, connection: Connection, home: Home, plan: Plan, marts: list[str], run_id: str) -> None:
        self.connection, self.home, self.plan, self.run_id = connection, home, plan, run_id
        self.marts = (*ALWAYS_WRITTEN, *marts)

    def publish_batch(self, days: list[DayPlan], warnings: dict[date, list[Problem]]) -> list[DayOutcome]:
        tables = {name: f"marts.{name}" for name in self.marts}
        if len(days) > 1:
            # Planning a view can take longer than a small day does, so do it once for the batch.
            views = column(self.connection, "select view_name from duckdb_views() where schema_name = 'marts'")
            for name in tables.keys() & views:
                tables[name] = f"batch_{name}"
                self.connection.execute(f"""
                    create or replace temp table batch_{name} as
                    from marts.{name} where operating_day between '{days[0].day}' and '{days[-1].day}'
                """)
        return [self._publish(day, tables, warnings[day.day]) for day in days]

    def _publish(self, due: DayPlan, tables: dict[str, str], warnings: list[Problem]) -> DayOutcome:
        queries = {
            name: f"select {HOURLY_COLUMNS if name == 'lines_by_hour' else '*'} from {table} "
            f"where operating_day = '{due.day}'"
            for name, table in tables.items()
        }
        inputs = list(map(as_item, due.inputs))
        with draft_in(self.home.ledger) as draft:
            while True:
                latest = latest_version(self.home, due.day)
                if latest and self._is_newer_than_our_inputs(latest):
                    return DayOutcome(due.day, "superseded", latest.number, warnings)
                if latest and self._has_same_lines(latest, queries):
                    confirm(self.home, latest, due.fingerprint, self.plan.seen_at, warnings, inputs)
                    clear_marks(self.home, due.day, self.plan.seen_at, inputs)
                    return DayOutcome(due.day, "unchanged", latest.number, warnings)
                if not draft.exists():
                    self._write_tables(draft, due.day, queries)
                number, lost = next_number(self.home, due.day, latest), losses(self.home, due)
                manifest = self._manifest(due, number, latest, draft, warnings) | {"lost": list(map(str, lost))}
                (draft / MANIFEST).write_text(json.dumps(manifest, indent=1, default=str), encoding="utf-8")
                if commit(self.home, draft, due.day, number):
                    clear_marks(self.home, due.day, self.plan.seen_at, inputs)
                    break
        if latest is None:
            return DayOutcome(due.day, "published", number, warnings)
        if lost:
            message = f"{due.day} version {number} lacks what version {latest.number} had: {losses_text(lost)}."
            warnings = [*warnings, Problem(message, severity="warning")]
        change_usd = manifest["amount_usd"] - Decimal(latest.manifest["amount_usd"])
        return DayOutcome(due.day, "published", number, warnings, change_usd, latest.number)

    def _is_newer_than_our_inputs(self, latest: Version) -> bool:
        seen_at = datetime.fromisoformat(last_confirmation(self.home, latest)["inputs_seen_at"])
        # A stamp from the future is a clock that was wrong, and must not block the day for ever.
        return self.plan.seen_at < seen_at <= datetime.now(UTC)

    def _has_same_lines(self, latest: Version, queries: dict[str, str]) -> bool:
        for name in BILLED:
            ours, stored = queries.get(name), latest.table(name)
            theirs = f"from {parquet_rows([stored])}" if stored.exists() or name in ALWAYS_WRITTEN else None
            both = f"(({ours}) except ({theirs})) union all (({theirs}) except ({ours}))"
            differences = both if ours and theirs else ours or theirs
            if differences and scalar(self.connection, f"select count(*) from ({differences})"):
                return False
        return True

    def _write_tables(self, draft: Path, day: date, queries: dict[str, str]) -> None:
        draft.mkdir()
        for name, query in queries.items():
            path = draft / f"{name}.parquet"
            if name == "rule_lines" and (parts := parts_of(self.connection, "marts.rule_lines", day)):
                write_parquet(self.connection, f"{query} limit 0", draft / RULE_COLUMNS)
                for rule, part in parts.items():
                    link_or_copy(part, draft / f"rule_lines.{rule}.parquet")
            elif name != "lines_by_hour" and (written := file_of(self.connection, f"marts.{name}", day)):
                link_or_copy(written, path)
            elif not write_parquet(self.connection, query, path) and name not in ALWAYS_WRITTEN:
                path.unlink()

    def _manifest(
        self, due: DayPlan, number: int, previous: Version | None, draft: Path, warnings: list[Problem]
    ) -> dict[str, Any]:
        request = self.plan.request
        [parameters] = records(self.connection, f"from raw.rulebooks where operating_day = '{due.day}'")
        [totals] = records(
            self.connection,
            f"""
            select
                count(*) as lines,
                coalesce(sum(amount_usd), 0) as amount_usd,
                coalesce(bool_or(is_estimate), false) as is_estimate
            from {parquet_rows([draft / "lines_by_hour.parquet"])}
            """,
        )
        wording = self._wording(draft, parameters["rulebook"])
        return {
            "format": FORMAT,
            "operating_day": parameters.pop("operating_day"),
            "version": number,
            "stage": request.stage or _next_stage(previous),
            "rulebook": parameters.pop("rulebook"),
            **totals,
            "published_at": datetime.now(UTC).isoformat(),
            "inputs_seen_at": self.plan.seen_at.isoformat(),
            "run_id": self.run_id,
            "release": _release(),
            "code_version": code_version(),
            "fingerprint": due.fingerprint,
            "options": {"rulebook": request.rulebook, "parameters": request.parameters, "estimate": request.estimate},
            "parameters": parameters,
            "inputs": list(map(as_item, due.inputs)),
            "warnings": [asdict(warning) for warning in warnings],
            "files": {path.name: sha256_of(path) for path in sorted(draft.glob("*.parquet"))},
            "wording": wording,
        }

    def _wording(self, draft: Path, rulebook: str) -> Wording:
        rows = parquet_rows(sorted(draft.glob("rule_lines.*")), by_name=True)
        columns = self.connection.sql(f"from {rows}").columns
        names = ["charge_code", *(name for name in columns if name.endswith("branch"))]
        used = self.connection.execute(f"select distinct {', '.join(names)} from {rows}").fetchall()
        cases = (case for row in used for case in row[1:] if case)
        return wording_for((row[0] for row in used), cases, columns, rulebook)


def _next_stage(previous: Version | None) -> str:
    """Replacing an estimate is still the initial bill, and a day that is closed out stays so."""
    if previous is None:
        return "initial"
    if previous.manifest["is_estimate"] or previous.manifest["stage"] == "close-out":
        return previous.manifest["stage"]
    return "true-up"


def _release() -> str | None:
    try:
        return version("nysettle")
    except PackageNotFoundError:
        return None
