"""What the inbox says about its resources, for a file that names none or tells its energy from the grid's side."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from assets.reading.names import squash


@dataclass
class Registry:
    # Each registered id's kinds, and the ids that `resource_map` gives each other name.
    kinds: dict[str, list[str]] = field(default_factory=dict)
    aliases: dict[str, list[str]] = field(default_factory=dict)
    # Most files never ask, and what was read from them stays good when the resources change.
    was_asked: bool = False
    # Where each registered id is priced.
    ptids: dict[str, list[int]] = field(default_factory=dict)

    @property
    def key(self) -> str:
        return f" {self.kinds!a} {self.aliases!a} {self.ptids!a}"

    def kinds_of(self, resource_id: str) -> set[str]:
        return {kind for found in self.registered_as(resource_id) for kind in self.kinds[found]}

    def registered_as(self, text: str) -> set[str]:
        self.was_asked = True
        return {text} if text in self.kinds else {one for one in self.kinds if one.casefold() == text.casefold()}

    def mapped_from(self, text: str) -> set[str]:
        self.was_asked = True
        return {one for alias, ids in self.aliases.items() if _plain(alias) == _plain(text) for one in ids}

    def resources_called(self, text: str) -> set[str]:
        return self.mapped_from(text) or self.registered_as(text)

    def mapped_within(self, text: str) -> set[str]:
        self.was_asked = True
        return {one for alias in _standing_in(text, self.aliases) for one in self.aliases[alias]}

    def registered_within(self, text: str) -> set[str]:
        self.was_asked = True
        return _standing_in(text, self.kinds)


def _plain(text: str) -> str:
    """A spreadsheet drops an account number's leading zeros."""
    return squash(text).lstrip("0") or text


def _words(text: str) -> str:
    return " ".join(["", *re.findall(r"[^\W_]+", text.casefold()), ""])


def _standing_in(text: str, names: Iterable[str]) -> set[str]:
    """As whole words. SITE gives way to SITE_2."""
    words = _words(text)
    found = {name: _words(name) for name in names if _words(name).strip() and _words(name) in words}
    return {name for name, own in found.items() if not any(own != other and own in other for other in found.values())}
