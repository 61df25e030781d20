import sys
from datetime import date
from decimal import Decimal
from pathlib import Path

import click

from assets.common.clock import eastern_text
from assets.store.home import Home
from assets.store.ledger.versions import OWN
from nysettle import Books
from orchestration.cli import EXIT_FINDINGS
from orchestration.cli.console import print_table
from orchestration.cli.options import Day, extensions_option, home_option

MOST_LINES_SHOWN = 20


@click.command()
@click.option("--day", type=Day(), required=True, help="The operating day.")
@click.option("--version", "number", type=click.IntRange(1), help="[default: the latest]")
@click.option(
    "--output",
    type=click.Path(file_okay=False, resolve_path=True, path_type=Path),
    help="Keep the restored inbox in this new or empty folder.",
)
@extensions_option
@click.option(
    "--run-archived-code", is_flag=True, help="Run the version's extensions from the archive, with your rights."
)
@click.option(
    "--code-output",
    type=click.Path(file_okay=False, resolve_path=True, path_type=Path),
    help="Write the version's extensions into this new or empty folder, to read. That does not run them.",
)
@home_option
def command(
    day: date,
    number: int | None,
    output: Path | None,
    extensions: list[Path] | None,
    run_archived_code: bool,
    code_output: Path | None,
    home: Home,
) -> None:
    """Settle a version again from the archive, and compare.

    It needs no inbox and publishes nothing. The exit status is 1 if any line of either book differs.
    """
    result = Books(home).rebuild(
        day,
        version=number,
        output=output,
        extensions=extensions,
        run_archived_code=run_archived_code,
        code_output=code_output,
    )
    version = result.version
    manifest = version.manifest
    name = f"{day} version {version.number}"
    if output:
        click.echo(f"Wrote its inputs to {output}", err=True)
    if result.is_equal:
        click.echo(
            f"Rebuilt {name} from {result.files} archived files. "
            f"All {manifest['lines']:,} lines are equal, and total {Decimal(manifest['amount_usd']):,} USD."
            + " The lines of the own book are equal too."
            * version.has("own_lines_by_hour")
        )
        return
    if result.errors:
        click.echo("\n".join([*map(str, result.errors), f"{name} does not settle from its archived files."]))
    else:
        shown = result.differences[:MOST_LINES_SHOWN]
        headings = ["Hour beginning", "Customer", "Resource", "Charge", "Published", "Rebuilt"]
        headings += ["Book", "Counterparty"] * any(line["book"] == OWN for line in shown)
        rows = [(eastern_text(hour), *rest)[: len(headings)] for hour, *rest in (line.values() for line in shown)]
        print_table(f"Lines of {name} that differ: {len(result.differences):,}", headings, rows)
    if manifest["code_version"] != result.code_version:
        click.echo(
            f"It was settled by other code ({manifest['code_version']}, release {manifest['release'] or 'unknown'}) "
            f"than this ({result.code_version}). Rebuild it with that release."
        )
    sys.exit(EXIT_FINDINGS)
