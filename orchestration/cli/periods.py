"""The option that names a month."""

from datetime import date, datetime
from typing import Any

import click

from orchestration.cli.options import Day


class Month(click.ParamType):
    """Gives the month's first day."""

    name = "month"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> date:
        try:
            first = value if isinstance(value, date) else datetime.strptime(value, "%Y-%m").date()
        except ValueError:
            self.fail(f"{value!r} is not a month. Write it as 2024-07.", param, ctx)
        return Day().convert(first, param, ctx)
