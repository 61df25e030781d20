import sys
from pathlib import Path

import click

from assets.common.printable import printable
from assets.pipeline.scenarios.cases import USUAL_RULEBOOK
from assets.store.home import Home
from nysettle import Books
from orchestration.cli import EXIT_FINDINGS
from orchestration.cli.options import home_option

MOST_DIFFERENCES_SHOWN = 30


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@home_option
def command(folder: Path, home: Home) -> None:
    """Run an extension's scenarios.

    It runs the extension's code, and touches no home. The exit status is 1 if a scenario fails, and 2 if the
    extension or a scenario is malformed, or there is no scenario.
    """
    tested = Books(home).test_extension(folder)
    for each in tested.scenarios:
        name = each.name + f" under {each.rulebook}" * (each.rulebook != USUAL_RULEBOOK)
        click.echo(
            printable(f"FAILED {name} ({each.file}, line {each.line})" if each.differences else f"passed {name}")
        )
        for difference in each.differences[:MOST_DIFFERENCES_SHOWN]:
            click.echo(f"    {printable(difference)}")
        if (more := len(each.differences) - MOST_DIFFERENCES_SHOWN) > 0:
            click.echo(f"    {more:,} more.")
    for rule in tested.untested:
        click.echo(f"warning: the rule {rule} gave no dollars in any scenario.", err=True)
    passed = sum(not each.differences for each in tested.scenarios)
    click.echo(f"Scenarios that passed: {passed} of {len(tested.scenarios)}.")
    if not tested.passed:
        sys.exit(EXIT_FINDINGS)
