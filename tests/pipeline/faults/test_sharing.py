"""Other runs, analysts and editors, at work on the same files as a run."""

import hashlib
import json
import os

import duckdb

from tests.pipeline.faults.site import DAYS, FIRST_COMMIT, NEW, NEW_MW, NEW_USD, OLD, OLD_THEN_NEW, OLD_USD

QUEUED = "Another run is using the warehouse"
LOADING = r"os.mkdir .*/scratch$"
TOTAL = "select sum(amount_usd) from lines_by_hour"


def test_two_commands_and_a_run_of_dagsters_own_queue_and_all_finish(corrected):
    first = corrected.run(days=DAYS[:1]).hold_at(LOADING)
    second = corrected.run(days=DAYS[:1]).wait_until_it_says(QUEUED)
    job = ("--module-name", "orchestration.definitions", "--job", "settle")
    dagsters = corrected.start(
        *("job", "execute", *job, "--tags", json.dumps({"dagster/partition": str(DAYS[1])})),
        program="dagster",
        DAGSTER_HOME=corrected.home / "dagster",
        NYSETTLE_HOME=corrected.home,
        NYSETTLE_INBOX=corrected.inbox,
    ).wait_until_it_says(QUEUED)

    assert "Published: 2024-11-02 (version 2)" in first.finish()
    assert "Unchanged: 2024-11-02 (version 2)" in second.finish()
    assert "RUN_SUCCESS" in dagsters.finish()
    assert corrected.totals() == OLD_THEN_NEW


def test_two_workers_that_start_a_home_and_reach_for_one_version_make_it_once(site):
    workers = [site.run(NYSETTLE_WORK_DIR=site.folder / name) for name in "ab"]
    for moment in (r"os.rename .*/parsed/\w+/\w+$", r"sqlite3.connect .*/runs.db", FIRST_COMMIT):
        for worker in workers:
            worker.hold_at(moment)
    for worker in workers:
        worker.release()

    assert sorted("Published: 2024-11-02" in worker.finish() for worker in workers) == [False, True]
    assert site.totals() == OLD


def test_a_slow_worker_cannot_put_an_old_meter_over_a_new_one(site):
    slow = site.run(NYSETTLE_WORK_DIR=site.folder / "slow").hold_at(FIRST_COMMIT)
    site.write_meter(NEW_MW)
    site.run(days=DAYS[:1], NYSETTLE_WORK_DIR=site.folder / "quick").finish()

    assert "newer inputs: 2024-11-02" in slow.finish()
    assert site.totals() == [NEW[0], OLD[1]]


def test_an_analyst_in_the_settlements_blocks_nothing_and_one_in_the_warehouse_is_waited_for(settled):
    settled.write_meter(NEW_MW)
    with duckdb.connect(settled.home / "settlements.duckdb") as analyst:
        assert analyst.execute(TOTAL).fetchone() == (sum(OLD_USD),)
        with duckdb.connect(settled.home / "warehouse.duckdb", read_only=True):
            run = settled.run(NYSETTLE_WAIT_SECONDS=900).wait_until_it_says("Waiting up to 900 seconds")
            assert settled.totals() == OLD
        run.finish()
        assert analyst.execute(TOTAL).fetchone() == (sum(NEW_USD),)


def test_a_warehouse_held_past_the_stated_time_refuses_the_run(corrected):
    with duckdb.connect(corrected.home / "warehouse.duckdb"):
        said = corrected.run(NYSETTLE_WAIT_SECONDS=1).finish(expect=2)
    assert "still open in another program after 1 seconds" in said
    assert corrected.totals() == OLD


def test_a_file_saved_while_it_is_read_is_read_again(site):
    meter = site.inbox / "meter.csv"
    os.truncate(meter, meter.stat().st_size // 2)
    half_saved = hashlib.sha256(meter.read_bytes()).hexdigest()
    run = site.run().hold_at(f"os.rename .*/{half_saved}")
    site.write_meter(NEW_MW)
    run.finish()
    assert site.totals() == NEW
    site.check_archive()


def test_a_file_that_keeps_changing_is_refused_by_name(corrected):
    run = corrected.run()
    for operation in run.operations():
        if operation.endswith("/meter.csv"):
            with (corrected.inbox / "meter.csv").open("a") as meter:
                meter.write("\n")
    assert "meter.csv: kept changing while it was read" in run.finish(expect=2)
    assert corrected.totals() == OLD
