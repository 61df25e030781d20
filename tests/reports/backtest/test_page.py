"""A backtest's page, in a real browser. The findings are written here, and nothing is settled.

A store tries two sets of bids from 31 October to 3 November 2024, the day of 25 hours. On each day it charges 10 MW in
the first hour and sells 8.5 MW in the third. Real time's third hour has intervals of 5:00, 1:30 and 53:30 minutes.
"""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import numpy as np
import pytest

from assets.common.clock import days_between, hours_of
from assets.common.own_files import REPLACED
from assets.reports.backtest.page import write_page
from assets.reports.backtest.result import (
    DAY_AHEAD_ENERGY,
    REAL_TIME_ENERGY,
    Day,
    Dispatch,
    Findings,
    Prices,
    Series,
    Share,
    Tried,
)
from assets.store.home import Home
from tests.browsing import DESKTOP, PHONE, visiting

DAYS = days_between(date(2024, 10, 31), date(2024, 11, 3))
STORE, LOW = "</script><b>STORE/../1", "<b>low %{x} & co.csv"
HIGH = "a_file_name_that_is_far_too_long_for_a_phone_and_has_no_space_at_all.csv"
WARNINGS = ["<img src=x onerror=alert(1)>", "second", "third", "fourth"]


def hourly(day, *first, rest=0.0):
    count = len(hours_of(day))
    return Series(np.arange(1, count + 1) * 3600, np.array([*first, *[rest] * (count - len(first))]))


def uneven(day, *first, rest=0.0):
    ends = np.insert(hourly(day).ends, 2, [7500, 7590])
    return Series(ends, np.array([*first, *[rest] * (len(ends) - len(first))]))


def traded(day, day_ahead_usd, mw=8.5):
    """It also pays $0.10 in real time, and costs $20."""
    levels = uneven(day, 8.5, 8.5, 7.7917, 7.7917, rest=day.day / 10)
    dispatch = Dispatch(hourly(day, -10, 0, 8.5), uneven(day, -10, 0, mw, -1e-9, mw), levels)
    revenue = {DAY_AHEAD_ENERGY: Decimal(day_ahead_usd), REAL_TIME_ENERGY: Decimal("-0.10")}
    return Day(day, Decimal("-1.500"), Decimal("-1.713"), revenue, Decimal("20.00"), None, dispatch)


def tried(name, usd, share):
    prices = [
        Prices(hourly(day, 20, 21, 22, rest=30), uneven(day, 19, -0.07, 25, 1234.56, 26, rest=31)) for day in DAYS
    ]
    hindsight = [traded(day, "2020.10", mw=7) for day in DAYS]
    return Tried(name, list(map(traded, DAYS, usd)), prices, hindsight, Share(Decimal(share), Decimal("8000.00"), 4))


BOTH_MARKETS = Findings(
    STORE,
    DAYS,
    False,
    [
        tried(LOW, ["120.10", "1020.30", "10.00", "420.10"], "1490.10"),
        tried(HIGH, ["20.10", "520.10", "720.10", "820.10"], "2000.00"),
    ],
    {DAYS[3]: {DAY_AHEAD_ENERGY: Decimal("300.00"), "Reserves": Decimal("0.25")}},
    WARNINGS,
)


def plant(first, last, best_usd="1.00"):
    """Day-ahead only. It earns a dollar a day, and `best_usd` on the 10th."""
    days = days_between(first, last)
    mw, zero = [hourly(day, 1, 2, 3) for day in days], Decimal("0.00")
    usd = [Decimal(best_usd if day.day == 10 else "1.00") for day in days]
    as_bid = [
        Day(day, Decimal(6), Decimal(6), {DAY_AHEAD_ENERGY: earned}, zero, None, Dispatch(own, own, None))
        for day, own, earned in zip(days, mw, usd, strict=True)
    ]
    prices = [Prices(hourly(day, rest=30), None) for day in days]
    return Findings("PLANT", days, True, [Tried("bids.csv", as_bid, prices)], {}, [])


@pytest.fixture(scope="module")
def visit(tmp_path_factory):
    home = Home(tmp_path_factory.mktemp("home"))
    with visiting() as opened:
        yield lambda found, viewport: opened(write_page(home, found, None), viewport)


@pytest.fixture(scope="module")
def autumn(visit):
    return visit(BOTH_MARKETS, DESKTOP)


@pytest.fixture(scope="module")
def spring(visit):
    """The best day, that of 23 hours, earned more cents than a float can hold."""
    return visit(plant(date(2024, 2, 20), date(2024, 3, 31), "90071992547409.93"), PHONE)


def rows(page, selector):
    """Each row that is shown, with its cells between bars."""
    cells = "(rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent).join('|'))"
    return [row.replace("\u2212", "-") for row in page.locator(f"{selector} tr:visible").evaluate_all(cells)]


def traces(page, figure):
    return page.evaluate(f"document.querySelector('#{figure} .plot').data")


def pointers_words(page, figure):
    return [each.replace("\u2212", "-").replace("<br>", "|") for each in traces(page, figure)[-1]["hovertext"]]


def point_at(page, figure, part):
    area = page.locator(f"#{figure} .nsewdrag")
    area.scroll_into_view_if_needed()
    box = area.bounding_box()
    page.mouse.move(box["x"] + box["width"] * part, box["y"] + box["height"] / 2)
    page.wait_for_selector(f"#{figure} .hovertext")


def choose(page, bids, day):
    page.select_option("#day .bids", index=bids)
    page.select_option("#chosen-day", day)


def test_the_first_screen_has_the_answer(autumn):
    assert autumn.locator(".cards dd").all_inner_texts() == [
        "1,490.10\n18.6% of hindsight",
        "2,000.00\n25.0% of hindsight",
        "300.25\nOn 1 of the 4 days",
    ]
    assert "a price-taker moves no price" in autumn.inner_text("#notes")
    assert "The bids captured 18.6% ($1,490.10)." in autumn.inner_text("#shares")
    assert autumn.evaluate("byId('margins').offsetTop") < DESKTOP["height"]


def test_margin_by_month_by_day_and_by_product(autumn):
    assert rows(autumn, "#months")[1:] == [
        "2024-10-31|100.00|2,000.00|0.00|2,000.00",
        "2024-11-01 to 2024-11-03|1,390.10|6,000.00|2,000.00|6,000.00",
        "Total|1,490.10|8,000.00|2,000.00|8,000.00",
    ]
    assert [bars["y"] for bars in traces(autumn, "margins")[:3]] == [
        [100, 1000.2, -10.1, 400],
        [2000] * 4,
        [0, 500, 700, 800],
    ]
    assert rows(autumn, "#products")[2:] == [
        "Delivered, MWh|-6.852|-6.852|-6.852|-6.852|",
        "Day-ahead energy, $|1,570.50|8,080.40|2,080.40|8,080.40|300.00",
        "Real-time energy, $|-0.40|-0.40|-0.40|-0.40|0.00",
        "Reserves, $|0.00|0.00|0.00|0.00|0.25",
        "Revenue, $|1,570.10|8,080.00|2,080.00|8,080.00|300.25",
        "Less cost, $|80.00|80.00|80.00|80.00|",
        "Margin, $|1,490.10|8,000.00|2,000.00|8,000.00|",
    ]


def test_users_names_stay_text(autumn):
    assert autumn.inner_text("h1") == STORE
    assert autumn.title() == f"Backtest of {STORE}: 2024-10-31 to 2024-11-03, in both markets"
    assert autumn.locator("#warnings li").all_text_contents() == WARNINGS
    assert autumn.locator("#day .bids option").all_text_contents() == [LOW, HIGH]
    assert autumn.locator("#margins figcaption span").all_inner_texts()[:2] == [LOW, f"{LOW}, in hindsight"]
    point_at(autumn, "margins", 0.4)
    assert f"{LOW}: 1,000.20" in autumn.text_content("#margins .hovertext")


def test_the_best_and_worst_days_lead_to_their_charts(autumn):
    choose(autumn, 0, "2024-10-31")
    assert rows(autumn, ".extremes tbody") == [
        "2024-11-01 Fri|1,020.20|20.00|1,000.20|2,000.00",
        "2024-11-03 Sun|420.00|20.00|400.00|2,000.00",
        "2024-11-02 Sat|9.90|20.00|-10.10|2,000.00",
        "2024-10-31 Thu|120.00|20.00|100.00|2,000.00",
    ]
    autumn.click(".extremes:visible >> text=2024-11-02")
    assert rows(autumn, "#day-table tbody") == [
        "As bid|-1.500|-1.713|9.90|20.00|-10.10",
        "In hindsight|-1.500|-1.713|2,020.00|20.00|2,000.00",
    ]
    # Other bids keep the day.
    autumn.locator(".bids").first.select_option(index=1)
    assert autumn.input_value("#day .bids") == HIGH
    assert rows(autumn, "#day-table tbody")[0] == "As bid|-1.500|-1.713|720.00|20.00|700.00"
    assert rows(autumn, ".extremes tbody")[0].startswith("2024-11-03")
    autumn.click("#day-after")
    assert rows(autumn, "#day-table tbody")[2] == "The real unit|||300.25||"
    assert autumn.is_disabled("#day-after")


def test_the_day_of_25_hours_with_uneven_intervals(autumn):
    choose(autumn, 0, "2024-11-03")
    prices = pointers_words(autumn, "prices")
    assert prices[1:5] == [
        "01:00 EDT to 01:00 EST|Day-ahead: 21.00|Real-time: -0.07",
        "01:00 EST to 01:05 EST|Day-ahead: 22.00|Real-time: 25.00",
        "01:05 EST to 01:06:30 EST|Day-ahead: 22.00|Real-time: 1,234.56",
        "01:06:30 EST to 02:00|Day-ahead: 22.00|Real-time: 26.00",
    ]
    assert (len(prices), prices[-1]) == (27, "23:00 to 24:00|Day-ahead: 30.00|Real-time: 31.00")
    delivered = traces(autumn, "dispatch")[0]
    assert delivered["width"][:5] == [3600, 3600, 300, 90, 3210]
    assert delivered["y"][:5] == [-10, 0, 8.5, 0, 8.5]
    assert pointers_words(autumn, "hindsight")[2].endswith("|Delivered: 7.000|Day-ahead schedule: 8.500")
    # The level sets out from where the day before left it.
    level = traces(autumn, "level")[0]
    assert list(zip(level["x"], level["y"], strict=True))[:4] == [(0, 0.2), (3600, 8.5), (7200, 8.5), (7500, 7.792)]


def test_a_long_range_goes_by_month_and_opens_on_its_best_day(spring):
    assert spring.inner_text("#net") == "90,071,992,547,449.93"
    assert pointers_words(spring, "margins") == [
        "2024-02-20 to 2024-02-29|bids.csv: 10.00",
        "2024-03|bids.csv: 90,071,992,547,439.93",
    ]
    assert rows(spring, "#day-table tbody") == ["As bid|6.000|6.000|90,071,992,547,409.93|0.00|90,071,992,547,409.93"]
    words = pointers_words(spring, "dispatch")
    assert (len(words), words[1]) == (23, "01:00 to 03:00|Delivered: 2.000|Day-ahead schedule: 2.000")
    assert [each["name"] for each in traces(spring, "prices")[:-1]] == ["Day-ahead"]
    assert not spring.locator("#level:visible, #hindsight:visible, .bids, #shares, #warnings").count()
    point_at(spring, "every-day", 10.5 / 41)
    spring.mouse.down()
    spring.mouse.up()
    assert spring.input_value("#chosen-day") == "2024-03-01"


def test_nothing_runs_off_a_phone(autumn):
    autumn.set_viewport_size(PHONE)
    autumn.click("text=Every day, as a table")
    autumn.wait_for_function("() => document.querySelector('#level .plot').layout.xaxis.tickvals.length < 6")
    too_wide = """() => [document.documentElement, ...document.querySelectorAll("section, .cards div, td")]
        .filter((each) => each.scrollWidth > each.clientWidth + 1).map((each) => each.textContent.slice(0, 80))"""
    assert autumn.evaluate(too_wide) == []
    autumn.set_viewport_size(DESKTOP)


def test_another_result_gets_another_file_and_an_edited_page_is_kept(tmp_path):
    home, july = Home(tmp_path), (date(2024, 7, 1), date(2024, 7, 31))
    path = write_page(home, plant(*july), None)
    assert path.parent == tmp_path / "reports" / "backtests"
    assert path.name.startswith("PLANT_2024-07_bids_day-ahead-only_")
    assert write_page(home, plant(*july, "2.00"), None) != path
    assert write_page(home, BOTH_MARKETS, None).parent == path.parent
    page = path.read_bytes()
    path.write_text("my notes")
    assert write_page(home, plant(*july), None).read_bytes() == page == path.read_bytes()
    assert [each.read_text() for each in (path.parent / REPLACED).rglob("*.html")] == ["my notes"]


def test_a_named_page_of_one_day_with_a_file_name_that_is_not_utf_8(tmp_path):
    found, path = plant(DAYS[0], DAYS[0]), tmp_path / "new" / "page.html"
    found = replace(found, tried=[replace(found.tried[0], name="caf\udce9.csv")])
    assert write_page(Home(tmp_path / "home"), found, path) == path
    assert "with the bids of caf?.csv" in path.read_text(encoding="utf-8")
    assert not (tmp_path / "home").exists()
