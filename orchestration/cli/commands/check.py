import sys
from datetime import date
from pathlib import Path

import click

from assets.common.printable import printable
from assets.ingest.understood import UnderstoodFile
from assets.store.home import Home
from nysettle import Books
from orchestration.cli import EXIT_FINDINGS
from orchestration.cli.options import (
    all_problems_option,
    day_range,
    estimate_option,
    extensions_option,
    from_option,
    home_option,
    inbox_option,
    rulebook_option,
    to_option,
)
from orchestration.cli.settling import show_problems


@click.command()
@inbox_option
@from_option
@to_option
@rulebook_option
@estimate_option
@click.option("--strict", is_flag=True, help="Exit 1 on warnings too.")
@click.option("--show-layouts", is_flag=True, help="Print how each file was read as a layout for layouts.toml.")
@all_problems_option
@extensions_option
@home_option
def command(
    inbox: Path,
    first: date,
    last: date | None,
    rulebook: str | None,
    estimate: bool,
    strict: bool,
    show_layouts: bool,
    every: bool,
    extensions: list[Path] | None,
    home: Home,
) -> None:
    """Validate an inbox and publish nothing.

    It shows how each file was understood, finds all that `run` would, and exits 1 if any day would be refused.
    """
    days = day_range(first, last)
    checked = Books(home).check(inbox, days[0], days[-1], rulebook=rulebook, estimate=estimate, extensions=extensions)
    for file in checked.files:
        click.echo(_described(file))
        if show_layouts and file.declaration:
            click.echo(f"\n{file.declaration}\n")
    show_problems(checked.outcomes, err=False, every=every)
    warnings = sum(problem.severity == "warning" for problem in checked.problems)
    click.echo(f"Days that can be settled: {len(days) - len(checked.refused)} of {len(days)}. Warnings: {warnings}.")
    if checked.refused or (strict and warnings):
        sys.exit(EXIT_FINDINGS)


def _described(file: UnderstoodFile) -> str:
    span = " to ".join(dict.fromkeys(str(day) for day in (file.first_day, file.last_day) if day))
    facts = {"unit": file.unit, "zone": file.zone, "step": file.step, "left out": ", ".join(file.left_out)}
    lines = [
        f"{file.file}: table {file.table}, {file.rows:,} {'row' if file.rows == 1 else 'rows'}"
        + f", {span}" * bool(span),
        " | ".join(f"{name}: {text}" for name, text in facts.items() if text),
        file.layout and f"Read by {file.layout}.",
        *file.notes,
    ]
    # Names come from the user's files, and must not move the cursor.
    return "\n    ".join(printable(line) for line in lines if line)
