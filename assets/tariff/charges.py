"""The catalogue of charges, and of the cases within each rule."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from assets.common.extensions import extensions, per_extensions
from assets.common.install import ASSETS, DBT_PROJECT
from assets.tariff.rulebooks import rulebook_names
from assets.tariff.seeds import read_seed

ASSUMPTION_MARK = " [A]"
# A rule explains each of its branches in a comment beside it: `-- name: A sentence.`, then the mark if assumed.
BRANCH_COMMENT = re.compile(r"^\s*(?:--|#) ([a-z][a-z0-9_]+): ([A-Z].*)$", re.MULTILINE)


@dataclass(frozen=True)
class Charge:
    charge_code: str
    family: str
    market: str
    rule: str
    section: str
    rulebooks: tuple[str, ...]
    is_assumption: bool
    description: str
    # The amount of one row of `rule_lines`, with its columns in braces.
    formula: str
    # Who bears it in a whole market: a pool of the `pools` seed, or the ISO's own account.
    pool: str = ""
    book: str = "iso"


@dataclass(frozen=True)
class Branch:
    name: str
    reason: str
    is_assumption: bool
    file: Path


@cache
def charges() -> dict[str, Charge]:
    return {
        row["charge_code"]: Charge(
            **{name: text for name, text in row.items() if name not in ("rulebooks", "is_assumption")},
            rulebooks=_rulebooks(row["rulebooks"]),
            is_assumption=row["is_assumption"] == "true",
        )
        for row in read_seed("charge_codes")
    }


def _rulebooks(text: str) -> tuple[str, ...]:
    """`all`, a list of names, or `not` and a list."""
    words = text.split()
    if words[0] in ("all", "not"):
        return tuple(name for name in rulebook_names() if name not in words)
    return tuple(words)


def rule_files() -> list[Path]:
    ours = sorted([*(DBT_PROJECT / "models").rglob("*.sql"), *(ASSETS / "rules").glob("*.py")])
    return ours + [path for extension in extensions() for path in extension.paths(".sql", ".py")]


@per_extensions
def branches() -> dict[str, Branch]:
    return {
        name: Branch(name, text.removesuffix(ASSUMPTION_MARK), text.endswith(ASSUMPTION_MARK), path)
        for path in rule_files()
        for name, text in BRANCH_COMMENT.findall(path.read_text(encoding="utf-8"))
    }
