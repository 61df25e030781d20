import base64
import gzip
import re
import subprocess
import sys
from collections import Counter
from datetime import date
from decimal import Decimal

import openpyxl
import pytest

from assets.common.sql import literal
from assets.reports.explain import explain
from assets.reports.file_names import safe_name
from assets.reports.statement import page_data
from assets.sample.portfolio import POWER
from assets.store.home import HOME_VARIABLE, Home
from assets.store.ledger.versions import versions_of
from assets.store.ledger.views import connect
from tests.browsing import DESKTOP, PHONE, chromium, dollars
from tests.reports.billing.ledgers import Line, publish, sheet_rows, total
from tests.support import call, csv_rows, environment

DAY = "2024-07-01"


def drawn(page, chart):
    """The values of each series of steps, by its name."""
    traces = page.eval_on_selector(f"#{chart} .plot", "plot => plot.data.map(({ name, y }) => [name, y])")
    return {name: values[::2] for name, values in traces if name}


def click_chart(page, chart, part):
    """At this part of its width."""
    area = page.locator(f"#{chart} .nsewdrag")
    area.click(position={"x": area.bounding_box()["width"] * part, "y": 20}, force=True, delay=60)


def cells(page, rows):
    return page.eval_on_selector_all(rows, "rows => rows.map(row => [...row.cells].map(cell => cell.textContent))")


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def visit(browser):
    """Opens a page offline, far from New York. Any error or request fails the test."""
    context, faults = browser.new_context(offline=True, timezone_id="Asia/Tokyo", viewport=DESKTOP), []

    def visit(path):
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: faults.append(message.text))
        page.on("request", lambda request: request.is_navigation_request() or faults.append(request.url))
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-ready]")
        return page

    yield visit
    context.close()
    assert not faults


@pytest.fixture(scope="module")
def sample(settled_sample, tmp_path_factory):
    """The stem of the supplier's statement, and its exported lines."""
    home, folder = Home(settled_sample / "home"), tmp_path_factory.mktemp("statements")
    done = call(home, "statement", "--month", "2024-07", "--customer", POWER, "--output", folder, "--hourly")
    assert "not included: 2024-07-01 to 2024-07-28" in done.stderr
    lines = [row for row in csv_rows(call(home, "export").stdout) if row["customer_id"] == POWER]
    return folder / f"statement_2024-07_{POWER}", lines


# It comes before the browser starts, since Dagster and playwright each want the event loop.
def test_the_dagster_job_writes_a_months_statements(home, monkeypatch):
    from orchestration.definitions import defs
    from orchestration.defs.lineage import LEDGER

    publish(home, DAY, [Line("1.00"), Line("2.50", customer="BETA")])
    monkeypatch.setenv(HOME_VARIABLE, str(home.root))
    result = defs.resolve_job_def("write_statements").execute_in_process(partition_key=DAY)
    [made] = result.asset_materializations_for_node("statements")
    assert made.metadata["amount_usd"].value == "3.50"
    assert len(list(home.reports.glob("statements/statement_2024-07_*"))) == 4
    assert defs.resolve_asset_graph().get(made.asset_key).parent_keys == {LEDGER}


def test_every_sheet_adds_up_to_the_customers_lines(sample):
    stem, lines = sample
    book = openpyxl.load_workbook(stem.with_suffix(".xlsx"))
    for title in ("By charge", "By resource", "By day", "Daily lines", "Hourly lines"):
        assert sum(Decimal(str(row["amount_usd"])) for row in sheet_rows(book, title)) == total(lines), title
    assert "Incomplete" in [row["what"] for row in sheet_rows(book, "Summary")]


def test_the_page_leads_from_totals_to_intervals_and_their_reasons(sample, settled_sample, visit):
    stem, lines = sample
    page = visit(stem.with_suffix(".html"))
    assert dollars(page.inner_text("#net")) == total(lines)
    assert "2024-07-01 to 2024-07-28" in page.inner_text(".notice")
    assert [*drawn(page, "price-chart")] == ["Day-ahead", "Real-time"] and len(drawn(page, "energy-chart")) == 3
    assert "assumed rule" in page.inner_text("#charges tr:has(a[data-code=RT_REGULATION_ENERGY])")
    assert dollars(page.locator(".cards dd").last.inner_text()) > 0

    page.click("a[data-code=RT_SUPPLY]")
    assert f"{total(row for row in lines if row['charge_code'] == 'RT_SUPPLY'):,}" in page.inner_text("#line-count")
    line = page.locator("tr.line", has_text="COMBINED_CYCLE").first
    line.click()
    page.wait_for_selector(".detail tbody tr")
    rows = cells(page, ".detail tbody tr")
    assert sum(int(row[1]) for row in rows) == 3600
    assert sum(dollars(row[4]) for row in rows) == dollars(line.locator("td").last.inner_text())
    assert all(len(row[5].split()) > 4 for row in rows)

    page.set_viewport_size(PHONE)
    page.wait_for_function("() => document.documentElement.scrollWidth <= innerWidth")
    edges = page.eval_on_selector_all("td.number", "cells => cells.map(cell => cell.getBoundingClientRect().right)")
    assert len(edges) > 200 and max(edges) <= PHONE["width"]

    # The largest charge and payment of each: the page words them in SQL and JavaScript, and `explain` in Python.
    for resource, code in (("BATTERY", "RT_SUPPLY"), ("REGULATING_UNIT", "RT_REGULATION_ENERGY")):
        page.select_option("#line-resource", label=resource)
        page.select_option("#line-code", label=code)
        own = [Decimal(x["amount_usd"]) for x in lines if (x["resource_id"], x["charge_code"]) == (resource, code)]
        for _ in range(2):
            page.click("#by-amount button")
            shown = cells(page, "tr.line")
            is_descending = page.get_attribute("#by-amount", "aria-sort") == "descending"
            assert [dollars(row[4]) for row in shown[:5]] == sorted(own, reverse=is_descending)[:5]
            page.click("tr.line")
            page.wait_for_selector(".comparison")
            [told] = explain(Home(settled_sample / "home"), resource, shown[0][0], code)
            assert page.locator(".comparison").all_inner_texts() == [
                x.comparison for x in told.intervals if x.comparison
            ]


def test_markets_and_the_costliest_hours(home, tmp_path):
    charged = [Line("-5.00", code="RT_SUPPLY"), Line("-9.00", hour=3, code="RT_SUPPLY"), Line("100.00", hour=3)]
    charged += [Line("-40.00", code="DA_LOAD"), Line("-60.00", hour=5, code="DA_LOAD")]
    publish(home, DAY, [*charged, Line("-70.00", code="VOLTAGE_SUPPORT"), Line("-999.00", customer="OTHER")])
    call(home, "statement", "--from", DAY, "--output", tmp_path)
    book = openpyxl.load_workbook(tmp_path / f"statement_{DAY}_ACME.xlsx")
    [day] = sheet_rows(book, "By day")
    assert [day[f"{name}_usd"] for name in ("day_ahead", "real_time", "other", "amount")] == [
        100 - 40 - 60,
        -14,
        -70,
        -84,
    ]
    hours = sheet_rows(book, "Costliest hours")
    assert [(row["hour_beginning"][11:16], row["charged_usd"]) for row in hours] == [("03:00", -9), ("00:00", -5)]
    assert [(row["charge_code"], row["net_usd"]) for row in hours] == [("RT_SUPPLY", 100 - 9), ("RT_SUPPLY", -5 - 40)]


def add_table(home, name, query):
    """To the version of DAY, whose lines the query reads as `lines`."""
    [version] = versions_of(home, date.fromisoformat(DAY))
    with connect() as connection:
        connection.execute(f"create view lines as from {literal(version.table('lines_by_hour'))}")
        connection.execute(f"copy ({query}) to {literal(version.table(name))}")


def test_a_sub_accounts_long_page_is_drawn_by_day_and_follows_the_chosen_resource(home, tmp_path, visit):
    def day(hours):
        return [Line("300.00", "10", hour=hour) for hour in range(hours)]

    small = [Line("-1.00", hour=hour, code="RT_SUPPLY", resource="SMALL") for hour in (20, 21)]
    large = [Line("-500.00", hour=hour, code="RT_SUPPLY") for hour in range(11)]
    publish(home, DAY, [*day(24), *small, *large, Line("-900.00", hour=22, code="DA_LOAD", resource="SMALL")])
    halves = "select * replace ((amount_usd / 2)::decimal(18, 2) as amount_usd), 0.5 as share from lines"
    add_table(home, "lines_by_account", f"from ({halves}), (values ('ACME'), ('B')) as accounts (account_id)")
    publish(home, "2024-07-02", day(6))
    publish(home, "2024-11-03", day(25))
    call(home, "statement", "--from", DAY, "--to", "2024-11-03", "--account", "ACME", "--output", tmp_path)
    page = visit(next(tmp_path.glob("*.html")))
    # Days of 24, 6 and 25 hours all ran at 10 MW and 300 / 10 = $30. The 123 days between are gaps.
    energy, gap = drawn(page, "energy-chart"), [None] * 123
    assert energy["Day-ahead schedule"] == [10, None, *gap, 10]
    assert energy["Day-ahead schedule, some hours only"] == [None, 10, *gap, None]
    assert drawn(page, "price-chart")["Day-ahead"][0] == 30 and "whole resource" in page.inner_text("#energy-chart")
    click_chart(page, "energy-chart", 125.5 / 126)
    page.wait_for_selector("#chart-back")
    assert drawn(page, "energy-chart")["Day-ahead schedule"] == [10] * 25
    click_chart(page, "price-chart", 2.5 / 25)
    assert [row[0] for row in cells(page, "tr.line")] == ["2024-11-03 01:00 EST"]

    assert [dollars(row[3]) for row in cells(page, "#costly-rows tr")] == [-250] * 10
    page.select_option("#chart-resource", label="SMALL")
    hours = [(row[0][11:16], dollars(row[3])) for row in cells(page, "#costly-rows tr")]
    assert hours == [("20:00", Decimal("-0.50")), ("21:00", Decimal("-0.50"))]


def test_names_stay_text_and_estimates_are_marked(home, tmp_path, visit):
    customer, resource = "../</title><script>alert('c')</script>", '=1+1</script><img src=x onerror="alert(1)">'
    publish(home, DAY, [Line("-5.00", "1", customer=customer, resource=resource, code="RT_SUPPLY", is_estimate=True)])
    add_table(
        home,
        "money_flows",
        """
        select customer_id, 'load' as kind, '<b>x</b>%{y}' as pool, amount_usd from lines
        union all select 'HIDDEN', 'generator', '<b>x</b>%{y}', 5.00
    """,
    )
    call(home, "statement", "--from", DAY, "--output", tmp_path / "out")
    [path], [workbook] = tmp_path.rglob("*.html"), tmp_path.rglob("*.xlsx")
    assert path.parent == workbook.parent == tmp_path / "out"
    page = visit(path)
    assert page.inner_text("h1") == customer and page.locator("img").count() == 0
    labels = set(page.locator("#flow-chart .node-label").all_text_contents())
    assert labels == {f"{customer[:27]}… 5.00", "<b>x</b>%{y} 5.00", "Other: generator 5.00"}
    page.click("#markets a")
    for part in ("#markets", "#costliest", "#line-rows"):
        assert resource in page.inner_text(part) and "estimate" in page.inner_text(part)
    book = openpyxl.load_workbook(workbook)
    assert sheet_rows(book, "By resource")[0]["resource_id"] == resource
    assert not any(cell.data_type == "f" for sheet in book for cells in sheet for cell in cells)


def test_a_large_page_keeps_the_intervals_of_its_largest_lines(home, tmp_path, visit, monkeypatch):
    monkeypatch.setattr(page_data, "MOST_INTERVALS", 1)
    publish(home, "2024-11-03", [Line("1.00", "1", hour=1), Line("900.00", "1", hour=2)])
    call(home, "statement", "--from", "2024-11-03", "--output", tmp_path)
    page = visit(next(tmp_path.glob("*.html")))
    for hour in ("01:00 EDT", "01:00 EST"):
        page.click(f"tr.line:has-text('{hour}')")
    page.wait_for_selector(".detail table")
    small, large = page.locator(".detail").all_inner_texts()
    assert "leaves out the intervals" in small and "900.00" in large


def test_no_two_customers_share_a_file_name():
    customers = ["ACME", "acme", "a/b", "a b", "a_b", "..", "電力", "x" * 300, "x" * 301]
    names = Counter(safe_name(customer, customers).lower() for customer in customers)
    assert len(names) == len(customers) and "a_b" in names and max(map(len, names)) < 80


def test_what_cannot_be_written_is_refused(home):
    assert "Nothing is published" in call(home, "statement", "--month", "2024-07", expect=2).stderr
    publish(home, DAY, [Line("1.00")])
    assert "These do: ACME" in call(home, "statement", "--from", DAY, "--customer", "B", expect=2).stderr
    assert "either" in call(home, "statement", "--from", DAY, "--month", "2024-07", expect=2).stderr


def test_these_commands_do_not_wait_for_the_heavy_libraries():
    script = (
        "import sys; from orchestration.cli.commands import invoice, reconcile, statement; "
        "print({'dagster', 'dbt', 'pandera', 'scipy'} & sys.modules.keys())"
    )
    assert subprocess.check_output([sys.executable, "-c", script], env=environment(), text=True).strip() == "set()"


def test_lines_of_zero_are_hidden_unless_asked_for(home, tmp_path):
    publish(home, DAY, [Line("5.00"), Line("0.00", hour=1), Line("0.00", code="RT_SUPPLY")])
    for options, lines, charges in (((), 1, 1), (("--zeros",), 3, 2)):
        call(home, "statement", "--from", DAY, "--output", tmp_path, *options)
        page = (tmp_path / f"statement_{DAY}_ACME.html").read_text("utf-8")
        rows = gzip.decompress(base64.b64decode(re.search(r'"lines": "(.*?)"', page)[1])).splitlines()
        assert (len(rows), page.count("data-code=")) == (lines, charges)
