"""What many tests share: the shared folder, and the command line as a real process."""

import csv
import io
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
EXAMPLE_DAY = "2024-04-29"

needs_shared = pytest.mark.skipif(
    not (SHARED / "nyiso").is_dir(), reason="NYISO's real files are not in ../shared, and are not ours to ship"
)


def command_line(*arguments):
    return [sys.executable, "-m", "orchestration", *map(str, arguments)]


def environment(**variables):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("NYSETTLE_")}
    return inherited | {"PYTHONPATH": str(ROOT)} | {name: str(value) for name, value in variables.items()}


def nysettle(*arguments, expect=0, **variables):
    """Run a command to its end. Keyword arguments become environment variables."""
    done = subprocess.run(command_line(*arguments), env=environment(**variables), capture_output=True, text=True)
    assert "Traceback" not in done.stderr, done.stderr
    assert expect is None or done.returncode == expect, f"exit {done.returncode}\n{done.stdout}\n{done.stderr}"
    return done


def csv_rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def exported(home, *options):
    return csv_rows(nysettle("export", "--home", home, *options).stdout)


def copy_example_inbox(inbox):
    """The example portfolio with its real prices."""
    inbox.mkdir(parents=True, exist_ok=True)
    prices = [path for kind in ("realtime", "damlbmp", "rtlbmp") for path in SHARED.glob(f"nyiso/{kind}/202404*")]
    for path in [*(SHARED / "example" / "inbox").iterdir(), *prices]:
        shutil.copyfile(path, inbox / path.name)
    return inbox
