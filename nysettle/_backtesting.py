"""What other bids would have earned at NYISO's own prices."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from assets.reports.backtest.columns import QUERY, open_rows
from assets.reports.backtest.question import Question
from assets.reports.backtest.result import Findings
from nysettle._arguments import Day, Location, as_days, as_folder, as_path
from nysettle._home import OfHome, refusing
from nysettle._rows import Rows


@dataclass(frozen=True)
class Backtest(Findings):
    # The days, with the columns of the command's CSV.
    rows: Rows
    page: Path


class Backtesting(OfHome):
    @refusing
    def backtest(
        self,
        inbox: Location,
        resource: str,
        bids: Location | Sequence[Location],
        first: Day,
        last: Day | None = None,
        *,
        day_ahead_only: bool = False,
        hindsight: bool = False,
        rulebook: str | None = None,
        page: Location | None = None,
    ) -> Backtest:
        """Clear one resource's bids at the inbox's prices, settle it, and write a page. Nothing is published.

        `bids` is a file or a folder, or several to compare. The page goes by default into the home's reports/backtests.
        """
        from assets.reports.backtest.page import write_page
        from assets.reports.backtest.run import backtest  # Only this method should wait for HiGHS.

        paths = [as_path(each) for each in ([bids] if isinstance(bids, str | os.PathLike) else bids)]
        question = Question(
            as_folder(inbox), resource, paths, as_days(first, last), day_ahead_only, hindsight, rulebook
        )
        found = backtest(self.home, question)
        written = write_page(self.home, found, None if page is None else as_path(page))
        rows = Rows(self.home, open_rows(found), QUERY, notes=[(None, each) for each in found.warnings])
        return Backtest(**vars(found), rows=rows, page=written)
