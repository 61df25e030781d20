"""Settle NYISO's energy market from Python. docs/python.md describes all of it.

books = nysettle.open("books")
books.run("inbox", "2024-07-01", "2024-07-31")
books.lines("2024-07-01", "2024-07-31")
"""

from nysettle import _hidden  # noqa: F401  It must come before anything that imports `assets`.

# isort: split
from assets.common.problems import Problem, Refusal
from assets.pipeline.outcome import DayOutcome
from assets.reports.alerts.rounds import Notified
from assets.reports.disputes.inbox.outcomes import StatementOutcome
from assets.reports.status import DayStatus
from assets.store.ledger.disputes.records import Dispute
from nysettle._arguments import Location
from nysettle._backtesting import Backtest, Backtesting
from nysettle._billing import Billing, Invoice, InvoiceTotal, Statements
from nysettle._demo import Demo, Story
from nysettle._disputing import Disputed, Disputing, Reconciled
from nysettle._extending import Extending
from nysettle._history import Diff, History
from nysettle._inbox_statements import InboxStatements
from nysettle._inputs import Inputs
from nysettle._journal import Journal, Journals
from nysettle._lines import Lines
from nysettle._margin import Margins, Pnl
from nysettle._market import Market
from nysettle._rows import Rows
from nysettle._serving import Serving, Site
from nysettle._settling import Checked, OtherBids, Settling, WhatIf
from nysettle._status import Status
from nysettle._tools import Tools

__all__ = [
    "Backtest",
    "Books",
    "Checked",
    "DayOutcome",
    "DayStatus",
    "Demo",
    "Diff",
    "Dispute",
    "Disputed",
    "Invoice",
    "InvoiceTotal",
    "Journal",
    "Notified",
    "OtherBids",
    "Pnl",
    "Problem",
    "Reconciled",
    "Refusal",
    "Rows",
    "Site",
    "StatementOutcome",
    "Statements",
    "WhatIf",
    "open",
]


class Books(
    Story,
    InboxStatements,
    Inputs,
    Market,
    Backtesting,
    Settling,
    Lines,
    History,
    Billing,
    Journals,
    Disputing,
    Margins,
    Status,
    Serving,
    Tools,
    Extending,
):
    """One home. Each command is a method, which prints nothing and raises `Refusal` for bad input."""


def open(home: Location | None = None) -> Books:
    """The books in this folder: by default $NYSETTLE_HOME, else ./nysettle-home. The first run makes it."""
    return Books(home)
