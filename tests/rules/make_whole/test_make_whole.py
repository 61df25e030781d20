"""Many random units, and a peaker and a battery on NYISO's real prices, all settled in one run."""

import re
import shutil
from collections import Counter, defaultdict
from datetime import date
from fractions import Fraction
from random import Random
from types import SimpleNamespace
from zipfile import ZipFile

import pytest

from assets.common.sql import records
from assets.ingest.request import Request
from assets.pipeline.trials import trial
from assets.sample.prices import make_market, write_prices
from assets.store.home import Home
from assets.store.ledger.versions import latest_versions
from assets.store.ledger.views import open_ledger
from assets.tariff.charges import charges
from tests.rules.make_whole.calculator import payments
from tests.rules.make_whole.units import battery, peaker, random_unit, read_prices, write_units
from tests.support import SHARED, needs_shared

# The made-up market has a price spike and intervals off the five-minute grid on this day.
RANDOM_DAY, BEFORE_STORAGE = date(2024, 7, 30), date(2019, 5, 29)
REAL_DAYS = (BEFORE_STORAGE, date(2024, 4, 13))
CODES = ("DA_BPCG", "RT_BPCG", "DAMAP")


def copy_real_prices(inbox):
    for stem in ("damlbmp", "realtime"):
        shutil.copy(SHARED / "nyiso" / stem / f"20190529{stem}_zone.csv", inbox)
        with ZipFile(SHARED / "nyiso" / stem / f"20240401{stem}_zone_csv.zip") as month:
            month.extract(f"20240413{stem}_zone.csv", inbox)
    (inbox / "rulebook_calendar.csv").write_text(
        f"rulebook,valid_from,valid_to\nstorage-2020,{BEFORE_STORAGE},{BEFORE_STORAGE}\n"
    )


@pytest.fixture(scope="module")
def settled(tmp_path_factory):
    folder = tmp_path_factory.mktemp("make_whole")
    inbox, random = folder / "inbox", Random(466)
    write_prices(inbox, make_market([RANDOM_DAY]))
    prices = read_prices(next(inbox.rglob("*damlbmp_zone.csv")).parent, RANDOM_DAY)
    units = {RANDOM_DAY: [random_unit(f"U{n}", random, prices, n % 4 > 0, n % 2 > 0) for n in range(24)]}
    if (SHARED / "nyiso").is_dir():
        copy_real_prices(inbox)
        units |= {day: [make(read_prices(inbox, day)) for make in (peaker, battery)] for day in REAL_DAYS}
    for day, own in units.items():
        write_units(inbox, day, own)
    with trial(Home(folder / "home"), Request(inbox, sorted(units))) as result:
        problems = [str(problem) for outcome in result.outcomes for problem in outcome.problems]
        assert all(outcome.status == "published" for outcome in result.outcomes), problems
        with open_ledger(latest_versions(result.home, sorted(units)), "lines_by_hour", "rule_lines") as ledger:
            lines = defaultdict(dict)
            for row in records(ledger, "select * from lines_by_hour where amount_usd <> 0"):
                own = lines[row["operating_day"], row["resource_id"]]
                own[row["hour_beginning"], row["charge_code"]] = Fraction(row["amount_usd"])
            rows = records(ledger, f"select * from rule_lines where charge_code in {CODES}")
    return SimpleNamespace(units=units, lines=lines, rows=rows, problems=problems)


def make_whole_lines(settled, day, unit):
    return {key: amount for key, amount in settled.lines[day, unit.name].items() if key[1] in CODES}


def test_random_units_match_the_calculation_in_fractions(settled):
    paid = Counter()
    for unit in settled.units[RANDOM_DAY]:
        expected = payments(unit)
        assert make_whole_lines(settled, RANDOM_DAY, unit) == expected, unit.name
        paid.update({code for _, code in expected})
    assert all(3 <= paid[code] <= 21 for code in CODES), f"each payment must be both due and not due: {paid}"


def test_no_guarantee_is_negative(settled):
    assert min(amount for lines in settled.lines.values() for (_, code), amount in lines.items() if code in CODES) > 0


def test_each_formula_gives_its_rows_dollars(settled):
    assert {row["charge_code"] for row in settled.rows if row["exact_amount"]} == set(CODES)
    for row in settled.rows:
        formula = charges()[row["charge_code"]].formula
        values = {name: Fraction(row[name]) for name in re.findall(r"{(\w+)}", formula)}
        dollars = eval(re.sub("[{}]", "", formula).replace("×", "*"), values)
        assert dollars == Fraction(row["exact_amount"]) / row["divisor"]


@needs_shared
@pytest.mark.parametrize("day", REAL_DAYS, ids=str)
def test_a_peaker_and_a_battery_on_real_prices(settled, day):
    for unit in settled.units[day]:
        expected = payments(unit)
        assert {code for _, code in expected} == set(CODES), unit.name
        assert make_whole_lines(settled, day, unit) == expected, unit.name
    assert any("BATTERY was scheduled to withdraw" in problem for problem in settled.problems)
