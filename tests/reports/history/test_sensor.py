import json
import shutil
from datetime import date
from threading import Event

import dagster as dg
import pytest

from assets.store.home import HOME_VARIABLE, Home
from assets.store.ledger.versions import versions_of
from assets.store.settings import INBOX_VARIABLE
from orchestration.definitions import defs
from orchestration.defs import sensors
from orchestration.defs.partitions import RANGE_END_TAG, RANGE_START_TAG
from tests.reports.history import story
from tests.support import call, rows


class Watch:
    def __init__(self, folder):
        self.inbox, self.home, self.cursor = folder / "inbox", Home(folder / "home"), None

    def tick(self):
        with dg.build_sensor_context(cursor=self.cursor, definitions=defs) as context:
            result = sensors.settle_changed_files.evaluate_tick(context)
        self.cursor, self.reason = result.cursor, result.skip_message
        return result.run_requests

    def requests(self):
        assert self.tick() == [], "It must first see that the files have stopped changing."
        return self.tick()

    def days(self):
        tags = [request.tags for request in self.requests()]
        return [each.get("dagster/partition") or (each[RANGE_START_TAG], each[RANGE_END_TAG]) for each in tags]

    def change_meter(self, day):
        story.add(self.inbox / f"meter_hourly_{day}.csv", "mw", 1, "UPSTATE_LOAD", "T05:")


@pytest.fixture
def watch(resettled, tmp_path, monkeypatch):
    watch = Watch(shutil.copytree(resettled, tmp_path / "copy", ignore=shutil.ignore_patterns("warehouse*", "scratch")))
    monkeypatch.setenv(HOME_VARIABLE, str(watch.home.root))
    monkeypatch.setenv(INBOX_VARIABLE, str(watch.inbox))
    return watch


def test_its_run_resettles_a_day_with_that_days_own_rulebook_and_stage(watch):
    options = ("--rulebook", "der-filing", "--stage", "close-out")
    call(watch.home, "run", "--inbox", watch.inbox, "--from", story.NO_EVENT, *options)
    watch.change_meter(story.NO_EVENT)
    [request] = watch.requests()
    assert defs.resolve_job_def("settle").execute_in_process(request.run_config, tags=request.tags).success
    history = rows(watch.home, "versions", "--from", story.NO_EVENT)
    assert [(row["stage"], row["rulebook"]) for row in history[2:]] == [("close-out", "der-filing")] * 2
    [line] = rows(watch.home, "diff", "--from", story.NO_EVENT)
    assert (line["resource_id"], line["cause"]) == ("UPSTATE_LOAD", "meter")
    assert watch.tick() == []


def test_changed_and_added_files_touch_just_their_days_once_and_a_removed_one_waits(watch):
    watch.change_meter(story.TWO_FILES)
    shutil.rmtree(watch.inbox / "corrections")
    event = {"event": "testing", "start": f"{story.RULEBOOK} 01:00", "end": f"{story.RULEBOOK} 02:00"}
    story.write(watch.inbox / "events_more.csv", [event])
    assert watch.days() == [story.TWO_FILES, story.RULEBOOK]
    # No run has published them, as if they had been refused.
    assert watch.tick() == []
    assert f"{story.CORRECTED}: the bill would lose the file corrections/" in watch.reason
    watch.change_meter(story.TWO_FILES)
    assert watch.days() == [story.TWO_FILES]


def test_other_code_alone_resettles_nothing_and_an_estimated_day_stays_so(watch, monkeypatch):
    monkeypatch.setattr("assets.pipeline.plan.code_version", lambda: "another release")
    shutil.rmtree(versions_of(watch.home, story.DAYS[7])[1].folder)
    shutil.rmtree(versions_of(watch.home, story.DAYS[0])[0].folder)
    untried, estimated = watch.requests()
    assert (untried.tags["dagster/partition"], estimated.tags["dagster/partition"]) == (
        story.UNTOUCHED,
        story.ESTIMATED,
    )
    assert [r.run_config["resources"]["settlement"]["config"]["estimate"] for r in (untried, estimated)] == [
        False,
        True,
    ]


def test_a_new_day_waits_for_all_its_files_and_a_cleared_day_is_left_alone(watch, tmp_path):
    shutil.rmtree(watch.home.ledger / "days" / story.THRESHOLD)
    for path in [*watch.inbox.glob(f"*{story.TOLERANCE}.csv"), *watch.inbox.glob("nyiso/20240728*")]:
        path.unlink()
    late = [path.rename(tmp_path / path.name) for path in list(watch.inbox.glob(f"*meter*{story.THRESHOLD}.csv"))]
    assert watch.days() == []
    for path in late:
        path.rename(watch.inbox / path.name)
    assert watch.days() == [story.THRESHOLD]


def test_a_change_in_a_month_that_is_settled_whole_touches_its_last_day(watch, monkeypatch):
    monkeypatch.setattr(
        "assets.pipeline.plan._needs_from", lambda day, files: day.replace(day=1) if day == date(2024, 7, 31) else day
    )
    watch.days()
    watch.change_meter(story.TWO_FILES)
    assert watch.days() == [story.TWO_FILES, story.SOLD]


def test_a_tick_that_runs_out_of_time_keeps_its_place(watch, monkeypatch):
    watch.change_meter(story.TWO_FILES)
    watch.change_meter(story.THRESHOLD)
    real, free = sensors._by, Event()

    def slow_for_the_earlier_days(deadline, work):
        if work.func is sensors.touched_ranges and work.args[2][0] == story.DAYS[0] and not free.is_set():
            return real(0, free.wait)
        return real(deadline, work)

    monkeypatch.setattr(sensors, "DAYS_AT_ONCE", 5)
    monkeypatch.setattr(sensors, "_by", slow_for_the_earlier_days)
    try:
        assert watch.days() == [story.THRESHOLD]
    finally:
        free.set()
    assert json.loads(watch.cursor)["done_from"] == story.TOLERANCE
    assert [request.tags["dagster/partition"] for request in watch.tick()] == [story.TWO_FILES]


def test_an_inbox_that_is_gone_launches_nothing(watch):
    shutil.rmtree(watch.inbox)
    assert watch.days() == [] and "is not a folder" in watch.reason
