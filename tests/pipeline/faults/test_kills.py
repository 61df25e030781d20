import os
import re
import signal
import sqlite3
from contextlib import closing

import pytest

from tests.pipeline.faults.site import FIRST_COMMIT, IN_DBT, NEW_USD, OLD, OLD_THEN_NEW, OLD_USD, SECOND_COMMIT


def statuses(site):
    with closing(sqlite3.connect(site.home / "dagster/history/runs.db")) as history:
        return [status for (status,) in history.execute("select status from runs order by id")]


def test_a_first_run_killed_again_and_again_needs_no_clean_up(site):
    """Each run starts from what the last one left, and must get further."""
    moments = [
        [r"open .*/archive/\.draft"],
        [r"os.rename .*/archive/\.draft"],
        [r"os.rename .*/reading.json"],
        [r"os.rename .*/parsed/\w+/\w+$"],
        [r"os.rename .*/settings.json"],
        [r"os.rename .*/dagster.yaml"],
        [r"sqlite3.connect .*/runs.db"] * 2,
        [r"sqlite3.connect .*/index.db"] * 2,
        [r"sqlite3.connect .*/schedules.db"] * 2,
        [r"os.rename .*/dagster/history$"],
        [r"sqlite3.connect .*/runs/[-0-9a-f]{36}.db"],
        [r"scratch/dbt/.*\.sql"],
        [FIRST_COMMIT],
    ]
    for patterns in moments:
        site.run().hold_at(*patterns).kill()
        assert site.totals() == [[], []], patterns
        site.check_archive()
    assert "Nothing is published" in site.export(expect=2)
    site.run().hold_at(r"os.rename .*/settlements.duckdb").kill()
    assert site.totals() == OLD

    assert "Unchanged" in site.run().finish()

    assert site.totals() == OLD
    assert (site.home / "settlements.duckdb").exists()


def test_the_ledger_is_whole_at_every_file_operation_around_a_kill_between_two_days(corrected):
    """What a process that stands still has on disk is what a kill would leave."""
    seen = set()

    def watch(run, until):
        for operation in run.operations():
            if "sqlite3" not in operation and "/scratch" not in operation:
                seen.add(tuple(versions[-1] for versions in corrected.totals()))
                corrected.check_archive()
            if until and re.search(until, operation):
                break
        return run

    watch(corrected.run(), until=SECOND_COMMIT).kill()
    assert corrected.totals() == [OLD_THEN_NEW[0], OLD[1]]
    watch(corrected.run(), until=None).finish()

    assert seen == {OLD_USD, (NEW_USD[0], OLD_USD[1]), NEW_USD}
    assert corrected.totals() == OLD_THEN_NEW
    assert statuses(corrected) == ["SUCCESS", "FAILURE", "SUCCESS"]


@pytest.mark.parametrize("moment", [r"os.mkdir .*/scratch$", IN_DBT], ids=["loading", "dbt"])
def test_ctrl_c_stops_a_run_without_a_traceback(corrected, moment):
    run = corrected.run().hold_at(moment)
    os.kill(run.child.pid, signal.SIGINT)

    assert "Aborted!" in run.finish(expect=1)
    assert corrected.totals() == OLD
    assert statuses(corrected)[-1] in ("FAILURE", "CANCELED")
