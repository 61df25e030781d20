"""Disputes, worked by hand. Figures are "status claimed recovered withdrawn outstanding", and a claim is ours less
the ISO's. Each story holds several disputes, one to a resource, since each statement takes a while."""

import shutil
from datetime import UTC, date, datetime

import openpyxl
import pytest

from assets.reports.disputes.saving import deadline_months, deadline_of
from assets.store.home import Home
from nysettle import Refusal
from orchestration.cli.commands import disputes as command
from tests.reports.billing.desk import BY_DAY, BY_HOUR, CODES, DAY, NEXT_DAY, Desk, daily, hourly, lines_of
from tests.reports.billing.ledgers import Line, publish, sheet_rows
from tests.support import call, rows

FORMULA = "=1+1"


@pytest.fixture
def desk(home):
    return Desk(home)


def doubts(saved):
    """Each warning's dispute and reason."""
    return dict(each.split("some lines of ")[1].split(". They")[0].split(", since ") for each in saved.warnings)


def test_refunds_in_part_in_whole_beyond_the_claim_and_taken_back(desk):
    desk.publish(A=100, B=200, C=-300, D=-400, E=500, F=-600, G=700)
    first = hourly(A=90, B=180, C=-330, D=-360, E=450, F=-660, G=630)
    assert len(desk.save(first).opened) == 7
    desk.books.dispute(desk.of("A")[0].dispute_id, status="filed")
    for name in "EF":
        written_off = desk.books.dispute(desk.of(name)[0].dispute_id, status="Written off").dispute
    assert (written_off.open_usd, written_off.written_off_usd) == (0, 60)

    # A tolerance above every claim hides the differences, and must not pass them for refunds.
    saved = desk.save(hourly(A=94, B=200, C=-295, D=-400, E=480, F=-690, G=630), tolerance=100)
    desk.check(
        A="filed 10 4 0 6",  # 94 - 90 is back.
        B="recovered 20 20 0 0",
        C="open 30 35 0 -5",  # 330 - 295 is back, which is 5 too much.
        D="recovered -40 -40 0 0",  # The error was in the customer's favour.
        E="written_off 50 30 0 20",
        F="written_off 90 0 0 90",
        G="open 70 0 0 70",
    )
    assert saved.warnings == [f"{desk.of('F')[0].dispute_id} was written off at 60.00 USD, and is now 90.00."]

    desk.save(hourly(A=100, B=180, C=-300, D=-450, E=500, F=-690, G="699.99"))
    after = {
        "A": "recovered 10 10 0 0",
        "B": "open 20 0 0 20",
        "C": "recovered 30 30 0 0",
        "D": "recovered -40 -40 0 0, open 50 0 0 50",  # The other way, so it is not the old error.
        "E": "recovered 50 50 0 0",
        "F": "written_off 90 0 0 90",
        "G": "recovered 70 70 0 0",  # But for a cent of rounding.
    }
    desk.check(**after)

    again = desk.save(first[::-1])
    assert (again.statement_id, again.is_new) == ("S-1", False) and "S-3 was saved after" in again.warnings[0]
    desk.check(**after)
    assert [each.event for each in desk.books.dispute(desk.of("A")[0].dispute_id).history] == [
        "Opened by S-1.",
        "The status is now filed.",
        "S-2 recovers 4.00 USD.",
        "S-3 recovers 6.00 USD.",
    ]
    with pytest.raises(Refusal, match="none of its lines differs"):
        desk.books.dispute(desk.of("A")[0].dispute_id, status="filed")


def test_our_own_versions_withdraw_and_are_never_a_refund(desk):
    ours = {"A": 100, "B": "200 200", "C": -300, "D": -400, "E": 500, "F": -600, "G": 700}
    desk.publish(**ours)
    desk.save(hourly(A=90, B="180 180", C=-330, D=-440, E=450, F=-660, G=630))

    desk.publish(**(ours := ours | {"A": 90, "B": "180 200", "C": -330, "D": -480, "E": 550, "F": -660}))
    standing = {"A": "withdrawn 10 0 10 0", "B": "open 40 0 20 20", "C": "withdrawn 30 0 30 0"}
    standing |= {"D": "open 40 0 0 40", "E": "open 50 0 0 50", "F": "withdrawn 60 0 60 0", "G": "open 70 0 0 70"}
    desk.check(**standing)
    desk.publish(**(ours := ours | {"C": -300}))
    desk.check(**(standing := standing | {"C": "open 30 0 0 30"}))

    # D's rate is still 10% out, on a corrected meter: 528 - 480. The ISO pays F what we no longer ask.
    desk.save(hourly(A=90, B="180 200", C=-330, D=-528, E=550, F=-600, G=700))
    standing |= {"B": "recovered 40 20 20 0", "D": "open 48 0 0 48", "E": "recovered 50 50 0 0"}
    standing |= {"F": "withdrawn 60 0 60 0, open -60 0 0 -60", "G": "recovered 70 70 0 0"}
    desk.check(**standing)

    # The ISO stands still on A, D and G. So G's refund stays, and its new 77 is a new matter.
    desk.publish(**ours | {"A": 100, "D": -520, "G": 777})
    desk.save(hourly(A=90, B="180 200", C=-329, D=-528, E=550, F=-600, G=700))
    standing |= {"A": "open 10 0 0 10", "C": "open 30 1 0 29", "D": "open 8 0 0 8"}
    desk.check(**standing | {"G": "recovered 70 70 0 0, open 77 0 0 77"})


def test_totals_move_what_they_can_show_and_leave_the_rest(desk):
    ours = {"A": "100 100", "B": "200 200", "C": "-300 -300", "D": "-400 -400", "E": "500 500", "G": "700 700"}
    desk.publish(**ours, F="-600 - - - -600")
    iso = {"A": "90 100", "B": "180 200", "C": "-330 -300", "D": "-440 -400", "E": "450 500", "G": "630 700"}
    desk.save(hourly(**iso, F="-660 - - - -"))  # F has two: -600 + 660, and a missing -600.
    desk.publish(**ours | {"D": "-400 -440"}, F="-600 - - - -600")

    saved = desk.save(daily(A=200, B=385, C=-630, D=-840, E=2000, F=-1260, G="1330.01"), BY_DAY)
    standing = {"A": "recovered 10 10 0 0", "B": "open 20 5 0 15", "C": "open 30 0 0 30", "D": "open 40 0 0 40"}
    standing |= {"E": "open 50 0 0 50", "F": "open -600 0 0 -600, open 60 0 0 60", "G": "open 70 0 0 70"}
    desk.check(**standing)
    assert doubts(saved) == {
        # 440 + 400 is our 400 + 440, by chance.
        desk.of("D")[0].dispute_id: "its totals take in a true-up that the ISO has not made",
        desk.of("E")[0].dispute_id: "its totals may hold a new error",
        **{each.dispute_id: "its totals take in other disputes" for each in desk.of("F")},
    }

    # B is held as a day's total by now, and goes back to hours: 200 - 188.
    desk.save(hourly(**iso | {"A": "100 100", "B": "188 200", "D": "-440 -440"}, F="-600 - - - -600"))
    standing |= {"B": "open 20 8 0 12", "F": "recovered -600 -600 0 0, recovered 60 60 0 0"}
    desk.check(**standing)

    # An invoice's totals, with no day, customer or resource. A's refund is taken back.
    totals = {"A": 190, "B": 400, "C": -610, "D": -880, "E": 950, "F": -1200, "G": 1330}
    saved = desk.save([f"{CODES[name]},{usd}" for name, usd in totals.items()], "code,amount", first=DAY)
    desk.check(**standing | {"A": "open 10 0 0 10", "B": "recovered 20 20 0 0", "C": "open 30 20 0 10"})
    assert saved.warnings == []


def test_claims_that_cancel_in_a_total_are_not_recovered_by_it(desk):
    desk.publish(B=200, B2=70)
    desk.save(hourly(B=150, B2=120))
    before = desk.books.disputes()
    assert sorted(each.open_usd for each in before) == [-50, 50]
    saved = desk.save([f"{DAY},RT_SUPPLY,270"], "date,code,amount")
    assert desk.books.disputes() == before
    assert doubts(saved) == {each.dispute_id: "their claims cancel in its totals" for each in before}


def test_a_period_is_moved_only_by_a_statement_of_all_its_days(desk, tmp_path):
    for day in (DAY, NEXT_DAY):
        desk.publish(day, A="100 100", A2=50)
    desk.save([f"{DAY},{NEXT_DAY},ACME,DA_SUPPLY,470"], "first_day,last_day,customer,code,amount")  # Of 2 × 250.
    desk.books.dispute("1", workbook=tmp_path / "claim.xlsx")
    book = openpyxl.load_workbook(tmp_path / "claim.xlsx")
    [line] = sheet_rows(book, "Lines")
    assert [line[name] for name in ("resource_id", "claimed_usd", "iso_usd", "our_usd")] == [None, 30, 470, 500]
    assert sorted(row["amount_usd"] for row in sheet_rows(book, "Our lines")) == [50, 50, 100, 100, 100, 100]

    assert doubts(desk.save(hourly(A="100 100", A2=50))) == {"D-1": "it has only some of their days or customers"}
    desk.check(totals="open 30 0 0 30")
    desk.save([*hourly(A="100 100", A2=50), *hourly(NEXT_DAY, A="100 88", A2=50)])
    desk.check(A="open 30 18 0 12")


def test_a_true_up_of_changes_moves_the_lines_that_it_lists(desk):
    ours = {"A": 100, "B": 200, "C": -300, "D": -400, "E": 500, "F": -600, "G": 700}
    desk.publish(on="2024-08-01", **ours)
    desk.save(hourly(A=90, B=180, C=-330, D=-440, E=450, F=-660, G=700))
    desk.publish(on="2024-09-01", **ours | {"D": -480, "E": 450, "F": -660, "G": 770})
    terms = {"changes_only": True, "since": "2024-08-15"}

    # D: 440 + 88 - 480. We conceded E and F, which need no change, and F has one. G's lacks 7 of our 70.
    changes = hourly(A=10, B=5, D=-88, F=9, G=63)
    path = desk.write(changes)
    # A's refund and E's standing still bring those lines to ours, so they are no differences, before or after saving.
    for save in (True, False):
        result = desk.books.reconcile(path, save=save, **terms)
        assert sorted(result.differences.frame()["resource_id"]) == ["B", "D", "F", "G"]
        assert "2 lines, 60.00 USD, that put disputed lines right" in result.warnings[0]
    standing = {"A": "recovered 10 10 0 0", "B": "open 20 5 0 15", "C": "open 30 0 0 30", "D": "open 48 0 0 48"}
    standing |= {"E": "withdrawn 50 0 50 0", "F": "withdrawn 60 0 60 0, open -9 0 0 -9", "G": "open 7 0 0 7"}
    desk.check(**standing)
    assert not desk.save(changes, **terms).is_new
    with pytest.raises(Refusal, match="its changes would count twice"):
        desk.save(changes, **terms | {"since": "2024-09-15"})

    # From the same start, our changes are not missing again. By day, with A's refund taken back.
    desk.save(daily(A=-10, B=5, G=7), BY_DAY, **terms)
    desk.check(**(standing := standing | {"A": "open 10 0 0 10", "B": "open 20 10 0 10", "G": "recovered 7 7 0 0"}))
    desk.save(hourly(B=200, C=-320), **terms, amounts="new")
    desk.check(**standing | {"B": "recovered 20 20 0 0", "C": "open 30 10 0 20"})


def test_a_line_with_two_errors_passes_to_the_dispute_of_the_one_that_is_left(desk):
    ours = [Line(f"-{mwh}.00", f"-{mwh}", hour, "NTAC", "L") for hour, mwh in enumerate(range(100, 900, 100))]
    publish(desk.home, DAY, ours)
    # The rate is 1.10 for our 1.00, and the last hour is billed twice.
    rows = [f"{DAY},{line.hour + 1},ACME,L,NTAC,-{110 * (line.hour + 1)}" for line in ours]
    desk.save([*rows, rows[-1]])
    desk.check(L="open 960 0 0 960, open 280 0 0 280")  # 2 × 880 - 800; and 10 + 20 + ... + 70.
    desk.save(rows)
    desk.check(L="recovered 880 880 0 0, open 360 0 0 360")


def test_changes_that_cannot_show_a_line_leave_it_alone(desk):
    desk.publish(on="2024-08-01", A="100 100", B=200)
    desk.save(daily(A=190, B=180), BY_DAY)
    desk.publish(on="2024-09-01", A="100 100", B=260)
    saved = desk.save(hourly(A="100 -", B="- 0"), changes_only=True, since="2024-08-15", amounts="new")
    assert set(doubts(saved).values()) == {"it gives new amounts for only a part of a total"}
    saved = desk.save(daily(B=5), BY_DAY, changes_only=True, since="2024-09-15")
    assert doubts(saved) == {"D-1": "its changes start from a true-up whose statement is not saved"}
    desk.check(A="open 10 0 0 10", B="open 20 0 0 20")


def priced(day=DAY, **usd):
    """Hours of 10 MWh, unless one says otherwise as in 80/8."""
    return [row.replace("/", ",") if "/" in row else f"{row},10" for row in hourly(day, **usd)]


def test_a_new_error_is_a_new_dispute_beside_an_old_one_and_on_its_lines(desk):

    ours = lines_of(A="100 " * 6, B="200 " * 6, C="-300 " * 6)
    publish(desk.home, DAY, [line._replace(mwh="10") for line in ours])
    header = f"{BY_HOUR},mwh"
    desk.save(priced(A="99 " * 6, B="198 " * 5 + "200", C="-303 " * 4 + "-300 -300"), header)
    desk.check(A="open 6 0 0 6", B="open 10 0 0 10", C="open 12 0 0 12")
    # A's rate is put right, and one meter goes wrong. B's stands, beside such a meter. C's spreads by an hour.
    desk.save(priced(A="100 " * 5 + "50/5", B="198 " * 5 + "80/4", C="-303 " * 5 + "-300"), header)
    desk.check(A="recovered 6 6 0 0, open 50 0 0 50", B="open 10 0 0 10, open 120 0 0 120", C="open 15 0 0 15")


def test_a_claim_of_cents_on_many_lines_does_not_pass_for_rounding(desk):
    desk.publish(A="1.00 " * 24, B="2.00 " * 24)
    desk.save(hourly(A="0.95 " * 24, B="1.90 " * 24))
    desk.save(hourly(A="0.98 " * 24, B="2.01 1.99 " * 12))
    desk.check(A="open 1.2 0.72 0 0.48", B="recovered 2.4 2.4 0 0")  # 24 × 0.05, of which 24 × 0.03 is back.
    desk.publish(A="0.99 " * 24, B="2.00 " * 24)
    desk.check(A="open 1.2 0.72 0 0.48", B="recovered 2.4 2.4 0 0")


def test_cents_that_a_corrected_meter_rounds_otherwise_are_no_refund_and_no_new_dispute(desk):
    desk.publish(A="100 100 0.10 0.04")
    desk.save(hourly(A="90 90 0.09 0.04"))
    desk.publish(A="100 100 0.04 0.05")
    desk.save(hourly(A="90 90 0.04 0.04"))  # Nine tenths of ours still, rounded.
    desk.check(A="open 20 0 0 20")


def test_what_a_statement_leaves_out_is_not_refunded(desk):
    for day in (DAY, NEXT_DAY):
        desk.publish(day, A=100, C=-300, H=-800)
    desk.save([*hourly(A="100 - 7", C=-330, H=-880), *hourly(NEXT_DAY, A=100, C=-300, H="-800 - -9")])
    standing = {"A": "open -7 0 0 -7", "C": "open 30 0 0 30", "H": "open 80 0 0 80, open 9 0 0 9"}
    desk.check(**standing)

    # One customer's, and said to be: the other's disputes are not its matter.
    assert desk.save(hourly(A=100, C=-320), customer="ACME").warnings == []
    desk.check(**(standing := standing | {"A": "recovered -7 -7 0 0", "C": "open 30 10 0 20"}))

    # Not said to be. BETA's -880 is not now 0, and nor is its stray -9 gone.
    saved = desk.save([*hourly(A=100, C=-320), *hourly(NEXT_DAY, A=100, C=-300)])
    assert doubts(saved) == dict.fromkeys(("D-1", "D-3"), "it leaves out lines that the ISO had billed")
    desk.check(**standing | {"H": standing["H"] + ", open -800 0 0 -800"})  # Only the second day's line is new.


def test_two_customers_totals_that_are_alike_are_two_statements(desk):

    publish(desk.home, DAY, [Line("100"), Line("100", resource="OTHER", customer="BETA")])
    for customer in ("ACME", "BETA"):
        desk.save(["DA_SUPPLY,90"], "code,amount", first=DAY, customer=customer)
    assert [(each.customer_id, each.open_usd) for each in desk.books.disputes()] == [("ACME", 10), ("BETA", 10)]


def test_a_statement_is_saved_against_the_ledger_as_it_stood(desk):
    desk.publish(on="2024-08-01", A=100, B=200, C=-300)
    desk.publish(on="2024-09-01", A=90, B=240, C=-300)
    desk.save(hourly(A=90, B=200, C=-330), as_of="2024-08-15")
    desk.check(A="withdrawn 10 0 10 0", C="open 30 0 0 30")
    desk.save(hourly(A=90, B=200, C=-320))
    # B agrees with our first version, which is no refund of a claim on our second.
    saved = desk.save(hourly(A=90, B=200, C=-310), as_of="2024-08-15")
    desk.check(A="withdrawn 10 0 10 0", B="open 40 0 0 40", C="open 30 20 0 10")
    assert doubts(saved) == dict.fromkeys(("D-2", "D-3"), "it is held against older amounts of ours")


def test_a_mapping_added_later_withdraws_what_it_explains(desk, tmp_path):
    def stated(d):
        given = ("A,Energy,100", "B,RT_SUPPLY,-200", "ISO C,RT_DER_WITHDRAWAL,-300", d)
        return [f"{DAY},1,ACME,{row}" for row in given]

    desk.publish(A=100, B=200, C=-300, D=-400)
    first = desk.write(stated("D,RT_DER_BUYBACK,-440"))
    assert len(desk.books.reconcile(first, save=True).saved.opened) == 6
    (mapping := tmp_path / "mapping.csv").write_text(
        "billing_code,charge_code,sign\nEnergy,DA_SUPPLY,1\nRT_SUPPLY,RT_SUPPLY,-1\n"
    )
    (inbox := tmp_path / "inbox").mkdir()
    (inbox / "resource_map.csv").write_text("name,resource_id\nISO C,C\n")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("assets.reports.reconcile.names.default_inbox", lambda home: inbox)
        desk.save(stated("D,RT_DER_BUYBACK,-400"), mapping=mapping)
        with pytest.raises(Refusal, match="saved as S-1, with other options.*S-2 came later"):
            desk.books.reconcile(first, mapping=mapping, save=True)
        (inbox / "resource_map.csv").write_text("name,resource_id\nISO C,C\nISO C,D\n")
        with pytest.raises(Refusal, match="ISO C"):
            desk.save(stated("D,RT_DER_BUYBACK,-1"))
    found = sorted((each.status, each.recovered_usd, each.withdrawn_usd) for each in desk.books.disputes(all=True))
    assert found == [("recovered", 40, 0), *(("withdrawn", 0, usd) for usd in (-300, -100, 100, 300, 400))]


def test_the_two_hours_that_begin_at_one_are_two_lines(desk):
    day, header = "2024-11-03", "hour_beginning,resource,code,amount"
    desk.publish(day, A="- 100 100")

    def stated(*usd):
        return [f"{day}T01:00-0{zone}:00,A,DA_SUPPLY,{each}" for zone, each in zip((4, 5), usd, strict=True)]

    desk.save(stated(90, 90), header)
    desk.save(stated(90, 100), header)
    desk.check(A="open 20 10 0 10")
    desk.publish(day, A="- 90 100")
    desk.check(A="withdrawn 20 10 10 0")


def test_the_documented_example_and_a_concession_undone_after_it(desk):
    desk.publish(A="100 100 100")
    desk.save(hourly(A="90 90 90"))
    desk.save(hourly(A="100 94 90"))
    desk.publish(A="100 100 90")
    desk.check(A="open 30 14 10 6")
    desk.save(hourly(A="100 100 90"))
    desk.check(A="recovered 30 20 10 0")
    desk.publish(A="100 100 100")
    desk.check(A="open 30 20 0 10")


@pytest.mark.parametrize(
    ("day", "months", "deadline"),
    [("2024-07-31", 5, "2024-12-31"), ("2024-09-01", 5, "2025-02-28"), ("2023-09-30", 5, "2024-02-29")]
    + [("2024-12-15", 0, "2024-12-31"), ("2024-12-15", 1, "2025-01-31")],
)
def test_a_deadline_is_a_months_end(day, months, deadline):
    assert str(deadline_of(date.fromisoformat(day), months)) == deadline


def test_the_months_come_from_the_option_then_the_environment(monkeypatch):
    monkeypatch.setenv("NYSETTLE_DISPUTE_MONTHS", "3")
    assert (deadline_months(), deadline_months(0)) == (3, 0)
    monkeypatch.setenv("NYSETTLE_DISPUTE_MONTHS", "soon")
    with pytest.raises(Refusal, match="NYSETTLE_DISPUTE_MONTHS cannot be 'soon'"):
        deadline_months()


@pytest.fixture(scope="module")
def saved_once(tmp_path_factory):
    """One rate is out on both sides of July's end: 10 on the 31st and 20 on the 1st."""
    desk = Desk(Home(tmp_path_factory.mktemp("disputes") / "home"))
    desk.publish(NEXT_DAY, A=100)
    desk.publish("2024-08-01", A=200)
    path = desk.write([*hourly(NEXT_DAY, A=90), *hourly("2024-08-01", A=180)])
    assert "Saved as S-1. It opens D-1." in call(desk.home, "reconcile", "--statement", path, "--save", expect=1).stdout
    return desk.home


@pytest.fixture
def one(saved_once, tmp_path):
    return Desk(Home(shutil.copytree(saved_once.root, tmp_path / "home")))


@pytest.mark.parametrize(("utc_hour", "exit_code"), [(4, 0), (5, 1)])
def test_a_dispute_is_late_once_its_first_months_deadline_has_ended_in_new_york(one, monkeypatch, utc_hour, exit_code):
    class Clock(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime(2025, 1, 1, utc_hour, 59, tzinfo=UTC)

    monkeypatch.setattr(command, "datetime", Clock)
    assert ("past its deadline, 2024-12-31" in call(one.home, "disputes", expect=exit_code).stderr) == bool(exit_code)
    call(one.home, "dispute", "D-1", "--status", "written_off")
    assert "No dispute is open" in call(one.home, "disputes").stdout
    assert "written_off" in call(one.home, "disputes", "--all").stdout


def test_the_columns_are_fixed_and_words_stay_words(one, tmp_path):
    words = ("--owner", FORMULA, "--reference", FORMULA, "--note", FORMULA, "--deadline", "2099-01-31")
    history = rows(one.home, "dispute", "d1", *words, "--workbook", tmp_path / "claim.xlsx")
    assert history[-1]["note"] == f"'{FORMULA}"
    header, row = call(one.home, "disputes", "--format", "csv").stdout.splitlines()
    assert header.startswith(
        "dispute_id,status,customer_id,resource_id,charge_code,first_day,last_day,cause,claimed_usd,recovered_usd,"
        "open_usd,owner,reference,deadline,"
    )
    assert row.startswith("D-1,open,ACME,A,DA_SUPPLY,2024-07-31,2024-08-01,")
    assert f",30.00,0.00,30.00,'{FORMULA},'{FORMULA},2099-01-31," in row

    book = openpyxl.load_workbook(tmp_path / "claim.xlsx")
    assert [cell.data_type for sheet in book for row in sheet for cell in row if cell.value == FORMULA] == ["s"]
    claim = {row["what"]: row for row in sheet_rows(book, "Claim")}
    assert claim["Claim"]["words"] == "We ask the ISO to correct 2 lines, and to credit ACME with 30.00 USD."
    assert claim["Statement"]["words"].startswith("S-1: statement-1.csv, SHA-256 ")
    figures = [[row[name] for name in ("item", "claimed_usd", "iso_usd")] for row in sheet_rows(book, "Lines")]
    assert figures == [[1, 20, 180], [2, 10, 90]]
    assert [(row["item"], row["amount_usd"]) for row in sheet_rows(book, "Our lines")] == [(1, 200), (2, 100)]
    assert {row["item"] for row in sheet_rows(book, "Evidence")} == {1, 2}


def test_a_claim_shows_the_version_that_it_was_made_on(one, tmp_path):
    one.publish(NEXT_DAY, A=90)
    one.publish("2024-08-01", A=250)
    one.books.dispute("D-1", reference="line one\nbell \a [bold]", workbook=tmp_path / "claim.xlsx")
    book = openpyxl.load_workbook(tmp_path / "claim.xlsx")
    assert [(row["version"], row["amount_usd"]) for row in sheet_rows(book, "Our lines")] == [(1, 200)]
    usd = {row["what"]: row["usd"] for row in sheet_rows(book, "Claim")}
    assert [usd[name] for name in ("Claim", "Claimed in all", "Recovered", "Withdrawn")] == [20, 30, 0, 10]
    assert "[bold]" in call(one.home, "dispute", "D-1").stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("dispute D-2 --note x", "There is no dispute 'D-2'. The last is D-1"),
        ("dispute D-1 --status lost --note x", "There is no status 'lost'"),
        ("dispute D-1 --status recovered", "Only a later statement or version"),
        ("dispute D-1 --deadline 2024-01-01 --note x", "before D-1's first day"),
        ("dispute D-1 --note x --workbook nowhere/claim.xlsx", "cannot be written"),
        ("reconcile --statement {file} --save", "which we have not published"),
        ("reconcile --statement {file} --save --from 2024-07-31 --deadline-months -1", "deadline cannot be '-1'"),
        ("reconcile --statement {file} --save --changes-only", "needs both"),
    ],
)
def test_a_refusal_saves_nothing(one, arguments, message):
    file = one.write([*hourly(DAY, A=1), *hourly(NEXT_DAY, A=1)])
    before = sorted(one.home.root.rglob("*"))
    assert message in call(one.home, *arguments.format(file=file).split(), expect=2).stderr
    assert sorted(one.home.root.rglob("*")) == before
