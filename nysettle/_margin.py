"""What the assets earned, in both books."""

from dataclasses import dataclass

from assets.common.clock import month_end
from assets.common.problems import Refusal
from assets.reports.as_of import When, read_when
from assets.reports.margin import KEYS, Margin, margin_of
from assets.reports.margin.columns import QUERY, open_rows
from assets.reports.margin.periods import Period
from assets.reports.margin.words import warnings_of
from nysettle._arguments import Day, as_days, as_month, one_of
from nysettle._home import OfHome, refusing
from nysettle._rows import Rows

COMPARISONS = ("previous",)


@dataclass(frozen=True)
class Pnl(Margin):
    # The records, with the columns of the command's CSV.
    rows: Rows
    warnings: list[str]


class Margins(OfHome):
    @refusing
    def pnl(
        self,
        first: Day | None = None,
        last: Day | None = None,
        *,
        month: Day | None = None,
        by: str = "resource",
        compare: str | None = None,
        customer: str | None = None,
        resource: str | None = None,
        as_of: When | None = None,
        avoidable: bool = True,
    ) -> Pnl:
        """The margin by resource, customer, day or month. It is faster without what was `avoidable`."""
        if month is not None and first is None and last is None:
            period = Period(as_month(month), month_end(as_month(month)))
        elif first is not None and month is None:
            days = as_days(first, last)
            period = Period(days[0], days[-1])
        else:
            raise Refusal("Give either a month, or a first day and perhaps a last.")
        if compare is not None:
            one_of(compare, COMPARISONS, "comparison")
        then = read_when(self.home, as_of)
        margin = margin_of(
            self.home,
            period,
            one_of(by, KEYS, "grouping"),
            compare=compare is not None,
            customer=customer,
            resource=resource,
            then=then,
            with_avoidable=avoidable,
        )
        warnings = warnings_of(margin, then.text if then else None)
        missing = [day for day in margin.gaps.unpublished if day >= period.first]
        rows = Rows(self.home, open_rows(margin), QUERY, missing, [(None, each) for each in warnings])
        return Pnl(**vars(margin), rows=rows, warnings=warnings)
