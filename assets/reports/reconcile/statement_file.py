"""From a statement's file to its reconciliation."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from pathlib import Path

from assets.common.files import sha256_of
from assets.reading.declared.layouts_file import FileLayouts
from assets.reports.reconcile.compare import Reconciliation, Terms, reconcile
from assets.reports.reconcile.declared import layouts_of
from assets.reports.reconcile.layouts import read_statement
from assets.reports.reconcile.mapping import read_mapping
from assets.reports.reconcile.scope import days_of
from assets.store.home import Home
from assets.store.settings import default_inbox


@dataclass(frozen=True)
class Source:
    # The statement and then any mapping, each with its hash from before it was read.
    files: dict[Path, str]
    sheet: str | None
    layout: str | None


def reconcile_file(
    home: Home,
    path: Path,
    days: list[date] | None,
    terms: Terms,
    mapping: Path | None = None,
    tolerance_usd: Decimal = Decimal(0),
    customer: str | None = None,
    sheet: str | None = None,
    layouts: Path | None = None,
) -> tuple[Reconciliation, Source]:
    """With no days, on all that it has."""
    files = {each: sha256_of(each) for each in filter(None, (path, mapping))}
    codes, declared = read_mapping(mapping, home), layouts_of(path, layouts, terms.inbox or default_inbox(home))
    statement = read_statement(path, codes, sheet, declared, of_changes=bool(terms.since))
    terms = replace(terms, sha256=files[path])
    result = reconcile(home, statement, codes, days or days_of(statement), tolerance_usd, customer, terms)
    return result, Source(files, sheet, FileLayouts(declared).text if declared else None)
