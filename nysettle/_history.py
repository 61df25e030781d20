"""What the ledger has held, why it moved, and whether it is whole."""

from dataclasses import dataclass, replace
from datetime import date, datetime

from assets.common.problems import Refusal
from assets.reports.diff import Movement, Pair, compared_versions, movements
from assets.reports.explain import Explanation, explain
from assets.reports.invoice.verify import invoice_faults
from assets.reports.versions import HistoryRow, history
from assets.store.ledger.disputes.verify import register_faults
from assets.store.ledger.stale import StaleMark, stale_marks
from assets.store.ledger.verify import Verification, verify
from nysettle._arguments import Day, as_bounds, as_days
from nysettle._home import OfHome, refusing


@dataclass(frozen=True)
class Diff:
    # The largest first.
    movements: list[Movement]
    # The old and the new version of each day that has both, and the other days.
    pairs: list[Pair]
    not_compared: list[date]


class History(OfHome):
    @refusing
    def versions(self, first: Day | None = None, last: Day | None = None) -> list[HistoryRow]:
        """Each version of each day, with its stage, total and change."""
        rows = history(self.home, *as_bounds(first, last))
        if not rows:
            raise Refusal("Nothing is published for these days. Settle them with `nysettle run`, or check --home.")
        return rows

    @refusing
    def diff(self, first: Day, last: Day | None = None, *, old: int | None = None, new: int | None = None) -> Diff:
        """The lines that moved between each day's last two versions, or these two, with their causes."""
        days = as_days(first, last)
        pairs = compared_versions(self.home, days[0], days[-1], old, new)
        return Diff(movements(self.home, pairs), pairs, sorted(set(days) - {version.day for _, version in pairs}))

    @refusing
    def explain(
        self, resource: str, hour: datetime | date | str, charge_code: str | None = None, *, version: int | None = None
    ) -> list[Explanation]:
        """Each of the resource's lines in that hour, down to its source rows. A time with no zone is Eastern."""
        return explain(
            self.home, resource, hour.isoformat() if isinstance(hour, date) else str(hour), charge_code, version
        )

    @refusing
    def verify(self, first: Day | None = None, last: Day | None = None) -> Verification:
        """Hold the ledger, its invoices, disputes and archive against their hashes. No `findings` means intact."""
        bounds = as_bounds(first, last)
        result = verify(self.home, *bounds)
        invoices, faults = invoice_faults(self.home, *bounds)
        entries, more = register_faults(self.home)
        told = {each.path for each in more}  # The register knows what an archived statement is.
        findings = [*(each for each in result.findings if each.path not in told), *faults, *more]
        return replace(result, findings=findings, invoices=invoices, dispute_entries=entries)

    @refusing
    def stale(self) -> list[StaleMark]:
        """The published days that rest on a day which has been corrected since. Run them again."""
        return stale_marks(self.home)
