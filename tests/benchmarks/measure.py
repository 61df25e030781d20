"""Timing whole processes."""

import re
import subprocess
import sys
from dataclasses import dataclass

from tests.support import ROOT, command_line, environment

RELEASED = "46f04e92ed231dfbed44c4729cb20ba3f0ecbc44"
STAGES = {
    "Reading the inbox": "ingest: archive and parse",  # Of a large inbox, this holds the start of Dagster and dbt too.
    "Loading the warehouse": "ingest: load",
    "Determinants": "dbt",
    "Lines, marts": "dbt",
    "Python rule": "Python assets",
    "Publishing": "publish",
}
# A child's peak memory starts from its parent's, so a small process in between does the measuring.
LAUNCHER = """
import os, sys, time
started = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
seconds = time.perf_counter() - started, usage.ru_utime + usage.ru_stime
print(os.waitstatus_to_exitcode(status), *seconds, usage.ru_maxrss, file=sys.stderr)
"""


@dataclass
class Measured:
    seconds: float
    processor_seconds: float
    peak_mb: float
    stdout: str
    stderr: str

    def __str__(self):
        return f"{self.seconds:.1f} s, {self.peak_mb:,.0f} MB"

    def processor_text(self):
        return f"{self.processor_seconds:.1f} processor s, {self.peak_mb:,.0f} MB"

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


def show(label, value):
    print(f"  {label:<44}{value}", flush=True)


def show_run(label, measured, home):
    show(label, measured)
    for stage, seconds in measured.stages().items():
        show(f"  {stage}", f"{seconds:.1f} s")
    parts = ("ledger", "archive", "cache", "warehouse.duckdb", "scratch")
    show("  disk", ", ".join(f"{name} {size_mb(home / name):,.0f} MB" for name in parts))


def measure(command, **variables):
    launched = [sys.executable, "-S", "-c", LAUNCHER, *map(str, command)]
    done = subprocess.run(launched, capture_output=True, text=True, env=environment(**variables), cwd=ROOT)
    status, seconds, processor_seconds, peak_kb = done.stderr.splitlines()[-1].split()
    measured = Measured(float(seconds), float(processor_seconds), int(peak_kb) / 1024, done.stdout, done.stderr)
    assert status in ("0", "1"), measured.stderr
    assert "Traceback" not in measured.stderr, measured.stderr
    return measured


def run(inbox, days, home):
    return measure(command_line("run", "--inbox", inbox, "--from", days[0], "--to", days[-1], "--home", home))


def unpacked(commit, checkout):
    """Whether this clone's history has that commit, which is then in the folder."""
    packed = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True)
    if not packed.returncode:
        checkout.mkdir()
        subprocess.run(["tar", "-x", "-C", checkout], input=packed.stdout, check=True)
    return not packed.returncode


def run_released(folder, *arguments):
    """The same command of the first release. None where that is absent."""
    checkout = folder / "released"
    if not checkout.exists():
        if not unpacked(RELEASED, checkout):
            return None
        parse = "from assets.transform.project import manifest; manifest(); import orchestration.launch"
        measure([sys.executable, "-P", "-c", parse], PYTHONPATH=checkout)
    return measure([sys.executable, "-P", "-m", "orchestration", *arguments], PYTHONPATH=checkout)


def size_mb(path):
    return sum(file.stat().st_size for file in [path, *path.rglob("*")] if file.is_file()) / 1e6
