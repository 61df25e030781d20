import openpyxl
import pytest

from assets.sample.market import SAMPLE_DAYS
from assets.store.home import Home
from tests.reports.billing.ledgers import Line, publish, sheet_rows
from tests.support import call, csv_rows

DAY = "2024-07-01"
HB0, HB1 = f"{DAY}T00:00:00-04:00", f"{DAY}T01:00:00-04:00"
HEADER = "hour_beginning,resource_id,charge_code,amount_usd"
LINES = [Line("300.00", "10"), Line("800.00", "20", hour=1), Line("-50.00", "-2", code="RT_SUPPLY")]
RIGHT = [f"{HB0},GEN,DA_SUPPLY,300", f"{HB1},GEN,DA_SUPPLY,800", f"{HB0},GEN,RT_SUPPLY,-50"]


@pytest.fixture(scope="module")
def shared_home(tmp_path_factory):
    publish(home := Home(tmp_path_factory.mktemp("home")), DAY, LINES)
    return home


@pytest.fixture
def check(request, shared_home, tmp_path):
    """Reconciles these rows against LINES, in the test's own `home` if it has one."""
    home = shared_home
    if "home" in request.fixturenames:
        publish(home := request.getfixturevalue("home"), DAY, LINES)

    def check(rows, *options, mapping=None, expect=1, day=DAY, encoding="utf-8"):
        (tmp_path / "bill.csv").write_text("\n".join(rows) + "\n", encoding=encoding)
        if mapping:
            (tmp_path / "codes.csv").write_text("\n".join(["billing_code,charge_code,sign", *mapping]) + "\n")
            options += ("--mapping", tmp_path / "codes.csv")
        arguments = ("--statement", tmp_path / "bill.csv", "--from", day, "--format", "csv", *options)
        return call(home, "reconcile", *arguments, expect=expect)

    return check


def found(done):
    return [(row["charge_code"], row["difference_usd"], row["cause"]) for row in csv_rows(done.stdout)]


def test_a_difference_is_the_iso_less_ours_in_the_promised_columns(check):
    [row] = csv_rows(check([HEADER, f"{HB0},GEN,DA_SUPPLY,312.5", *RIGHT[1:]]).stdout)
    assert list(row.items())[:7] == [
        ("operating_day", DAY),
        ("hour_beginning", HB0),
        ("customer_id", "ACME"),
        ("resource_id", "GEN"),
        ("charge_code", "DA_SUPPLY"),
        ("difference_usd", "12.50"),
        ("cause", "amount"),
    ]


@pytest.mark.parametrize(
    ("cells", "difference", "cause"),
    [
        ("330,11,30", "30.00", "quantity"),
        ("310,10,31", "10.00", "price"),
        ("341,11,31", "41.00", "quantity and price"),
        ("305,10,30", "5.00", "calculation"),
        ("310,10,", "10.00", "price"),
        ("310,-10,", "10.00", "price"),
        ("330,,30", "30.00", "quantity"),
        ("-300,10,30", "-600.00", "sign"),
        ("300.01,10,30", "0.01", "rounding"),
    ],
)
def test_the_likely_cause(check, cells, difference, cause):
    rows = [f"{HEADER},quantity_mwh,price_usd_per_mwh", f"{HB0},GEN,DA_SUPPLY,{cells}", *(f"{r},," for r in RIGHT[1:])]
    assert found(check(rows)) == [("DA_SUPPLY", difference, cause)]


def test_lines_missing_on_either_side_and_unknown_codes(check):
    done = check([HEADER, *RIGHT[:2], f"{HB1},GEN,RT_SUPPLY,9", f"{HB0},GEN,X17,4"])
    assert found(done) == [
        ("RT_SUPPLY", "50.00", "missing from statement"),
        ("RT_SUPPLY", "9.00", "missing from ours"),
        ("X17", "4.00", "unknown code"),
    ]
    assert "Unknown billing codes: 'X17'" in done.stderr


def test_hours_that_end_taken_for_hours_that_begin(check):
    rows = [HEADER, f"{HB1},GEN,DA_SUPPLY,300", f"{DAY}T02:00:00-04:00,GEN,DA_SUPPLY,800", RIGHT[2]]
    assert ("DA_SUPPLY", "-500.00", "shifted hour") in found(check(rows))


def test_a_statement_that_lacks_our_correction(check, home):
    publish(home, DAY, [Line("330.00", "11"), LINES[1]])
    done = check([HEADER, *RIGHT])
    assert found(done) == [("RT_SUPPLY", "-50.00", "older version"), ("DA_SUPPLY", "-30.00", "older version")]


def test_repeated_rows_are_added_up_and_told(check):
    assert found(check([HEADER, *RIGHT, RIGHT[0]])) == [("DA_SUPPLY", "300.00", "duplicate rows")]
    halves = [f"{HB0},GEN,DA_SUPPLY,150"] * 2
    assert "bill.csv, lines 2, 3" in check([HEADER, *halves, *RIGHT[1:]], expect=0).stderr


def test_what_is_within_the_tolerance_is_still_counted(check):
    rows = [HEADER, f"{HB0},GEN,DA_SUPPLY,300.05", *RIGHT[1:]]
    assert "Within the tolerance: 1 line, 0.05 USD" in check(rows, "--tolerance", "0.05", expect=0).stderr
    assert len(found(check(rows, "--tolerance", "0.04"))) == 1
    check(rows, "--tolerance", "nan", expect=2)


def test_other_days_are_never_dropped_in_silence_or_taken_as_zero(check):
    rows = [HEADER, *RIGHT, "2024-07-02T00:00:00-04:00,GEN,DA_SUPPLY,77"]
    assert "1 row of the statement, 77.00 USD, outside 2024-07-01 (2024-07-02)" in check(rows, expect=0).stderr
    assert "bills 2024-07-02, which we have not published" in check(rows, "--to", "2024-07-02", expect=2).stderr
    assert "2024-07-02, neither published" in check([HEADER, *RIGHT], "--to", "2024-07-02", expect=0).stderr
    assert "Its days are 2024-07-02" in check([HEADER, rows[-1]], expect=2).stderr


@pytest.mark.parametrize(
    "rows",
    [
        ["Date,HE,Resource,Billing Code,Amount ($)", "7/1/2024,1,GEN,da supply,$300.00", "7/1/2024,2,GEN,DA_SUPPLY,800"]
        + ["7/1/2024,1,GEN,RT_SUPPLY,(50.00)"],
        [
            "date,resource,code,HE1,HE2,HE3,Amount",
            f"{DAY},GEN,DA_SUPPLY,300,800,0,1100",
            f"{DAY},GEN,RT_SUPPLY,-50,,,-50",
        ],
        ["hour_beginning,resource_id,DA_SUPPLY,RT_SUPPLY", f"{HB0},GEN,300,-50", f"{HB1},GEN,800,"],
        ["day,resource_id,charge_code,amount_usd", f"{DAY},GEN,DA_SUPPLY,1100", f"{DAY},GEN,RT_SUPPLY,-50"],
        ["July's bill", "", "Date;Resource;DA_SUPPLY;RT_SUPPLY", f"{DAY};GEN;1.100,00;-50,00"],
    ],
    ids=["hour ending", "a column per hour", "a column per code", "daily", "daily and wide"],
)
def test_layouts(check, rows):
    done = check(rows, expect=0, encoding="utf-16")
    assert "The statement totals 1,050.00 USD" in done.stderr and "warning" not in done.stderr


def test_an_unknown_column_of_a_wide_statement_is_an_unknown_code(check):
    rows = ["day,resource_id,Remark,DA_SUPPLY,RT_SUPPLY,Uplift", f"{DAY},GEN,fine,1100,-50,-8"]
    assert "'fine' is not a number" in check(rows, expect=2).stderr
    assert found(check(rows, mapping=["Remark,ignore,"])) == [("Uplift", "-8.00", "unknown code")]


def test_the_repeated_autumn_hour_is_two_hours(check, home):
    publish(home, "2024-11-03", [Line("1.00", hour=1), Line("2.00", hour=2)])
    rows = [HEADER, "2024-11-03T01:00:00-04:00,GEN,DA_SUPPLY,1", "2024-11-03T01:00:00-05:00,GEN,DA_SUPPLY,5"]
    [row] = csv_rows(check(rows, day="2024-11-03").stdout)
    assert (row["hour_beginning"], row["difference_usd"]) == ("2024-11-03T01:00:00-05:00", "3.00")


def test_a_mapping_joins_codes_either_way_with_their_signs(check):
    rows = [HEADER, f"{HB0},GEN,E,280", f"{HB0},GEN,L,20", f"{HB1},GEN,E,800", f"{HB0},GEN,B,50", f"{HB0},GEN,FEE,3"]
    done = check(rows, mapping=["E,DA_SUPPLY,", "L,DA_SUPPLY,1", "B,RT_SUPPLY,-1", "FEE,ignore,"], expect=0)
    assert "3.00 USD, ignored by the mapping (FEE)" in done.stderr
    done = check([HEADER, f"{HB0},GEN,E,251", f"{HB1},GEN,E,800"], mapping=["E,DA_SUPPLY,", "E,RT_SUPPLY,"])
    assert found(done) == [("DA_SUPPLY+RT_SUPPLY", "1.00", "amount")]


@pytest.mark.parametrize(
    ("mapping", "message"),
    [
        (["E,DA_SUPLY,"], "line 2, column charge_code: 'DA_SUPLY' is none of our charge codes"),
        (["E,DA_SUPPLY,2"], "Write 1 or -1"),
        (["E,DA_SUPPLY,1", "e,RT_SUPPLY,-1"], "the other sign"),
        (["E,DA_SUPPLY,", "E,ignore,"], "both ignored and mapped"),
    ],
)
def test_a_bad_mapping_is_refused(check, mapping, message):
    assert message in check([HEADER, *RIGHT], mapping=mapping, expect=2).stderr


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([HEADER, f"{HB0},GEN,DA_SUPPLY,"], "bill.csv, line 2, column amount_usd: The cell is blank"),
        (["hour_beginning,resource_id,charge_code", f"{HB0},GEN,DA_SUPPLY"], "amount_usd"),
        (["date,hour,resource,code,amount", f"{DAY},1,GEN,DA_SUPPLY,1"], "could begin or end"),
        ([""], "empty"),
    ],
)
def test_a_bad_statement_is_refused(check, rows, message):
    assert message in check(rows, expect=2).stderr


def test_customers(check, home):
    publish(home, DAY, [Line("5.00"), Line("7.00", customer="LSE"), Line("1.00", hour=1, customer="LSE")])
    check([HEADER, f"{HB0},GEN,DA_SUPPLY,12", f"{HB1},GEN,DA_SUPPLY,1"], expect=0)
    check([HEADER, f"{HB0},GEN,DA_SUPPLY,5"], "--customer", "ACME", expect=0)
    rows = [f"{HEADER},customer_id", f"{HB0},GEN,DA_SUPPLY,5,ACME", f"{HB1},GEN,DA_SUPPLY,1,ACME", f"{RIGHT[0]},LSE"]
    done = check(rows, "--customer", "ACME")
    assert found(done) == [("DA_SUPPLY", "1.00", "other customer")] and "of other customers (LSE)" in done.stderr
    assert "Ours are of: ACME, LSE" in check(rows, "--customer", "ACNE", expect=2).stderr


def test_names_stay_text_and_survive_our_own_export(check, home, tmp_path):
    name = "=cmd|'/c calc'!A1, \"x\""
    publish(home, DAY, [Line("5.00", resource=name, customer="@me", is_estimate=True)])
    check(call(home, "export").stdout.splitlines(), expect=0)
    [row] = csv_rows(check([HEADER], "--workbook", tmp_path / "d.xlsx").stdout)
    assert (row["resource_id"], row["is_estimate"]) == (f"'{name}", "true")
    book = openpyxl.load_workbook(tmp_path / "d.xlsx")
    assert sheet_rows(book, "Differences")[0]["resource_id"] == name
    assert not any(cell.data_type == "f" for sheet in book for cells in sheet for cell in cells)


@pytest.mark.parametrize("export", ["hour.csv", "day.csv", "interval.parquet", "hour.xlsx"])
def test_our_own_export_reconciles_to_nothing(settled_sample, tmp_path, export):
    home, path = Home(settled_sample / "home"), tmp_path / export
    call(home, "export", "--level", path.stem, "--output", path)
    done = call(home, "reconcile", "--statement", path, "--from", SAMPLE_DAYS[0], "--to", SAMPLE_DAYS[-1])
    assert done.stdout.startswith("No differences") and not done.stderr


def test_the_dispute_workbook_leads_to_the_meters_rows(settled_sample, tmp_path):
    home, day, bill = Home(settled_sample / "home"), SAMPLE_DAYS[0], tmp_path / "bill.csv"
    rows = call(home, "export", "--from", day).stdout.splitlines()
    lost = next(row for row in rows if ",WIND_FARM,RT_SUPPLY," in row)
    bill.write_text("\n".join(row for row in rows if row != lost) + "\n")
    call(home, "reconcile", "--statement", bill, "--from", day, "--workbook", tmp_path / "d.xlsx", expect=1)
    book = openpyxl.load_workbook(tmp_path / "d.xlsx")
    [difference], evidence = sheet_rows(book, "Differences"), sheet_rows(book, "Evidence")
    assert sum(row["seconds"] for row in evidence) == 3600
    assert sum(row["unrounded_usd"] for row in evidence) == pytest.approx(-difference["difference_usd"], abs=0.0051)
    assert all(row["item"] == 1 and f"meter_{day}.csv" in row["inputs"] for row in evidence)
    assert (
        "overwrite" in call(home, "reconcile", "--statement", bill, "--from", day, "--workbook", bill, expect=2).stderr
    )


# Two loads of 10 and 30 MWh share reserves at $2 and regulation at $1 a MWh.
SHARES = [
    Line(f"{-mwh * rate}.00", str(-mwh), code=code, resource=name)
    for name, mwh in (("L1", 10), ("L2", 30))
    for code, rate in (("LOAD_RESERVES", 2), ("LOAD_REGULATION", 1))
]


@pytest.mark.parametrize(
    ("lines", "amounts", "mwh", "causes"),
    [
        (4, (-22, -10, -66, -30), "", ["pool", "pool"]),
        (4, (-22, -11, -60, -30), "", ["share", "share"]),
        (2, (-22, -10), "", ["pool"]),
        (2, (-22, -11), "", ["share", "share"]),
        (1, (-22,), "", ["amount"]),
        (1, (-22,), "10", ["pool"]),
        (1, (-22,), "11", ["share"]),
        (1, (-33,), "11", ["pool and share"]),
    ],
)
def test_a_wrong_pool_is_told_from_a_wrong_share(home, tmp_path, lines, amounts, mwh, causes):
    publish(home, DAY, SHARES[:lines])
    rows = [f"{HB0},{line.resource},{line.code},{usd},{mwh}" for line, usd in zip(SHARES, amounts, strict=False)]
    (tmp_path / "bill.csv").write_text("\n".join([f"{HEADER},quantity_mwh", *rows]) + "\n")
    done = call(home, "reconcile", "--statement", tmp_path / "bill.csv", "--from", DAY, "--format", "csv", expect=1)
    assert [row["cause"] for row in csv_rows(done.stdout)] == causes


def test_an_id_in_another_case_is_ours_where_only_one_fits(check, home):
    rows = [HEADER, *(row.replace("GEN", "Gen") for row in RIGHT)]
    assert found(check(rows, expect=0)) == []
    publish(home, DAY, [*LINES, Line("1.00", resource="gen")])
    assert "'Gen' fits more than one of ours: GEN, gen" in check(rows, expect=2).stderr
