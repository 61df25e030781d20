"""A made-up market's whole story, told with the other methods."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from assets.common.own_files import placing_files
from assets.pipeline.outcome import DayOutcome
from assets.store.ledger.versions import latest_versions
from nysettle._billing import Billing, Statements
from nysettle._disputing import Disputing, Reconciled
from nysettle._history import History
from nysettle._home import refusing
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


class Story(Market, Settling, History, Billing, Disputing):
    @refusing
    def demo(self, on_step: Callable[[str, Demo], None] = lambda step, so_far: None) -> Demo:
        """Settle, correct, reconcile and state a made-up portfolio, then clear and settle a made-up market.

        `on_step` is called as each of `settle`, `resettle`, `reconcile`, `statement` and `clear` ends.
        """
        from assets.sample import story
        from assets.sample.demo_home import demo_inbox, refuse_real_home
        from assets.sample.market import SAMPLE_DAYS, write_sample_market

        refuse_real_home(self.home)
        demo, span = Demo(), (SAMPLE_DAYS[0], SAMPLE_DAYS[-1])
        demo.inbox = demo_inbox(self.home)
        with placing_files(demo.inbox) as draft:
            write_sample_market(draft)
        demo.settled = self.run(demo.inbox, *span)
        on_step("settle", demo)
        with placing_files(demo.inbox) as draft:
            story.write_correction(demo.inbox, draft)
        demo.correction = demo.inbox / story.CORRECTION
        demo.resettled = self.run(demo.inbox, *span)
        on_step("resettle", demo)
        demo.bill = self.home.root / "demo-bill.csv"
        with placing_files(self.home.root) as draft:
            story.write_wrong_statement(latest_versions(self.home, SAMPLE_DAYS), draft / demo.bill.name)
        demo.reconciled = self.reconcile(demo.bill, *span)
        on_step("reconcile", demo)
        demo.statements = self.statement(*span)
        on_step("statement", demo)
        self._clear_and_settle(demo)
        on_step("clear", demo)
        return demo

    def _clear_and_settle(self, demo: Demo) -> None:
        from assets.reports.cleared_day import page_path
        from assets.sample.new_york import write_example_market

        folder = self.home.root / "demo-market"
        with placing_files(folder / "bids") as draft:
            [day] = write_example_market(draft, days=1)
        books = Story(folder / "home")
        books.clear(folder / "bids", day, output=folder / "inbox")
        [demo.cleared] = books.run(folder / "inbox", day)
        demo.market_home, demo.cleared_page = books.home.root, page_path(folder / "inbox", day)
