"""The option that names a month."""

from datetime import date
from typing import Any

import click

from assets.common.problems import Refusal
from nysettle._arguments import as_month


class Month(click.ParamType):
    """Gives the month's first day."""

    name = "month"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> date:
        try:
            return as_month(value)
        except Refusal as refusal:
            self.fail(str(refusal), param, ctx)
