"""`nysettle fetch`."""

from datetime import date
from pathlib import Path

import click

from assets.common.problems import Refusal
from assets.fetch import DEFAULT_STEMS, DEFAULT_URL, FOLDER, URL_VARIABLE, layouts_by_stem
from assets.store.home import Home
from nysettle import Books
from orchestration.cli.options import from_option, home_option, to_option


@click.command("fetch")
@click.option(
    "--inbox",
    type=click.Path(file_okay=False, resolve_path=True, path_type=Path),
    required=True,
    help=f"Files are saved in its {FOLDER}/ folder. It is created if need be.",
)
@from_option
@to_option
@click.option(
    "--dataset",
    "stems",
    type=click.Choice(sorted(layouts_by_stem())),
    multiple=True,
    default=DEFAULT_STEMS,
    show_default=True,
    help="Which of NYISO's files; repeat for several. Generator buses and proxies are in the _gen files.",
)
@click.option("--base-url", metavar="URL", help=f"[default: ${URL_VARIABLE}, else {DEFAULT_URL}]")
@home_option
def command(
    inbox: Path, first: date, last: date | None, stems: tuple[str, ...], base_url: str | None, home: Home
) -> None:
    """Download NYISO's public price files into an inbox.

    Only whole days are saved. Fetch a day again to learn whether NYISO has corrected it.
    """
    report = Books(home).fetch(
        inbox,
        first,
        last,
        datasets=stems,
        base_url=base_url,
        partial=True,
        on_file=lambda fetched: click.echo(f"{fetched.status:<10}{fetched.path.relative_to(inbox)}"),
    )
    if corrected := sorted({str(fetched.day) for fetched in report.files if fetched.status == "corrected"}):
        click.echo(f"NYISO has corrected {', '.join(corrected)}. Settle again with `nysettle run`.", err=True)
    for problem in report.problems:
        click.echo(problem, err=True)
    if report.errors:
        missing_days = {day for problem in report.errors for day in problem.days}
        raise Refusal(f"Days with a file that was not fetched: {len(missing_days)}.")
