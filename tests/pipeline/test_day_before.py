"""Which days rest on the day before, and on which of its files."""

from datetime import date

import pytest

from assets.ingest.request import Request
from assets.pipeline.plan import make_plan
from assets.store.home import Home
from tests.scenarios.harness import Case, write_inbox

EVE, DAY = date(2024, 7, 9), date(2024, 7, 10)
BID = f"resource_id,hour_beginning,bid_mode\nG,{DAY} 10:00,self_committed_fixed\n"
START = f"resource_id,hour_beginning,day_ahead_starts,real_time_starts\nG,{EVE} 23:00,0,"


@pytest.fixture
def inbox(tmp_path):
    files = {"resources": "resource_id, customer_id, kind, ptid, uol_mw\nG, ACME, generator, 61761, 100"}
    write_inbox(tmp_path / "inbox", [Case("", {"files": files, "first_day": EVE, "day": DAY}, "der-2024", DAY, "")])
    return tmp_path / "inbox"


def plan(inbox, *days):
    return make_plan(Home(inbox.parent / "home"), Request(inbox, list(days or [DAY])))


def test_plain_energy_reads_and_computes_nothing_of_the_day_before(inbox):
    before = plan(inbox)
    assert before.computed_days == [DAY] and not any("20240709" in item.path for item in before.inputs)
    (inbox / "starts.csv").write_text(START + "1\n")
    assert plan(inbox).days[0].fingerprint == before.days[0].fingerprint


def test_a_day_with_bids_rests_on_what_can_run_on_and_on_nothing_else(inbox):
    (inbox / "real_time_bids.csv").write_text(BID)
    before = plan(inbox).days[0]
    assert (before.span_of("starts"), before.span_of("day_ahead_prices")) == ((EVE, DAY), (DAY, DAY))
    assert plan(inbox, EVE, DAY).days[1].fingerprint == before.fingerprint
    (inbox / "20240709damlbmp_zone.csv").unlink()
    assert plan(inbox).days[0].fingerprint == before.fingerprint
    (inbox / "starts.csv").write_text(START + "1\n")
    assert plan(inbox).days[0].fingerprint != before.fingerprint


@pytest.mark.parametrize(("name", "text"), [("starts.csv", START + "many\n"), ("20240709realtime_zone.csv", "<html>")])
def test_a_day_before_that_cannot_be_read_is_left_out_and_blocks_nothing(inbox, name, text):
    (inbox / "real_time_bids.csv").write_text(BID)
    (inbox / name).write_text(text)
    [day] = plan(inbox).days
    assert not day.has_day_before and [problem for problem in day.problems if problem.severity == "error"] == []
