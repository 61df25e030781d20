"""Random whole markets, held against pools and shares that are worked out here in fractions."""

import re
import shutil
from collections import defaultdict
from datetime import date, datetime, time
from fractions import Fraction
from math import floor

import pytest

from assets.common.clock import EASTERN, day_start, hours_of
from assets.pipeline.transform import audit
from assets.store.home import Home
from assets.store.warehouse import open_warehouse
from assets.tariff.charges import charges
from assets.tariff.datasets.energy import KINDS
from assets.tariff.seeds import read_seed
from tests.rules.load_side.conftest import settle
from tests.rules.load_side.markets import DAYS, LOCAL_UNIT, SERVED, keep_resources
from tests.support import call, csv_rows, exported

LOCAL, RENT = "UPLIFT_LOCAL_RELIABILITY", "NET_CONGESTION_RENT"
# The first that matches a charge code is its pool. These are written apart from the seed.
POOLS = {
    "ISO_ACCOUNT": "^SCHEDULE_1|VOLTAGE_SUPPORT|TSC$|NTAC|STORM_WATCH",
    "LOAD_RESERVES": "RESERVE",
    "LOAD_REGULATION": "REGULATION_(CAPACITY|MOVEMENT|PERFORMANCE|REVENUE)|UNDERGEN",
    "LOAD_BLACK_START": "BLACK_START",
    "UPLIFT_GUARANTEES": "BPCG",
    LOCAL: "ALTERNATE_FUEL",
    "UPLIFT_MARGIN_ASSURANCE": "DAMAP|IMPORT_CURTAILMENT",
    "UPLIFT_DEMAND_RESPONSE": "DR_INCENTIVE|WAIVER|DER_REDUCTION|SPECIAL_CASE|EMERGENCY_REDUCTION",
    "PENALTY_CREDIT": "^FIC_",
    RENT: "TCC_PAYMENT",
    "RESIDUAL": "",
}
DAILY = {"LOAD_BLACK_START", "UPLIFT_GUARANTEES", LOCAL}
LOADS_ONLY = {"LOAD_REGULATION", "LOAD_BLACK_START", LOCAL, "UPLIFT_DEMAND_RESPONSE"}
ZONE_OF_UNIT = {LOCAL_UNIT: "F", "STEAM_COGEN": "J"}
# The sample has a storm from 16:00 to 18:00 on each of these days: $85 × (2,400 - 2,050) MW.
STORM_HOURS, STORM_USD = (16, 17), 29_750
OTHER_SIDES = {*POOLS, "ISO_ROUNDING"}


def pool_of(code):
    return next(pool for pool, pattern in POOLS.items() if re.search(pattern, code))


def rounded(number, places=2):
    return Fraction(floor(abs(number) * 10**places + Fraction(1, 2)), 10**places) * (1 if number >= 0 else -1)


def hour_of(row):
    return datetime.fromisoformat(row["hour_beginning"]).astimezone(day_start(DAYS[0]).tzinfo)


def mart(home, name):
    return csv_rows(call(home, "mart", name).stdout)


@pytest.fixture(scope="module")
def lines(whole_market):
    return exported(whole_market[0] / "home")


@pytest.fixture(scope="module")
def costs(lines):
    """By day, pool, zone and the period's first hour."""
    found = defaultdict(Fraction)
    for line in (line for line in lines if line["charge_code"] not in OTHER_SIDES):
        day, code, usd = date.fromisoformat(line["operating_day"]), line["charge_code"], Fraction(line["amount_usd"])
        pool = pool_of(code)
        if code in ("DA_BPCG", "BPCG_ABORTED_START") and (line["resource_id"], day) == (LOCAL_UNIT, DAYS[1]):
            pool = LOCAL
        if pool == "RESIDUAL" and code.startswith("DA_"):
            found[day, RENT, None, hour_of(line)] += Fraction(line["congestion_usd"])
            usd -= Fraction(line["congestion_usd"])
        zone = ZONE_OF_UNIT[line["resource_id"]] if pool == LOCAL else None
        found[day, pool, zone, day_start(day) if pool in DAILY else hour_of(line)] += usd
    for day in DAYS:
        for hour in (datetime.combine(day, time(each), EASTERN) for each in STORM_HOURS):
            found[day, "RESIDUAL", None, hour.astimezone(day_start(day).tzinfo)] -= STORM_USD
            found[day, "ISO_ACCOUNT", None, hour.astimezone(day_start(day).tzinfo)] += STORM_USD
    return found


def test_every_charge_names_its_pool():
    assert {row["pool"] for row in read_seed("pools")} == POOLS.keys() - {"ISO_ACCOUNT"}
    assert {c: each.pool for c, each in charges().items()} == {
        c: c if c in OTHER_SIDES else pool_of(c) for c in charges()
    }


def test_the_market_has_every_kind_and_fills_every_pool(whole_market, costs):
    registered = [row for path in whole_market[0].glob("inbox/resources*") for row in csv_rows(path.read_text())]
    assert {row["kind"] for row in registered} == set(KINDS)
    assert {key[1] for key, usd in costs.items() if usd} == POOLS.keys()


def test_every_day_adds_up_to_zero(lines):
    days = defaultdict(Fraction)
    for line in lines:
        days[line["operating_day"]] += Fraction(line["amount_usd"])
    assert days == {str(day): 0 for day in DAYS}


def test_every_share_and_the_isos_lines_are_right(whole_market, lines, costs):
    drawn, wanted = whole_market[1], defaultdict(Fraction)
    for (day, pool, zone, start), cost in costs.items():
        if pool == "ISO_ACCOUNT":
            wanted[start, "NYISO", pool] = -cost
            continue
        weights, total = drawn.rent_shares, 1
        if pool != RENT:
            weights = {
                name: sum(max(drawn.mw[name][hour], 0) for hour in (hours_of(day) if pool in DAILY else [start]))
                for name, (_, kind, own_zone) in drawn.sharers.items()
                if (kind == "load" or pool not in LOADS_ONLY) and zone in (None, own_zone)
            }
            total = rounded(sum(weights.values()), 6)
        shares = {name: rounded(-cost * weight / total) for name, weight in weights.items()}
        wanted.update({(start, name, pool): usd for name, usd in shares.items()})
        assert abs(cost + sum(shares.values())) <= Fraction(len(shares), 200)
        wanted[start, "NYISO", "ISO_ROUNDING"] -= cost + sum(shares.values())
    found = {
        (hour_of(line), line["resource_id"], line["charge_code"]): Fraction(line["amount_usd"])
        for line in lines
        if line["charge_code"] in OTHER_SIDES and Fraction(line["amount_usd"])
    }
    assert found == {key: usd for key, usd in wanted.items() if usd}


def test_the_residuals_five_parts_and_each_pools_flows_add_up(whole_market, costs):
    home = whole_market[0] / "home"
    parts = {
        hour_of(row): [Fraction(usd) for name, usd in row.items() if name.startswith(("day_ahead", "real_time"))]
        for row in mart(home, "residual_parts")
    }
    assert {len(five) for five in parts.values()} == {5}
    assert {hour: sum(five) for hour, five in parts.items()} == {
        k[3]: v for k, v in costs.items() if k[1] == "RESIDUAL"
    }
    flows = defaultdict(Fraction)
    for row in mart(home, "money_flows"):
        flows[row["operating_day"], row["pool"]] += Fraction(row["amount_usd"])
    assert set(flows.values()) == {0}


def test_sub_accounts_take_the_largest_remainders(whole_market, lines):
    registered = [row for path in whole_market[0].glob("inbox/resources*") for row in csv_rows(path.read_text())]
    holders, wanted = {row["resource_id"]: row["customer_id"] for row in registered}, {}
    assert {line["resource_id"] for line in lines if line["customer_id"] != holders[line["resource_id"]]} == set(SERVED)
    for line in lines:
        is_own = line["customer_id"] == holders[line["resource_id"]]
        shares = (is_own and whole_market[1].accounts.get(line["resource_id"])) or {line["customer_id"]: 1}
        cents = Fraction(line["amount_usd"]) * 100
        parts = {account: floor(abs(cents) * share) for account, share in shares.items()}
        by_remainder = sorted(shares, key=lambda account: (parts[account] - abs(cents) * shares[account], account))
        for account in by_remainder[: int(abs(cents)) - sum(parts.values())]:
            parts[account] += 1
        key = (line["hour_beginning"], line["customer_id"], line["resource_id"], line["charge_code"])
        wanted |= {
            (*key, account): Fraction(part, 100 if cents > 0 else -100) for account, part in parts.items() if part
        }
    names = ("hour_beginning", "customer_id", "resource_id", "charge_code", "account_id")
    found = {
        tuple(map(row.get, names)): Fraction(row["amount_usd"])
        for row in mart(whole_market[0] / "home", "lines_by_account")
    }
    assert {key: usd for key, usd in found.items() if usd} == wanted


def test_a_customer_alone_gets_the_same_lines(whole_market, lines, tmp_path):
    theirs = [line for line in lines if line["customer_id"] == "LSE1"]
    own = {line["resource_id"] for line in theirs}
    keep_resources(shutil.copytree(whole_market[0] / "inbox", tmp_path / "inbox"), own.__contains__)
    call(whole_market[0] / "home", "mart", "market_totals", "--output", tmp_path / "inbox" / "market_totals.csv")
    assert [line for line in exported(settle(tmp_path)) if line["customer_id"] == "LSE1"] == theirs
    assert {"RESIDUAL", RENT, LOCAL, "TCC_PAYMENT", "TSC"} <= {line["charge_code"] for line in theirs}


@pytest.mark.parametrize(
    "tampering",
    [
        "delete from marts.lines_by_hour where charge_code = 'TCC_PAYMENT' and amount_usd > 0",
        "update rules.pool_shares set exact_amount = exact_amount + 0.01 where charge_code = 'RESIDUAL'",
    ],
)
def test_the_check_blocks_books_that_do_not_close(whole_market, tmp_path, tampering):
    home = Home(tmp_path)
    shutil.copyfile(Home(whole_market[0] / "home").warehouse, home.warehouse)
    with open_warehouse(home) as warehouse:
        assert audit.sound_days(warehouse) == DAYS
        warehouse.execute(tampering)
        audit.run_checks(warehouse, ["books_close"], only_sound_days=True)
        assert audit.sound_days(warehouse) == []
