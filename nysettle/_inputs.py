"""Getting and working out inputs."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from assets.common.problems import Refusal
from nysettle._arguments import Day, Location, as_day, as_days, as_folder, as_month, as_path
from nysettle._home import OfHome, raise_on_errors, refusing

if TYPE_CHECKING:
    from assets.fetch import Fetched, FetchReport
    from assets.rules.net_benefits.study import Study
    from assets.sample.starter import Started


class Inputs(OfHome):
    @refusing
    def init(
        self,
        folder: Location,
        *,
        kinds: Sequence[str] = (),
        tables: Sequence[str] = (),
        format: str = "csv",
        example: str | None = None,
        seed: int | None = None,
        day: Day | None = None,
    ) -> "Started":
        """Write an inbox to start from: templates for these kinds, or an example. Nothing is overwritten."""
        from assets.sample.starter import init_inbox

        kinds, tables = ([one] if isinstance(one, str) else one for one in (kinds, tables))
        first = None if day is None else as_day(day)
        return init_inbox(as_path(folder), kinds, format, tables, example, seed, first)

    @refusing
    def fetch(
        self,
        inbox: Location,
        first: Day,
        last: Day | None = None,
        *,
        datasets: Sequence[str] | None = None,
        base_url: str | None = None,
        on_file: "Callable[[Fetched], None]" = lambda fetched: None,
        partial: bool = False,
    ) -> "FetchReport":
        """Download NYISO's price files into an inbox.

        A file that cannot be had does not stop the others. Then it raises, unless `partial` is set.
        """
        from assets.fetch import DEFAULT_STEMS, fetch_prices

        stems = [datasets] if isinstance(datasets, str) else datasets or DEFAULT_STEMS
        report = fetch_prices(as_folder(inbox), as_days(first, last), stems, base_url, on_file=on_file)
        if not partial:
            raise_on_errors("Not all files were fetched.", report.problems, report)
        return report

    @refusing
    def net_benefits(
        self,
        inbox: Location,
        month: Day,
        *,
        lowest_heat_rate: float | None = None,
        highest_heat_rate: float | None = None,
        store_bound: bool = False,
    ) -> "Study":
        """Work out a month's Net Benefit Threshold from NYISO's masked offers, and store it for later runs."""
        from assets.rules.net_benefits.settings import HIGHEST_HEAT_RATE, LOWEST_HEAT_RATE
        from assets.rules.net_benefits.study import run_test

        first = as_month(month)
        if first.year < 2000:
            raise Refusal("NYISO's market opened in 1999, so there are no offers of a year before.")
        lowest = LOWEST_HEAT_RATE if lowest_heat_rate is None else lowest_heat_rate
        highest = HIGHEST_HEAT_RATE if highest_heat_rate is None else highest_heat_rate
        return run_test(self.home, as_folder(inbox), first, lowest, highest, store_bound)
