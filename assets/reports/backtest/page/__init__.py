"""A backtest on one page: one file that needs no other, and no network."""

import hashlib
from functools import cache
from pathlib import Path

import jinja2

from assets.common.files import writing_output
from assets.common.own_files import placing_files
from assets.reports.backtest import summary
from assets.reports.backtest.page import figures
from assets.reports.backtest.page.page_data import page_data
from assets.reports.backtest.result import Findings, total
from assets.reports.file_names import period_name, safe_name
from assets.reports.page import environment
from assets.reports.wording import counted, span_text
from assets.store.home import Home


def write_page(home: Home, found: Findings, path: Path | None) -> Path:
    """By default into the home's reports/backtests."""
    # A file's name need not be UTF-8.
    page = _page(found).encode(errors="replace")
    if path is not None:
        with writing_output(path) as draft:
            draft.write_bytes(page)
        return path
    path = home.reports / "backtests" / _name(found, page)
    with placing_files(path.parent) as drafts:
        (drafts / path.name).write_bytes(page)
    return path


def _name(found: Findings, page: bytes) -> str:
    """The hash keeps the page of bids or prices that have since changed under the same names."""
    bids = Path(found.tried[0].name).stem if len(found.tried) == 1 else f"{len(found.tried)}-bids"
    parts = [
        safe_name(found.resource_id, [found.resource_id]),
        period_name(found.days),
        safe_name(bids, [bids]),
        *["day-ahead-only"] * found.day_ahead_only,
        *["hindsight"] * bool(found.tried[0].hindsight),
        hashlib.sha256(page).hexdigest()[:8],
    ]
    return f"{'_'.join(parts)}.html"


def _page(found: Findings) -> str:
    months, days = summary.by_month(found), figures.by_day(found)
    return _template().render(
        found=found,
        title=summary.title_of(found),
        period=span_text(found.days[0], found.days[-1]),
        shares=summary.shares(found),
        notes=summary.notes(found),
        products=summary.by_product(found),
        months=months,
        days=days,
        extremes=[figures.extremes(tried) for tried in found.tried],
        actual_usd=total(usd for day in found.actual.values() for usd in day.values()),
        total_of=figures.total_of,
        counted=counted,
        data=page_data(found, days or months),
    )


@cache
def _template() -> jinja2.Template:
    return environment(Path(__file__).parent).get_template("backtest.html")
