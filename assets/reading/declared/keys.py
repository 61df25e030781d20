"""What each key of a layout may hold. The names of its columns are checked when a file is read by it."""

import re
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from typing import Any

from assets.reading.date_formats import strptime_format
from assets.reading.declared.declaration import BY_CLOCK, IRREGULAR, OPEN, STATEMENT, STRAIGHT, Declaration
from assets.reading.names import Datasets, squash
from assets.reading.results import BadValue, quoted
from assets.reading.zone_names import declared_zone
from assets.tariff.datasets import all_datasets

UNITS = ("W", "kW", "MW", "GW", "Wh", "kWh", "MWh", "GWh")
LARGEST_MULTIPLIER = 10**7
MULTIPLIER_PLACES = 12
LONGEST_STEP_MINUTES = 1_440


def declaration_of(given: Mapping[str, Any], datasets: Datasets = None) -> Declaration:
    """Raises BadValue with the rest of a sentence that begins with the layout."""
    if unknown := [key for key in given if key not in READERS]:
        raise BadValue(f"has the unknown key {quoted(unknown[0])}.{advice_on(unknown[0], READERS)}")
    if missing := [key for key in ("files", "table") if key not in given]:
        raise BadValue(f'has no {missing[0]}. Each needs files, like "awards/*.csv", and a table, like "meter".')
    read = {}
    for key, value in given.items():
        try:
            read[key] = READERS[key](value)
        except BadValue as cause:
            raise BadValue(f"has a wrong {key}: {cause}") from None
    declared = Declaration(**read | {"table": _table(read["table"], datasets)})
    ways = [declared.resource_id, declared.resources_across, *(one.get("resource_id") for one in _by_column(declared))]
    if sum(map(bool, ways)) > 1:
        raise BadValue("says in two ways whose rows these are. Keep one of resource_id, resources_across and a column.")
    if len(declared.negative) > 1:
        raise BadValue("has a wrong negative: give one column, with a list of its cells if there are several.")
    if twice := sorted(declared.columns.keys() & declared.values.keys()):
        raise BadValue(f"gives {twice[0]} both a column and a value. Keep one.")
    return declared


def advice_on(word: str, known: Iterable[str]) -> str:
    close = get_close_matches(word.lower(), list(known), n=1)
    return f" Did you mean {close[0]}?" if close else f" Choose from: {', '.join(known)}."


def _by_column(declared: Declaration) -> tuple[Mapping[str, str], ...]:
    return declared.columns, declared.values


def _table(text: str, datasets: Datasets) -> str:
    names = {squash(name): name for name in (*(datasets or all_datasets()), STATEMENT)} | {"statements": STATEMENT}
    if squash(text) not in names:
        raise BadValue(f"has the unknown table {quoted(text)}.{advice_on(text, sorted(set(names.values())))}")
    return names[squash(text)]


def _text(value: Any) -> str:
    """A header or a cell may be a number, a date or a truth, and TOML lets those go without quotes."""
    if not isinstance(value, str | int | Decimal | date):
        raise BadValue("give one text, in quotes.")
    if value == OPEN:
        raise BadValue(f'"{OPEN}" is still to be filled in.')
    return str(value).strip()


def _filled(value: Any) -> str:
    if not (text := _text(value)):
        raise BadValue("it is blank.")
    return text


def _each(read: Callable[[Any], str]) -> Callable[[Any], tuple[str, ...]]:
    def read_all(value: Any) -> tuple[str, ...]:
        if value == []:
            raise BadValue("its list is empty.")
        return tuple(map(read, value if isinstance(value, list) else [value]))

    return read_all


def _by_name(read: Callable[[Any], Any], example: str) -> Callable[[Any], dict[str, Any]]:
    def read_all(value: Any) -> dict[str, Any]:
        if not isinstance(value, dict):
            raise BadValue(f"write it like {example}.")
        return {name: read(each) for name, each in value.items()}

    return read_all


def _one_or_by_name(read: Callable[[Any], Decimal]) -> Callable[[Any], Any]:
    return lambda value: _by_name(read, "")(value) if isinstance(value, dict) else read(value)


def _one_of(*choices: str) -> Callable[[Any], str]:
    def read(value: Any) -> str:
        if found := [choice for choice in choices if choice.lower() == _text(value).lower()]:
            return found[0]
        raise BadValue(f"{quoted(_text(value))} is none of {', '.join(map(repr, choices))}.")

    return read


def _number(value: Any) -> Decimal:
    if isinstance(value, bool) or not isinstance(value, int | Decimal) or not Decimal(value).is_finite():
        raise BadValue("give a number, without quotes.")
    return Decimal(value)


def _sign(value: Any) -> Decimal:
    if _number(value) not in (1, -1):
        raise BadValue("give 1 or -1.")
    return Decimal(int(value))


def _multiplier(value: Any) -> Decimal:
    number = _number(value)
    if not 0 < number <= LARGEST_MULTIPLIER or number != round(number, MULTIPLIER_PLACES):
        raise BadValue(
            f"give a number above 0 and up to {LARGEST_MULTIPLIER:,}, of at most {MULTIPLIER_PLACES} decimals. "
            "To turn the values round, add sign = -1."
        )
    return number


def _step(value: Any) -> Decimal | str:
    if value == IRREGULAR:
        return IRREGULAR
    if isinstance(value, str) or not 0 < _number(value) <= LONGEST_STEP_MINUTES or not _is_whole_seconds(value):
        raise BadValue(f'give the minutes that each row lasts, up to a day, or "{IRREGULAR}".')
    return _number(value)


def _is_whole_seconds(minutes: Decimal | int) -> bool:
    return round(minutes * 60) == minutes * 60 >= 1


def _checked_by(check: Callable[[str], object]) -> Callable[[Any], str]:
    def read(value: Any) -> str:
        check(text := _filled(value))
        return text

    return read


def _pattern(value: Any) -> str:
    pattern = re.sub(r"^(?:\./)+", "", _filled(value).replace("\\", "/"))
    if pattern.startswith("/") or ".." in pattern.split("/") or re.match("[A-Za-z]:/", pattern):
        raise BadValue(f"{quoted(pattern)} is no path inside the inbox.")
    return pattern + "**" * pattern.endswith("/")


READERS: dict[str, Callable[[Any], Any]] = {
    "files": _each(_pattern),
    "table": _filled,
    "sheet": _filled,
    "columns": _by_name(_text, '{ mw = "Cleared MW" }'),
    "resources_across": lambda value: value if isinstance(value, bool) else _filled(value),
    "resource_id": _filled,
    "values": _by_name(_filled, '{ customer_id = "ACME" }'),
    "unit": _one_of(*UNITS),
    "multiplier": _one_or_by_name(_multiplier),
    "sign": _one_or_by_name(_sign),
    "time_zone": _checked_by(declared_zone),
    "date_format": _checked_by(strptime_format),
    "step": _step,
    "hour_numbers": _one_of(STRAIGHT, BY_CLOCK),
    "decimal_mark": _one_of(".", ","),
    "keep": _by_name(_each(_text), '{ Channel = "KWH DEL" }'),
    "negative": _by_name(_each(_text), '{ Mode = "Charging" }'),
    "ignore": _each(_text),
}
