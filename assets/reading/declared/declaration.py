"""One layout, in the words of `layouts.toml`. The user writes it, and a guess can be written back as one."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from decimal import Decimal
from typing import Any

LAYOUTS_FILE = "layouts.toml"
STATEMENT = "statement"
# What an offered layout has where the file does not show the answer.
OPEN = "?"
IRREGULAR = "irregular"
STRAIGHT, BY_CLOCK = "straight", "clock"

# By header, the cells that pick a row out.
Picks = Mapping[str, tuple[str, ...]]
# For the table's quantities, or by column.
Factor = Decimal | Mapping[str, Decimal] | None


@dataclass(frozen=True)
class Declaration:
    """What is left empty is worked out from the file."""

    files: tuple[str, ...] = ()
    table: str = ""
    sheet: str = ""
    # The file's header for each of our names.
    columns: Mapping[str, str] = field(default_factory=dict, hash=False)
    # True, or the name of the quantity that the resources' columns hold.
    resources_across: bool | str = False
    resource_id: str = ""
    # Other columns that are the same for the whole file.
    values: Mapping[str, str] = field(default_factory=dict, hash=False)
    unit: str = ""
    multiplier: Factor = field(default=None, hash=False)
    sign: Factor = field(default=None, hash=False)
    time_zone: str = ""
    date_format: str = ""
    # Minutes, or IRREGULAR.
    step: Decimal | str | None = None
    hour_numbers: str = ""
    decimal_mark: str = ""
    keep: Picks = field(default_factory=dict, hash=False)
    negative: Picks = field(default_factory=dict, hash=False)
    ignore: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.table)

    @property
    def name(self) -> str:
        return f"the layout for {' and '.join(self.files)} in {LAYOUTS_FILE}"

    @property
    def headers(self) -> list[str]:
        """Those that the file must have."""
        return list(dict.fromkeys([*self.columns.values(), *self.keep, *self.negative]))

    @property
    def constants(self) -> dict[str, str]:
        return {**self.values, **({"resource_id": self.resource_id} if self.resource_id else {})}

    @property
    def text(self) -> str:
        given = {each.name: getattr(self, each.name) for each in fields(self)}
        return "\n".join(["[[layout]]", *(f"{key} = {_toml(value)}" for key, value in given.items() if value)])


UNDECLARED = Declaration()


def _toml(value: Any) -> str:
    if isinstance(value, Mapping):
        pairs = (f"{key if re.fullmatch('[A-Za-z0-9_]+', key) else _toml(key)} = {_toml(value[key])}" for key in value)
        return "{ " + ", ".join(pairs) + " }"
    if isinstance(value, tuple):
        return _toml(value[0]) if len(value) == 1 else f"[{', '.join(map(_toml, value))}]"
    if isinstance(value, Decimal):
        return f"{value:f}"
    # Headers are the user's text, and must not move a terminal's cursor.
    return "".join(c if c.isprintable() else f"\\U{ord(c):08x}" for c in json.dumps(value, ensure_ascii=False))
