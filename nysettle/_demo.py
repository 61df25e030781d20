"""A made-up market's whole story, told with the other methods."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from pathlib import Path

from assets.common.clock import operating_day
from assets.common.code_version import code_version
from assets.common.files import sha256_of
from assets.common.own_files import listed_files, placing_files
from assets.pipeline.outcome import DayOutcome
from assets.store.home import Home
from assets.store.ledger.disputes.records import Dispute
from assets.store.ledger.versions import latest_version, latest_versions
from nysettle._billing import Billing, Statements
from nysettle._disputing import Disputing, Reconciled
from nysettle._history import History
from nysettle._home import refusing
from nysettle._journal import Journal, Journals
from nysettle._margin import Margins, Pnl
from nysettle._market import Market
from nysettle._settling import Settling


@dataclass
class Demo:
    """Each step fills in its own fields."""

    inbox: Path = field(init=False)
    settled: list[DayOutcome] = field(init=False)
    correction: Path = field(init=False)
    resettled: list[DayOutcome] = field(init=False)
    bill: Path = field(init=False)
    reconciled: Reconciled = field(init=False)
    statements: Statements = field(init=False)
    # A whole market, cleared from its bids and settled in a home of its own.
    market_home: Path = field(init=False)
    cleared: DayOutcome = field(init=False)
    cleared_page: Path = field(init=False)
    # A second bill, which puts one of the first's errors right.
    true_up: Path = field(init=False)
    trued_up: Reconciled = field(init=False)
    disputes: list[Dispute] = field(init=False)
    # The generating company's, and the closed month.
    margin: Pnl = field(init=False)
    journal: Journal = field(init=False)


class Story(Market, Settling, History, Billing, Journals, Disputing, Margins):
    @refusing
    def demo(self, on_step: Callable[[str, Demo], None] = lambda step, so_far: None) -> Demo:
        """Settle, correct, reconcile and state a made-up portfolio, clear a market, dispute a bill and close a month.

        `on_step` is called as each of `settle`, `resettle`, `reconcile`, `statement`, `clear`, `dispute` and `close`
        ends.
        """
        from assets.sample import story
        from assets.sample.demo_home import demo_inbox, refuse_real_home
        from assets.sample.market import SAMPLE_DAYS, write_sample_market
        from assets.sample.own_book import write_own_book
        from assets.sample.portfolio import POWER

        refuse_real_home(self.home)
        demo, span = Demo(), (SAMPLE_DAYS[0], SAMPLE_DAYS[-1])
        demo.inbox = demo_inbox(self.home)
        with placing_files(demo.inbox) as draft:
            write_sample_market(draft)
            write_own_book(draft, SAMPLE_DAYS)
        demo.settled = self.run(demo.inbox, *span)
        on_step("settle", demo)
        with placing_files(demo.inbox) as draft:
            story.write_correction(demo.inbox, draft)
        demo.correction = demo.inbox / story.CORRECTION
        demo.resettled = self.run(demo.inbox, *span)
        on_step("resettle", demo)
        demo.bill, demo.true_up = self.home.root / "demo-bill.csv", self.home.root / "demo-true-up.csv"
        versions = latest_versions(self.home, SAMPLE_DAYS)
        with placing_files(self.home.root) as draft:
            story.write_wrong_statement(versions, draft / demo.bill.name, story.MISRATED_USD_PER_MWH)
            story.write_wrong_statement(versions, draft / demo.true_up.name)
        demo.reconciled = self.reconcile(demo.bill, *span, save=True)
        self._put_off_deadlines()
        on_step("reconcile", demo)
        demo.statements = self.statement(*span)
        on_step("statement", demo)
        self._clear_and_settle(demo)
        on_step("clear", demo)
        demo.trued_up = self.reconcile(demo.true_up, *span, save=True)
        demo.disputes = self.disputes(all=True)
        on_step("dispute", demo)
        demo.margin = self.pnl(*span, customer=POWER)
        demo.journal = self.journal(SAMPLE_DAYS[0].replace(day=1), close=True)
        on_step("close", demo)
        return demo

    def _put_off_deadlines(self) -> None:
        """The sample's month is long past, so its disputes would be late from the start."""
        from assets.reports.disputes.saving import DEFAULT_MONTHS, deadline_of

        today = operating_day(datetime.now(UTC))
        for each in self.disputes():
            if each.is_late(today):
                note = "The demo counts it from today, since its days are long past."
                self.dispute(each.dispute_id, deadline=deadline_of(today, DEFAULT_MONTHS), note=note)

    def _clear_and_settle(self, demo: Demo) -> None:
        from assets.reports.cleared_day import page_path
        from assets.sample.new_york import write_example_market

        folder = self.home.root / "demo-market"
        with placing_files(folder / "bids") as draft:
            [day] = write_example_market(draft, days=1)
        books = Story(folder / "home")
        demo.market_home, demo.cleared_page = books.home.root, page_path(folder / "inbox", day)
        if not (demo.cleared_page.is_file() and _is_cleared(books.home, folder / "inbox", day)):
            books.clear(folder / "bids", day, output=folder / "inbox")
        [demo.cleared] = books.run(folder / "inbox", day)


def _is_cleared(home: Home, inbox: Path, day: date) -> bool:
    """Whether an earlier demo of this very code settled the day, and its files are still as it wrote them."""
    version, files = latest_version(home, day), listed_files(inbox)
    if not (version and files and version.manifest["code_version"] == code_version()):
        return False
    return all((inbox / name).is_file() and sha256_of(inbox / name) == sha256 for name, sha256 in files.items())
