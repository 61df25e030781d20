"""From an address to a page or a file."""

import re
import tempfile
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import partial
from importlib.metadata import version
from pathlib import Path

from starlette.applications import Starlette
from starlette.background import BackgroundTask
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import FileResponse, HTMLResponse, RedirectResponse, Response
from starlette.routing import Route

from assets.common.problems import Refusal
from assets.reports.browse.shelf import Reading, Shelf
from assets.reports.page import SHARED, chart_library, environment
from assets.web.address import Address, link, not_found
from assets.web.choosing import link_to
from assets.web.pages import disputes, home, invoices, line, margin, period, resource, search, true_ups
from assets.web.tables import MARKS
from assets.web.view import Redirect, View

HERE = Path(__file__).parent
Page = Callable[[Reading, Address], View | Redirect]
PAGES: dict[str, Page] = {
    "/": home.home,
    "/period": period.period,
    "/lines": period.lines,
    "/resource": resource.resource,
    "/line": line.line,
    "/source": line.source,
    "/true-ups": true_ups.true_ups,
    "/disputes": disputes.disputes,
    "/dispute": disputes.dispute,
    "/invoices": invoices.invoices,
    "/invoice": invoices.invoice,
    "/margin": margin.margin,
    "/avoidable": margin.avoidable,
    "/search": search.search,
}
MENU = {
    "Home": "/",
    "Bill": "/period",
    "True-ups": "/true-ups",
    "Disputes": "/disputes",
    "Invoices": "/invoices",
    "Margin": "/margin",
}
TYPES = {
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
    ".csv": "text/csv",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
FAULTS = {400: "This address cannot be read", 404: "There is no such page", 405: "This site only reads"}
LONGEST_FILE_NAME = 120

TEMPLATES = environment(HERE / "templates")
TEMPLATES.globals |= {
    "link": link,
    "link_to": link_to,
    "menu": MENU,
    "row_marks": MARKS,
    "library_version": version("plotly"),
}
# plotly.js adds the style of its maps, which our policy forbids, unless the page has an element of this id.
TEMPLATES.globals["unwanted_styles"] = re.findall(
    r'getElementById\("([0-9a-f]{64})"\)', chart_library().read_text("utf-8")
)


def make_app(shelf: Shelf) -> Starlette:
    # No part of an address is ever made into a path: each file has a route of its own.
    files = [SHARED / "look.css", SHARED / "charts.js", *(HERE / "static").iterdir()]
    routes = [
        *(Route(path, partial(_answer, shelf, page)) for path, page in PAGES.items()),
        *(Route(f"/static/{file.name}", partial(_static, file, "no-cache")) for file in files),
        Route("/static/plotly.min.js", partial(_static, chart_library(), "private, max-age=31536000, immutable")),
    ]
    app = Starlette(routes=routes, exception_handlers={HTTPException: _fault, Refusal: _fault})
    app.router.redirect_slashes = False
    return app


def _static(file: Path, caching: str, request: Request) -> Response:
    return FileResponse(file, media_type=TYPES[file.suffix], headers={"Cache-Control": caching})


def _answer(shelf: Shelf, page: Page, request: Request) -> Response:
    address = Address(request.scope["path"], request.query_params.multi_items())
    with shelf.reading() as reading:
        view = page(reading, address)
        if isinstance(view, Redirect):
            address.refuse_unread()
            return RedirectResponse(view.link, 303)
        tables = {table.name: table.arranged(address) for table in view.tables}
        wanted = address.text("download")
        address.refuse_unread()
        if wanted is None:
            template = TEMPLATES.get_template(f"{view.template}.html")
            return HTMLResponse(template.render(view.facts, view=view, address=address, tables=tables))
        if wanted in view.files:
            return _download(view.files[wanted], view.about.words, wanted)
        name, _, ending = wanted.rpartition(".")
        if name not in tables or ending not in ("csv", "xlsx"):
            raise not_found(f"This page has no file {wanted!r}.")
        table = tables[name]
        words = [*view.about.words, *[f"filtered by {table.words}"] * bool(table.words)]
        notes = [*[(None, f"{table.table.title}: {', '.join(words)}.")] * bool(words), *view.about.notes]
        write = partial(table.listing.write, file_format=ending, notes=notes)
        return _download(write, [address.path, *["filtered"] * bool(table.words), *view.about.words], wanted)


def _download(write: Callable[[Path], None], words: Sequence[str], wanted: str) -> Response:
    name = re.sub(r"[^A-Za-z0-9-]+", "_", " ".join(words)).strip("_")[:LONGEST_FILE_NAME] or "home"
    with ExitStack() as stack:
        path = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="nysettle-download-"))) / wanted
        write(path)
        cleaning = BackgroundTask(stack.pop_all().close)
    return FileResponse(path, media_type=TYPES[path.suffix], filename=f"{name}_{wanted}", background=cleaning)


def _fault(request: Request, fault: Exception) -> Response:
    """A Refusal that the address did not cause is the ledger's, such as a lost file."""
    status, cause = (fault.status_code, fault.detail) if isinstance(fault, HTTPException) else (409, str(fault))
    view = View("fault", FAULTS.get(status, "This cannot be shown"))
    is_told = cause not in ("Not Found", "Method Not Allowed")
    page = TEMPLATES.get_template("fault.html").render(view=view, cause=cause * is_told)
    return HTMLResponse(page, status, fault.headers if isinstance(fault, HTTPException) else None)
