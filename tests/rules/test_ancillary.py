"""Ancillary services beyond single scenarios: real prices, whole years, random schedules and the sample."""

from contextlib import closing
from datetime import date, timedelta
from decimal import Decimal
from random import Random

import pytest

from assets.common.clock import days_between, hours_of
from assets.common.sql import records
from assets.ingest.request import Request
from assets.pipeline.plan import make_plan
from assets.pipeline.run import DETERMINANTS, Run
from assets.pipeline.trials import trial
from assets.store.home import Home
from assets.store.ledger.versions import latest_versions
from assets.store.ledger.views import open_ledger
from assets.store.warehouse import sole_writer
from tests.rules import ancillary_calculator
from tests.scenarios.harness import Case, write_inbox
from tests.support import SHARED, needs_shared

# The two clock changes and an ordinary day.
RANDOM_DAYS = [date(2024, 3, 10), date(2024, 6, 1), date(2024, 11, 3)]
REAL_DAYS = [date(2019, 5, 29), date(2024, 4, 13)]
CODES = {
    "spinning_mw": "SPINNING_RESERVE",
    "non_synchronized_mw": "NON_SYNCHRONIZED_RESERVE",
    "thirty_minute_mw": "THIRTY_MINUTE_RESERVE",
    "regulation_mw": "REGULATION_CAPACITY",
}


def write_units_that_follow_their_awards(inbox):
    random, cases = Random(5), []
    for day in RANDOM_DAYS:
        awards = [
            f"U{unit},{hour.isoformat()},"
            + ",".join(str(random.choice((0, random.randrange(900) / 10))) for _ in CODES)
            for unit in range(5)
            for hour in random.sample(hours_of(day), 15)
        ]
        prices = [
            f"{hour.isoformat()},{(hour + timedelta(hours=1)).isoformat()},"
            + ",".join(str(random.randrange(1, 9000) / 100) for _ in CODES)
            for hour in hours_of(day)
        ]
        schedules = "\n".join([f"resource_id,hour_beginning,{','.join(CODES)}", *awards])
        priced = "\n".join([f"start,end,{','.join(name.removesuffix('_mw') for name in CODES)}", *prices])
        files = {
            "resources": "resource_id,customer_id,kind,ptid\n" + "".join(f"U{n},C,generator,61761\n" for n in range(5)),
            "regulation_performance": "resource_id,start,end,movement_mw,performance_index\n"
            + "".join(f"U{n},00:00,24:00,0,1\n" for n in range(5)),
            **{f"{market}_ancillary_schedules": schedules for market in ("day_ahead", "real_time")},
            **{f"{market}_ancillary_prices": priced for market in ("day_ahead", "real_time")},
        }
        cases.append(Case(str(day), {"files": files}, "der-2024", day, ""))
    write_inbox(inbox, cases)


@pytest.fixture(scope="module")
def settled(tmp_path_factory):
    """The random days and the real ones in one run. Gives the lines, and what the calculator expects of the real."""
    inbox, days, expected = tmp_path_factory.mktemp("inbox"), list(RANDOM_DAYS), None
    write_units_that_follow_their_awards(inbox)
    if (SHARED / "nyiso").is_dir():
        expected = ancillary_calculator.write_and_settle(inbox / "real", REAL_DAYS)
        days = sorted(days + REAL_DAYS)
    with trial(Home(tmp_path_factory.mktemp("home")), Request(inbox, days)) as result:
        assert [str(p) for outcome in result.outcomes for p in outcome.problems if p.severity == "error"] == []
        with open_ledger(latest_versions(result.home, days), "lines_by_hour") as ledger:
            return records(ledger, "select * from lines_by_hour"), expected


def test_a_unit_that_follows_its_awards_has_no_balancing(settled):
    """With random awards and prices."""
    lines = [row for row in settled[0] if row["operating_day"] in RANDOM_DAYS]

    paid = {(row["hour_beginning"], row["resource_id"], row["charge_code"]): row["amount_usd"] for row in lines}
    awarded = [key for key in paid if key[2].startswith("DA_")]
    assert len(awarded) > 300
    assert {paid[hour, unit, code.replace("DA_", "RT_")] for hour, unit, code in awarded} == {0}
    assert {code for (_, _, code), amount in paid.items() if amount} == {f"DA_{code}" for code in CODES.values()}


def test_annual_payments_add_up_to_the_year(tmp_path):
    """These need no prices, so the run stops before the days would be refused for lack of them."""
    inbox, home = tmp_path / "inbox", Home(tmp_path / "home")
    inbox.mkdir()
    (inbox / "resources.csv").write_text("resource_id,customer_id,kind,ptid\nG,C,generator,61761\n")
    (inbox / "black_start.csv").write_text("resource_id,annual_usd\nG,100000.01\n")
    (inbox / "voltage_support.csv").write_text("resource_id,tested_mvar,rate_usd_per_mvar_year\nG,37.3,2592.01\n")
    request = Request(inbox, days_between(date(2024, 1, 1), date(2024, 12, 31)))

    with sole_writer(home), closing(Run(home, make_plan(home, request))) as run:
        run.advance_to(DETERMINANTS)
        totals = [
            run.connection.sql(f"select count(*), sum(divide_to_cents(exact_amount, divisor)) from {rule}").fetchall()
            for rule in ("rules.black_start_payment", "rules.voltage_support_payment")
        ]

    # 37.3 × 2592.01 = 96,681.973
    assert totals == [[(366, Decimal("100000.01"))], [(12, Decimal("96681.97"))]]


@needs_shared
def test_a_battery_and_a_peaker_on_real_prices(settled):
    lines, expected = [row for row in settled[0] if row["operating_day"] in REAL_DAYS], settled[1]

    found = {(row["hour_beginning"], row["resource_id"], row["charge_code"]): row["amount_usd"] for row in lines}
    assert {key: amount for key, amount in found.items() if amount} == expected
    assert {row["rulebook"] for row in lines} == {"rtd-2019", "storage-2020"}
    assert len({code for _, _, code in expected}) >= 12
