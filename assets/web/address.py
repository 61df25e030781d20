"""An address holds the whole view. This reads one, and writes the links to others."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from datetime import date, datetime
from typing import TypeVar
from urllib.parse import urlencode

from starlette.exceptions import HTTPException

from assets.common.clock import EASTERN
from assets.common.problems import Refusal

LONGEST_VALUE = 1000
Value = TypeVar("Value")


def bad(message: str) -> HTTPException:
    return HTTPException(400, message)


def not_found(message: str) -> HTTPException:
    return HTTPException(404, message)


@contextmanager
def blaming_the_address() -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        raise bad(str(refusal)) from None


def link(path: str, **values: object) -> str:
    """A value of None is left out."""
    given = {name: _text(value) for name, value in values.items() if value is not None}
    return f"{path}?{urlencode(given, safe=':')}" if given else path


def _text(value: object) -> str:
    return value.astimezone(EASTERN).isoformat(timespec="minutes") if isinstance(value, datetime) else str(value)


class Address:
    def __init__(self, path: str, pairs: list[tuple[str, str]]) -> None:
        # A form sends its empty fields too.
        pairs = [(name, value) for name, value in pairs if value and name != "token"]
        self.path, self.values, self._read = path, dict(pairs), set[str]()
        if len(self.values) < len(pairs):
            raise bad("The address gives something twice.")
        if any(len(text) > LONGEST_VALUE or "\0" in text for pair in pairs for text in (*pair, path)):
            raise bad("The address holds text that no name can be.")

    def text(self, name: str) -> str | None:
        self._read.add(name)
        return self.values.get(name)

    def parsed(self, name: str, parse: Callable[[str], Value]) -> Value | None:
        with blaming_the_address():
            return None if (text := self.text(name)) is None else parse(text)

    def one_of(self, name: str, choices: Collection[str]) -> str | None:
        if (text := self.text(name)) is not None and text not in choices:
            raise bad(f"{name} cannot be {text!r}. Choose from {', '.join(choices)}.")
        return text

    def count(self, name: str) -> int | None:
        if (text := self.text(name)) is None:
            return None
        if not (text.isascii() and text.isdigit() and len(text) < 10 and int(text)):
            raise bad(f"{name} must be a whole number from 1 up, and is {text!r}.")
        return int(text)

    def refuse_unread(self) -> None:
        """A misspelt filter would give a wider total, which would look right."""
        if unread := sorted(self.values.keys() - self._read):
            raise bad(f"This page takes no {unread[0]!r}.")

    def but(self, changes: dict[str, str | int | date | None]) -> str:
        return link(self.path, **self.values | changes)

    def hidden(self, *shown: str, keeps_tables: bool = True) -> dict[str, str]:
        """What a form must carry besides its own fields. It starts every table at its first page."""
        dropped = ".page" if keeps_tables else "."
        return {name: value for name, value in self.values.items() if name not in shown and dropped not in name}
