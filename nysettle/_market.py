"""From bids to schedules and prices."""

from typing import TYPE_CHECKING

from nysettle._arguments import Day, Location, as_days, as_path
from nysettle._home import OfHome, raise_on_errors, refusing

if TYPE_CHECKING:
    from assets.clearing.cases.solving import SolvedCase
    from assets.clearing.forecast import Forecast


class Market(OfHome):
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
