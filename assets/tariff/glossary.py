"""What each table and column means, read without dbt from the YAML beside each model and from the declarations.

A name that means one thing everywhere is explained once, in a docs block, and the YAML refers to that.
"""

import re
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from assets.common.extensions import extensions, per_extensions, source_text
from assets.common.install import DBT_PROJECT
from assets.common.users_yaml import LOADER

DOCS_BLOCK = re.compile(r"\{% docs (\w+) %\}(.*?)\{% enddocs %\}", re.DOTALL)
DOC_CALL = re.compile(r"""\{\{ doc\(["'](\w+)["']\) \}\}""")


@dataclass(frozen=True)
class DescribedColumn:
    data_type: str
    meaning: str


@dataclass(frozen=True)
class Described:
    # It says what one row is.
    description: str = ""
    columns: dict[str, DescribedColumn] = field(default_factory=dict)


def read_yaml(path: Path) -> dict[str, Any]:
    return yaml_of(source_text(path).encode())


def yaml_of(content: bytes) -> dict[str, Any]:
    return yaml.load(content, LOADER) or {}


@cache
def glossary() -> dict[str, str]:
    return {
        name: " ".join(text.split())
        for path in sorted((DBT_PROJECT / "models").rglob("*.md"))
        for name, text in DOCS_BLOCK.findall(path.read_text(encoding="utf-8"))
    }


@per_extensions
def _yaml_files() -> list[Path]:
    ours = [path for folder in ("models", "seeds") for path in (DBT_PROJECT / folder).rglob("*.yml")]
    return ours + [path for extension in extensions() for path in extension.paths(".yml")]


@per_extensions
def _entries_in(path: Path) -> list[dict[str, Any]]:
    content = read_yaml(path)
    return [*content.get("models", ()), *content.get("seeds", ())]


def described(name: str) -> Described:
    """A model or a seed. One that has no YAML yet is described by nothing."""
    its_own_first = sorted(_yaml_files(), key=lambda path: path.stem != name)
    entries = (entry for path in its_own_first for entry in _entries_in(path))
    return described_by(next((entry for entry in entries if entry["name"] == name), {}))


def described_by(entry: dict[str, Any]) -> Described:
    def text_of(item: dict[str, Any]) -> str:
        return " ".join(DOC_CALL.sub(lambda call: glossary().get(call[1], ""), item.get("description", "")).split())

    columns = {
        each["name"]: DescribedColumn(each.get("data_type", ""), text_of(each)) for each in entry.get("columns", ())
    }
    return Described(text_of(entry), columns)
