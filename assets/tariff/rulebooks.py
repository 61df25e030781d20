"""Which rulebook holds on a day, and its parameters. The data is in the dbt seeds."""

import re
from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from assets.common.problems import Refusal
from assets.tariff.datasets.energy import KINDS
from assets.tariff.seeds import read_seed

Value = bool | Decimal | date | str
SQL_TYPES = {"switch": "boolean", "number": "decimal(18, 4)", "day": "date", "text": "varchar"}
DESCRIPTIVE_COLUMNS = ("parameter", "type", "section", "is_assumption", "description")


def parameters() -> dict[str, dict[str, str]]:
    return {row["parameter"]: row for row in read_seed("rulebooks")}


def rulebook_names() -> list[str]:
    return [name for name in read_seed("rulebooks")[0] if name not in DESCRIPTIVE_COLUMNS]


def known_rulebook(name: str) -> str:
    if name.lower() not in rulebook_names():
        raise Refusal(f"There is no rulebook {name!r}. Choose from {', '.join(rulebook_names())}.")
    return name.lower()


def opening_day() -> date:
    return min(date.fromisoformat(row["first_day"]) for row in read_seed("rulebook_calendar"))


def calendar_rulebook(day: date) -> str:
    begun = [row for row in read_seed("rulebook_calendar") if date.fromisoformat(row["first_day"]) <= day]
    if not begun:
        raise Refusal(f"No rulebook covers {day}, which is before the market opened.")
    return max(begun, key=lambda row: row["first_day"])["rulebook"]


def parameter_value(name: str, text: str) -> Value:
    if name not in parameters():
        raise Refusal(f"There is no parameter {name!r}. Choose from {', '.join(sorted(parameters()))}.")
    kind, text = parameters()[name]["type"], text.strip().lower()
    if kind == "switch":
        if text not in ("true", "false"):
            raise Refusal(f"{name} is a switch, and {text!r} is neither true nor false.")
        return text == "true"
    if kind == "number":
        if not re.fullmatch(r"[0-9]{1,7}(\.[0-9]{1,4}0*)?|\.[0-9]{1,4}", text):
            raise Refusal(f"{name} cannot be {text!r}. Give a number from 0 up, with at most 4 decimals.")
        if name.endswith(("_tolerance", "_share")) and Decimal(text) > 1:
            raise Refusal(f"{name} is a share and cannot be {text}. Write 3% as 0.03.")
        return Decimal(text)
    if kind == "day":
        try:
            return date.fromisoformat(text)
        except ValueError:
            raise Refusal(f"{name} cannot be {text!r}. Write a day as 2003-10-31.") from None
    if name == "missing_kinds" and not set(text.split()) <= {*KINDS, "none"}:
        raise Refusal(f"{name} cannot be {text!r}. List kinds of resource with spaces between, or write none.")
    return text


def parameter_values(rulebook: str, overrides: Mapping[str, str]) -> dict[str, Value]:
    texts = {name: row[rulebook] for name, row in parameters().items()} | dict(overrides)
    return {name: parameter_value(name, text) for name, text in texts.items()}
