"""Commands inside the test's process, which saves importing Dagster and dbt for each."""

from unittest.mock import patch

from click.testing import CliRunner

from assets.home import HOME_VARIABLE
from assets.progress import log
from orchestration.cli import main
from tests.support import csv_rows


def ask(home, *arguments, expect=0):
    runner = CliRunner(env={HOME_VARIABLE: str(home.root)})
    with patch.object(log, "handlers", []), patch.object(log, "propagate", log.propagate):
        result = runner.invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == expect, result.output
    return result


def rows(home, *arguments):
    return csv_rows(ask(home, *arguments, "--format", "csv").stdout)
