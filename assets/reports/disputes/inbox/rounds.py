"""One round over the folder: each new statement is saved, waits or is refused."""

from datetime import UTC, datetime
from functools import cache, partial

from assets.common.clock import days_text, operating_day
from assets.common.problems import Refusal
from assets.ingest.inbox import Entry
from assets.reading.results import Unreadable
from assets.reports.as_of import read_when
from assets.reports.disputes import saving
from assets.reports.disputes.inbox.folder import MAPPING, PACKED, Folder, comes_before, hash_of, since_of
from assets.reports.disputes.inbox.guards import refuse_a_latecomer, refuse_a_part
from assets.reports.disputes.inbox.outcomes import UNSAVED, StatementOutcome, note_round, saved_hashes
from assets.reports.disputes.inbox.reach import reach_of
from assets.reports.invoice.store import billing_count
from assets.reports.reconcile.compare import Terms
from assets.reports.reconcile.statement_file import reconcile_file
from assets.store.home import Home
from assets.store.ledger.disputes.register import Register
from assets.store.ledger.verify import naming_damaged_files
from assets.store.ledger.versions import latest_versions, published_days

# Files that were copied together have times in the order of the copying, which tells nothing.
CLEARLY_NEWER_SECONDS = 60


def reconcile_folder(home: Home, folder: Folder, deadline_months: int | None = None) -> list[StatementOutcome]:
    """In the order in which they were taken."""
    outcomes = _Round(home, folder, saving.deadline_months(deadline_months)).run() if folder.statements else []
    why = "It is no table or workbook, and has no layout."
    return outcomes + [StatementOutcome(each.path, "passed over", detail=why) for each in folder.passed_over]


class _Round:
    def __init__(self, home: Home, folder: Folder, months: int) -> None:
        self.home, self.folder, self.months = home, folder, months
        # Before anything is read, so that what is published meanwhile brings another round.
        self.versions = {each.day: each.number for each in latest_versions(home, published_days(home))}
        self.invoices = billing_count(home)
        self.saved = saved_hashes(home)
        self.unsaved: list[Entry] = []
        # It reads the file, so it is asked for only where one statement may stand in another's way.
        self.reach = cache(partial(reach_of, home, folder))

    def run(self) -> list[StatementOutcome]:
        outcomes = []
        for index, entry in enumerate(self.folder.statements):
            outcomes.append(self._take(entry, self.folder.statements[index + 1 :]))
            self.unsaved += [entry] * (outcomes[-1].status in UNSAVED)
        versions = {day: self.versions.get(day, 0) for entry in self.unsaved for day in self.reach(entry).days}
        note_round(self.home, self.folder, outcomes, versions, self.invoices, operating_day(datetime.now(UTC)))
        return outcomes

    def _take(self, entry: Entry, later: list[Entry]) -> StatementOutcome:
        if name := self.saved.get(hash_of(entry)):
            return StatementOutcome(entry.path, "saved before", name)
        for earlier in self.unsaved:
            if self.reach(entry).is_readable and self.reach(entry).meets(self.reach(earlier)):
                why = f"It comes after {earlier.path}, which has some of the same days and is not saved."
                return StatementOutcome(entry.path, "waiting", detail=why)
        try:
            with naming_damaged_files(lambda: self.home):
                _refuse_what_is_no_statement(entry)
                self._refuse_unknown_order(entry, later)
                return self._save(entry)
        except (Refusal, Unreadable, OSError) as cause:
            return self._not_saved(entry, str(cause))

    def _save(self, entry: Entry) -> StatementOutcome:
        since = read_when(self.home, since_of(entry))
        terms = Terms(since=since, is_of_own_customers=True, inbox=self.folder.inbox)
        result, source = reconcile_file(self.home, entry.location, None, terms, self.folder.mapping)
        with result.connection:
            if not since:
                refuse_a_part(result)
            refuse_a_latecomer(entry.name, result, Register.read(self.home).statements)
            saved = saving.save(self.home, result, source, self.months)
        self.saved[source.files[entry.location]] = saved.statement_id
        if not saved.is_new:
            return StatementOutcome(entry.path, "saved before", saved.statement_id, "It has the same amounts.")
        opened, moved = ([each.dispute_id for each in own] for own in (saved.opened, saved.moved))
        told = [f"It opens {', '.join(opened) or 'no dispute'}."]
        told += [f"{each.dispute_id} is {each.status}, with {each.open_usd:,} USD open." for each in saved.moved]
        warnings = [*result.warnings, *saved.warnings]
        return StatementOutcome(entry.path, "saved", saved.statement_id, " ".join(told), opened, moved, warnings)

    def _not_saved(self, entry: Entry, cause: str) -> StatementOutcome:
        if unpublished := self.reach(entry).billed_days - self.versions.keys():
            return StatementOutcome(entry.path, "waiting", detail=f"We have not published {days_text(unpublished)}.")
        return StatementOutcome(entry.path, "refused", detail=cause)

    def _refuse_unknown_order(self, entry: Entry, later: list[Entry]) -> None:
        for other in later:
            sha256 = hash_of(other)
            if sha256 in (None, hash_of(entry), *self.saved) or comes_before(entry, other):
                continue
            is_newer = other.location.stat().st_mtime > entry.location.stat().st_mtime + CLEARLY_NEWER_SECONDS
            if not is_newer and self.reach(entry).is_readable and self.reach(entry).meets(self.reach(other)):
                raise Refusal(
                    f"It has some of the same days as {other.path}, and their names do not say which is later. "
                    "Start each name with the date of issue, as 2024-08-07_july.csv."
                )


def _refuse_what_is_no_statement(entry: Entry) -> None:
    if entry.member or entry.name.casefold().endswith(PACKED):
        raise Refusal("A statement is not read from a zip or the like. Unpack it, and take the packed file away.")
    if not entry.location.is_file():
        raise Refusal("It is a broken link or no ordinary file. Replace it.")
    if entry.name.casefold().startswith(f"{MAPPING}."):
        raise Refusal("One mapping serves all the statements. Keep it at the top of their folder.")
