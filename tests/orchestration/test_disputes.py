import dagster as dg
import pytest

from assets.store.home import HOME_VARIABLE, Home
from assets.store.settings import INBOX_VARIABLE
from nysettle import Books
from orchestration.definitions import defs
from orchestration.defs.dispute_checks import DISPUTES
from orchestration.defs.disputes import reconcile_new_statements
from orchestration.defs.lineage import LEDGER
from tests.reports.billing.inbox_statements import AUGUST, OURS, WRONG, drop, settle


class Daemon:
    def __init__(self, instance):
        self.instance, self.cursor, self.checks = instance, None, {}

    def tick(self):
        context = dg.build_sensor_context(self.instance, self.cursor, definitions=defs)
        tick = reconcile_new_statements.evaluate_tick(context)
        self.cursor = tick.cursor
        self.checks |= {each.check_name: each for each in tick.asset_events}
        return tick

    def run(self, request):
        job = defs.resolve_job_def("reconcile_statements")
        result = job.execute_in_process(instance=self.instance, tags=request.tags)
        self.checks |= {each.check_name: each for each in result.get_asset_check_evaluations()}
        return result.asset_materializations_for_node("disputes")[0].metadata

    def rows(self, check, table):
        return [each.data for each in self.checks[check].metadata[table].records]


@pytest.fixture
def story(tmp_path, monkeypatch):
    monkeypatch.setenv(HOME_VARIABLE, str(tmp_path / "home"))
    monkeypatch.setenv(INBOX_VARIABLE, str(tmp_path / "inbox"))
    settle(home := Home(tmp_path / "home"))
    with dg.DagsterInstance.ephemeral() as instance:
        yield home, tmp_path / "inbox", Daemon(instance)


def test_disputes_follow_the_ledger_and_block_nothing():
    graph = defs.resolve_asset_graph()
    assert LEDGER in graph.get(DISPUTES).parent_keys
    assert [graph.get_check_spec(key).blocking for key in graph.get(DISPUTES).check_keys] == [False, False]
    assert DISPUTES not in defs.resolve_job_def("settle").asset_layer.selected_asset_keys


def test_a_new_statement_opens_a_dispute_and_the_check_follows_it(story):
    home, inbox, daemon = story
    assert not daemon.tick().run_requests and daemon.checks["none_is_open"].passed
    drop(inbox, "july.csv", {0: "100.00", 1: "150.00", 2: "300.00"})
    assert not daemon.tick().run_requests, "It may still be being copied."
    [early] = daemon.tick().run_requests
    assert not daemon.tick().run_requests
    drop(inbox, "july.csv", WRONG)
    assert daemon.run(early)["open_disputes"].value == 0 and not daemon.tick().run_requests
    [request] = daemon.tick().run_requests
    assert daemon.run(request)["open_usd"].value == "50.00"
    check = daemon.checks["none_is_open"]
    assert not check.passed and "50.00 USD net: D-1. Past the deadline: D-1." in check.description
    assert not daemon.tick().run_requests and not daemon.tick().asset_events

    owner = "![Ann](a.png) *Lee*"
    Books(home).dispute("D-1", status="filed", owner=owner)
    assert not daemon.tick().run_requests
    assert [(row["status"], row["owner"]) for row in daemon.rows("none_is_open", "disputes")] == [("filed", owner)]
    assert "Ann" not in daemon.checks["none_is_open"].description
    settle(home, amounts=WRONG)
    assert not daemon.tick().run_requests and daemon.checks["none_is_open"].passed


def test_a_statement_waits_for_its_days(story):
    home, inbox, daemon = story
    drop(inbox, "august.csv", OURS, AUGUST)
    daemon.tick()
    daemon.run(*daemon.tick().run_requests)
    [row] = daemon.rows("statements_are_saved", "files")
    assert (row["file"], row["status"]) == ("statements/august.csv", "waiting") and AUGUST in row["detail"]
    settle(home, "2024-08-02")
    assert not daemon.tick().run_requests
    settle(home, AUGUST)
    [saved] = daemon.run(*daemon.tick().run_requests)["files"].records
    assert saved.data["statement_id"] == "S-1" and daemon.checks["statements_are_saved"].passed
    assert not daemon.tick().run_requests
