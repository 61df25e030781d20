"""`pnl` on ledgers whose lines are dictated, on the released homes, and on the settled sample."""

import json
import shutil
import zipfile
from collections import Counter
from datetime import date
from decimal import Decimal
from fractions import Fraction

import duckdb
import pytest

import nysettle
from assets.common.clock import HOUR, day_start
from assets.common.sql import insert_rows, literal
from assets.reports.margin.change import change_between
from assets.reports.margin.figures import Figures
from assets.reports.margin.periods import Period
from assets.sample.market import SAMPLE_DAYS
from assets.store.ledger.stale import StaleMark, put_mark
from assets.store.ledger.versions import MANIFEST, latest_version
from assets.store.ledger.views import connect
from tests.released.make_home import HOMES
from tests.reports.billing.ledgers import Line, publish
from tests.support import call, rows

DAY, EVE = date(2024, 7, 2), date(2024, 7, 1)
COLUMNS = (
    "customer_id,resource_id,mwh,iso_usd,contracts_usd,costs_usd,other_usd,margin_usd,usd_per_mwh,day_ahead_gain_usd"
)


def store(home, day, table, columns, values):
    """Each row starts with its hour and its resource, which is ACME's."""
    with connect() as connection:
        whose = "operating_day date, hour_beginning timestamptz, customer_id varchar, resource_id varchar"
        connection.execute(f"create table given ({whose}, {columns})")
        insert_rows(connection, "given", [(day, day_start(day) + HOUR * hour, "ACME", *rest) for hour, *rest in values])
        connection.execute(f"copy given to {literal(latest_version(home, day).table(table))}")


def meter(home, day, *hours):
    """Hour, resource, kind, MWh, and perhaps the MWh and dollars that were not paid."""
    columns = "kind varchar, actual_mwh decimal(18, 6), unpaid_mwh decimal(18, 6), unpaid_usd decimal(18, 2)"
    values = [(*(*each, 0, 0)[:6], False) for each in hours]
    store(home, day, "performance_tracking", f"{columns}, is_estimate boolean", values)


def intervals(home, day, *values):
    columns = """
        charge_code varchar, seconds integer, quantity_mw decimal(18, 8), price_usd_per_mwh decimal(18, 6),
        das_mw decimal(14, 4), rts_mw decimal(14, 4), actual_mw decimal(14, 4), tolerance_mw decimal(18, 8),
        events varchar
    """
    store(home, day, "rule_lines", columns, [(*each, *[None] * 5)[:11] for each in values])


def own(usd, code, family, **more):
    return Line(usd, code=code, book="own", family=family, **more)


def cells(row, *names):
    return tuple(row[name] for name in names)


def test_the_parts_add_up_and_only_an_owner_has_mwh(home):
    lines = [
        Line("3000", "100"),
        Line("-12.34", code="FERC_FEE"),
        own("500", "Swap 1", "contracts", counterparty="BANK"),
        own("-2200", "FUEL_COST", "costs"),
        own("-7", "INSURANCE", "other"),
        own("-3", "CARBON", "emissions"),
        own("-80", "vPPA", "contracts", customer="=BUYER"),
        Line("-900", "-30", code="DA_LOAD", resource="TOWN"),
        Line("25", code="BLACK_START", resource="IDLE"),
        Line("60", "2", code="DA_HUB", resource="HUB"),
    ]
    publish(home, DAY, lines)
    meter(home, DAY, (0, "GEN", "generator", 100), (0, "TOWN", "load", 30), (0, "IDLE", "generator", 0))
    intervals(
        home,
        DAY,
        (0, "GEN", "DA_SUPPLY", 3600, 100, 30),
        (0, "GEN", "RT_SUPPLY", 3600, 0, 40),
        (0, "TOWN", "DA_LOAD", 3600, -30, 30),
        (0, "TOWN", "RT_LOAD", 3600, 0, 40),
    )
    assert call(home, "pnl", "--from", DAY, "--format", "csv").stdout.splitlines() == [
        f"{COLUMNS},is_estimate,unpublished_days",
        "'=BUYER,GEN,,0.00,-80.00,0.00,0.00,-80.00,,0.00,false,0",
        # 3,000 - 12.34 + 500 - 2,200 - 7 - 3 = 1,277.66, over 100 MWh. Its gain is 100 × (30 - 40).
        "ACME,GEN,100.000000,2987.66,500.00,-2200.00,-10.00,1277.66,12.78,-1000.00,false,0",
        "ACME,HUB,,60.00,0.00,0.00,0.00,60.00,,,false,0",
        "ACME,IDLE,0.000000,25.00,0.00,0.00,0.00,25.00,,0.00,false,0",
        "ACME,TOWN,-30.000000,-900.00,0.00,0.00,0.00,-900.00,30.00,300.00,false,0",
    ]
    for by in ("customer", "day", "month"):
        found = rows(home, "pnl", "--month", "2024-07", "--by", by)
        assert sum(Decimal(row["margin_usd"]) for row in found) == sum(Decimal(line.usd) for line in lines)
        assert {row["unpublished_days"] for row in found} == {"0" if by == "day" else "30"}
    one = rows(home, "pnl", "--from", DAY, "--resource", "GEN", "--customer", "=BUYER")
    assert [row["margin_usd"] for row in one] == ["-80.00"]


def test_a_code_has_the_family_of_its_day(home):
    publish(home, EVE, [own("5", "X", "other")])
    publish(home, DAY, [own("7", "X", "contracts")])
    [row] = rows(home, "pnl", "--from", EVE, "--to", DAY)
    assert cells(row, "contracts_usd", "other_usd") == ("7.00", "5.00")


def test_the_gain_weighs_by_time_rounds_once_and_keeps_the_repeated_hour_apart(home):
    day = date(2024, 11, 3)
    publish(home, day, [Line("30", "1"), Line("30", "1", resource="PART")])
    hour = [("DA_SUPPLY", 3600, 1, 30), ("RT_SUPPLY", 1200, 0, "20.01"), ("RT_REGULATION_ENERGY", 2400, 0, 20)]
    whole = [(index, "GEN", *each) for index in (1, 2, 24) for each in hour]
    intervals(home, day, *whole, *[(0, "PART", *each) for each in hour[:2]])
    # Three hours of 30 - (20.01 / 3 + 20 × 2 / 3) = 9.99667. Rounded by the hour, they would be 30.00.
    assert [row["day_ahead_gain_usd"] for row in rows(home, "pnl", "--from", day)] == ["29.99", ""]
    result = nysettle.Books(home).pnl(day)
    assert (result.total.figures.day_ahead_gain_usd, result.gaps.unpriced) == (None, [day])


@pytest.mark.parametrize(
    ("old", "new", "price_volume_rest"),
    [
        # Each side is energy dollars and hourly MWh. Volume is 20 × 30, and price 120 × (35 - 30).
        (("3000", [100]), ("4200", [120]), (600, 600, 0)),
        # A load takes 2 MWh more at 30, and pays 5 more on 12.
        (("-300", [-10]), ("-420", [-12]), (-60, -60, 0)),
        # 1 MWh more at 100 / 3 = 33.333, and the odd cent falls to price.
        (("100", [3]), ("200", [4]), ("66.67", "33.33", 0)),
        (None, ("500", [10]), (0, 500, 0)),
        (("500", [10]), None, (0, -500, 0)),
        (("500", [10]), ("-70", [0]), (0, -500, -70)),
        # From its own use to running.
        (("-30", [-1]), ("500", [10]), (0, 530, 0)),
        (("400", [9, -10]), ("450", [18, -20]), (0, 0, 50)),
        (("400", []), ("450", []), (0, 0, 50)),
    ],
)
def test_a_change_is_price_volume_and_the_rest(old, new, price_volume_rest):
    def holdings(usd, hours):
        mwh, gross = (Decimal(sum(hours)), Decimal(sum(map(abs, hours)))) if hours else (None, None)
        return {("ACME", "GEN"): Figures(iso_usd=Decimal(usd), energy_usd=Decimal(usd), mwh=mwh, gross_mwh=gross)}

    change = change_between(*(holdings(*side) if side else {} for side in (old, new)))
    assert (change.price_usd, change.volume_usd, change.rest_usd) == tuple(map(Decimal, price_volume_rest))


def test_a_resource_that_has_gone_keeps_a_row(home):
    publish(home, EVE, [Line("500", code="RT_SUPPLY")])
    meter(home, EVE, (0, "GEN", "generator", 10))
    publish(home, DAY, [])
    [row] = rows(home, "pnl", "--from", DAY, "--compare", "previous")
    assert cells(row, "resource_id", "mwh", "margin_usd", "volume_usd") == ("GEN", "", "0.00", "-500.00")


def test_storage_has_no_price_and_a_narrow_terminal_cuts_no_number(home, monkeypatch):
    for day, usd, mwh in (EVE, "1000", "-0.5"), (DAY, "1234567.89", "-5"):
        publish(home, day, [Line(usd, code="RT_SUPPLY")])
        meter(home, day, (0, "GEN", "storage", mwh))
    [row] = rows(home, "pnl", "--from", DAY, "--compare", "previous")
    assert cells(row, "price_usd", "volume_usd", "rest_usd") == ("0.00", "0.00", "1233567.89")
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("COLUMNS", "40")
    shown = call(home, "pnl", "--from", DAY).stdout
    # 1,234,567.89 / -5 is left out.
    assert shown.count("1,234,567.89") == 4 and "246,913" not in shown


def test_each_resource_is_split_at_its_own_price_and_missing_days_are_told(home):
    for day, a, b, fuel in ("2024-06-30", 10, 10, "-200"), ("2024-07-31", 20, 0, "-250"):
        energy = [Line(str(a * 20), code="RT_SUPPLY"), Line(str(b * 50), code="RT_SUPPLY", resource="B")]
        publish(home, day, [*energy, own(fuel, "FUEL_COST", "costs")])
        meter(home, date.fromisoformat(day), (0, "GEN", "generator", a), (0, "B", "generator", b))
    names = ("previous_margin_usd", "change_usd", "price_usd", "volume_usd", "rest_usd", "previous_unpublished_days")
    # No price moved: 10 × 20 - 10 × 50 is volume, and fuel is the rest.
    july = ("500.00", "-350.00", "0.00", "-300.00", "-50.00", "29")
    [row] = rows(home, "pnl", "--month", "2024-07", "--by", "customer", "--compare", "previous")
    assert cells(row, *names) == july
    months = rows(home, "pnl", "--from", "2024-06-01", "--to", "2024-08-31", "--by", "month", "--compare", "previous")
    assert [cells(row, "month", *names) for row in months] == [("2024-06", *[""] * 5, "31"), ("2024-07", *july)]
    shown = call(home, "pnl", "--month", "2024-07", "--compare", "previous")
    assert "The rest is: running costs -50.00." in shown.stdout and "incomplete" in shown.stdout
    assert "not like for like. Missing: 2024-06-01 to 2024-06-29, 2024-07-01 to 2024-07-30." in shown.stderr
    first = call(home, "pnl", "--from", "2024-06-29", "--to", "2024-07-01", "--compare", "previous").stdout
    assert "nothing to compare with" in first and "Those of 2024-07 are not included" in first


@pytest.mark.parametrize(
    ("period", "previous"),
    [
        ("2024-03-01 2024-03-31", "2024-02-01 to 2024-02-29"),
        ("2024-01-01 2024-03-31", "2023-10-01 to 2023-12-31"),
        ("2024-03-01 2024-03-30", "2024-01-31 to 2024-02-29"),
        ("2024-03-11 2024-03-11", "2024-03-10"),
    ],
)
def test_the_previous_period(period, previous):
    assert str(Period(*map(date.fromisoformat, period.split())).previous()) == previous


def test_what_was_avoidable_is_ranked_with_no_dollar_twice(home):
    def sold(hour, *halves, name="GEN"):
        """100 MW at $30, with a tolerance of 3. Each half hour has its price, base point, output and events."""
        return [
            (hour, name, "DA_SUPPLY", 3600, 100, 30),
            *[
                (hour, name, "RT_SUPPLY", 1800, min(mw, rts + 3) - 100, price, 100, rts, mw, 3, events)
                for price, rts, mw, events in (halves * 2)[:2]
            ],
        ]

    lines = [
        Line("-40", hour=1, code="RT_UNDERGEN"),
        Line("-2", hour=1, code="RT_REGULATION_PERFORMANCE"),
        Line("-900", hour=9, code="FIC_IMPORT", resource="IN"),
        Line("10", hour=6, code="DAMAP"),
        Line("5", hour=0, code="RT_LIMITED_STORAGE_ENERGY", resource="WHEEL"),
        Line("-300", "-10", code="DA_LOAD", resource="TOWN"),
    ]
    publish(home, DAY, lines)
    meter(
        home,
        DAY,
        (2, "GEN", "generator", 70, 10, 500),
        (8, "GEN", "generator", 70, 1, -20),
        (0, "WHEEL", "storage", 1, 1, 5),
        (0, "TOWN", "load", 12),
        (0, "FLEET", "der_aggregation", 0),
    )
    intervals(
        home,
        DAY,
        *sold(0, (20, 100, 100, None), (200, 0, 0, None)),  # It trips: 50 MWh × (200 - 30) = 8,500.
        *sold(1, (50, 80, 60, None)),  # 20 MW are dispatched down, and 20 × 20 = 400 are missed.
        *sold(2, (50, 57, 70, "testing, uol_reduced")),  # 30 × 20 = 600. The 10 MW not paid are another cause's.
        *sold(3, (50, 100, 97, None)),  # Within its tolerance.
        *sold(4, (50, 60, 60, None)),  # Dispatched down.
        *sold(5, (10, 0, 0, None)),  # Off while it is cheap.
        *sold(6, (90, 50, 50, "uol_reduced")),  # The ISO's doing.
        *sold(7, (90, -5, -5, None)),  # Told to charge.
        *sold(0, (90, 100, 0, None), name="FLEET"),
        (0, "TOWN", "DA_LOAD", 3600, -10, 30),
        (0, "TOWN", "RT_LOAD", 3600, -2, 40),  # 2 × 10 lost.
        (1, "TOWN", "DA_LOAD", 3600, -10, 30),
        (1, "TOWN", "RT_LOAD", 3600, -1, 25),  # 1 × 5 gained.
        (2, "TOWN", "RT_LOAD", 3600, -10, 99),  # No forecast.
    )
    publish(home, EVE, [Line("-999", code="FIC_EXPORT")])
    found = nysettle.Books(home).pnl(DAY, compare="previous").avoidable
    assert [(each.cause, each.cost_usd, each.gained_usd, each.hours) for each in found] == [
        ("outages", 8500 + 400 + 600, 0, 3),
        ("failed_checkouts", 900, 0, 1),
        ("above_tolerance", 500, 0, 1),
        ("penalties", 42, 0, 1),
        ("forecast_error", 15, 5, 1),
    ]
    assert [(hour.mwh, hour.cost_usd) for hour in found[0].worst_hours] == [(50, 8500), (30, 600), (20, 400)]
    text = " ".join(call(home, "pnl", "--from", DAY).stdout.split())
    assert "Outages bought back 9,500.00 3 2024-07-02T00:00:00-04:00 GEN 50.000 8,500.00" in text
    assert "lost 20.00 in 1 hour, and gained 5.00" in text and "our assumption" in text


def test_an_earlier_time_and_what_may_yet_change(home):
    publish(home, DAY, [Line("10", code="RT_SUPPLY", is_estimate=True)], published_at="2024-07-03T12:00:00+00:00")
    publish(home, DAY, [Line("12", code="RT_SUPPLY")], published_at="2024-08-03T12:00:00+00:00")
    put_mark(home, StaleMark(DAY, EVE, {}, "", ""))
    manifest = latest_version(home, DAY).folder / MANIFEST
    manifest.write_text(json.dumps(json.loads(manifest.read_text()) | {"lost": ["the table contracts"]}))
    now, then = (nysettle.Books(home).pnl(DAY, as_of=when) for when in (None, "2024-07-31"))
    assert (now.total.figures.margin_usd, now.gaps.stale, now.gaps.lost_inputs) == (12, [DAY], [DAY])
    assert (then.total.figures.margin_usd, then.gaps.stale, then.gaps.estimated) == (10, [], [DAY])
    assert f"Some meters are estimates on {DAY}." in then.warnings
    shutil.rmtree(manifest.parent)
    assert "is gone" in call(home, "pnl", "--from", DAY, expect=2).stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "Give either --month"),
        ("--month 2024-07 --from 2024-07-02", "Give either --month"),
        ("--month 2024-07 --to 2024-07-02", "Give either --month"),
        ("--month 2024-08 --compare previous", "Nothing is published"),
        ("--month 2024-07 --resource O'Neil", 'no line for the resource "O\'Neil"'),
        ("--month 2024-07 --format text --output x", "--output takes"),
    ],
)
def test_bad_input_is_refused(home, arguments, message):
    publish(home, DAY, [Line("1")])
    assert message in call(home, "pnl", *arguments.split(), expect=2).stderr


@pytest.mark.parametrize("number", HOMES)
def test_a_released_home(tmp_path, number):
    with zipfile.ZipFile(HOMES[number]) as zipped:
        zipped.extractall(tmp_path)
    result = nysettle.open(tmp_path / "home").pnl(month="2024-05")
    # tests/small_inbox.py, with 15 MW of load on the first day. Real time is $10 dearer in each of 48 hours.
    assert result.rows.frame().select("mwh", "margin_usd", "day_ahead_gain_usd").rows() == [
        (48 * 39, 2 * 27_840 + 31_000, -48 * 40 * 10),
        (-24 * (15 + 12), -2 * 9_120 - 3 * 960, 48 * 10 * 10),
    ]
    assert [(each.cause, each.cost_usd) for each in result.avoidable] == [("forecast_error", 24 * (5 + 2) * 10)]
    latest_version(result.rows.home, date(2024, 5, 31)).table("performance_tracking").unlink()
    assert "lost a file" in call(tmp_path / "home", "pnl", "--month", "2024-05", expect=2).stderr


def test_the_samples_gain_follows_from_its_schedules_and_prices(settled_sample):
    signs = dict.fromkeys(("load", "export", "virtual_load"), -1)
    unpaired = ("hub_poi", "hub_pow", "tcc", "transmission", "demand_reduction", "controllable_line")
    with duckdb.connect(settled_sample / "home" / "warehouse.duckdb", read_only=True) as warehouse:
        hours = warehouse.execute(f"""
            select customer_id, resource_id, kind, das_mw, da_lbmp_usd_per_mwh, lbmp_seconds
            from intermediate.resource_hours
            inner join intermediate.hourly_prices using (operating_day, ptid, hour_beginning)
            where das_mw <> 0 and kind not in {unpaired} and operating_day >= '{SAMPLE_DAYS[0]}'
        """).fetchall()
    wanted = Counter()
    for customer, resource, kind, mw, price, seconds in hours:
        wanted[customer, resource] += signs.get(kind, 1) * Fraction(mw) * (Fraction(price) - Fraction(seconds) / 3600)
    found = nysettle.open(settled_sample / "home").pnl(SAMPLE_DAYS[0], SAMPLE_DAYS[-1]).total.holdings
    assert len(wanted) > 15
    assert {key: Fraction(found[key].exact_gain) / 3600 for key in wanted} == wanted


def test_the_samples_margin_is_its_bill(settled_sample):
    books = nysettle.open(settled_sample / "home")
    found = books.pnl(SAMPLE_DAYS[0], SAMPLE_DAYS[-1])
    assert found.total.figures.iso_usd == books.lines()["amount_usd"].sum()
    assert len(found.avoidable) == 5 and found.gaps.unpriced == []
