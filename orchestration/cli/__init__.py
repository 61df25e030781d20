"""The `nysettle` command. Each subcommand is imported only when called, so readers start fast."""

import atexit
import gc
import importlib
import logging
import pkgutil
import sys
from typing import Any

import click

from assets.common.problems import Refusal
from assets.common.progress import log
from assets.store.home import HOME_VARIABLE
from nysettle._home import refusing_faults
from orchestration.cli import commands

EXIT_FINDINGS = 1
EXIT_BAD_INPUT = 2


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name.replace("_", "-") for module in pkgutil.iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        return importlib.import_module(f"{commands.__name__}.{cmd_name.replace('-', '_')}").command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Each first sentence whole, wrapped where need be. click would cut it off at the terminal's width."""
        found = [(name, self.get_command(ctx, name)) for name in self.list_commands(ctx)]
        with formatter.section("Commands"):
            formatter.write_dl([(name, each.get_short_help_str(sys.maxsize)) for name, each in found if each])

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with refusing_faults(lambda: ctx.meta.get(HOME_VARIABLE)):
                return super().invoke(ctx)
        except Refusal as error:
            click.echo(f"error: {error}", err=True)
            sys.exit(EXIT_BAD_INPUT)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="nysettle")
def main() -> None:
    """Settle NYISO's energy market from its price files and your schedules and meters.

    Start with `nysettle demo`. A positive amount is paid to the customer; a negative one is charged.
    Exit status: 0 success, 1 differences or findings, 2 bad input or usage.
    """
    atexit.register(gc.freeze)  # Or Python spends a second on freeing objects as it ends.
    if all(isinstance(handler, logging.NullHandler) for handler in log.handlers):
        log.addHandler(logging.StreamHandler())
        log.propagate = False
