"""What many tests share: the shared folder, and the command line, as a real process or in this one."""

import csv
import io
import os
import shutil
import subprocess
import sys
from pathlib import Path
from unittest.mock import patch

import pytest
from click.testing import CliRunner

from assets.common.progress import log
from assets.store.home import HOME_VARIABLE, Home
from orchestration.cli import main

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


def call(home, *arguments, expect=0):
    """The same inside the test's process, which saves importing Dagster and dbt. `home` is a Home or a path."""
    runner = CliRunner(env={HOME_VARIABLE: str(home.root if isinstance(home, Home) else home)})
    with patch.object(log, "handlers", []), patch.object(log, "propagate", log.propagate):
        result = runner.invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == expect, result.output
    return result


def csv_rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def rows(home, *arguments):
    return csv_rows(call(home, *arguments, "--format", "csv").stdout)


def exported(home, *options):
    return csv_rows(call(home, "export", *options).stdout)


def copy_example_inbox(inbox):
    """The example portfolio with its real prices."""
    inbox.mkdir(parents=True, exist_ok=True)
    prices = [path for kind in ("realtime", "damlbmp", "rtlbmp") for path in SHARED.glob(f"nyiso/{kind}/202404*")]
    for path in [*(SHARED / "example" / "inbox").iterdir(), *prices]:
        shutil.copyfile(path, inbox / path.name)
    return inbox
