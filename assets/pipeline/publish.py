"""Writing the audited days of the warehouse to the ledger."""

import json
from dataclasses import asdict
from datetime import UTC, date, datetime
from decimal import Decimal
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

from assets.common.code_version import code_version
from assets.common.files import draft_in, link_or_copy, sha256_of, sweep_drafts
from assets.common.problems import Problem
from assets.common.progress import log
from assets.common.sql import Connection, parquet_rows, scalar
from assets.ingest.archived import as_item
from assets.ingest.inputs import DayPlan, Plan
from assets.pipeline.batch_files import ALWAYS_WRITTEN, BatchFiles
from assets.pipeline.batch_files import HOURLY_COLUMNS as HOURLY_COLUMNS
from assets.pipeline.losses import losses, losses_text
from assets.pipeline.outcome import DayOutcome, with_stale_warnings
from assets.pipeline.staleness import mark_stale_days
from assets.store.batches import for_each_batch
from assets.store.home import Home
from assets.store.ledger.adjustments import moves_a_line
from assets.store.ledger.freshness import confirm, last_confirmation, stale_folder
from assets.store.ledger.receipts import receipts_folder
from assets.store.ledger.stale import clear_marks
from assets.store.ledger.versions import (
    FORMAT,
    MANIFEST,
    Version,
    commit,
    latest_version,
    next_number,
    receipt_versions,
    start_ledger,
)
from assets.tariff.wording import wording_for

# A change in any of these makes a new version, since somebody is billed from each.
BILLED = ("lines_by_hour", "own_lines_by_hour", "lines_by_account", "market_totals")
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
        if not days:
            return []
        with draft_in(home.day_files) as folder:
            publisher = _Publisher(BatchFiles(cursor, [due.day for due in days], folder, marts), home, plan, run_id)
            outcomes = [publisher.publish(due, warnings[due.day]) for due in days]
        if len(warnings) > DAYS_WORTH_A_PROGRESS_LINE and (span[0].day == 1 or span[0].month != span[1].month):
            log.info("Published %s to %s", *span)
        return outcomes

    published = for_each_batch(connection, publish_batch)
    return with_stale_warnings(home, [each for batch in published for each in batch])


class _Publisher:
    def __init__(self, files: BatchFiles, home: Home, plan: Plan, run_id: str) -> None:
        self.files, self.home, self.plan, self.run_id = files, home, plan, run_id

    def publish(self, due: DayPlan, warnings: list[Problem]) -> DayOutcome:
        inputs = list(map(as_item, due.inputs))
        with draft_in(self.home.ledger) as draft:
            while True:
                latest = latest_version(self.home, due.day)
                if latest and self._is_newer_than_our_inputs(latest):
                    return DayOutcome(due.day, "superseded", latest.number, warnings)
                if latest and self._has_same_lines(latest):
                    confirm(self.home, latest, due.fingerprint, self.plan.seen_at, warnings, inputs)
                    clear_marks(self.home, due.day, self.plan.seen_at, inputs)
                    return DayOutcome(due.day, "unchanged", latest.number, warnings)
                if not draft.exists():
                    self._gather_tables(draft, due.day)
                number, lost = next_number(self.home, due.day, latest), losses(self.home, due)
                manifest = self._manifest(due, number, latest, draft, warnings) | {"lost": list(map(str, lost))}
                (draft / MANIFEST).write_text(_as_json(manifest), encoding="utf-8")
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

    def _has_same_lines(self, latest: Version) -> bool:
        for name in BILLED:
            new = self.files.of(name, latest.day).values()
            ours, stored = f"from {parquet_rows(new)}" if new else None, latest.table(name)
            theirs = f"from {parquet_rows([stored])}" if stored.exists() or name in ALWAYS_WRITTEN else None
            both = f"(({ours}) except ({theirs})) union all (({theirs}) except ({ours}))"
            differences = both if ours and theirs else ours or theirs
            if differences and scalar(self.files.connection, f"select count(*) from ({differences})"):
                return False
        return True

    def _gather_tables(self, draft: Path, day: date) -> None:
        draft.mkdir()
        for mart in self.files.marts:
            for name, path in self.files.of(mart, day).items():
                link_or_copy(path, draft / name)

    def _manifest(
        self, due: DayPlan, number: int, previous: Version | None, draft: Path, warnings: list[Problem]
    ) -> dict[str, Any]:
        request, parameters, used = self.plan.request, dict(self.files.parameters[due.day]), self.files.cases[due.day]
        rulebook, cases = parameters.pop("rulebook"), (case for row in used for case in row[1:] if case)
        return {
            "format": FORMAT,
            "operating_day": due.day,
            "version": number,
            "stage": request.stage or self._next_stage(previous, draft),
            "rulebook": rulebook,
            **self.files.totals[due.day],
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
            "wording": wording_for(
                (row[0] for row in used), cases, self.files.rule_columns, rulebook, self.files.added_charges[due.day]
            ),
        }

    def _next_stage(self, previous: Version | None, draft: Path) -> str:
        """Replacing an estimate is still the initial bill, a closed-out day stays so, and a true-up moves a line."""
        if previous is None:
            return "initial"
        stage, old = previous.manifest["stage"], previous.table("lines_by_hour")
        if previous.manifest["is_estimate"] or stage != "initial":
            return stage
        return "true-up" if moves_a_line(self.files.connection, old, draft / old.name) else stage


def _as_json(manifest: dict[str, Any]) -> str:
    """A line for each field. Given an `indent`, `json` does without its fast encoder."""
    fields = (f' "{name}": {json.dumps(value, default=str)}' for name, value in manifest.items())
    return "{\n" + ",\n".join(fields) + "\n}"


@cache
def _release() -> str | None:
    try:
        return version("nysettle")
    except PackageNotFoundError:
        return None
