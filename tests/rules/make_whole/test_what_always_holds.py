"""The five properties, on a seeded fleet over two days: a month's last, and the first of the next."""

import os
from datetime import date
from fractions import Fraction
from random import Random
from types import SimpleNamespace

import pytest

from assets.common.sql import records
from assets.ingest.request import Request
from assets.pipeline.rebuild import rebuild
from assets.pipeline.trials import trial
from assets.store.home import Home
from assets.store.ledger.versions import latest_version, latest_versions
from assets.store.ledger.views import open_ledger
from tests.rules.make_whole.fleet import DEEDS, STYLES, Fleet
from tests.rules.make_whole.properties import MAKE_WHOLE, check, raised_payments

# The second has 25 hours.
DAYS = [date(2026, 10, 31), date(2026, 11, 1)]
SEED, UNITS = int(os.environ.get("SEED", 4663)), int(os.environ.get("UNITS", 30))
TWINS_EACH = 3


def lines_of(result, days):
    assert {outcome.status for outcome in result.outcomes} == {"published"}, result.outcomes
    with open_ledger(latest_versions(result.home, days), "lines_by_hour") as ledger:
        return records(ledger, "select * exclude (version) from lines_by_hour order by all")


@pytest.fixture(scope="module")
def settled(tmp_path_factory):
    folder, fleet, twins = tmp_path_factory.mktemp("fleet"), Fleet(Random(SEED), DAYS), {}
    for number in range(UNITS):
        fleet.add(f"U{number}", STYLES[number % len(STYLES)])
        for deed in fleet.random.sample(DEEDS, TWINS_EACH):
            twins[f"U{number}_{deed}"] = f"U{number}"
            fleet.add_twin(f"U{number}_{deed}", f"U{number}", deed)
    fleet.write(folder / "inbox")
    with trial(Home(folder / "home"), Request(folder / "inbox", DAYS)) as result:
        yield SimpleNamespace(home=result.home, inbox=folder / "inbox", lines=lines_of(result, DAYS), twins=twins)


def test_units_end_on_their_bids_keep_their_margins_and_are_covered_once(settled):
    others = {twin for twin in settled.twins if not twin.endswith(("low_limit", "raised_bid"))}
    verdict = check(settled.inbox, [row for row in settled.lines if row["resource_id"] not in others])
    assert verdict.faults == []
    assert len(verdict.tested) == 5 and min(verdict.tested.values()) >= 10, verdict.tested


@pytest.mark.parametrize("deed", DEEDS)
def test_no_deed_of_its_own_and_no_loss_of_eligibility_raises_a_payment(settled, deed):
    twins = {twin: unit for twin, unit in settled.twins.items() if twin == f"{unit}_{deed}"}
    assert raised_payments(settled.lines, settled.lines, twins) == []
    assert raised_payments(settled.lines, settled.lines, {unit: twin for twin, unit in twins.items()}), "no effect"


def test_the_checker_finds_payments_that_are_a_tenth_too_low_or_too_high(settled):
    def scaled(row):
        factor = Fraction(9 if row["operating_day"] == DAYS[0] else 11, 10)
        return row | {"amount_usd": Fraction(row["amount_usd"]) * factor} if row["charge_code"] in MAKE_WHOLE else row

    some = [scaled(row) for row in settled.lines if row["resource_id"] not in settled.twins]
    faults = " ".join(check(settled.inbox, some).faults)
    assert all(name in faults for name in ("no lower than", "exactly on", "day-ahead margin", "twice"))


def test_a_day_rebuilt_alone_from_its_versions_inputs_has_the_lines_that_it_had_in_the_range(settled):
    rebuilt = rebuild(settled.home, latest_version(settled.home, DAYS[1]))
    assert (rebuilt.errors, rebuilt.differences) == ([], [])


def test_starts_cross_midnight_the_same_where_each_day_is_a_batch(settled, tmp_path, monkeypatch):
    monkeypatch.setattr("assets.ingest.raw.days.ROWS_OF_A_LARGE_DAY", 0)
    with trial(Home(tmp_path), Request(settled.inbox, DAYS)) as result:
        assert lines_of(result, DAYS) == settled.lines
