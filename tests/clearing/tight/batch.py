"""Clears markets one by one, each in a year of its own, and settles them all in one run."""

import shutil
from datetime import date, timedelta

from assets.clearing.clear import Order, clear_market
from assets.ingest.request import Request
from assets.pipeline.trials import trial
from assets.sample.model import Market
from assets.store.home import Home
from tests.clearing.tight.case import Case, Row, read
from tests.support import exported

FIRST_YEAR = 2025


def first_day(year, season):
    """The day before a plain day, each clock change, or a new month."""
    if season in ("spring", "autumn"):
        earliest = date(year, 3, 8) if season == "spring" else date(year, 11, 1)
        return earliest + timedelta(6 - earliest.weekday() - 1)
    return date(year, 7, 31 if season == "month's end" else 10)


class Batch:
    def __init__(self, folder):
        self.folder, self.cases, self.errors = folder, [], []

    def place(self, name, season="summer"):
        """The folder and the first day for the next market."""
        folder = self.folder / name.replace(" ", "-")
        shutil.rmtree(folder, ignore_errors=True)
        return folder, first_day(FIRST_YEAR + len(self.cases), season)

    def clear(self, market, day_ahead_only=False, **traits):
        market.write(market.folder / "market")
        clear_market(Order(market.folder / "market", market.days, market.folder / "inbox", day_ahead_only, gap=0.01))
        return self.add(market, day_ahead_only, **traits)

    def add(self, market, day_ahead_only=False, **traits):
        """One that has been cleared."""
        case = Case(market.folder.name, market.folder, market.days, **traits)
        if not day_ahead_only:
            self.cases.append(case)
        return case

    def settle(self, add_twins=None):
        """Gives each case its lines, and leaves them in its folder too."""
        inbox = self.folder / "settled together"
        shutil.rmtree(inbox, ignore_errors=True)
        for case in self.cases:
            own = shutil.copytree(
                case.folder / "inbox", inbox / case.name, ignore=shutil.ignore_patterns("post*", ".*")
            )
            validity = {"valid_from": str(case.days[0]), "valid_to": str(case.days[-1])}
            Market.write_records(own / "resources.csv", [row | validity for row in read(own / "resources.csv")])
            if case.has_twins:
                add_twins(own)
        days = [day for case in self.cases for day in case.days]
        with trial(Home(self.folder / "home"), Request(inbox, days)) as result:
            problems = [problem for outcome in result.outcomes for problem in outcome.problems]
            self.errors = [str(problem) for problem in problems if problem.severity == "error"]
            lines = exported(result.home)
        for case in self.cases:
            case.lines = [Row(line) for line in lines if line["operating_day"] in map(str, case.days)]
            if case.lines:
                Market.write_records(case.folder / "lines.csv", case.lines)
        for scratch in (inbox, self.folder / "home"):
            shutil.rmtree(scratch)
