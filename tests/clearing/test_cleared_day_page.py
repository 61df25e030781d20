"""The page for a cleared day, in a real browser.

On the day of 25 hours, NORTH's $20 power reaches the city over a 100 MW line. The city takes 80 MW, and 150 MW in the
second 01:00 hour, when a $60 peaker makes the rest. Nobody offers the 10 MW of regulation that is required then.
"""

import shutil
from datetime import date

import pytest

from assets.clearing.clear import Order, clear_market
from assets.reports.cleared_day import write_page
from tests.browsing import DESKTOP, PHONE, dollars, visiting
from tests.clearing.markets import Market

DAY = date(2024, 11, 3)
PEAKER, OWNER = "</script><b>PEAKER", "<i>O'Neil & Co"
TIE = "<b>TIE %{x}"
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
    "branches": f"branch,from_bus,to_bus,reactance,rating_mw\n{TIE},UP,DOWN,0.1,100",
    "price_points": "ptid,bus\n1,UP\n2,DOWN",
    "reserve_requirements": f"product,region,start,end,mw\nregulation,nyca,{ONE},{TWO},10",
}


@pytest.fixture(scope="module")
def market(tmp_path_factory):
    folder = tmp_path_factory.mktemp("market")
    for name, text in FILES.items():
        (folder / f"{name}.csv").write_text(text + "\n")
    return folder


# Whatever is written outside the screen, or outside the section or chart that holds it.
OUT_OF_SIGHT = """() => [
    ...document.querySelectorAll("td, dd, select, figcaption > *, .xtick text, .ytick text, .hovertext")
].filter((each) => {
    const own = each.getBoundingClientRect();
    const box = (each.closest("svg, section") ?? document.body).getBoundingClientRect();
    const beyond = [box.left - own.left, own.right - box.right, box.top - own.top, own.bottom - box.bottom];
    return own.width && Math.max(...beyond, own.right - innerWidth) > 1;
}).map((each) => each.textContent)"""


@pytest.fixture(scope="module")
def visit():
    with visiting() as opened:
        yield opened


@pytest.fixture(scope="module")
def autumn(visit, market, tmp_path_factory):
    """Someone has added a dollar to the first day-ahead price of A, which has no load."""
    inbox = tmp_path_factory.mktemp("autumn") / "inbox"
    clear_market(Order(market, [DAY], inbox, gap=0))
    prices = inbox / "postings" / str(DAY) / "prices.csv"
    prices.write_text(prices.read_text().replace(",WEST,20,", ",WEST,21,", 1))
    path = write_page(inbox, DAY)
    assert path.read_bytes() == write_page(inbox, DAY, inbox.with_name("again.html")).read_bytes()
    return visit(path, DESKTOP)


@pytest.fixture(scope="module")
def spring(visit, tmp_path_factory):
    """23 hours on a phone, posted as an older release did. 200 units of 1 MW run at $20 behind a full line.

    CITY bids 1 more in the first hour, 2 more in the second and so on, and 634.02 more in the last.
    """
    market = Market(tmp_path_factory.mktemp("spring"), date(2024, 3, 10))
    market.network(("A LINE WITH A NAME THAT IS FAR TOO LONG FOR A PHONE 345", "A", "J", 1, 100))
    for number in range(200):
        market.running(f"UNIT {number:03}", (1, 20))
    market.running("CITY", (100, 654.02), zone="J", start=22)
    for hour in range(22):
        market.bid("CITY", (100, 21 + hour), start=hour, end=hour + 1)
    market.load(150, zone="J")
    inbox = market.clear().inbox
    (inbox / "postings" / str(market.day) / "price_parts.csv").unlink()
    return visit(write_page(inbox, market.day), PHONE)


def cells(page, table, part="tbody"):
    rows = page.locator(f"#{table} :is({part}) tr")
    return rows.evaluate_all("rows => rows.map((row) => [...row.cells].map((cell) => cell.textContent))")


def point_at(page, figure, hours, down=0.5):
    """`down` is a share of the plot's height."""
    area = page.locator(f"#{figure} .nsewdrag")
    area.scroll_into_view_if_needed()
    box = area.bounding_box()
    at = box["x"] + box["width"] * hours / page.evaluate("data.hours.length"), box["y"] + box["height"] * down
    page.mouse.move(*at)
    page.wait_for_selector(f"#{figure} .hovertext")
    return at


def told(page, figure, hours, down=0.5):
    point_at(page, figure, hours, down)
    return page.locator(f"#{figure} .hovertext .line").all_text_contents()


def drawn(page, figure):
    """Each series of bars, by the name in its key."""
    traces = page.evaluate(f"document.querySelector('#{figure} .plot').data")
    return dict(zip(page.locator(f"#{figure} figcaption span").all_inner_texts(), traces, strict=False))


def test_both_markets_and_then_a_window_made_narrow(autumn):
    page = autumn
    assert page.inner_text("#mean-day_ahead").startswith(f"{(24 * 80 * 20 + 150 * 60) / (24 * 80 + 150):.2f}")
    assert page.inner_text("#peak") == "150 MW at 01:00 EST"
    assert cells(page, "zone-table")[-1][:5] == ["J N.Y.C.", f"{(24 * 20 + 60) / 25:.2f}", "1.60", "20.00", "60.00"]
    assert cells(page, "constraint-table")[0][:6] == [TIE, "Day-ahead", "100", "1.00", "40.00", "40.00"]
    assert cells(page, "requirement-table")[0][-2:] == ["1.00", "10.0"]
    assert "regulation in nyca is short" in page.inner_text("#shortfalls")
    assert told(page, "constraints", 2.5, 0.3) == [TIE, "Day-ahead, 01:00 EST to 02:00", "40.00 $/MWh"]
    assert told(page, "commitments", 2.5, 0.3) == [PEAKER, "Day-ahead, 01:00 EST to 02:00", "ISO"]
    assert page.locator("#commitments .ytick").all_text_contents() == [PEAKER]
    assert told(page, "output-day_ahead", 1.5) == [
        "01:00 EDT to 01:00 EST",
        "Self-committed generators: 80.00",
        "Load: 80.00",
    ]

    page.select_option("#zone", "J N.Y.C.")
    assert told(page, "prices", 2.54) == ["01:30 EST to 01:35 EST", "Day-ahead: 60.00", "Real time: 60.00"]
    page.check("#steady")
    assert "2 of the 2 that ran" in page.inner_text("#commitments")
    page.select_option("#customer", OWNER)
    assert "1 of the 1 that ran" in page.inner_text("#commitments")

    page.set_viewport_size(PHONE)
    page.wait_for_function("() => document.querySelectorAll('#zones .xtick text').length < 5")
    assert told(page, "split", 2.5)
    assert page.evaluate(OUT_OF_SIGHT) == []


def test_a_price_is_split_by_click_and_by_keyboard(autumn):
    page = autumn
    free = [["Energy, at the reference bus", "", "", "20.00"], ["Losses", "", "", "0.00"]]
    bound = [*free, [TIE, "40.00", "1.000000", "40.00"], ["LBMP as posted", "", "", "60.00"]]
    free.append(["LBMP as posted", "", "", "20.00"])

    def shown():
        return page.inner_text("#split-table caption"), cells(page, "split-table", "tbody, tfoot")

    assert shown() == ("J N.Y.C., day-ahead, 01:00 EST to 02:00", bound)
    assert drawn(page, "split")[TIE]["y"] == [0, 0, 40] + [0] * 22
    page.mouse.click(*point_at(page, "split", 1.5))
    assert shown() == ("J N.Y.C., day-ahead, 01:00 EDT to 01:00 EST", free)
    page.keyboard.press("ArrowRight")
    assert shown()[1] == bound
    page.select_option("#split-market", "real_time")
    assert shown() == ("J N.Y.C., real time, 01:00 EST to 01:05 EST", bound)
    page.press("#split-period", "ArrowUp")
    assert shown() == ("J N.Y.C., real time, 01:55 EDT to 01:00 EST", free)
    page.press("#split", "End")
    page.press("#split", "ArrowRight")
    assert shown()[0].endswith("23:55 to 24:00")
    page.select_option("#split-period", "01:30 EST to 01:35 EST")
    page.select_option("#split-zone", "A WEST")
    assert shown()[1][2:] == [[TIE, "40.00", "0.000000", "0.00"], free[-1]]
    page.select_option("#split-market", "day_ahead")
    page.press("#split", "Home")
    assert shown()[1][2:] == [
        ["Not explained: the postings disagree", "", "", "1.00"],
        ["LBMP as posted", "", "", "21.00"],
    ]


def test_each_shade_holds_just_what_its_key_says_and_a_spike_has_its_own(spring):
    # 23 values by rank: bands begin after 20%, 40%, 60%, 80% and 95% of them, and at the widest gap.
    keys = ["1.00 to 4.00", "5.00 to 9.00", "10.00 to 13.00", "14.00 to 18.00", "19.00 to 21.00", "22.00", "634.02"]
    assert list(drawn(spring, "constraints")) == keys
    for figure in ("constraints", "zones"):
        bands = drawn(spring, figure)
        for key, trace in bands.items():
            values = [dollars(text.rpartition("<br>")[2].split()[0]) for text in trace["hovertext"]]
            assert (min(values), max(values)) == (dollars(key.split()[0]), dollars(key.split()[-1]))
        swatches = spring.locator(f"#{figure} figcaption i").evaluate_all("all => all.map((i) => i.style.background)")
        bars = spring.locator(f"#{figure} .trace.bars")
        assert swatches == bars.evaluate_all("all => all.map((each) => each.querySelector('path').style.fill)")
        assert len(set(swatches)) == len(bands)


def test_the_short_day_with_hundreds_of_units_on_a_phone(spring):
    page = spring
    assert told(page, "prices", 1.5) == ["01:00 to 03:00", "Day-ahead: 22.00"]
    page.check("#steady")
    assert "201 of the 201 that ran" in page.inner_text("#commitments")
    assert page.locator("#commitments .ytick").count() == 30
    page.select_option("#commitments-rows", "181 to 201")
    assert page.locator("#commitments .ytick").all_text_contents()[::20] == ["UNIT 179", "UNIT 199"]
    for figure, hours in (("constraints", 22.5), ("constraints", 9.5), ("output-day_ahead", 12)):
        assert told(page, figure, hours)
        assert page.evaluate(OUT_OF_SIGHT) == []
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]


def test_older_postings_say_that_the_split_was_not_kept(spring):
    assert "was not kept" in spring.inner_text("#splits") and not spring.locator("#split-table").count()
    assert "NaN" not in spring.inner_html("main")


def test_day_ahead_alone_with_no_network_or_reserves(market, tmp_path):
    left_out = shutil.ignore_patterns("buses*", "branches*", "price_points*", "reserve*")
    plain = shutil.copytree(market, tmp_path / "market", ignore=left_out)
    clear_market(Order(plain, [DAY], tmp_path / "inbox", day_ahead_only=True))
    text = write_page(tmp_path / "inbox", DAY).read_text(encoding="utf-8")
    assert "Day-ahead only" in text and "No limit of the network bound" in text and "requires no reserves" in text
    assert "was not kept" not in text
