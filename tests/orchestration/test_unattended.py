"""The schedule, the sensors and run monitoring, after downtime, crashes and losses."""

import logging
import os
import re
import shutil
import subprocess
import sys
import time
from datetime import datetime
from unittest.mock import Mock

import dagster as dg
import pytest
import yaml
from dagster._core.events import JobFailureData, RunFailureReason
from dagster._core.events.log import EventLogEntry
from dagster._core.execution.backfill import BulkActionStatus, PartitionBackfill
from dagster._daemon.monitoring.run_monitoring import execute_run_monitoring_iteration
from filelock import FileLock

from assets.common.clock import DAY, EASTERN
from assets.fetch import FetchReport, Problem
from assets.pipeline.run import Run
from assets.pipeline.unattended import CATCH_UP_VARIABLE
from assets.sample.market import SAMPLE_DAYS
from assets.store.home import HOME_VARIABLE, Home
from assets.store.ledger.versions import published_days, versions_of
from assets.store.settings import INBOX_VARIABLE
from orchestration.definitions import defs
from orchestration.defs.days import days_in, range_tags
from orchestration.defs.instance import instance_folder, open_instance
from orchestration.defs.launcher import WAREHOUSE_TAG, run_lock
from orchestration.defs.retries import MOST_RETRIES
from orchestration.defs.schedules import settle_yesterday
from orchestration.defs.sensors import finish_backfills, settle_changed_files
from tests.small_inbox import write
from tests.support import ROOT, call

FIRST, SECOND, LAST = SAMPLE_DAYS
RELEASED_SETTINGS = "nux:\n  enabled: false\ntelemetry:\n  enabled: false\n"


class Site:
    def __init__(self, folder, instance):
        self.home, self.inbox, self.instance, self.cursor = Home(folder / "home"), folder / "inbox", instance, None

    def tick(self, sensor=settle_changed_files):
        with dg.build_sensor_context(self.instance, self.cursor, definitions=defs) as context:
            result = sensor.evaluate_tick(context)
        self.cursor, self.reason = result.cursor, result.skip_message
        return result.run_requests

    def morning(self, day):
        moment = datetime(day.year, day.month, day.day, 7, tzinfo=EASTERN)
        with dg.build_schedule_context(scheduled_execution_time=moment, repository_def=defs.get_repository_def()) as at:
            return settle_yesterday.evaluate_tick(at).run_requests

    def execute(self, request):
        job = defs.resolve_job_def("settle")
        options = {"tags": request.tags, "asset_selection": request.asset_selection, "raise_on_error": False}
        return job.execute_in_process(request.run_config, self.instance, **options)

    def unpublish(self, *days):
        for day in days:
            shutil.rmtree(self.home.ledger / "days" / str(day))

    def fail(self, tags, reason=RunFailureReason.UNEXPECTED_TERMINATION, **more):
        run = self.instance.add_run(dg.DagsterRun("settle", tags=tags, status=dg.DagsterRunStatus.STARTED, **more))
        self.instance.report_run_failed(run, "Killed.", JobFailureData(None, reason))
        return run


@pytest.fixture
def site(settled_unit, tmp_path, monkeypatch):
    folder = shutil.copytree(settled_unit, tmp_path / "site", ignore=shutil.ignore_patterns("warehouse*", "scratch"))
    monkeypatch.setenv(HOME_VARIABLE, str(folder / "home"))
    monkeypatch.setenv(INBOX_VARIABLE, str(folder / "inbox"))
    with dg.DagsterInstance.from_config(str(folder / "home" / "dagster")) as instance:
        yield Site(folder, instance)


def asked_days(requests):
    return [days_in(request.tags) for request in requests]


def test_the_schedule_asks_for_the_recent_days_that_are_not_published(site, monkeypatch):
    assert site.morning(LAST + DAY) == []
    site.unpublish(SECOND)
    assert asked_days(site.morning(LAST + DAY * 3)) == [[SECOND], [LAST + DAY, LAST + DAY * 2]]
    monkeypatch.setenv(CATCH_UP_VARIABLE, "1")
    monkeypatch.setenv("NYSETTLE_FETCH", "1")
    [request] = site.morning(datetime(2024, 11, 4).date())
    assert request.partition_key == "2024-11-03"
    assert request.run_config["resources"]["settlement"]["config"] == {"fetch": True, "estimate": False}


def test_on_a_home_of_old_days_the_schedule_asks_only_for_days_that_have_files(site):
    today = LAST + DAY * 100
    assert site.morning(today) == []
    write(site.inbox / "meter_new.csv", "resource_id,hour_beginning,mw", f"UNIT,{today - DAY * 5} 05:00,1")
    write(site.inbox / f"{today - DAY:%Y%m%d}realtime_zone.csv", "")
    assert asked_days(site.morning(today)) == [[today - DAY * 5], [today - DAY]]
    # Nor does its first new day make the weeks before that one overdue.
    (site.home.ledger / "days" / str(LAST)).rename(site.home.ledger / "days" / str(today - DAY * 5))
    assert asked_days(site.morning(today)) == [[today - DAY * n for n in (4, 3, 2, 1)]]


def test_the_schedule_catches_up_before_the_first_day_and_past_a_failed_download(site, monkeypatch):
    site.unpublish(FIRST, SECOND)
    monkeypatch.setenv("NYSETTLE_FETCH", "1")
    failed = FetchReport(problems=[Problem("not saved", days=(SECOND,))])
    monkeypatch.setattr("assets.fetch.fetch_prices", lambda inbox, days: failed)
    *_, request = site.morning(LAST + DAY)
    assert not site.execute(request).success
    assert published_days(site.home)[-2:] == [FIRST, LAST]


def test_nothing_unattended_publishes_a_loss_and_a_persons_run_ends_the_wait(site):
    site.unpublish(FIRST)
    [scheduled] = site.morning(LAST + DAY)
    [power] = site.inbox.glob("station_power*")
    power.unlink()
    assert site.tick() == []
    assert asked_days(site.tick()) == [[FIRST]]
    assert site.tick() == []
    assert f"{SECOND} to {LAST}: the bill would lose the file {power.name}, the table station_power" in site.reason

    # As if the day had been published between the schedule's tick and its run.
    result = site.execute(scheduled.with_replaced_attrs(tags=scheduled.tags | range_tags(LAST, LAST)))
    [failure] = result.get_step_failure_events()
    assert re.search(f"{LAST}: the bill would lose .*the file {power.name}", failure.step_failure_data.error.message)
    assert len(versions_of(site.home, LAST)) == 1

    call(site.home, "run", "--inbox", site.inbox, "--from", SECOND, "--to", LAST)
    assert len(versions_of(site.home, LAST)) == 2
    assert site.tick() == [] and "Waiting" not in site.reason


def test_the_sensor_retries_a_crash_a_few_times_and_then_says_so(site, monkeypatch):
    site.unpublish(SECOND)
    site.tick()
    [request] = site.tick()
    assert site.tick() == [] and f"under way for {SECOND}" in site.reason
    monkeypatch.setattr(Run, "advance_to", Mock(side_effect=MemoryError))
    assert not site.execute(request).success
    for _ in range(MOST_RETRIES):
        [request] = site.tick()
        assert asked_days([request]) == [[SECOND]]
        site.fail(request.tags)
    for _ in range(2):
        assert site.tick() == [] and f"{SECOND}: the run crashed 4 times" in site.reason


def test_the_sensor_does_not_retry_a_refused_day(site):
    site.unpublish(SECOND)
    (site.inbox / "meter_more.csv").write_text(f"resource_id,hour_beginning,mw\nNOBODY,{SECOND} 05:00,1\n")
    site.tick()
    [request] = site.tick()
    assert not site.execute(request).success
    assert site.tick() == [] and f"{SECOND} to {LAST}: refused" in site.reason


def test_a_lost_run_of_a_closed_backfill_is_launched_again(site):
    def backfill(name, status):
        site.instance.add_backfill(PartitionBackfill(name, status, False, {}, time.time()))
        return {"dagster/backfill": name, **range_tags(FIRST, SECOND)}

    config = {"resources": {"settlement": {"config": {"estimate": True}}}}
    lost = site.fail(backfill("closed", BulkActionStatus.COMPLETED_FAILED), run_config=config)
    site.fail(backfill("open", BulkActionStatus.REQUESTED))
    site.fail(backfill("canceled", BulkActionStatus.CANCELED))
    site.fail(backfill("refused", BulkActionStatus.COMPLETED_FAILED), RunFailureReason.STEP_FAILURE)
    retried = site.fail(backfill("retried", BulkActionStatus.COMPLETED_FAILED))
    family = {"root_run_id": retried.run_id, "parent_run_id": retried.run_id}
    tags = {f"dagster/{name}": value for name, value in family.items()}
    site.instance.add_run(dg.DagsterRun("settle", tags=tags, status=dg.DagsterRunStatus.SUCCESS, **family))

    [request] = site.tick(finish_backfills)
    assert (request.run_key, days_in(request.tags), request.run_config) == (lost.run_id, [FIRST, SECOND], config)


def test_monitoring_fails_a_run_whose_process_is_gone_in_a_home_of_the_release(tmp_path):
    home = Home(tmp_path)
    home.dagster.mkdir()
    (home.dagster / "dagster.yaml").write_text(RELEASED_SETTINGS)
    dead = subprocess.Popen([sys.executable, "-c", ""])
    dead.wait()
    now = time.time()
    # The last began before a restart, and its number has gone to another process since.
    starts = [(os.getpid(), now), (dead.pid, now), (os.getpid(), now - 10**6)]
    with dg.DagsterInstance.from_config(str(instance_folder(home))) as instance:
        assert instance.run_monitoring_enabled
        assert instance.get_concurrency_config().run_queue_config.max_concurrent_runs == 1
        runs = [instance.add_run(dg.DagsterRun("settle")) for _ in starts]
        for run, (pid, moment) in zip(runs, starts, strict=True):
            event = dg.DagsterEvent(dg.DagsterEventType.RUN_START.value, "settle", pid=pid)
            instance.handle_new_event(EventLogEntry(None, logging.INFO, "", run.run_id, moment, dagster_event=event))
        assert not any(execute_run_monitoring_iteration(Mock(instance=instance), logging.getLogger(__name__)))
        assert [instance.get_run_by_id(run.run_id).status.value for run in runs] == ["STARTED", "FAILURE", "FAILURE"]
    assert yaml.safe_load((home.dagster / "dagster.yaml").read_text()) == yaml.safe_load(
        (ROOT / "dagster.yaml").read_text()
    )


@pytest.mark.parametrize(
    "text", ["# Mine.\nrun_queue:\n  max_concurrent_runs: 4", "{run_queue: {max_concurrent_runs: 4}}"]
)
def test_a_users_own_settings_are_kept(tmp_path, text):
    path = Home(tmp_path).dagster / "dagster.yaml"
    (path.parent / "history").mkdir(parents=True)
    path.write_text(text)
    instance_folder(Home(tmp_path))
    settings = yaml.safe_load(path.read_text())
    assert settings["run_queue"] == {"max_concurrent_runs": 4} and "concurrency" not in settings
    assert [copy.read_text() for copy in path.parent.glob(".replaced/*/*")] == [text] * ("#" not in text)
    assert settings["run_monitoring"]["enabled"] and ("# Mine." in path.read_text()) == ("#" in text)


def test_a_run_in_its_callers_process_lives_by_its_lock_and_not_by_its_hosts_name(tmp_path):
    home = Home(tmp_path / "books [2024]")
    with dg.DagsterInstance.from_config(str(instance_folder(home))) as instance:
        assert instance.run_monitoring_enabled and not instance.telemetry_enabled
        assert instance.get_concurrency_config().run_queue_config.max_concurrent_runs == 1
        tags = {WAREHOUSE_TAG: f"a-container-that-is-gone:{home.work}"}
        runs = [instance.add_run(dg.DagsterRun("settle", tags=tags, status=dg.DagsterRunStatus.STARTED)) for _ in "ab"]
        with FileLock(run_lock(instance, runs[0].run_id)):
            assert not any(execute_run_monitoring_iteration(Mock(instance=instance), logging.getLogger(__name__)))
    with open_instance(home) as same:
        assert [same.get_run_by_id(run.run_id).status.value for run in runs] == ["STARTED", "FAILURE"]
        assert same.run_monitoring_enabled and (home.dagster / "history" / "runs.db").exists()


def test_nothing_unattended_publishes_a_day_whose_awards_are_missing(site):
    site.unpublish(SECOND)
    rows = [f"UNIT,{day} 12:00,1" for day in (FIRST, LAST)]
    write(site.inbox / "day_ahead_schedules.csv", "resource_id,hour_beginning,mw", *rows)
    [scheduled] = site.morning(LAST + DAY)
    [failure] = site.execute(scheduled).get_step_failure_events()
    assert "would lack the rows of UNIT in day_ahead_schedules" in failure.step_failure_data.error.message
    assert published_days(site.home) == [FIRST, LAST]
