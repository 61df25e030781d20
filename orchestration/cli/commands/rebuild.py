import sys
from datetime import date
from decimal import Decimal
from pathlib import Path

import click

from assets.common.clock import eastern_text
from assets.common.code_version import code_version
from assets.store.home import Home
from nysettle import Books
from orchestration.cli import EXIT_FINDINGS
from orchestration.cli.console import print_table
from orchestration.cli.options import Day, home_option

MOST_LINES_SHOWN = 20


@click.command()
@click.option("--day", type=Day(), required=True, help="The operating day.")
@click.option("--version", "number", type=click.IntRange(1), help="[default: the latest]")
@click.option(
    "--output",
    type=click.Path(file_okay=False, resolve_path=True, path_type=Path),
    help="Keep the restored inbox in this new or empty folder.",
)
@home_option
def command(day: date, number: int | None, output: Path | None, home: Home) -> None:
    """Settle a version again from the archive, and compare.

    It needs no inbox and publishes nothing. The exit status is 1 if any line differs.
    """
    result = Books(home).rebuild(day, version=number, output=output)
    version = result.version
    manifest = version.manifest
    name = f"{day} version {version.number}"
    if output:
        click.echo(f"Wrote its inputs to {output}", err=True)
    if result.is_equal:
        click.echo(
            f"Rebuilt {name} from {result.files} archived files. "
            f"All {manifest['lines']:,} lines are equal, and total {Decimal(manifest['amount_usd']):,} USD."
        )
        return
    if result.errors:
        click.echo("\n".join([*map(str, result.errors), f"{name} does not settle from its archived files."]))
    else:
        shown = result.differences[:MOST_LINES_SHOWN]
        rows = [(eastern_text(hour), *rest) for hour, *rest in (line.values() for line in shown)]
        headings = ("Hour beginning", "Customer", "Resource", "Charge", "Published", "Rebuilt")
        print_table(f"Lines of {name} that differ: {len(result.differences):,}", headings, rows)
    if manifest["code_version"] != code_version():
        click.echo(
            f"It was settled by other code ({manifest['code_version']}, release {manifest['release'] or 'unknown'}) "
            f"than this ({code_version()}). Rebuild it with that release."
        )
    sys.exit(EXIT_FINDINGS)
