"""A page for a cleared day: one file that needs no other, and no network."""

from datetime import date
from functools import cache
from pathlib import Path

import jinja2

from assets.clearing.output.postings import POSTINGS, read_postings
from assets.clearing.report import mean_prices, shortfalls
from assets.common.files import replacing
from assets.reports.cleared_day import figures
from assets.reports.cleared_day.page_data import page_data
from assets.reports.page import environment

PAGE_NAME = "cleared-day.html"
HERE = Path(__file__).parent


def page_path(inbox: Path, day: date) -> Path:
    return inbox / POSTINGS / day.isoformat() / PAGE_NAME


def write_page(inbox: Path, day: date, path: Path | None = None) -> Path:
    """From what `clear` posted in the inbox. By default the page lies beside those postings."""
    postings, path = read_postings(inbox, day), path or page_path(inbox, day)
    page = _template().render(
        day=day,
        markets={name: figures.MARKET_NAMES[name] for name in postings.totals["market"].unique().sort()},
        mean_prices=mean_prices(postings),
        shortfalls=shortfalls(postings),
        peak=figures.peak_load(postings),
        zones=figures.by_zone(postings),
        constraints=figures.by_constraint(postings),
        requirements=figures.by_requirement(postings),
        has_splits=not postings.price_parts.is_empty(),
        data=page_data(postings, day),
    )
    with replacing(path) as draft:
        draft.write_text(page, encoding="utf-8", newline="\n")
    return path


@cache
def _template() -> jinja2.Template:
    return environment(HERE / "page").get_template("cleared_day.html")
