"""From bids to schedules and prices."""

from typing import TYPE_CHECKING

from nysettle._arguments import Day, Location, as_days, as_path
from nysettle._home import OfHome, raise_on_errors, refusing

if TYPE_CHECKING:
    from assets.clearing.cases.solving import SolvedCase
    from assets.clearing.forecast import Forecast
    from assets.clearing.report import DayReport


class Market(OfHome):
    @refusing
    def clear(
        self,
        market: Location,
        first: Day,
        last: Day | None = None,
        *,
        output: Location,
        day_ahead_only: bool = False,
        rulebook: str | None = None,
        gap: float | None = None,
        time_limit: float | None = None,
        write_model: bool = False,
    ) -> list["DayReport"]:
        """Clear a market folder into an inbox that `run` settles. If it is refused, the inbox is as it was."""
        from assets.clearing.clear import DEFAULT_GAP, Order, opened

        options = (day_ahead_only, rulebook, DEFAULT_GAP if gap is None else gap, time_limit)
        order = Order(
            as_path(market),
            as_days(first, last),
            as_path(output),
            *options,
            home=self.home.root,
            write_model=write_model,
        )
        with opened(order) as checked:
            from orchestration.defs.clearing_run import launch  # A refusal should not wait for Dagster.

            return launch(self.home, checked)

    @refusing
    def forecast(
        self, market: Location, first: Day, last: Day | None = None, *, ahead: int = 1, partial: bool = False
    ) -> "Forecast":
        """Each zone's hourly load, as it could have been forecast at 8 a.m. `ahead` days before.

        A day that cannot be forecast is left out. Then it raises, unless `partial` is set.
        """
        from assets.clearing.forecast import forecast

        result = forecast(as_path(market), as_days(first, last), ahead)
        if not partial:
            raise_on_errors("Not all days were forecast.", result.problems, result)
        return result

    @refusing
    def solve(self, case: Location, *, gap: float = 0.01, time_limit: float | None = None) -> "SolvedCase":
        """Solve a PGLib-UC .json or a MATPOWER .m case, to within `gap` of the least cost or for so many seconds."""
        from assets.clearing.cases.solving import solve_case

        return solve_case(as_path(case), gap, time_limit)
