"""Whether everything is in, how the month compares with the last, what changed lately, and what is due."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import groupby

from assets.common.clock import DAY, days_between, days_text, month_end
from assets.reports.browse.bill import Bill
from assets.reports.browse.digests import USD
from assets.reports.browse.disputes import register_of
from assets.reports.browse.invoices import issued_invoices
from assets.reports.browse.listing import Listing, Row, add_rows, listing_of
from assets.reports.browse.selection import Selection, Span, all_days
from assets.reports.browse.shelf import Reading
from assets.reports.browse.stamps import inbox_stamp
from assets.reports.invoice.cycle import month_of
from assets.reports.journal.closes import closed_months
from assets.reports.margin.periods import Period
from assets.reports.status import NEEDS_ACTION, DayStatus, day_statuses
from assets.reports.versions import history
from assets.store.refusals import noted_days
from assets.store.settings import default_inbox

ADVICE = {
    "refused": "Mend the input, and run again",
    "missing": "Settle",
    "stale": "Inputs have changed, so settle again",
}


@dataclass(frozen=True)
class Comparison:
    # The month up to its last published day, as many days of the month before, and all of that month.
    so_far: Bill
    same_days: Bill
    last_month: Bill

    @property
    def change_usd(self) -> Decimal | None:
        """None unless every day of both sides is published, or a missing day would pass for a change."""
        new, old = self.so_far.total, self.same_days.total
        if not (new and old) or self.so_far.gaps.unpublished or self.same_days.gaps.unpublished:
            return None
        return new["amount_usd"] - old["amount_usd"]


def known_days(reading: Reading) -> list[date]:
    """Those that are published, or that a run has refused."""
    return sorted({*all_days(reading), *noted_days(reading.home)})


def statuses_of(reading: Reading, month: date, today: date) -> dict[date, DayStatus]:
    """As `status` gives them, for this month and the one before, and for any other day that needs action.

    Nothing is expected of a day before the books began, nor of one that is not over.
    """
    home, known = reading.home, known_days(reading)
    inbox = inbox_stamp(home, default_inbox(home))

    def of(first: date, last: date, only_action: bool = False) -> list[DayStatus]:
        days = days_between(max(first, known[0]), last)
        key = ("status", first, last, only_action, today, inbox)
        return reading.remembered(key, lambda: day_statuses(home, days, only_action))

    others = [each for each in of(known[0], max(today, known[-1]), True) if each.status in NEEDS_ACTION]
    shown = (each for first in ((month - DAY).replace(day=1), month) for each in of(first, month_end(first)))
    found = {each.operating_day: each for each in (*others, *shown)}
    return {day: each for day, each in sorted(found.items()) if day < today or each.status != "missing"}


def comparison_of(reading: Reading, month: date) -> Comparison:
    last = max((day for day in all_days(reading) if month <= day <= month_end(month)), default=month_end(month))
    before = Period(month, month_end(month)).previous()
    same = before.last if last == month_end(month) else min(before.first + (last - month), before.last)
    spans = (Span.of_days(month, last), Span.of_days(before.first, same), Span.of_days(*before))
    return Comparison(*(Bill(reading, Selection(span)) for span in spans))


def latest_changes(reading: Reading) -> Listing:
    """Every version, the newest first. Its dollars are of the ISO's bill, over all customers."""
    columns = f"""
        published_at timestamptz, operating_day date, version integer, stage varchar, amount_usd {USD},
        change_usd {USD}, is_estimate boolean
    """
    rows = reading.remembered("history", lambda: [vars(each) for each in history(reading.home)])
    add_rows(reading.connection, "latest_changes", columns, rows)
    return Listing(reading.connection, "from latest_changes", "published_at desc, operating_day desc, version desc")


def what_is_due(reading: Reading, statuses: list[DayStatus], today: date) -> Listing:
    """Invoices and closes are due only in a home that has made some."""
    rows = [*_days_due(statuses), *_disputes_due(reading, today), *_months_due(reading, today)]
    columns = f"""
        what varchar, detail varchar, deadline date, amount_usd {USD}, is_late boolean, _dispute_id varchar,
        _first date, _last date
    """
    return listing_of(reading.connection, "due", columns, rows)


def _days_due(statuses: list[DayStatus]) -> list[Row]:
    rows = []
    # Days in a row share their distance from their place in the list.
    runs = groupby(enumerate(statuses), lambda at: (at[1].status, at[1].detail, at[1].operating_day - DAY * at[0]))
    for (status, detail, _), alike in runs:
        if status in NEEDS_ACTION:
            days = [each.operating_day for _, each in alike]
            what = f"{ADVICE[status]}: {days_text(days)}"
            rows.append({"what": what, "detail": detail, "_first": days[0], "_last": min(days[-1], month_end(days[0]))})
    return rows


def _disputes_due(reading: Reading, today: date) -> list[Row]:
    return [
        {
            "what": f"{'File' if each.status == 'open' else 'Follow up'} dispute {each.dispute_id}",
            "detail": each.detail,
            "deadline": each.deadline,
            "amount_usd": each.open_usd,
            "is_late": each.is_late(today),
            "_dispute_id": each.dispute_id,
        }
        for each in sorted(register_of(reading).disputes.values(), key=lambda each: each.deadline)
        if each.is_open
    ]


def _months_due(reading: Reading, today: date) -> list[Row]:
    over = sorted({day.replace(day=1) for day in all_days(reading) if month_end(day) + DAY <= today})
    billed = [each.billing.period for each in issued_invoices(reading).values() if not each.billing.period.counterparty]
    closed = reading.remembered("closed", lambda: list(closed_months(reading.home)))
    first_billed, first_closed = min((each.month.first for each in billed), default=today), min(closed, default=today)
    due = [(month, "Issue the invoice") for month in over if month >= first_billed and month_of(month) not in billed]
    due += [(month, "Close the journal") for month in over if month >= first_closed and month not in closed]
    return [{"what": f"{what} of {month:%B %Y}", "_first": month, "_last": month_end(month)} for month, what in due]
