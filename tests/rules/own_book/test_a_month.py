"""November 2024 with random prices and meters, held against fractions. Its last days come one by one."""

import os
from collections import defaultdict
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from random import Random

import polars as pl
import pytest

from assets.common.clock import EASTERN, days_between, hours_of
from assets.sample.model import Market
from assets.sample.nyiso_files import write_price_file
from nysettle import Books
from tests.small_inbox import write
from tests.support import call, exported

DAYS = days_between(date(2024, 11, 1), date(2024, 11, 30))
ONE_BY_ONE = int(os.environ.get("DAYS_ONE_BY_ONE", 2))
THANKSGIVING, PTID, STEP = date(2024, 11, 28), 61757, timedelta(minutes=5)
CONTRACTS = """\
contract_id,customer_id,counterparty,type,side,strike_usd_per_mwh,resource_id,share,mw,hours,index,floor_usd_per_mwh,valid_from,valid_to
Swap,ACME,BANK,swap,buy,41.37,SUN,,12.5,peak,real_time,,,
Cfd,ACME,MILL,cfd,sell,55.555,SUN,0.333333333,,off_peak,real_time,-5,,
Sale,ACME,TOWN,sale,sell,1.25,SUN,0.7,,,day_ahead,0,,
Rec,ACME,NYSERDA,index_rec,sell,80.01,SUN,0.95,,,,,,2024-11-15
Rec,ACME,NYSERDA,index_rec,sell,83.33,SUN,0.95,,,,,2024-11-16,
"""


class Month:
    def __init__(self, inbox):
        random, self.inbox = Random(27), inbox
        hours = [hour for day in DAYS for hour in hours_of(day)]
        starts = [hour + STEP * n for hour in hours for n in range(12)]
        self.day_ahead = {hour: Decimal(random.randint(-2000, 9000)) / 100 for hour in hours}
        self.real_time = {start: Decimal(random.randint(-6000, 20000)) / 100 for start in starts}
        self.meter = {start: Decimal(random.randint(-9999, 400000)) / 10000 for start in starts}
        write(
            inbox / "resources.csv", "resource_id,customer_id,kind,ptid,uol_mw,lol_mw", f"SUN,ACME,solar,{PTID},40,-1"
        )
        write(inbox / "reference_prices.csv", "month,contract_id,capacity_usd_per_mwh", "2024-11,Rec,3.07")
        write(inbox / "running_costs.csv", "resource_id,variable_usd_per_mwh,start_usd", "SUN,1.11,7")
        (inbox / "contracts.csv").write_text(CONTRACTS)

    def deliver(self, day):
        starts = [hour + STEP * n for hour in hours_of(day) for n in range(12)]
        hourly = [(hour, "CAPITL", PTID, (self.day_ahead[hour], 0, 0)) for hour in hours_of(day)]
        write_price_file(self.inbox, day, "damlbmp_zone", hourly)
        by_interval = [(at + STEP, "CAPITL", PTID, (self.real_time[at], 0, 0)) for at in starts]
        write_price_file(self.inbox, day, "realtime_zone", by_interval)
        for name in ("meter", "real_time_schedules"):
            self.write_meter(f"{name}_{day}.csv", starts)

    def write_meter(self, name, starts):
        rows = [("SUN", at, at + STEP, self.meter[at]) for at in starts]
        Market.write_csv(self.inbox / name, ("resource_id", "start", "end", "mw"), rows)

    def expected(self):
        """By hour and code, straight from the contracts' terms."""
        usd, before = defaultdict(Fraction), None
        reference = sum(map(Fraction, self.day_ahead.values())) / 721
        for start, mw in self.meter.items():
            hour, clock = start.replace(minute=0), start.astimezone(EASTERN)
            mwh, spot = Fraction(max(mw, 0)) / 12, Fraction(self.real_time[start])
            if clock.weekday() < 5 and 7 <= clock.hour < 23 and clock.date() != THANKSGIVING:
                usd[hour, "Swap"] += Fraction("12.5") / 12 * (spot - Fraction("41.37"))
            else:
                usd[hour, "Cfd"] += Fraction("0.333333333") * mwh * (Fraction("55.555") - max(spot, -5))
            usd[hour, "Sale"] += Fraction("0.7") * mwh * (Fraction("1.25") + Fraction(max(self.day_ahead[hour], 0)))
            strike = Fraction("80.01" if clock.day <= 15 else "83.33")
            usd[hours_of(DAYS[-1])[0], "Rec"] += Fraction("0.95") * mwh * (strike - reference - Fraction("3.07"))
            usd[hour, "VARIABLE_COST"] -= Fraction("1.11") * mwh
            usd[hour, "START_COST"] -= 7 * (before == 0 and mwh > 0)
            before = mwh
        cents = {key: int(abs(exact) * 100 + Fraction(1, 2)) * (1 if exact > 0 else -1) for key, exact in usd.items()}
        return {key: Decimal(amount) / 100 for key, amount in cents.items() if amount}


def own_lines(books):
    lines = books.lines(book="own").with_columns(pl.col("hour_beginning").dt.convert_time_zone("UTC"))
    return {(r["hour_beginning"], r["charge_code"]): r["amount_usd"] for r in lines.to_dicts() if r["amount_usd"]}


@pytest.fixture(scope="module")
def settled(tmp_path_factory):
    folder = tmp_path_factory.mktemp("month")
    month, books = Month(folder / "inbox"), Books(folder / "home")
    for days in filter(None, [DAYS[:-ONE_BY_ONE], *([day] for day in DAYS[-ONE_BY_ONE:])]):
        for day in days:
            month.deliver(day)
        books.run(month.inbox, days[0], days[-1])
    return month, books


def test_every_line_agrees_with_fractions(settled):
    month, books = settled
    assert own_lines(books) == month.expected()


def test_the_isos_bill_has_none_of_it(settled):
    _, books = settled
    assert {row["charge_code"] for row in exported(books.home)} == {"RT_SUPPLY"}
    assert sum(each.amount_usd for each in books.versions()) == books.lines()["amount_usd"].sum()


def test_a_correction_in_mid_month_reaches_the_index_rec(settled):
    month, books = settled
    noon = hours_of(DAYS[9])[12]
    month.meter[noon] += 12
    month.write_meter("corrections/a/meter.csv", [noon])

    [outcome] = books.run(month.inbox, DAYS[9])
    assert any("2024-11-30 is stale" in problem.message for problem in outcome.problems)
    [outcome] = books.run(month.inbox, DAYS[-1])
    assert (outcome.version, outcome.change_usd) == (2, 0)
    assert own_lines(books) == month.expected()
    told = call(books.home, "diff", "--from", DAYS[-1], "--book", "own").stdout
    assert "Rec" in told and "corrections/a/meter.csv" in told
