"""What a person reads of a whole market: explanations, sub-accounts and the picture of who paid whom."""

import re
import shutil
from collections import Counter
from decimal import Decimal

import openpyxl

import nysettle
from assets.store.home import Home
from assets.store.ledger.versions import latest_version
from tests.reports.billing.ledgers import sheet_rows, total
from tests.rules.load_side.conftest import settle
from tests.rules.load_side.markets import DAYS, LOCAL_UNIT
from tests.support import call, exported

SPAN = ("--from", DAYS[0], "--to", DAYS[-1])


def test_a_share_is_explained_down_to_the_lines_that_filled_its_pool(whole_market):
    books, drawn = nysettle.open(whole_market[0] / "home"), whole_market[1]
    for resource, code in (("S0", "RESIDUAL"), ("S1", "UPLIFT_LOCAL_RELIABILITY"), ("T0", "NET_CONGESTION_RENT")):
        [line] = books.explain(resource, DAYS[1], code)
        assert sum(each.amount_usd for each in line.pool_lines) == line.intervals[0].determinants["pool_usd"]
    [line] = books.explain("S0", DAYS[1], "RESIDUAL")
    hour = {name: max(mw[line.hour_beginning], 0) for name, mw in drawn.mw.items()}
    given = line.intervals[0].determinants
    assert (given["own_mwh"], given["market_mwh"]) == (hour["S0"], sum(hour.values()))
    text = call(
        books.home, "explain", "--resource", "S1", "--hour", DAYS[1], "--charge-code", "UPLIFT_LOCAL_RELIABILITY"
    )
    assert f"{LOCAL_UNIT} BPCG_ABORTED_START" in text.stdout and "STEAM_COGEN" not in text.stdout


def test_exports_and_statements_by_account_lose_no_cent(whole_market, tmp_path):
    home = whole_market[0] / "home"
    by_customer, by_account = Counter(), Counter()
    for row in exported(home):
        by_customer[row["customer_id"]] += Decimal(row["amount_usd"])
    for row in exported(home, "--by-account", "--level", "day"):
        by_customer[row["customer_id"]] -= Decimal(row["amount_usd"])
        by_account[row["account_id"]] += Decimal(row["amount_usd"])
    assert set(by_customer.values()) == {0}
    assert total(exported(home, "--account", "A")) == by_account["A"] != 0
    [written] = nysettle.open(home).statement(DAYS[0], DAYS[-1], account="A", output=tmp_path).written
    assert written.amount_usd == by_account["A"]
    assert "These do: A, B" in call(home, "export", "--account", "Z", expect=2).stderr
    assert "no intervals" in call(home, "export", "--by-account", "--level", "interval", expect=2).stderr


def test_a_page_shows_who_paid_whom_and_only_the_iso_sees_names(whole_market, tmp_path):
    home = whole_market[0] / "home"
    for customer, sees_others in (("ISO", True), ("LSE1", False)):
        [written] = nysettle.open(home).statement(DAYS[0], DAYS[-1], customer=customer, output=tmp_path).written
        picture = re.search(r'<section id="flows">.*?</section>', written.page.read_text("utf-8"), re.DOTALL)[0]
        assert ("LSE0" in picture) == sees_others and "Guarantees" in picture
        flows = sheet_rows(openpyxl.load_workbook(written.workbook), "Who paid whom")
        assert sum(Decimal(str(row["amount_usd"])) for row in flows) == 0
        assert sum(Decimal(str(row["amount_usd"])) for row in flows if row["party"] == customer) == written.amount_usd


def test_one_meter_moves_the_others_shares_and_new_allocations_make_a_version(whole_market, tmp_path):
    folder = shutil.copytree(whole_market[0], tmp_path / "market")
    corrections = folder / "inbox" / "corrections" / "a"
    corrections.mkdir(parents=True)
    (corrections / "meter.csv").write_text(f"resource_id,hour_beginning,mw\nS2,{DAYS[1]} 12:00,900\n")
    (folder / "inbox" / "allocations_new.csv").write_text(
        f"resource_id,account_id,share,valid_from\nS3,Z,1,{DAYS[2]}\n"
    )
    books = nysettle.open(settle(folder, DAYS[1:]))
    moved = books.diff(DAYS[1]).movements
    assert sum(each.difference_usd for each in moved) == 0
    assert {"S0", "S2"} <= {each.resource_id for each in moved if each.charge_code == "RESIDUAL"}
    assert {(each.cause, each.file) for each in moved} == {("meter", "corrections/a/meter.csv")}
    split = latest_version(Home(folder / "home"), DAYS[2])
    assert (split.number, split.manifest["stage"], books.diff(DAYS[2]).passed_over) == (2, "initial", [split])
    assert books.versions(DAYS[1])[-1].stage == "true-up"
    assert "Z" not in books.lines(by_account=True, as_of=books.versions(DAYS[2])[0].published_at)["account_id"]
    assert set(books.lines(DAYS[2], account="Z")["resource_id"]) == {"S3"}
