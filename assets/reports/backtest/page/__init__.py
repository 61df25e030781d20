"""A backtest on one page."""

from pathlib import Path

from assets.reports.backtest.result import Findings
from assets.store.home import Home


def write_page(home: Home, found: Findings, path: Path | None) -> Path:
    """By default into the home's reports/backtests."""
    return path or home.reports / "backtests"
