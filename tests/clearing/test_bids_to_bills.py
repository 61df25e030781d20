"""The whole way: a market is cleared, and its inbox settled."""

import shutil
from datetime import date
from decimal import Decimal
from unittest.mock import patch

import pytest

from assets.clearing import clear
from assets.clearing.output.postings import Postings
from tests.clearing.markets import Market
from tests.clearing.random_market import random_market
from tests.rules.make_whole.properties import check
from tests.support import call, exported

# The second day has the autumn clock change.
FIRST = date(2024, 11, 2)
RULEBOOKS = ("storage-2020", "der-2024", "rtd-2019", "scd-2001")


def files(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def market(tmp_path_factory):
    """Four days under four rulebooks, cleared by the command into `inbox`."""
    market = random_market(tmp_path_factory.mktemp("bills"), 5, FIRST, days=len(RULEBOOKS))
    for day, rulebook in zip(market.days, RULEBOOKS, strict=True):
        market.add("rulebook_calendar", rulebook=rulebook, valid_from=day, valid_to=day)
    market.write(market.folder / "market")
    call(market.folder / "home", *arguments(market, "inbox", FIRST), "--to", market.days[-1])
    return market


def arguments(market, output, day):
    return (
        "clear",
        "--market",
        market.folder / "market",
        "--output",
        market.folder / output,
        "--from",
        day,
        "--gap",
        0.02,
    )


def test_the_inbox_settles_as_it_is_and_the_books_close(market):
    home = market.folder / "home"
    done = call(home, "run", "--inbox", market.folder / "inbox", "--from", FIRST, "--to", market.days[-1])
    # No formula is known for the margin assurance of a resource that withdraws.
    assert [line for line in done.stderr.splitlines() if "warning" in line and "to withdraw" not in line] == []
    assert ("no formula is known" in done.stdout) == ("to withdraw" in done.stderr)
    lines = exported(home, "--level", "day")
    for day, rulebook in zip(market.days, RULEBOOKS, strict=True):
        own = [line for line in lines if line["operating_day"] == str(day)]
        assert {line["rulebook"] for line in own} == {rulebook}
        assert sum(Decimal(line["amount_usd"]) for line in own) == 0
        assert {"DA_SUPPLY", "RT_LOAD", "DA_TUC", "NET_CONGESTION_RENT"} <= {line["charge_code"] for line in own}
    assert "UPLIFT_LOCAL_RELIABILITY" in {line["charge_code"] for line in lines}
    verdict = check(market.folder / "inbox", exported(home))
    assert (verdict.faults, verdict.tested["keeps its day-ahead margin"] > 0) == ([], True)


def test_a_day_cleared_alone_gives_the_same_files_as_in_the_range(market):
    whole = files(market.folder / "inbox")
    shutil.copytree(market.folder / "inbox", market.folder / "again")
    shutil.rmtree(market.folder / "again" / str(market.days[-1]))
    with patch.object(clear, "clear_day_ahead", wraps=clear.clear_day_ahead) as cleared:
        call(market.folder / "home", *arguments(market, "again", market.days[-1]))
    assert (cleared.call_count, files(market.folder / "again")) == (1, whole)


@pytest.fixture
def small(tmp_path):
    market = Market(tmp_path, date(2099, 3, 7), days=2)
    market.running("GAS", (100, 20))
    market.load(50)
    market.write(tmp_path / "market")
    return market


def test_an_interrupted_run_leaves_the_inbox_as_it_was(small):
    call(small.folder / "home", *arguments(small, "inbox", small.day), "--day-ahead-only")
    before, write = files(small.folder / "inbox"), clear.write_day

    def interrupted(inbox, market, *results):
        if market.day != small.day:
            raise KeyboardInterrupt
        return write(inbox, market, *results)

    small.rows["block_bids"][0]["mw"] = 60
    with patch.object(clear, "write_day", interrupted), pytest.raises(KeyboardInterrupt):
        small.clear()
    assert files(small.folder / "inbox") == before
    assert sorted(path.name for path in small.folder.iterdir()) == ["home", "inbox", "market"]


def test_schedules_that_do_not_balance_are_not_written(small):
    def short(*results, write=clear.write_day):
        postings = write(*results)
        return Postings(**vars(postings) | {"totals": postings.totals.with_columns(supply_mw=45.0)})

    with patch.object(clear, "write_day", short):
        done = call(small.folder / "home", *arguments(small, "inbox", small.day), "--day-ahead-only", expect=2)
    assert "fail their own check" in done.stderr
    assert not (small.folder / "inbox").exists()


def test_the_dagster_asset_clears_a_day_and_reports_its_checks(tmp_path, monkeypatch):
    monkeypatch.setenv("NYSETTLE_HOME", str(tmp_path / "home"))
    from orchestration.defs.clearing import defs

    market = Market(tmp_path)
    market.running("GAS", (100, 20))
    market.load(50)
    market.write(tmp_path / "market")
    options = {"market": str(tmp_path / "market"), "output": str(tmp_path / "inbox"), "day_ahead_only": True}
    config = {"ops": {"cleared_market": {"config": options}}}
    result = defs.resolve_job_def("clear").execute_in_process(config, partition_key=str(market.day))
    checks = {each.check_name: each.passed for each in result.get_asset_check_evaluations()}
    assert checks == {"supply_meets_demand": True, "flows_keep_limits": True}
    [made] = result.asset_materializations_for_node("cleared_market")
    assert made.metadata["day_ahead_cost_usd"].value == 24 * 50 * 20
