"""`make cluster` as a user starts it, driven through the UI's own API."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

import httpx
import pytest

from assets.sample.market import SAMPLE_DAYS
from assets.store.home import Home
from assets.store.ledger.versions import published_days, versions_of
from deploy.cluster import what_is_missing
from deploy.services import free_ports, is_listening
from tests.support import environment, exported

pytestmark = pytest.mark.skipif(bool(what_is_missing()), reason=str(what_is_missing()))

PATIENCE_SECONDS = 900
WORKERS = ("worker-1", "worker-2")
LAUNCH = """mutation($params: LaunchBackfillParams!) { launchPartitionBackfill(backfillParams: $params) {
    ... on LaunchBackfillSuccess { backfillId } ... on PythonError { message } } }"""
RUNS = "{ runsOrError { ... on Runs { results { id status parentRunId tags { value } } } } }"


class Cluster:
    def __init__(self, inbox, home):
        self.home, self.folder, [self.port] = Home(home), home / "cluster", free_ports(1)
        options = ["--inbox", inbox, "--home", home, "--port", self.port, "--days-per-run", 2]
        self.process = subprocess.Popen([sys.executable, "-m", "deploy.cluster", *map(str, options)], env=environment())

    def wait_for(self, condition):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (found := condition()):
            assert self.process.poll() is None and time.monotonic() < deadline, f"See {self.folder / 'logs'}"
            time.sleep(0.1)
        return found

    def ask(self, query, **variables):
        body = {"query": query, "variables": variables}
        reply = httpx.post(f"http://127.0.0.1:{self.port}/graphql", json=body, timeout=300, trust_env=False).json()
        assert "errors" not in reply, reply
        return reply["data"].popitem()[1]

    def launch_backfill(self):
        self.wait_for(lambda: is_listening(self.port))
        repository = {"repositoryLocationName": "nysettle", "repositoryName": "__repository__"}
        selector = {"partitionSetName": "settle_partition_set", "repositorySelector": repository}
        launched = self.ask(LAUNCH, params={"selector": selector, "partitionNames": list(map(str, SAMPLE_DAYS))})
        assert "backfillId" in launched, launched

    def began_at(self, worker):
        return (self.folder / worker / "warehouse.lock").stat().st_mtime

    def runs_once_all_have_ended(self):
        def ended():
            time.sleep(1)
            runs = self.ask(RUNS)["results"]
            return all(run["status"] in ("SUCCESS", "FAILURE", "CANCELED") for run in runs) and runs

        return self.wait_for(ended)

    def pids(self):
        return {path.stem: int(path.read_text()) for path in self.folder.glob("logs/*.pid")}

    def stop(self):
        self.process.send_signal(signal.SIGINT)
        return self.process.wait(PATIENCE_SECONDS)


@pytest.fixture(scope="module")
def cluster(settled_unit, tmp_path_factory):
    started = Cluster(settled_unit / "inbox", tmp_path_factory.mktemp("cluster") / "home")
    yield started
    started.stop()


@pytest.fixture(scope="module")
def one_machine(settled_unit):
    lines = exported(settled_unit / "home")
    assert {line["operating_day"] for line in lines} == set(map(str, SAMPLE_DAYS))
    assert any(line["charge_code"] == "STATION_POWER_REBATE" for line in lines)
    return lines


def test_a_backfill_over_two_workers_equals_the_ledger_of_one_machine_though_one_is_killed(cluster, one_machine):
    cluster.launch_backfill()
    # Until each has a run in hand.
    cluster.wait_for(lambda: all((cluster.folder / name / "warehouse.duckdb").exists() for name in WORKERS))
    os.killpg(cluster.pids()[max(WORKERS, key=cluster.began_at)], signal.SIGKILL)

    # Dagster retries the run if it gets there before it closes the backfill. If not, `finish_backfills` does.
    cluster.wait_for(lambda: published_days(cluster.home) == list(SAMPLE_DAYS))
    runs = cluster.runs_once_all_have_ended()

    [lost] = [run for run in runs if run["status"] == "FAILURE"]
    retries = [run for run in runs if {"value": lost["id"]} in run["tags"]]
    assert {run["status"] for run in retries} == {"SUCCESS"}
    assert len(runs) == 2 + len(retries) and not cluster.home.warehouse.exists()
    # The month's last day is in a run of its own, and must still see the whole month.
    first, second, month_end = (versions_of(cluster.home, day)[0].manifest["run_id"] for day in SAMPLE_DAYS)
    assert first == second != month_end
    assert [len(versions_of(cluster.home, day)) for day in SAMPLE_DAYS] == [1, 1, 1]
    assert exported(cluster.home.root) == one_machine


def test_ctrl_c_leaves_no_process_behind(cluster):
    cluster.wait_for(lambda: "daemon" in cluster.pids())
    pids = cluster.pids()
    assert {"postgres", "redis", "ui", "code"} < set(pids)

    assert cluster.stop() == 0

    for name, pid in pids.items():
        with suppress(ProcessLookupError):
            os.kill(pid, 0)
            pytest.fail(f"{name} is still running")
    assert "database system is shut down" in (cluster.folder / "logs/postgres.log").read_text()
