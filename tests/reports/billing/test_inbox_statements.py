import os
import zipfile
from decimal import Decimal
from unittest.mock import patch

import pytest
from openpyxl import Workbook

from assets.ingest.inbox import list_inbox
from assets.pipeline.watch import inbox_stamp
from assets.reports.disputes.inbox.folder import is_named_earlier
from nysettle import Books, Refusal
from tests.reports.billing.inbox_statements import AUGUST, JULY, OURS, WRONG, drop, settle
from tests.reports.billing.ledgers import Line, publish
from tests.support import call


@pytest.fixture
def inbox(home, tmp_path):
    settle(home)
    (tmp_path / "inbox" / "statements").mkdir(parents=True)
    return tmp_path / "inbox"


def outcomes(home, inbox):
    return {each.file.removeprefix("statements/"): each for each in Books(home).reconcile_inbox(inbox, partial=True)}


def statuses(home, inbox):
    return [(name, each.status) for name, each in outcomes(home, inbox).items()]


def disputed(home):
    return [(each.status, each.open_usd) for each in Books(home).disputes(all=True)]


def workbook(path, sheet, *rows):
    book = Workbook()
    book.active.title = sheet
    for row in rows:
        book.active.append(row)
    book.save(path)


def test_statements_are_saved_in_the_order_of_their_names_and_not_read_again(home, inbox):
    drop(inbox, "a/july_v10.csv", OURS)
    drop(inbox, "july_v9.csv", WRONG)
    (inbox / "statements" / "letter.pdf").write_text("%PDF")
    said = call(home, "reconcile-inbox", "--inbox", inbox).stdout
    assert said.index("It opens D-1.") < said.index("D-1 is recovered") < said.index("passed over")
    with patch("assets.reports.disputes.inbox.rounds.reconcile_file", side_effect=AssertionError):
        assert [each.statement_id for each in outcomes(home, inbox).values()] == ["S-1", "S-2", None]
    assert disputed(home) == [("recovered", 0)]


@pytest.mark.parametrize(
    ("one", "other", "is_told"),
    [
        ("july.csv", "july-final.csv", True),
        ("2024-07.csv", "2024-07 (2).xlsx", True),
        ("2024-08-07_july.csv", "2024-12-05_a.csv", True),
        ("july_final.csv", "july_initial.csv", False),
        ("july.csv", "july.xlsx", False),
    ],
)
def test_which_names_tell_the_order(one, other, is_told):
    assert is_named_earlier(one, other) == is_told and not is_named_earlier(other, one)


def test_the_alphabet_alone_does_not_decide_which_is_later(home, inbox):
    first, second = drop(inbox, "final.csv", OURS), drop(inbox, "initial.csv", WRONG)
    assert statuses(home, inbox) == [("final.csv", "refused"), ("initial.csv", "waiting")] and disputed(home) == []
    first.rename(first := first.with_name("true-up.csv"))
    os.utime(second, (0, first.stat().st_mtime - 3600))
    assert statuses(home, inbox) == [("initial.csv", "saved"), ("true-up.csv", "saved")]


def test_files_of_one_name_go_by_their_folders(home, inbox):
    names = ["2024-9/july.csv", "2024-10/july.csv", "changes-since-2099-01-01/july.csv"]
    for name, amounts in zip(names, (WRONG, OURS | {1: "180.00"}, {1: "20.00"}), strict=True):
        drop(inbox, name, amounts)
    assert statuses(home, inbox) == [(name, "saved") for name in names] and disputed(home) == [("recovered", 0)]


def test_an_older_statement_that_comes_late_reopens_nothing(home, inbox):
    drop(inbox, "2024-12-05.csv", OURS)
    outcomes(home, inbox)
    drop(inbox, "2024-08-07.csv", WRONG)
    drop(inbox, "2024-08-08.csv", dict(reversed(OURS.items())))
    assert "older than 2024-12-05.csv" in outcomes(home, inbox)["2024-08-07.csv"].detail
    (inbox / "statements" / "2024-08-07.csv").unlink()
    assert outcomes(home, inbox)["2024-08-08.csv"].status == "saved before" and disputed(home) == []


def test_a_bad_file_holds_up_only_the_later_ones_of_its_days(home, inbox):
    settle(home, AUGUST)
    drop(inbox, "1.csv", WRONG | {3: "lots"})
    drop(inbox, "2.csv", OURS)
    drop(inbox, "3.csv", OURS, AUGUST)
    (inbox / "statements" / "4.xlsx").write_bytes(b"PK\x03\x04 cut off")
    with pytest.raises(Refusal, match=r"statements/1\.csv: .*line 5.*lots") as refusal:
        Books(home).reconcile_inbox(inbox)
    assert [each.status for each in refusal.value.result] == ["refused", "waiting", "saved", "refused"]
    assert "statements/4.xlsx is not saved" in call(home, "reconcile-inbox", "--inbox", inbox, expect=2).stderr
    drop(inbox, "1.csv", WRONG)
    assert statuses(home, inbox)[:2] == [("1.csv", "saved"), ("2.csv", "saved")]
    assert disputed(home) == [("recovered", 0)]


def test_each_customers_statement_stands_alone(home, inbox):
    publish(home, JULY, [Line("100.00"), Line("900.00", resource="OTHER", customer="ZETA")])
    drop(inbox, "acme.csv", {0: "1.00"})
    drop(inbox, "zeta.csv", {0: "900.00"}, resource="OTHER")
    assert statuses(home, inbox) == [("acme.csv", "refused"), ("zeta.csv", "saved")] and disputed(home) == []


@pytest.mark.parametrize(
    ("amounts", "lacks"),
    [
        ({0: "1000.00"}, "1 of our 6 lines"),
        ({0: "10.00", 1: "1.00", 2: "1.00", 3: "1.00"}, "13.00 of our 1,005.00 USD"),
        ({0: "1000.00", 1: "1.00", 2: "1.00"}, "1 of our 3 charges"),
    ],
)
def test_a_file_with_less_than_half_of_our_bill_is_left_to_a_person(home, inbox, amounts, lacks):
    others = [Line("1.00", code=code) for code in ("RT_SUPPLY", "NTAC")]
    publish(home, JULY, [Line("1000.00"), *(Line("1.00", hour=hour) for hour in (1, 2, 3)), *others])
    path = drop(inbox, "july.csv", amounts)
    detail = outcomes(home, inbox)["july.csv"].detail
    assert lacks in detail and "reconcile --save" in detail and disputed(home) == []
    Books(home).reconcile(path, save=True)
    assert statuses(home, inbox) == [("july.csv", "saved before")]


def test_a_true_up_of_changes_is_declared_by_its_folder(home, inbox):
    drop(inbox, "1.csv", WRONG)
    path = drop(inbox, "changes/2.csv", {1: "50.00", 2: "30.00"})
    assert "changes-since-M-2024-07" in outcomes(home, inbox)["changes/2.csv"].detail
    path.parent.rename(path.parent.with_name("changes-since-M-2024-07"))
    assert "No invoice M-2024-07" in outcomes(home, inbox)["changes-since-M-2024-07/2.csv"].detail
    assert disputed(home) == [("open", Decimal(50))]
    Books(home).invoice(month="2024-07", partial=True)
    settle(home, amounts=OURS | {2: "330.00"})
    assert outcomes(home, inbox)["changes-since-M-2024-07/2.csv"].moved == ["D-1"]
    assert disputed(home) == [("recovered", 0)]


def test_the_mapping_and_the_layout_are_used(home, inbox):
    rows = "".join(f"{JULY} {hour}:00,GEN,201,-{usd}\n" for hour, usd in WRONG.items())
    (inbox / "statements" / "meter_bill.csv").write_text(f"hour_beginning,Asset,Item,Due\n{rows}")
    (inbox / "layouts.toml").write_text(
        '[[layout]]\nfiles = "statements/meter*.csv"\ntable = "statement"\nsign = -1\n'
        'columns = { resource_id = "Asset", charge_code = "Item", amount_usd = "Due" }\n'
    )
    assert "Unknown billing codes: '201'" in outcomes(home, inbox)["meter_bill.csv"].detail
    for name in ("mapping.csv", "mapping.txt"):
        (inbox / "statements" / name).write_text("billing_code,charge_code\n201,DA_SUPPLY\n")
    assert "several mappings" in outcomes(home, inbox)["meter_bill.csv"].detail
    (inbox / "statements" / "mapping.txt").unlink()
    call(home, "reconcile-inbox", "--inbox", inbox, expect=1)
    assert disputed(home) == [("open", Decimal(50))]


def test_a_run_passes_over_statements_but_reads_the_inputs_among_them(home, inbox):
    folder = inbox / "statements"
    (inbox / "layouts.toml").write_text('[[layout]]\nfiles = "statements/mill.csv"\ntable = "meter"\n')
    for name in ("meter.csv", "mill.csv"):
        (folder / name).write_text("resource_id,hour_beginning,mw\n")
    workbook(folder / "book.xlsx", "Meter", ["resource_id", "hour_beginning", "mw"])
    before = inbox_stamp(home, inbox)
    path = drop(inbox, "charges_july.csv", OURS)
    workbook(folder / "august.xlsx", "Charges", ["resource_id", "charge_code", "amount_usd"])
    with zipfile.ZipFile(folder / "packed.zip", "w") as packed:
        packed.write(path, "june.csv")
    for name in ("mapping.csv", "letter.pdf", "cut.zip", "cut.xlsx"):
        (folder / name).write_text("PK\x03\x04")
    listing = list_inbox(inbox, skip=home.root)
    assert [each.name for each in listing.entries] == ["book.xlsx", "meter.csv", "mill.csv"]
    assert listing.problems == [] and inbox_stamp(home, inbox) == before
    assert "Unpack it" in outcomes(home, inbox)["packed.zip/june.csv"].detail
