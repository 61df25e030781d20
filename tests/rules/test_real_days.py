"""The pipeline on NYISO's real prices, against amounts that were computed apart from it."""

import csv
import shutil
import zipfile
from collections import defaultdict
from datetime import date
from decimal import Decimal

import duckdb
import pytest

from assets.common.clock import days_between, eastern_text, hours_of
from assets.ingest.request import Request
from assets.pipeline.trials import trial
from assets.store.home import Home
from assets.store.ledger.versions import latest_versions
from assets.store.ledger.views import open_ledger
from tests.rules import reference
from tests.rules.reference.portfolio import write_random_portfolio
from tests.support import EXAMPLE_DAY, SHARED, call, copy_example_inbox, exported, needs_shared

pytestmark = needs_shared
KEY = ("hour_beginning", "customer_id", "resource_id", "charge_code")
ZONE_PTIDS = range(61752, 61763)
RANDOM_DAYS = {
    "der-2024": date(2024, 11, 3),
    "storage-2020": date(2024, 3, 10),
    "der-draft": date(2025, 1, 8),
    "der-filing": date(2024, 8, 20),
    "rtd-2019": date(2024, 4, 29),
    "scd-2001": date(2024, 12, 23),
}


def test_the_example_gives_its_expected_lines_at_every_level(tmp_path):
    home = tmp_path / "home"
    done = call(home, "run", "--inbox", copy_example_inbox(tmp_path / "inbox"), "--from", EXAMPLE_DAY)
    with (SHARED / "example" / "expected.csv").open() as file:
        expected = list(csv.DictReader(file))

    # The example leaves out lines that have MWh and no dollars.
    billed = [
        row for row in exported(home) if any(Decimal(row[f"{part}_usd"]) for part in ("amount", "losses", "congestion"))
    ]
    assert [{name: row[name] for name in expected[0]} for row in billed] == expected
    total = sum(Decimal(row["amount_usd"]) for row in expected)
    assert f"{total:,}" in done.stdout
    for level in ("interval", "day"):
        assert sum(Decimal(row["amount_usd"]) for row in exported(home, "--level", level)) == total
    with duckdb.connect(home / "settlements.duckdb", read_only=True) as database:
        assert database.sql("select sum(amount_usd) from customer_totals_by_month").fetchall() == [(total,)]


@pytest.fixture(scope="module")
def random_portfolios(tmp_path_factory):
    """Each rulebook's own portfolio on its own day, all in one run. Gives the inbox and the lines by day."""
    inbox = tmp_path_factory.mktemp("portfolios")
    for rulebook, day in RANDOM_DAYS.items():
        folder = inbox / rulebook
        folder.mkdir()
        for kind in ("realtime", "damlbmp"):
            shutil.copy(SHARED / "nyiso" / kind / f"{day:%Y%m}01{kind}_zone_csv.zip", folder)
        write_random_portfolio(folder, [day], folder, rulebook, seed=day.toordinal())
        header, *rows = (folder / "resources.csv").read_text().splitlines()
        dated = [f"{header},valid_from,valid_to", *(f"{row},{day},{day}" for row in rows), ""]
        (folder / "resources.csv").write_text("\n".join(dated))
    calendar = [f"{rulebook},{day},{day}" for rulebook, day in RANDOM_DAYS.items()]
    (inbox / "rulebook_calendar.csv").write_text("\n".join(["rulebook,valid_from,valid_to", *calendar, ""]))

    days, found = sorted(RANDOM_DAYS.values()), defaultdict(dict)
    with trial(Home(tmp_path_factory.mktemp("home")), Request(inbox, days)) as result:
        assert [str(p) for day in result.outcomes for p in day.problems if p.severity == "error"] == []
        with open_ledger(latest_versions(result.home, days), "lines_by_hour") as ledger:
            columns = f"operating_day, {', '.join(KEY)}, amount_usd, losses_usd, congestion_usd"
            for day, hour, *row in ledger.sql(f"select {columns} from lines_by_hour").fetchall():
                if any(row[3:]):
                    found[day][eastern_text(hour), *row[:3]] = tuple(row[3:])
    return inbox, found


@pytest.mark.parametrize(("rulebook", "day"), RANDOM_DAYS.items(), ids=RANDOM_DAYS)
def test_a_random_portfolio_equals_the_reference_calculator(random_portfolios, rulebook, day):
    inbox, found = random_portfolios[0] / rulebook, random_portfolios[1][day]
    expected = reference.settle(inbox, day, rulebook)
    codes = {key[-1] for key in expected}

    assert len(expected) > 300
    assert {key: value for key, value in found.items() if key[-1] in codes} == expected
    # The reference does not charge a Behind-the-Meter resource's host load.
    assert [key for key in found if key[-1] not in codes and "HOST" not in key[-1]] == []


def test_the_whole_year_settles_at_nyisos_own_hourly_price(tmp_path):
    """A virtual purchase of 10,000 MW shows the hour's price to six decimals. The year has both clock changes."""
    inbox, days = tmp_path / "inbox", days_between(date(2024, 3, 1), date(2025, 2, 28))
    for kind in ("realtime", "damlbmp", "rtlbmp"):
        shutil.copytree(SHARED / "nyiso" / kind, inbox / kind)
    resources = [f"{ptid},TRADER,virtual_load,{ptid}" for ptid in ZONE_PTIDS]
    (inbox / "resources.csv").write_text("\n".join(["resource_id,customer_id,kind,ptid", *resources]))
    positions = [f"{ptid},2024-03-01 00:00,2025-03-01 00:00,10000" for ptid in ZONE_PTIDS]
    (inbox / "day_ahead_schedules.csv").write_text("\n".join(["resource_id,start,end,mw", *positions]))

    with trial(Home(tmp_path / "home"), Request(inbox, days)) as result:
        assert [str(problem) for outcome in result.outcomes for problem in outcome.problems] == []
        with open_ledger(latest_versions(result.home, days), "lines_by_hour") as ledger:
            ours = ledger.sql("""
                select resource_id, list(amount_usd order by hour_beginning) from lines_by_hour
                where charge_code = 'RT_VIRTUAL_LOAD' group by resource_id
            """).fetchall()

    posted = _posted_prices()
    assert len(ours) == len(ZONE_PTIDS)
    for ptid, amounts in ours:
        assert len(amounts) == sum(len(hours_of(day)) for day in days)
        gaps = [abs(amount / 10000 - price) for amount, price in zip(amounts, posted[ptid], strict=True)]
        assert max(gaps) <= Decimal("0.005")


def _posted_prices():
    """Each PTID's hourly prices in the order of the files, read without the product's reader."""
    prices = defaultdict(list)
    for path in sorted((SHARED / "nyiso" / "rtlbmp").glob("*.zip")):
        with zipfile.ZipFile(path) as zipped:
            for name in sorted(zipped.namelist()):
                for row in csv.DictReader(zipped.read(name).decode().splitlines()):
                    prices[row["PTID"]].append(Decimal(row["LBMP ($/MWHr)"]))
    return prices


def test_the_real_unfinished_day_is_refused_and_the_day_before_is_not(tmp_path):
    inbox = shutil.copytree(SHARED / "nyiso" / "unfinished", tmp_path / "inbox", copy_function=shutil.copyfile)
    inbox.chmod(0o755)
    (inbox / "resources.csv").write_text("resource_id,customer_id,kind,ptid\nL,LSE,load,61761\n")
    (inbox / "meter.csv").write_text("resource_id,start,end,mw\nL,2025-03-04 00:00,2025-03-06 00:00,1\n")

    with trial(Home(tmp_path / "home"), Request(inbox, [date(2025, 3, 4), date(2025, 3, 5)])) as result:
        assert [outcome.status for outcome in result.outcomes] == ["published", "refused"]
        assert any(
            "20250305realtime_zone.csv" in str(p) and "unfinished" in str(p) for p in result.outcomes[1].problems
        )
