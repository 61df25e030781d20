"""The site's figures, against amounts worked by hand in small_books.py."""

import io
import re
from decimal import Decimal

import openpyxl
import pytest

from tests.support import csv_rows
from tests.web.pages import column, footed, get, net, section, table, words
from tests.web.small_books import ODD


@pytest.mark.parametrize(
    ("address", "usd"),
    [
        ("/", "336.50"),
        ("/?month=2024-10", "607.00"),
        ("/period?month=2024-11&book=own", "-250.00"),
        ("/period?month=2024-11&book=all", "86.50"),  # 336.50 - 250
        ("/period?month=2024-11&as_of=2024-11-30", "361.50"),  # 25 less was charged then.
        ("/period?from=2024-11-01&as_of=W-2024-11-01", "344.50"),  # 1,000 - 40 - 600 - 15.50
        ("/period?from=2024-11-01&version=1", "344.50"),
        ("/period?month=2024-11&customer=BETA", "-615.50"),
        ("/period?month=2024-11&part=real_time", "-80.50"),
        ("/period?month=2024-11&book=own&part=costs", "-300.00"),
        ("/period?from=2024-10-31T23:00&to=2024-11-01T00:00", "342.00"),  # 7 + 1,000 - 65 - 600, over midnight
        ("/lines?from=2024-11-03", "7.00"),
        ("/lines?from=2024-11-03T01:00-04:00", "1.00"),
        ("/lines?from=2024-11-03 01:00 EST", "2.00"),
        ("/resource?resource=GEN&from=2024-10-01&to=2024-11-30", "1549.00"),  # 607 + 1,000 - 65 + 7
        ("/line?hour=2024-11-01T00:00&resource=GEN&charge=RT_SUPPLY", "-65.00"),
        ("/line?hour=2024-11-01T00:00&resource=GEN&charge=RT_SUPPLY&as_of=2024-11-30", "-40.00"),
        ("/line?hour=2024-11-01T00:00&resource=GEN&charge=HEDGE&book=own", "50.00"),
        ("/true-ups", "-25.00"),
        ("/true-ups?since=2024-11-30&resource=GEN", "-25.00"),
        ("/margin", "693.50"),  # 607 + 336.50 - 250
        ("/margin?month=2024-11&resource=GEN", "692.00"),  # 1,000 - 65 + 7 - 250
        ("/margin?from=2024-11-01&version=1", "94.50"),  # 344.50 - 250
        ("/disputes", "30.00"),
        ("/dispute?id=1", "30.00"),
        ("/invoice?name=W-2024-11-01&customer=ACME", "960.00"),
        ("/invoice?name=M-2024-11", "-8.00"),  # 10 + 7, and the adjustment of -25
        ("/invoice?name=M-2024-11-BANK", "50.00"),
    ],
)
def test_a_pages_total(small, address, usd):
    assert net(get(small[0], address)) == Decimal(usd)


def test_the_month_is_held_against_as_many_days_of_the_last(small):
    told = words(re.search(r'id="comparison".*?</dl>', get(small[0], "/"), re.DOTALL)[0])
    assert "last month 600.00 2024-10-01 to 2024-10-03" in told and "Change −263.50" in told
    assert "All of last month 607.00 2024-10-01 to 2024-10-31 incomplete" in told
    # October lacks days, and September has none.
    assert "Not published" in (page := get(small[0], "/", month="2024-10")) and "Not known" in page


def test_the_calendar_and_what_is_due(small):
    page = get(small[0], "/")
    classes = {day: kind for kind, day in re.findall(r'class="(\w+)" href="/period\?from=([\d-]+)"', page)}
    assert [classes[f"2024-11-0{day}"] for day in (2, 4)] == ["estimated", "missing"]
    assert "27 of this month's days need attention" in page
    due = [each.removesuffix(" late") for each in column(page, "due", "What to do")]
    assert due[0] == "Settle: 2024-10-04 to 2024-10-30" and due[1].startswith("Settle: 2024-11-04 to 20")
    assert due[2:] == ["File dispute D-1"] and "27 days of other months need attention" in page
    assert table(page, "changes")[0].items() >= {"Day": "2024-11-01", "Version": "2", "Change": "−25.00"}.items()


@pytest.mark.parametrize(
    "address",
    [
        "/period?from=2024-11-01&version=1",
        "/period?book=own&part=costs&days.sort=-amount_usd",
        "/true-ups?since=2024-11-30",
    ],
)
def test_the_form_that_chooses_the_span_keeps_the_view(small, address):
    page = get(small[0], address)
    form = re.search(r'<form class="choices".*?</form>', page, re.DOTALL)[0]
    fields = dict(re.findall(r'name="([^"]+)"[^>]* value="([^"]*)"', form))
    assert net(get(small[0], address.partition("?")[0], **fields)) == net(page) and "days.sort" not in fields


def test_missing_days_are_never_zero(small):
    for path in ("/period", "/lines", "/margin", "/avoidable", "/true-ups", "/resource?resource=GEN"):
        page = get(small[0], f"{path}{'&' if '?' in path else '?'}from=2024-11-10")
        assert net(page) is None and "Nothing is published for these days" in page and "0.00" not in page
    page = get(small[0], "/period", month="2024-11")
    assert "so no figure includes them: 2024-11-04 to 2024-11-30" in page and "holds estimates" in page
    assert "Rated charges, such as Rate Schedule 1" in page
    assert '"values": ["319.50", "10.00", "7.00", null, ' in page


def test_nothing_moved_between_two_times_with_no_version_between_them(small):
    page = get(small[0], "/true-ups", since="2024-11-05", as_of="2024-11-30")
    assert net(page) is None and "No line moved" in page


def test_a_lines_history_and_an_invoices(small):
    page = get(small[0], "/line", hour="2024-11-01T00:00", resource="GEN", charge="RT_SUPPLY")
    assert [(row["Amount"], row["Change"]) for row in table(page, "history")] == [("−40.00", ""), ("−65.00", "−25.00")]
    [later] = table(get(small[0], "/invoice", name="W-2024-11-01"), "history")
    assert (later["Version"], later["Billed on"]) == ("2", "M-2024-11")


def test_the_worst_hours_leave_out_day_ahead_purchases(small):
    [hour] = table(get(small[0], "/resource", resource="TOWN", month="2024-11"), "worst")
    assert (hour["Hour beginning"], hour["Charged"]) == ("2024-11-01 01:00 EDT", "−15.50")


def test_margin_by_asset_and_month(small):
    rows = {row["Asset"]: row for row in table(get(small[0], "/margin"), "by_both")}
    assert [rows["GEN"][name] for name in ("Oct 2024", "Nov 2024", "All months")] == ["607.00", "692.00", "1,299.00"]
    assert [rows["TOWN"][name] for name in ("Oct 2024", "Nov 2024")] == ["", "−615.50"]


def test_a_table_sorts_filters_and_downloads_what_it_shows(small):
    client, view = small[0], {"month": "2024-11", "lines__sort": "-amount_usd", "lines__filter": "gen 11-03"}
    page = get(client, "/lines", **view)
    assert column(page, "lines", "Amount") == ["4.00", "2.00", "1.00"] and footed(page, "lines", "Amount") == 7
    assert "Total of those that match" in section(page, "lines")
    rows = csv_rows(get(client, "/lines", **view, download="lines.csv"))
    assert [(row["hour_beginning"], row["amount_usd"]) for row in rows] == [
        ("2024-11-03T23:00:00-05:00", "4.00"),
        ("2024-11-03T01:00:00-05:00", "2.00"),
        ("2024-11-03T01:00:00-04:00", "1.00"),
    ]
    assert column(get(client, "/lines", lines__filter="01:00 est"), "lines", "Amount") == ["2.00"]
    assert column(get(client, "/lines", lines__filter="1,000.00"), "lines", "Amount") == ["1,000.00"]
    name = client.get("/lines?resource=GEN&lines.filter=da&download=lines.csv").headers["content-disposition"]
    assert name == 'attachment; filename="lines_filtered_incomplete_2024-11-01_to_2024-11-30_GEN_lines.csv"'
    assert "0.00" not in column(get(client, "/lines", resource="GEN", charge="RT_SUPPLY"), "lines", "Amount")
    assert "0.00" in column(get(client, "/lines", resource="GEN", charge="RT_SUPPLY", zeros="yes"), "lines", "Amount")


def test_users_text_stays_text(small):
    client = small[0]
    for page in (get(client, "/period"), get(client, "/resource", resource=ODD), get(client, "/dispute", id="D-1")):
        assert "<b>a" not in page and ODD in words(page)
    assert net(get(client, "/period", customer=ODD, charges__filter="') or 1=1 --")) == 10
    assert f"'{ODD}" in [row["resource_id"] for row in csv_rows(get(client, "/period", download="resources.csv"))]
    book = openpyxl.load_workbook(io.BytesIO(client.get("/period?download=resources.xlsx").content))
    assert (book["Lines"]["A2"].value, book["Lines"]["A2"].data_type) == (ODD, "s")
    assert "Not published, so not included: 2024-11-04 to 2024-11-30." in [row[1] for row in book["Left out"].values]


def test_the_workbooks_of_a_dispute_and_an_invoice(small):
    claim, invoice = (
        openpyxl.load_workbook(io.BytesIO(small[0].get(address).content))
        for address in ("/dispute?id=D-1&download=claim.xlsx", "/invoice?name=M-2024-11&download=invoice.xlsx")
    )
    assert claim["Claim"]["B2"].value == 30
    header, *rows = invoice["Lines"].values
    assert sum(row[header.index("amount_usd")] for row in rows) == -8


@pytest.mark.parametrize(
    ("text", "leads_to"),
    [
        ("town", "/resource?month=2024-11&resource=TOWN"),
        ("hedge", "/period?month=2024-11&charge=HEDGE&book=own"),
        ("11/3/2024", "/period?from=2024-11-03"),
        ("October 2024", "/period?month=2024-10"),
        ("d1", "/dispute?id=D-1"),
    ],
)
def test_one_box_finds_each_kind(small, text, leads_to):
    assert small[0].get("/search", params={"q": text}).headers["location"] == leads_to


def test_a_search_with_several_answers_or_none(small):
    assert column(get(small[0], "/search", q="supply"), "found", "Name")[:2] == ["DA_SUPPLY", "RT_SUPPLY"]
    assert "Nothing has that name" in get(small[0], "/search", q="%_%")
