"""What a page's function gives back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from assets.reports.tabular import Notes
from assets.web.tables import Table


@dataclass(frozen=True)
class About:
    """What a page's figures are of, and leave out, for its downloads. A CSV file can say it only in its name."""

    words: Sequence[str] = ()
    notes: Notes = ()


@dataclass(frozen=True)
class View:
    template: str
    title: str
    facts: dict[str, Any] = field(default_factory=dict)
    tables: list[Table] = field(default_factory=list)
    # The pages above it, each as its words and its link.
    trail: list[tuple[str, str]] = field(default_factory=list)
    # The entry of the menu that it lies under.
    section: str = ""
    about: About = About()
    # Files that it offers besides its tables, each with what writes it.
    files: Mapping[str, Callable[[Path], None]] = field(default_factory=dict)


@dataclass(frozen=True)
class Redirect:
    link: str
