"""The page for a cleared day, in a real browser, on the day of 25 hours.

NORTH's $20 power reaches the city over a 100 MW line. The city takes 80 MW, and 150 MW in the second 01:00 hour, when
a $60 peaker makes the rest. Nobody offers the 10 MW of regulation that is required in that hour.
"""

import shutil
from datetime import date

import pytest

from assets.clearing.clear import Order, clear_market
from assets.reports.cleared_day import write_page

DAY = date(2024, 11, 3)
PEAKER, OWNER = "</script><b>PEAKER", "<i>O'Neil & Co"
MIDNIGHT, ONE, TWO, END = "2024-11-03 00:00", "2024-11-03T01:00-05:00", "2024-11-03T02:00-05:00", "2024-11-04 00:00"
LOAD = f"resource_id,start,end,mw\nCITY,{MIDNIGHT},{ONE},80\nCITY,{ONE},{TWO},150\nCITY,{TWO},{END},80"
FILES = {
    "resources": "resource_id,customer_id,kind,ptid,zone,uol_mw\n"
    f"NORTH,ANN,generator,1,A,200\n{PEAKER},{OWNER},generator,2,J,100\nCITY,TOWN,load,61761,J,",
    "day_ahead_bids": "resource_id,start,end,bid_mode,normal_uol_mw,emergency_uol_mw,min_gen_mw,min_gen_usd_per_hour,"
    "start_up_usd,step_1_mw,step_1_usd_per_mwh\n"
    f"NORTH,{MIDNIGHT},{END},self_committed_flexible,200,200,0,0,0,200,20\n"
    f"{PEAKER},{MIDNIGHT},{END},iso_committed_flexible,100,100,10,600,0,100,60",
    "block_bids": LOAD,
    "actuals": LOAD,
    "buses": "bus,zone,is_reference\nUP,A,true\nDOWN,J,",
    "branches": "branch,from_bus,to_bus,reactance,rating_mw\nTIE,UP,DOWN,0.1,100",
    "price_points": "ptid,bus\n1,UP\n2,DOWN",
    "reserve_requirements": f"product,region,start,end,mw\nregulation,nyca,{ONE},{TWO},10",
}


@pytest.fixture(scope="module")
def market(tmp_path_factory):
    folder = tmp_path_factory.mktemp("market")
    for name, text in FILES.items():
        (folder / f"{name}.csv").write_text(text + "\n")
    return folder


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("chromium is not on PATH")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


def visit(browser, path, width):
    page, faults = browser.new_page(viewport={"width": width, "height": 900}), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: faults.append(message.text))
    page.on("request", lambda request: request.url == path.as_uri() or faults.append(request.url))
    page.goto(path.as_uri())
    return page, faults


def cells(page, table):
    return [row.split("\t") for row in page.locator(f"#{table} tbody tr").all_inner_texts()]


def told_over(page, selector):
    page.locator(selector).first.hover()
    return page.inner_text("#tip")


def test_both_markets(browser, market, tmp_path):
    clear_market(Order(market, [DAY], tmp_path / "inbox", gap=0))
    path = write_page(tmp_path / "inbox", DAY)
    assert path.read_bytes() == write_page(tmp_path / "inbox", DAY, tmp_path / "again.html").read_bytes()
    page, faults = visit(browser, path, 1200)
    assert page.inner_text("#mean-day_ahead").startswith(f"{(24 * 80 * 20 + 150 * 60) / (24 * 80 + 150):.2f}")
    assert page.inner_text("#peak") == "150 MW at 01:00 EST"
    assert cells(page, "zone-table")[-1][:5] == ["J N.Y.C.", f"{(24 * 20 + 60) / 25:.2f}", "1.60", "20.00", "60.00"]
    assert cells(page, "constraint-table")[0][:6] == ["TIE", "Day-ahead", "100", "1.00", "40.00", "40.00"]
    assert cells(page, "requirement-table")[0][-2:] == ["1.00", "10.0"]
    assert "regulation in nyca is short" in page.inner_text("#shortfalls")
    assert told_over(page, "#constraints rect").startswith("TIE\nDay-ahead, 01:00 EST to 02:00: 40 $/MWh")
    assert told_over(page, "#commitments rect").startswith(f"{PEAKER}\nDay-ahead, 01:00 EST to 02:00: ISO")
    assert "Load: 80" in told_over(page, "#output-real_time svg")
    assert page.locator("#output-day_ahead polygon").count() == 2

    page.select_option("#zone", "A WEST")
    assert "Day-ahead: 20\nReal time: 20" in told_over(page, "#prices svg")
    page.check("#steady")
    assert "2 of the 2 that ran" in page.inner_text("#commitments")
    page.select_option("#customer", OWNER)
    assert "1 of the 1 that ran" in page.inner_text("#commitments")
    assert not faults


def test_day_ahead_alone_with_no_network_or_reserves_on_a_phone(browser, market, tmp_path):
    left_out = shutil.ignore_patterns("buses*", "branches*", "price_points*", "reserve*")
    plain = shutil.copytree(market, tmp_path / "market", ignore=left_out)
    clear_market(Order(plain, [DAY], tmp_path / "inbox", day_ahead_only=True))
    page, faults = visit(browser, write_page(tmp_path / "inbox", DAY), 380)
    text = page.inner_text("body")
    assert "Day-ahead only" in text and "No limit of the network bound" in text and "requires no reserves" in text
    assert "NaN" not in page.inner_html("main") and page.locator("#prices polyline").count() == 1
    assert page.evaluate("document.documentElement.scrollWidth") <= 380
    assert not faults
