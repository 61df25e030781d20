"""The ISO's statements, and the disputes that come of them."""

from dataclasses import dataclass, field
from decimal import Decimal, InvalidOperation
from typing import TYPE_CHECKING, Any

from assets.common.problems import Refusal
from assets.reports.as_of import When, read_when
from assets.reports.disputes.changing import change_dispute
from assets.store.ledger.disputes import disputes
from assets.store.ledger.disputes.records import Dispute, DisputeEvent
from assets.store.ledger.versions import published_days
from nysettle._arguments import Day, Location, as_day, as_days, as_path, one_of
from nysettle._home import OfHome, refusing
from nysettle._rows import Rows

if TYPE_CHECKING:
    from assets.reports.disputes.saving import Saved
    from assets.reports.reconcile.compare import Reconciliation


@dataclass(frozen=True)
class Reconciled:
    differences: Rows
    totals: dict[str, Any]
    warnings: list[str]
    comparison: "Reconciliation" = field(repr=False)
    # None unless it was asked to save.
    saved: "Saved | None" = None

    @property
    def issues(self) -> Rows:
        from assets.reports.reconcile.issues import ISSUES

        return Rows(self.differences.home, self.comparison.connection, ISSUES)


@dataclass(frozen=True)
class Disputed:
    dispute: Dispute
    # Oldest first.
    history: list[DisputeEvent]


class Disputing(OfHome):
    @refusing
    def reconcile(
        self,
        statement: Location,
        first: Day | None = None,
        last: Day | None = None,
        *,
        tolerance: Decimal | int | str = 0,
        mapping: Location | None = None,
        customer: str | None = None,
        sheet: str | None = None,
        workbook: Location | None = None,
        layouts: Location | None = None,
        as_of: When | None = None,
        changes_only: bool = False,
        since: When | None = None,
        amounts: str | None = None,
        save: bool = False,
        deadline_months: int | None = None,
    ) -> Reconciled:
        """Hold the ISO's statement against our lines, by default on all its days. `save` keeps it, and its disputes.

        `workbook` is where to write the evidence. `layouts` names the `layouts.toml` that says how to read it, if that
        is not above it or in the inbox.
        """
        from assets.reports.disputes import saving
        from assets.reports.reconcile.compare import Terms
        from assets.reports.reconcile.dispute import differences_query, write_dispute
        from assets.reports.reconcile.pairs import AMOUNTS
        from assets.reports.reconcile.statement_file import reconcile_file

        if changes_only != (since is not None) or (amounts and not changes_only):
            raise Refusal("A true-up of changes needs both --changes-only and --since, which says where they start.")
        if first is None and last is not None:
            raise Refusal("A last day needs a first. Give both, or neither for all the statement's days.")
        theirs, table, toml, dispute = (
            None if path is None else as_path(path) for path in (statement, mapping, layouts, workbook)
        )
        for path in filter(None, (theirs, table, toml)):
            if not path.is_file():
                raise Refusal(f"{path} is not a file.")
            if dispute and dispute.exists() and dispute.samefile(path):
                raise Refusal(f"--workbook would overwrite {dispute}, which is an input. Give another name.")
        months = saving.deadline_months(deadline_months) if save else 0
        amounts = amounts and one_of(amounts, AMOUNTS, "kind of amounts")
        terms = Terms(read_when(self.home, as_of), read_when(self.home, since), amounts)
        days = None if first is None else as_days(first, last)
        found, source = reconcile_file(
            self.home, as_path(statement), days, terms, table, _dollars(tolerance), customer, sheet, toml
        )
        if dispute:
            write_dispute(found, as_path(statement), dispute)
        saved = saving.save(self.home, found, source, months) if save else None
        warnings = [*found.warnings, *(saved.warnings if saved else [])]
        return Reconciled(
            Rows(self.home, found.connection, differences_query(found)), found.totals, warnings, found, saved
        )

    @refusing
    def disputes(self, *, all: bool = False) -> list[Dispute]:
        """Those that are open or filed, or all of them. Oldest first."""
        if not (found := disputes(self.home)) and not published_days(self.home):
            raise Refusal(f"{self.home.root} has no ledger. Check --home.")
        return [each for each in found if all or each.is_open]

    @refusing
    def dispute(
        self,
        dispute_id: str,
        *,
        status: str | None = None,
        owner: str | None = None,
        reference: str | None = None,
        deadline: Day | None = None,
        note: str | None = None,
        workbook: Location | None = None,
    ) -> Disputed:
        """Change what is given, and give the dispute with its history. `workbook` is where to write its claim."""
        day = None if deadline is None else as_day(deadline)
        path = None if workbook is None else as_path(workbook)
        if path and (path.is_dir() or not path.parent.is_dir()):
            raise Refusal(f"{path} cannot be written: it is a folder, or its folder is not there.")
        register = change_dispute(self.home, str(dispute_id), status, owner, reference, day, note)
        found = register.find(str(dispute_id))
        if path:
            from assets.reports.disputes.claim import write_claim

            write_claim(register, found, path)
        return Disputed(found, register.history(found.dispute_id))


def _dollars(value: Decimal | int | str) -> Decimal:
    try:
        if 0 <= (amount := Decimal(str(value))) < 10**12:
            return amount
    except InvalidOperation:
        pass
    raise Refusal(f"{value!r} is not an amount of zero or more. Write it as 0.05.")
