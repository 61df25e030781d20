"""The site on real runs: against the commands, link by link, and in a real browser."""

import html
import re
import zipfile
from collections import Counter
from decimal import Decimal
from itertools import islice
from urllib.parse import urlsplit

import pytest

import nysettle
from assets.web.app import PAGES
from tests.browsing import DESKTOP, PHONE, chromium, dollars
from tests.released.make_home import HOMES
from tests.reports.billing.ledgers import total
from tests.support import csv_rows, exported
from tests.web.crawling import crawl, signed_in
from tests.web.pages import column, footed, get, net, table

UNIT, HOUR = "COMBINED_CYCLE", "2024-07-30T16:00:00-04:00"
DAY_AHEAD = ("DA_SUPPLY", "DA_LOAD", "DA_EXPORT", "DA_LINE_INJECTION")
# These figures are parts of what their page is about, and not its total.
NOT_TOTALS = ("Claimed", "Recovered")
# `make bench` follows thousands.
MOST_LINKS = 160
LINKED_DOLLARS = re.compile(r'(?:data-label="([^"]*)">|<dd>)\s*<a href="([^"]*)">(−?[\d,]+\.\d\d)</a>')


@pytest.fixture(scope="module")
def site(settled_sample):
    with nysettle.open(settled_sample / "home").serve(port=0) as served:
        yield served


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


def test_totals_agree_with_the_commands_on_every_kind_of_page(site, settled_sample):
    client, books, lines = (
        signed_in(site.address),
        nysettle.open(settled_sample / "home"),
        exported(settled_sample / "home"),
    )
    own = [row for row in lines if row["resource_id"] == UNIT]
    [line] = [row for row in own if (row["hour_beginning"], row["charge_code"]) == (HOUR, "RT_SUPPLY")]
    assert {net(get(client, path)) for path in ("/", "/period", "/lines", "/margin")} == {total(lines)}
    assert net(get(client, "/resource", resource=UNIT)) == total(own)
    assert net(get(client, "/line", hour=HOUR, resource=UNIT, charge="RT_SUPPLY")) == Decimal(line["amount_usd"])
    for name, key in (
        ("customers", "customer_id"),
        ("resources", "resource_id"),
        ("charges", "charge_code"),
        ("days", "operating_day"),
    ):
        ours, theirs = Counter(), Counter()
        for sums, rows in ((ours, csv_rows(get(client, "/period", download=f"{name}.csv"))), (theirs, lines)):
            for row in rows:
                sums[row[key]] += Decimal(row["amount_usd"])
        assert dict(ours) == dict(theirs)
    key = ("hour_beginning", "customer_id", "resource_id", "charge_code", "quantity_mwh", "amount_usd")
    downloaded = csv_rows(get(client, "/lines", download="lines.csv"))
    assert sorted([*map(row.get, key)] for row in downloaded) == sorted([*map(row.get, key)] for row in lines)

    margin, page = books.pnl(month="2024-07"), get(client, "/margin")
    assert list(map(dollars, column(page, "avoidable", "Cost"))) == [each.cost_usd for each in margin.avoidable]
    assert footed(get(client, "/avoidable"), "hours", "Cost") == sum(each.cost_usd for each in margin.avoidable)
    names = ("resource_id", "mwh", "margin_usd", "day_ahead_gain_usd")
    assert [[row[name] for name in names] for row in csv_rows(get(client, "/margin", download="by_resource.csv"))] == [
        ["" if each is None else str(each) for each in row] for row in margin.rows.frame().select(names).rows()
    ]


@pytest.mark.parametrize(
    "resource", [UNIT, "REGULATING_UNIT", "CITY_LOAD", "ONTARIO_EXPORT", "DER_FLEET", "VALLEY_CABLE"]
)
def test_an_hours_intervals_come_to_what_the_day_shows_for_it(site, resource):
    # The export flows only at night.
    client, when = signed_in(site.address), HOUR.replace("T16", "T03") if "EXPORT" in resource else HOUR
    hours, intervals = (
        csv_rows(get(client, "/resource", resource=resource, from_=span, download="series.csv"))
        for span in (when[:10], when)
    )
    [hour] = [row for row in hours if row["hour_beginning"] == when]
    assert len(intervals) == 12 and hour["rt_lbmp_usd_per_mwh"] and hour["scheduled_mwh"]
    for name in ("da_lbmp_usd_per_mwh", "rt_lbmp_usd_per_mwh", "day_ahead_mwh", "scheduled_mwh", "actual_mwh"):
        figures = [Decimal(row.get(name, row.get(name[:-1])) or 0) for row in intervals]
        assert abs(sum(figures) / 12 - Decimal(hour[name] or 0)) <= Decimal("0.01"), name
    assert len({row["rt_lbmp_usd_per_mwh"] for row in intervals}) > 1
    # A line has two ends, and its price is that of one of them.
    [sale] = [
        x
        for x in csv_rows(get(client, "/lines", resource=resource, from_=when, download="lines.csv"))
        if x["charge_code"] in DAY_AHEAD
    ]
    assert abs(Decimal(sale["amount_usd"]) / Decimal(sale["quantity_mwh"])) == pytest.approx(
        Decimal(hour["da_lbmp_usd_per_mwh"]), abs=Decimal("0.01")
    )


def test_pages_of_a_table_hold_each_row_once(site):
    client, view = signed_in(site.address), {"lines__sort": "amount_usd", "resource": UNIT, "from_": "2024-07-30"}
    whole = csv_rows(get(client, "/lines", **view, download="lines.csv"))
    shown = [
        row
        for page in range(1, len(whole) // 50 + 2)
        for row in table(get(client, "/lines", **view, lines__page=page), "lines")
    ]
    assert len(whole) > 50 and len({(row["Hour beginning"], row["Charge"]) for row in shown}) == len(whole)
    assert [dollars(row["Amount"]) for row in shown[: len(whole)]] == sorted(
        Decimal(row["amount_usd"]) for row in whole
    )


def crawled(client):
    """Links of different shapes, each held against the dollars that it was shown as. It gives the kinds of page."""
    promised, kinds = {}, set()

    def is_passed_over(link):
        states = len(re.findall(r"\.sort=|\.page=|download=", link))
        return states > 1 or (states and len(urlsplit(link).query.split("&")) > 2) or "plotly" in link

    for link, answer in islice(crawl(client, 1, is_passed_over), MOST_LINKS):
        assert answer.status_code == 200, link
        kinds.add(urlsplit(link).path)
        if "text/html" in answer.headers["content-type"]:
            assert promised.get(link, shown := net(answer.text) or 0) == shown, link
            found = LINKED_DOLLARS.findall(answer.text)
            promised |= {html.unescape(to): dollars(usd) for label, to, usd in found if label not in NOT_TOTALS}
    return kinds


def test_no_link_is_dead_and_each_figure_is_the_total_of_the_page_it_leads_to(site, small):
    assert crawled(signed_in(site.address)) | crawled(small[0]) >= PAGES.keys() - {"/search"}


@pytest.mark.slow
@pytest.mark.parametrize("ledger_format", HOMES)
def test_a_released_home_opens_down_to_its_sources(ledger_format, tmp_path, serve):
    with zipfile.ZipFile(HOMES[ledger_format]) as packed:
        packed.extractall(tmp_path)
    client, books = serve(tmp_path / "home"), nysettle.open(tmp_path / "home")
    assert {net(get(client, path)) for path in ("/", "/period", "/margin")} == {books.lines()["amount_usd"].sum()}
    assert net(get(client, "/invoice", name=books.invoices()[0].invoice)) == sum(x.amount_usd for x in books.invoices())
    [moved, *_] = movements = books.diff("2024-05-30").movements
    assert net(get(client, "/true-ups")) == sum(each.difference_usd for each in movements)
    line = {"hour": moved.hour_beginning.isoformat(), "resource": moved.resource_id, "charge": moved.charge_code}
    [row] = [each for each in table(get(client, "/line", **line), "sources") if each["File"] == moved.file]
    assert (
        moved.resource_id
        in get(client, "/source", **line, file=row["File"], line=row["Line"]).split("aria-current")[-1]
    )
    assert (
        column(get(client, "/resource", resource="G", from_="2024-05-30T12:00"), "series", "Real-time price")[0]
        == "40.00"
    )


@pytest.mark.parametrize("viewport", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_from_the_home_page_down_to_a_source_line_and_back(site, settled_sample, browser, viewport):
    context, faults = browser.new_context(viewport=viewport, timezone_id="Asia/Tokyo"), []
    page, origin = context.new_page(), site.address.partition("/?")[0]
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: faults.append(message.text))
    page.on("request", lambda request: request.url.startswith(origin) or faults.append(request.url))

    def arrive(heading):
        page.wait_for_selector(f'body[data-ready] h1:has-text("{heading}")')
        beyond = "each => each.filter(one => one.getBoundingClientRect().right > innerWidth).length"
        assert page.eval_on_selector_all("body, #net, td.main, .plot", beyond) == 0
        assert page.evaluate("document.documentElement.scrollWidth") <= viewport["width"]

    def follow(selector, heading):
        """By keyboard, which only a real link allows."""
        with page.expect_navigation():
            page.locator(selector).first.press("Enter")
        arrive(heading)

    page.goto(site.address)
    arrive("July 2024")
    assert page.url == f"{origin}/" and page.locator(".plot .bars .point").count() >= 3
    follow('#calendar a[aria-label^="2024-07-30"]', "Tuesday 30 July 2024")
    page.get_by_label("Filter: By resource").fill("combined")
    follow("#resources input[type=search]", "Tuesday 30 July 2024")
    follow("#resources tbody a", UNIT)
    # The middle of the 17th hour of 24.
    (chart := page.locator(".plot .nsewdrag").first).scroll_into_view_if_needed()
    box = chart.bounding_box()
    page.mouse.move(at := box["x"] + box["width"] * 16.5 / 24, box["y"] + 40)
    page.wait_for_selector('.hovertext:has-text("2024-07-30 16:00 EDT")')
    with page.expect_navigation():
        page.mouse.click(at, box["y"] + 40)
    arrive(UNIT)
    assert "from=2024-07-30T16:00-04:00" in page.url and page.locator("#series tbody tr").count() == 12
    follow('#charges a:text-is("RT_SUPPLY")', f"{UNIT}, RT_SUPPLY")
    usd = page.inner_text("#lines tbody td.main")
    follow("#lines tbody td.main a", f"{UNIT}, RT_SUPPLY")
    assert page.inner_text("#net") == usd and "the day-ahead schedule of" in page.inner_text("#why")
    assert "Section 4.5.2.1" in page.inner_text("#rule") and "× 300 / 3600" in page.inner_text("#intervals")
    follow('#sources a:text-is("meter_2024-07-30.csv")', "meter_2024-07-30.csv")
    number, text = page.locator("#rows tr[aria-current] td").all_inner_texts()
    assert text == (settled_sample / "inbox" / "meter_2024-07-30.csv").read_text().splitlines()[int(number) - 1]
    assert text.startswith(f"{UNIT},2024-07-30T16:05:00")

    follow(".trail a:last-child", f"{UNIT}, RT_SUPPLY")
    assert page.inner_text("#net") == usd and "version" not in page.url
    follow(f'.trail a:text-is("{UNIT}")', UNIT)
    page.locator(".choices select").select_option("all")
    follow(".choices button", UNIT)
    assert page.is_visible("#book") and f"resource={UNIT}" in page.url
    follow(".trail a", "July 2024")
    page.keyboard.press("/")
    page.keyboard.type("wind_f")
    follow("#search", "WIND_FARM")
    follow('.menu a:text-is("Home")', "July 2024")
    context.close()
    assert not faults
