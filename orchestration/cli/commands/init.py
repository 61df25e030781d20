import shlex
from datetime import date
from pathlib import Path

import click

from assets.store.home import Home
from nysettle import Books
from orchestration.cli.options import Day, home_option

MOST_FILES_NAMED = 10


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@click.option(
    "--kind",
    "--kinds",
    "kinds",
    multiple=True,
    help="A kind of resource, or battery, trader or aggregator. Repeat it for more. [default: generator, load]",
)
@click.option(
    "--table",
    "tables",
    multiple=True,
    help="A further table, such as day_ahead_bids; or all, for all that the kinds can use.",
)
@click.option(
    "--format",
    "file_format",
    type=click.Choice(["csv", "xlsx"]),
    default="csv",
    show_default=True,
    help="A file for each table, or one workbook.",
)
@click.option(
    "--example",
    type=click.Choice(["portfolio", "market", "extension"]),
    help="In place of templates: a made-up portfolio with its prices, a made-up market to clear, or an extension.",
)
@click.option("--seed", type=int, help="Another seed gives the example other numbers.")
@click.option("--day", type=Day(), help="The example's operating day.")
@home_option
def command(
    folder: Path,
    kinds: tuple[str, ...],
    tables: tuple[str, ...],
    file_format: str,
    example: str | None,
    seed: int | None,
    day: date | None,
    home: Home,
) -> None:
    """Write an inbox to start from.

    It holds empty templates and a note on what to fill in, or a made-up example that runs as it is. No file is
    overwritten.
    """
    started = Books(home).init(
        folder, kinds=kinds, tables=tables, format=file_format, example=example, seed=seed, day=day
    )
    names = ", ".join(path.name for path in started.files)
    what = names if len(started.files) <= MOST_FILES_NAMED else f"{len(started.files)} files"
    click.echo(f"Wrote {what} in {folder}.")
    if started.kept:
        click.echo(f"Already there, and left alone: {', '.join(path.name for path in started.kept)}.")
    place = shlex.quote(str(folder))
    if example == "extension":
        click.echo("README.txt says what each file is. Keep the folder outside your inbox. To test it:")
        click.echo(f"  nysettle test-extension {place}")
        return
    if not started.days:
        click.echo(f"README.txt says what to fill in. Then:\n  nysettle fetch --inbox {place} --from DAY")
        click.echo(f"  nysettle check --inbox {place} --from DAY")
        return
    days = f"--from {started.days[0]}" + f" --to {started.days[-1]}" * (len(started.days) > 1)
    click.echo("All of it is made up, so settle it in a home of its own:")
    if example == "market":
        click.echo(f"  nysettle clear --market {place} {days} --output cleared --home example-home")
    click.echo(f"  nysettle run --inbox {'cleared' if example == 'market' else place} {days} --home example-home")
