"""The checks on `disputes`. Users' text goes only into tables, whose cells Dagster never reads as Markdown."""

from datetime import date

import dagster as dg

from assets.common.grouping import some_of
from assets.reports.disputes.inbox.folder import Folder
from assets.reports.disputes.inbox.outcomes import StatementOutcome, still_unsaved
from assets.reports.wording import counted, span_text
from assets.store.home import Home
from assets.store.ledger.disputes import disputes
from assets.store.ledger.disputes.records import Dispute

DISPUTES = dg.AssetKey("disputes")
NONE_IS_OPEN = dg.AssetCheckSpec("none_is_open", asset=DISPUTES, description="Fails while a dispute is open or filed.")
STATEMENTS_ARE_SAVED = dg.AssetCheckSpec(
    "statements_are_saved", asset=DISPUTES, description="Fails while a file under `statements/` waits or is refused."
)
MOST_ROWS = 200


def checks_of(home: Home, folder: Folder, today: date) -> list[dg.AssetCheckEvaluation]:
    return [
        _none_is_open([each for each in disputes(home) if each.is_open], today),
        _statements_are_saved(still_unsaved(home, folder)),
    ]


def files_table(outcomes: list[StatementOutcome]) -> dg.TableMetadataValue:
    names = ("file", "status", "statement_id", "detail")
    return _table([{name: getattr(each, name) for name in names} for each in outcomes])


def _none_is_open(found: list[Dispute], today: date) -> dg.AssetCheckEvaluation:
    names = ("dispute_id", "status", "open_usd", "deadline", "customer_id", "owner", "reference", "detail")
    rows = [
        {name: getattr(each, name) for name in names} | {"days": span_text(each.first_day, each.last_day)}
        for each in sorted(found, key=lambda each: (each.deadline, -abs(each.open_usd)))
    ]
    usd = sum(each.open_usd for each in found)
    said = f"Open: {counted(len(found), 'dispute')}, {usd:,} USD net: {some_of([each.dispute_id for each in found])}."
    if late := [each.dispute_id for each in found if each.is_late(today)]:
        said += f" Past the deadline: {some_of(late)}."
    return _evaluation(NONE_IS_OPEN, said, bool(late), {"disputes": _table(rows)} if found else {})


def _statements_are_saved(unsaved: list[StatementOutcome]) -> dg.AssetCheckEvaluation:
    refused = sum(each.status == "refused" for each in unsaved)
    said = f"Not saved: {refused:,} refused and {len(unsaved) - refused:,} waiting."
    return _evaluation(STATEMENTS_ARE_SAVED, said, bool(refused), {"files": files_table(unsaved)} if unsaved else {})


def _evaluation(
    spec: dg.AssetCheckSpec, said: str, is_error: bool, faults: dict[str, dg.MetadataValue]
) -> dg.AssetCheckEvaluation:
    return dg.AssetCheckEvaluation(
        asset_key=DISPUTES,
        check_name=spec.name,
        passed=not faults,
        metadata=faults,
        severity=dg.AssetCheckSeverity.ERROR if is_error else dg.AssetCheckSeverity.WARN,
        description=said if faults else None,
    )


def _table(rows: list[dict[str, object]]) -> dg.TableMetadataValue:
    cells = [{name: "" if value is None else str(value) for name, value in row.items()} for row in rows[:MOST_ROWS]]
    schema = dg.TableSchema([dg.TableColumn(name) for name in (rows[0] if rows else ())])
    return dg.MetadataValue.table([dg.TableRecord(dict(each)) for each in cells], schema)
