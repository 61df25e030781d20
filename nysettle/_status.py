"""Whether everything is in, and telling someone when it is not."""

from datetime import UTC, datetime

from assets.common.clock import DAY, days_between, operating_day
from assets.common.problems import Refusal
from assets.reports.alerts.rounds import BY_HAND, Notified, send_due, send_test
from assets.reports.alerts.settings import addresses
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

    @refusing
    def notify(self, *, test: bool = False) -> Notified:
        """Send the alerts that are due to the addresses in $NYSETTLE_NOTIFY. What fails is in `failures`."""
        if test:
            return send_test(self.home)
        if addresses() and not self.home.root.is_dir():
            raise Refusal(f"There is no home at {self.home.root}. Check --home.")
        return send_due(self.home, BY_HAND)
