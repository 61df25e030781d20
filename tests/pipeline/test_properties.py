"""What must not change a bill. Each case settles a seeded random portfolio around the autumn clock change."""

import csv
import json
import random
import shutil
from datetime import date, datetime, timedelta

import duckdb
import pytest
from polars.testing import assert_frame_equal

from assets.common.clock import DAY
from assets.common.problems import Refusal
from assets.ingest.request import Request
from assets.pipeline import plan
from assets.pipeline.transform.selection import models
from assets.pipeline.trials import trial
from assets.sample.market import SAMPLE_DAYS, write_sample_market
from assets.store.home import Home
from assets.store.ledger.verify import file_faults
from assets.store.ledger.versions import latest_versions
from assets.store.ledger.views import connect, open_ledger, rows_of
from tests.rules.reference.portfolio import write_random_portfolio

DAYS = [date(2024, 11, 2), date(2024, 11, 3)]


def settle(inbox, days, home):
    with trial(Home(home), Request(inbox, days)) as result:
        assert [str(p) for day in result.outcomes for p in day.problems if p.severity == "error"] == []
        with open_ledger(latest_versions(result.home, days), "lines_by_hour") as ledger:
            return ledger.sql("from lines_by_hour order by all").fetchall()


def rewrite(path, change, target=None):
    with path.open(newline="") as file:
        header, *rows = csv.reader(file)
    path.unlink()
    with (target or path).open("w", newline="") as file:
        csv.writer(file).writerows([header, *change(header, rows)])


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("properties")
    write_sample_market(folder / "sample", DAYS)
    (folder / "inbox" / "prices").mkdir(parents=True)
    for stem in ("realtime_zone", "damlbmp_zone"):
        for path in (folder / "sample").rglob(f"*{stem}.csv"):
            shutil.copy(path, folder / "inbox" / "prices")
    write_random_portfolio(folder / "inbox", DAYS, folder / "inbox" / "prices", "der-2024", seed=7)
    lines = settle(folder / "inbox", DAYS, folder / "home")
    assert len(lines) > 1000
    return folder / "inbox", lines


def test_a_range_equals_its_days_run_singly(original, tmp_path):
    inbox, lines = original
    assert [line for day in DAYS for line in settle(inbox, [day], tmp_path)] == lines


def assert_same_ledger(home, usual):
    ledger = connect()
    for ours, theirs in zip(latest_versions(home, SAMPLE_DAYS), usual, strict=True):
        for key in ("warnings", "wording", "parameters", "lines", "amount_usd", "is_estimate"):
            assert ours.manifest[key] == theirs.manifest[key], key
        assert tables_of(ours) == tables_of(theirs) and not file_faults(ours)
        for name in tables_of(theirs):
            mine, expected = (ledger.sql(rows_of([each], name)).pl() for each in (ours, theirs))
            assert_frame_equal(mine, expected, check_row_order=False, check_exact=True)


def test_batch_files_give_the_same_ledger_as_tables(settled_sample, tmp_path, monkeypatch):
    """The sample's three days are taken for a participant's year, with the month's last in a batch of its own."""
    monkeypatch.setattr("assets.ingest.raw.days._batch_numbers", lambda days, _: {day: day.day // 31 for day in days})
    monkeypatch.setattr("assets.pipeline.transform.audit.BATCHES_PER_CHECK", 1)
    with trial(Home(tmp_path / "it's [a] home"), Request(settled_sample / "inbox", list(SAMPLE_DAYS))) as result:
        assert len(list(result.home.day_files.glob("raw.real_time_prices/*"))) == 2
        assert_same_ledger(result.home, latest_versions(Home(settled_sample / "home"), SAMPLE_DAYS))


def test_day_files_give_the_same_ledger_as_tables(settled_sample, tmp_path, monkeypatch):
    """The sample has every rule. Here its days are taken for a whole market's."""
    monkeypatch.setattr("assets.ingest.raw.days.ROWS_OF_A_LARGE_DAY", 0)
    # The month's last day would bring 28 empty ones, each a batch of its own. One is enough.
    monkeypatch.setattr(
        plan, "_needs_from", lambda *given, own=plan._needs_from: max(own(*given), SAMPLE_DAYS[0] - DAY)
    )
    usual = latest_versions(Home(settled_sample / "home"), SAMPLE_DAYS)
    with trial(Home(tmp_path / "it's [a] home"), Request(settled_sample / "inbox", list(SAMPLE_DAYS))) as result:
        assert {"raw.meter", "rules.real_time_supply"} < {path.name for path in result.home.day_files.iterdir()}
        assert_same_ledger(result.home, usual)
        assert any(scans_of_every_day(result.home, "true"))
        assert list(scans_of_every_day(result.home, f"operating_day = '{SAMPLE_DAYS[1]}'")) == []
        totals = "select charge_code, count(*), sum(amount_usd) from lines_by_interval group by all order by all"
        with duckdb.connect(result.home.settlements, read_only=True) as database:
            assert database.sql(totals).fetchall() == open_ledger(usual, "lines_by_interval").sql(totals).fetchall()

        # The other rules' files must not pass for all of the day's lines.
        [ours] = latest_versions(result.home, SAMPLE_DAYS[-1:])
        (lost := ours.folder / "rule_lines.real_time_supply.parquet").unlink()
        assert [fault.path for fault in file_faults(ours)] == [lost]
        with pytest.raises(Refusal, match="has lost a file"):
            rows_of([ours], "rule_lines")


def scans_of_every_day(home, days):
    """A model that read all days' intervals or bids for each day would take the square of a run's length."""
    large = {"rt_lbmp_usd_per_mwh", "interval_end", "market", "rt_bid", "da_bid", "exact_shortfall"}
    with duckdb.connect(home.warehouse, read_only=True) as warehouse:
        for name in (name for name, node in models().items() if node.config.materialized == "by_day"):
            for path in home.scratch.glob(f"dbt/run/*/models/**/{name}.sql"):
                query = f"explain (format json) from ({path.read_text()}) where {days}"
                nodes = json.loads(warehouse.execute(query).fetchall()[0][1])
                for node in nodes:
                    nodes += node["children"]
                    scan = node.get("extra_info", {})
                    is_whole = "PARQUET" in node["name"].upper() and "Scanning Files" not in scan
                    if is_whole and large.intersection(scan.get("Projections", ())):
                        yield name, scan["Projections"]


def tables_of(version):
    return {name.partition(".")[0] for name in version.manifest["files"]}


def test_rows_that_are_split_shuffled_and_put_in_small_batches_change_no_amount(original, tmp_path, monkeypatch):
    monkeypatch.setattr("assets.ingest.raw.days.ROWS_PER_BATCH", 1)
    inbox, chance = shutil.copytree(original[0], tmp_path / "inbox"), random.Random(2)
    split = []

    def in_two(header, rows):
        for row in (dict(zip(header, row, strict=True)) for row in rows):
            if "start" not in row:
                yield row.values()
                continue
            start, end = datetime.fromisoformat(row["start"]), datetime.fromisoformat(row["end"])
            middle = (start + timedelta(seconds=chance.randrange(int((end - start).total_seconds())))).isoformat()
            split.append(row)
            yield from [(row | {"end": middle}).values()] * (datetime.fromisoformat(middle) > start)
            yield (row | {"start": middle}).values()

    for path in [*sorted(inbox.glob("meter*.csv")), *sorted(inbox.glob("real_time_schedules*.csv"))]:
        rewrite(path, in_two)
    assert len(split) > 100
    for path in sorted(inbox.glob("*.csv")):
        (folder := inbox / str(chance.random())).mkdir()
        rewrite(path, lambda _, rows: chance.sample(rows, len(rows)), folder / path.name)
    assert settle(inbox, DAYS, tmp_path / "home") == original[1]


def test_splitting_rtd_intervals_changes_no_amount(tmp_path):
    """Quantities are whole five-minute rows here, so both halves of an interval hold what the whole did."""
    day, chance = DAYS[0], random.Random(3)
    inbox = tmp_path / "inbox"
    inbox.mkdir()
    ends = [datetime(2024, 11, 2) + timedelta(minutes=5 * n) for n in range(1, 289)]
    prices = {end: chance.randrange(-5000, 90000) / 100 for end in ends}
    kinds = ("generator", "storage", "load", "import", "hub_poi")
    resources = [f"{kind},C,{kind},61761,100,-50" for kind in kinds]
    (inbox / "resources.csv").write_text("\n".join(["resource_id,customer_id,kind,ptid,uol_mw,lol_mw", *resources]))
    for name in ("meter", "real_time_schedules"):
        rows = [
            f"{kind},{end - timedelta(minutes=5)},{end},{chance.randrange(-500 * (kind == 'storage'), 900) / 10}"
            for kind in kinds
            for end in ends
        ]
        (inbox / f"{name}.csv").write_text("\n".join(["resource_id,start,end,mw", *rows]))

    def settle_with(stamps):
        header = "Time Stamp,Name,PTID,LBMP ($/MWHr),Marginal Cost Losses ($/MWHr),Marginal Cost Congestion ($/MWHr)"
        rows = [f"{stamp:%m/%d/%Y %H:%M:%S},N.Y.C.,61761,{stamps[stamp]:.2f},1.07,-3.11" for stamp in sorted(stamps)]
        (inbox / "20241102realtime_zone.csv").write_text("\n".join([header, *rows, ""]))
        return settle(inbox, [day], tmp_path / "home")

    cuts = {end - timedelta(seconds=chance.randrange(1, 300)): prices[end] for end in chance.sample(ends, 100)}
    whole = settle_with(prices)
    assert len(whole) == 24 * len(kinds)
    assert settle_with(prices | cuts) == whole
