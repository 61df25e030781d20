"""Timing whole processes."""

import os
import re
import subprocess
import tempfile
import time
from dataclasses import dataclass

from tests.support import ROOT, command_line, environment

STAGES = {
    "Reading the inbox": "ingest: archive and parse",
    "Loading the warehouse": "ingest: load",
    "Determinants": "dbt",
    "Lines, marts": "dbt",
    "Python rule": "Python assets",
    "Publishing": "publish",
}


@dataclass
class Measured:
    seconds: float
    peak_mb: float
    stdout: str
    stderr: str

    def __str__(self):
        return f"{self.seconds:.1f} s, {self.peak_mb:,.0f} MB"

    def stages(self):
        """From the run's own progress lines. What lies outside them is start-up or Dagster's bookkeeping."""
        logged = [(name, float(s)) for name, s in re.findall(r"^(.*): done in ([\d.]+) s$", self.stderr, re.M)]
        seconds = dict.fromkeys(STAGES.values(), 0.0)
        for name, spent in logged:
            for start, stage in STAGES.items():
                seconds[stage] += spent * name.startswith(start)
        in_dagster = sum(seconds.values()) - seconds["ingest: archive and parse"]
        seconds["Dagster's bookkeeping"] = dict(logged)["The Dagster run"] - in_dagster
        return {"start-up and the closing table": self.seconds - sum(seconds.values())} | seconds


def measure(command, **variables):
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        started = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)), stdout=out, stderr=err, env=environment(**variables), cwd=ROOT
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        out.seek(0), err.seek(0)
        measured = Measured(seconds, usage.ru_maxrss / 1024, out.read(), err.read())
    assert os.waitstatus_to_exitcode(status) in (0, 1), measured.stderr
    assert "Traceback" not in measured.stderr, measured.stderr
    return measured


def run(inbox, days, home):
    return measure(command_line("run", "--inbox", inbox, "--from", days[0], "--to", days[-1], "--home", home))


def size_mb(path):
    return sum(file.stat().st_size for file in [path, *path.rglob("*")] if file.is_file()) / 1e6
