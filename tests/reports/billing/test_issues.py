"""Lines that differ, grouped by cause. The month is November 2024, so that it has a day of 25 hours."""

import os
import random
from datetime import date
from decimal import Decimal

import pytest

import nysettle
from assets.common.clock import HOUR, day_start, days_between, hours_of, operating_day
from assets.store.home import Home
from tests.reports.billing.ledgers import Line, publish, total
from tests.reports.billing.planting import Planted, Row, cents, plant_errors, plant_rounding, write_statement
from tests.support import call, csv_rows

DAYS = days_between(date(2024, 11, 1), date(2024, 11, 30))
RATES = {"NTAC": Decimal("1.05"), "TSC": Decimal("3.20")}
SEEDS = range(int(os.environ.get("PLANTED_SEEDS", 10)))


def month_of_rows():
    draw, rows = random.Random(0), []
    for hour in (hour for day in DAYS for hour in hours_of(day)):
        day_ahead, real_time, reserves = (
            Decimal(draw.randint(*span)) / 100 for span in [(1500, 9000)] * 2 + [(20, 90)]
        )
        for name, most in (("L1", 400), ("L2", 60), ("G1", 300), ("G2", 30)):
            mwh, off = (Decimal(draw.randint(low * most, high * most)) / 1000 for low, high in ((500, 1000), (5, 50)))
            if name.startswith("L"):
                priced = {
                    "DA_LOAD": (off - mwh, day_ahead),
                    "RT_LOAD": (-off, real_time),
                    "LOAD_RESERVES": (-mwh, reserves),
                }
                priced |= {code: (-mwh, rate) for code, rate in RATES.items()}
            else:
                priced = {"DA_SUPPLY": (mwh, day_ahead)}
            rows += [Row(hour, name, code, cents(each * price), each) for code, (each, price) in priced.items()]
    return rows


ROWS = month_of_rows()


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    home = Home(tmp_path_factory.mktemp("month"))
    for day in DAYS:
        own = [row for row in ROWS if operating_day(row.hour) == day]
        hour = {each: (each - day_start(day)) // HOUR for each in hours_of(day)}
        publish(home, day, [Line(str(row.usd), str(row.mwh), hour[row.hour], row.code, row.resource) for row in own])
    return nysettle.open(home.root)


@pytest.fixture
def issues(books, tmp_path):
    def issues(*planted, with_mwh=False):
        result = books.reconcile(write_statement(tmp_path / "bill.csv", ROWS, planted, with_mwh), DAYS[0], DAYS[-1])
        found, lines = result.issues.frame(), result.differences.frame()
        # Every line is in one issue, and has that issue's cause.
        by_cause = [
            dict(each.group_by("cause").sum().select("cause", "difference_usd").rows())
            for each in (found.select("cause", "difference_usd"), lines.select("cause", "difference_usd"))
        ]
        assert by_cause[0] == by_cause[1] and found["lines"].sum() == lines.height
        return found

    return issues


def rows_of(code=None, resource=None, days=DAYS):
    return [
        r for r in ROWS if code in (None, r.code) and resource in (None, r.resource) and operating_day(r.hour) in days
    ]


def at_rate(rows, rate):
    return Planted("rate", "price", rows, [row._replace(usd=cents(row.mwh * Decimal(rate))) for row in rows])


@pytest.mark.parametrize("seed", SEEDS)
def test_each_planted_error_is_one_issue_with_its_dollars(issues, seed):
    draw = random.Random(seed)
    planted = plant_errors(ROWS, draw, draw.randint(2, 7))
    planted += [each for each in [plant_rounding(ROWS, planted, draw)] if each.old]
    found = issues(*planted, with_mwh=seed % 2)
    assert sorted(found["difference_usd"]) == sorted(each.usd for each in planted)
    # One that only changes amounts may be put down to the price, as the MWh are right.
    assert set(found.select("difference_usd", "cause").rows()) >= {
        (x.usd, x.cause) for x in planted if x.cause != "amount"
    }
    assert found["difference_usd"].abs().is_sorted(descending=True)


def test_a_rate_is_one_sentence_in_the_promised_columns_and_opens_the_text(books, tmp_path):
    wrong = at_rate(rows_of("NTAC"), "1.12")
    command = (books.home, "reconcile", "--statement", write_statement(tmp_path / "b.csv", ROWS, [wrong], False))
    found = csv_rows(call(*command, "--by", "issue", "--format", "csv", expect=1).stdout)
    assert list(found[0].items())[:10] == [
        ("issue", "1"),
        ("customer_id", "ACME"),
        ("resource_id", ""),
        ("charge_code", "NTAC"),
        ("first_day", "2024-11-01"),
        ("last_day", "2024-11-30"),
        ("cause", "price"),
        ("lines", str(2 * (30 * 24 + 1))),
        ("difference_usd", str(wrong.usd)),
        ("detail", "NTAC at 1.12 where we have 1.05 $/MWh, for L1 and L2, all month."),
    ]
    assert total(found, "difference_usd") == wrong.usd
    assert call(*command, expect=1).stdout.startswith("Issues")


def test_two_rates_that_net_to_little_are_two_issues_and_so_is_one_that_changes(issues):
    early, late = at_rate(rows_of("TSC", days=DAYS[:12]), "3.10"), at_rate(rows_of("TSC", days=DAYS[12:]), "3.25")
    found = issues(at_rate(rows_of("NTAC"), "1.06"), early, late)
    assert sorted(found["detail"]) == [
        "NTAC at 1.06 where we have 1.05 $/MWh, for L1 and L2, all month.",
        "TSC at 3.10 where we have 3.20 $/MWh, for L1 and L2, on 2024-11-01 to 2024-11-12.",
        "TSC at 3.25 where we have 3.20 $/MWh, for L1 and L2, on 2024-11-13 to 2024-11-30.",
    ]
    assert {early.usd, late.usd} < set(found["difference_usd"])


@pytest.mark.parametrize("with_mwh", [False, True])
def test_a_meter_under_a_wrong_rate_is_an_issue_of_its_own_and_takes_the_lines_of_both(issues, with_mwh):
    old = [row for row in rows_of(resource="L1", days=[DAYS[2]]) if row.code != "DA_LOAD"]
    prices = [Decimal("1.12") if row.code == "NTAC" else row.usd / row.mwh for row in old]
    new = [
        row._replace(usd=cents((row.mwh - 7) * price), mwh=row.mwh - 7) for row, price in zip(old, prices, strict=True)
    ]
    meter, rate = Planted("meter", "quantity", old, new), at_rate(sorted({*rows_of("NTAC")} - {*old}), "1.12")
    found = issues(meter, rate, with_mwh=with_mwh)
    assert set(found.select("cause", "difference_usd").rows()) == {("quantity", meter.usd), ("price", rate.usd)}
    assert "on 2024-11-03" in found.filter(cause="quantity")["detail"].item()


def test_a_missing_day_is_one_issue_and_a_missing_stretch_another(issues):
    day, stretch = (Planted("", "", rows) for rows in (rows_of(days=[DAYS[29]]), rows_of("DA_SUPPLY", "G1", DAYS[3:5])))
    assert set(issues(day, stretch).select("detail", "difference_usd").rows()) == {
        ("The statement lacks 6 charges of 4 resources, on 2024-11-30.", day.usd),
        ("The statement lacks DA_SUPPLY of G1, on 2024-11-04 to 2024-11-05.", stretch.usd),
    }


def test_hours_of_a_wrong_rate_that_look_shifted_or_rounded_are_still_the_rate(home, tmp_path):
    # At 1.12 for 1.05, 15 MWh cost what 16 did: 16.80. And 0.15 MWh are out by a cent: 0.17 for 0.16.
    mwh = [Decimal(each) for each in ("20", "15", "16", "31", "0.15", "12", "27", "44")]
    lines = [Line(str(cents(-each * RATES["NTAC"])), str(-each), hour, "NTAC") for hour, each in enumerate(mwh)]
    publish(home, DAYS[0], lines)
    rows = [
        Row(hour, "GEN", "NTAC", cents(-each * Decimal("1.12")), -each)
        for hour, each in zip(hours_of(DAYS[0]), mwh, strict=False)
    ]
    result = nysettle.open(home.root).reconcile(write_statement(tmp_path / "b.csv", rows, [], False))
    assert result.differences.frame()["cause"].to_list() == ["price"] * 8
    # 165 MWh × 0.07, and the cent.
    assert result.issues.frame()["difference_usd"].to_list() == [Decimal("-11.56")]
