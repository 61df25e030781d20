import click

from assets.reports.explain.text import as_json, as_text
from assets.store.home import Home
from nysettle import Books
from orchestration.cli.options import home_option


@click.command()
@click.option("--resource", "resource_id", required=True, metavar="ID", help="The resource, as `export` names it.")
@click.option(
    "--hour",
    required=True,
    metavar="TIME",
    help="The hour's beginning: Eastern clock time, or with an offset. Daily and monthly charges take a day's first.",
)
@click.option("--charge-code", metavar="CODE", help="[default: every charge of that hour]")
@click.option("--version", "number", type=click.IntRange(1), help="This version of the day. [default: the latest]")
@click.option("--format", "file_format", type=click.Choice(["text", "json"]), default="text", show_default=True)
@click.option("--json", "is_json", is_flag=True, help="The same as --format json.")
@click.option("--all", "every_interval", is_flag=True, help="Show every interval of a daily or monthly charge.")
@home_option
def command(
    resource_id: str,
    hour: str,
    charge_code: str | None,
    number: int | None,
    file_format: str,
    is_json: bool,
    every_interval: bool,
    home: Home,
) -> None:
    """Show one amount down to its formula and source rows.

    \b
    nysettle explain --resource GEN_1 --hour 2024-07-29T14:00 --charge-code RT_SUPPLY
    """
    lines = Books(home).explain(resource_id, hour, charge_code, version=number)
    click.echo(as_json(lines) if is_json or file_format == "json" else as_text(lines, every_interval))
