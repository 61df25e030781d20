"""A real browser, for the tests of every page."""

import shutil
from contextlib import contextmanager
from decimal import Decimal

import pytest

DESKTOP, PHONE = {"width": 1280, "height": 900}, {"width": 375, "height": 740}


@contextmanager
def chromium():
    """For a fixture of a module's scope, since Dagster and playwright each want the event loop."""
    api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("chromium is not on PATH")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@contextmanager
def visiting():
    """Yields a way to open a page that is one file. A script's error, or a request for any other, fails the test."""
    faults = []

    def opened(path, viewport):
        page = browser.new_page(viewport=viewport)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: faults.append(message.text))
        page.on("request", lambda request: request.url == path.as_uri() or faults.append(request.url))
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-ready]")
        return page

    with chromium() as browser:
        yield opened
    assert not faults


def dollars(text):
    return Decimal(text.replace(",", "").replace("\u2212", "-"))
