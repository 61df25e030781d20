"""The schedule and the sensors tell someone, and Dagster's runs leave the cause of a refusal."""

import shutil
from datetime import datetime

import dagster as dg
import pytest

import nysettle
from assets.common.clock import DAY, EASTERN
from assets.sample.market import SAMPLE_DAYS
from orchestration.definitions import defs
from orchestration.defs.alerts import send_alerts
from orchestration.defs.backfills import REFUSED_TAG
from orchestration.defs.days import range_tags
from orchestration.defs.lineage import LEDGER
from orchestration.defs.schedules import settle_yesterday
from orchestration.defs.sensors import settle_changed_files
from orchestration.defs.steps import UNATTENDED_TAG
from tests.reports.status.mailbox import Mailbox

FIRST, SECOND, LAST = SAMPLE_DAYS


@pytest.fixture
def folder(settled_unit, tmp_path, monkeypatch):
    folder = shutil.copytree(settled_unit, tmp_path / "site", ignore=shutil.ignore_patterns("warehouse*", "scratch"))
    monkeypatch.setenv("NYSETTLE_HOME", str(folder / "home"))
    monkeypatch.setenv("NYSETTLE_INBOX", str(folder / "inbox"))
    return folder


@pytest.fixture
def instance(folder):
    with dg.DagsterInstance.from_config(str(folder / "home" / "dagster")) as instance:
        yield instance


@pytest.fixture
def mailbox(monkeypatch):
    with Mailbox() as server:
        monkeypatch.setenv("NYSETTLE_NOTIFY", server.address("desk"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield server


def tick(sensor, instance, cursor=None):
    with dg.build_sensor_context(instance, cursor, definitions=defs) as context:
        return sensor.evaluate_tick(context)


def morning(day):
    moment = datetime(day.year, day.month, day.day, 7, tzinfo=EASTERN)
    with dg.build_schedule_context(scheduled_execution_time=moment, repository_def=defs.get_repository_def()) as at:
        return settle_yesterday.evaluate_tick(at).run_requests


def test_runs_refused_as_a_whole_are_told_as_refused_and_a_killed_one_as_dead(folder, instance, mailbox):
    job, options = defs.resolve_job_def("settle"), {"raise_on_error": False, "asset_selection": [LEDGER]}
    gone = {"resources": {"settlement": {"config": {"inbox": str(folder / "gone")}}}}
    job.execute_in_process(gone, instance, tags=range_tags(FIRST, FIRST), **options)
    next(folder.glob("inbox/station_power*")).unlink()
    job.execute_in_process(None, instance, tags=range_tags(SECOND, SECOND) | {UNATTENDED_TAG: "true"}, **options)
    for tags in (range_tags(LAST, LAST), {REFUSED_TAG: str(FIRST)}):
        run = instance.add_run(dg.DagsterRun("settle", tags=tags, status=dg.DagsterRunStatus.STARTED))
        instance.report_run_failed(run)

    assert [each.status for each in nysettle.open().status(FIRST, LAST)] == ["refused", "refused", "stale"]
    assert send_alerts.default_status == dg.DefaultSensorStatus.RUNNING
    said = [tick(send_alerts, instance).skip_message for _ in "ab"]
    assert said == ["Sent 2 messages.", "There is nothing new to tell."]
    [died], [no_inbox, loss] = (body.splitlines()[:-2] for _, _, body in mailbox.taken())
    assert died.startswith(f"{LAST}: Its process was killed")
    assert no_inbox.startswith(f"{FIRST}: The inbox") and loss.startswith(f"{SECOND}: the bill would lose")


def test_the_inboxs_sensor_tells_of_days_that_wait(folder, instance, mailbox, monkeypatch):
    mailbox.without_apprise(monkeypatch)
    next(folder.glob("inbox/station_power*")).unlink()
    cursor = None
    for _ in range(3):
        cursor = tick(settle_changed_files, instance, cursor).cursor
    [(_, title, body)] = mailbox.taken()
    assert title == "nysettle: days wait for a person" and f"{LAST}: the bill would lose the file" in body


def test_the_schedule_tells_of_late_days_and_of_its_own_failure(folder, mailbox, monkeypatch):
    mailbox.without_apprise(monkeypatch)
    mailbox.failing = {"desk"}
    assert len(morning(LAST + DAY * 3)) == 1, "A message that is turned down does not stop the run."
    mailbox.failing = set()
    monkeypatch.setenv("NYSETTLE_CATCH_UP_DAYS", "many")
    with pytest.raises(dg.DagsterError):
        morning(LAST + DAY * 4)
    assert [body.splitlines()[0][:68] for _, _, body in mailbox.taken()] == [
        "The schedule of 2024-08-04: it launched nothing. $NYSETTLE_CATCH_UP_",
        f"{LAST + DAY}: still not published.",
    ]
