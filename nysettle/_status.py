"""Whether everything is in."""

from datetime import UTC, datetime

from assets.common.clock import DAY, days_between, operating_day
from assets.reports.status import DEFAULT_DAYS, DayStatus, day_statuses
from nysettle._arguments import Day, as_day, as_days
from nysettle._home import OfHome, refusing


class Status(OfHome):
    @refusing
    def status(self, first: Day | None = None, last: Day | None = None) -> list[DayStatus]:
        """A record for each day. With no first day, for the 35 that end on the last, by default yesterday."""
        if first is not None:
            return day_statuses(self.home, as_days(first, last))
        end = operating_day(datetime.now(UTC)) - DAY if last is None else as_day(last)
        return day_statuses(self.home, days_between(end - DAY * (DEFAULT_DAYS - 1), end))
