"""What the ledger has held, why it moved, and whether it is whole."""

from dataclasses import dataclass, field, replace
from datetime import date, datetime

from assets.common.problems import Refusal
from assets.reports.as_of import When, read_when
from assets.reports.diff import Movement, Pair, movements
from assets.reports.diff.pairs import compared
from assets.reports.diff.totals import GROUPINGS, Total, totals
from assets.reports.explain import Explanation, explain
from assets.reports.invoice.verify import invoice_faults
from assets.reports.journal.closes import close_faults
from assets.reports.versions import HistoryRow, history
from assets.store.ledger.catalogue import catalogue
from assets.store.ledger.disputes.verify import register_faults
from assets.store.ledger.stale import StaleMark, stale_marks
from assets.store.ledger.verify import Verification, verify
from assets.store.ledger.versions import ISO, Version
from assets.tariff.charges import Charge
from nysettle._arguments import Day, as_bounds, as_days, one_of
from nysettle._home import OfHome, refusing


@dataclass(frozen=True)
class Diff:
    # The largest first.
    movements: list[Movement]
    # The old and the new version of each day that has both, and the other days.
    pairs: list[Pair]
    not_compared: list[date]
    # The movements added up, where `by` was given.
    totals: list[Total] = field(default_factory=list)
    # The versions of days that were first published after `since`.
    new_days: list[Version] = field(default_factory=list)
    # The versions that it looked back past, since they moved no line.
    passed_over: list[Version] = field(default_factory=list)
    # The two times in words, where they were given.
    since: str | None = None
    as_of: str | None = None
    book: str = ISO
    # With `by="charge"`: the family and description of each code that moved.
    charges: dict[str, Charge] = field(default_factory=dict)


class History(OfHome):
    @refusing
    def versions(self, first: Day | None = None, last: Day | None = None) -> list[HistoryRow]:
        """Each version of each day, with its stage, total and change."""
        rows = history(self.home, *as_bounds(first, last))
        if not rows:
            raise Refusal("Nothing is published for these days. Settle them with `nysettle run`, or check --home.")
        return rows

    @refusing
    def diff(
        self,
        first: Day | None = None,
        last: Day | None = None,
        *,
        old: int | None = None,
        new: int | None = None,
        since: When | None = None,
        as_of: When | None = None,
        by: str | None = None,
        book: str = ISO,
    ) -> Diff:
        """The lines that moved, with their causes: in each day's last change, between two versions, or since a time.

        With `since`, no first day means every day. `by` adds them up by resource, charge, day or cause. `book`
        is iso, own or all; with the last two, each row has a `book` and a `counterparty`.
        """
        if first is None and since is None:
            raise Refusal("Give a first day, or `since` for every day.")
        if by is not None:
            one_of(by, GROUPINGS, "grouping")
        start, end = read_when(self.home, since), read_when(self.home, as_of)
        found = compared(self.home, *as_bounds(first, last), old, new, start, end, book)
        moved = movements(self.home, found.pairs, found.new_days)
        versions = [*found.new_days, *(version for pair in found.pairs for version in pair)]
        known = catalogue(versions, book) if by == "charge" else {}
        return Diff(
            moved,
            found.pairs,
            not_compared=[] if first is None else sorted(set(as_days(first, last)) - found.days),
            totals=totals(moved, by) if by else [],
            new_days=found.new_days,
            passed_over=found.passed_over,
            since=start.text if start else None,
            as_of=end.text if end else None,
            book=book,
            charges={line.charge_code: known[line.charge_code] for line in moved if line.charge_code in known},
        )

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
        """Hold the whole ledger and the archive against their hashes. No `findings` means intact."""
        bounds = as_bounds(first, last)
        result = verify(self.home, *bounds)
        invoices, faults = invoice_faults(self.home, *bounds)
        entries, more = register_faults(self.home)
        closes, lost = close_faults(self.home)
        told = {each.path for each in more}  # The register knows what an archived statement is.
        findings = [*(each for each in result.findings if each.path not in told), *faults, *more, *lost]
        return replace(result, findings=findings, invoices=invoices, dispute_entries=entries, closed_months=closes)

    @refusing
    def stale(self) -> list[StaleMark]:
        """The published days that rest on a day which has been corrected since. Run them again."""
        return stale_marks(self.home)
