"""What the site, the statement and the cleared day's page share: one look, one set of parts, and one way to draw."""

import base64
import gzip
from datetime import datetime
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import jinja2

from assets.common.clock import EASTERN
from assets.common.problems import Refusal
from assets.reports.wording import page_number

SHARED = Path(__file__).parent


def environment(folder: Path) -> jinja2.Environment:
    """For the templates in this folder, which may use the shared ones. Whatever they are given stays text."""
    made = jinja2.Environment(
        loader=jinja2.FileSystemLoader([folder, SHARED]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    made.filters |= {"number": page_number, "usd": page_number, "mwh": lambda mwh: page_number(mwh, 3)}
    made.filters["hour"] = hour_text
    made.globals["packed_chart_library"] = packed_chart_library
    return made


def hour_text(moment: datetime) -> str:
    return f"{moment.astimezone(EASTERN):%Y-%m-%d %H:%M %Z}"


def chart_library() -> Path:
    """plotly.js, as it comes in its Python package, which is never imported."""
    if not ((package := find_spec("plotly")) and package.origin):
        raise Refusal("Charts need the package plotly, which is not installed. Install nysettle again.")
    return Path(package.origin).parent / "package_data" / "plotly.min.js"


@cache
def packed_chart_library() -> str:
    """For a page that is one file. Packed, it is two fifths of the size."""
    return base64.b64encode(gzip.compress(chart_library().read_bytes(), compresslevel=5, mtime=0)).decode()
