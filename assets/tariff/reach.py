"""Which inputs and parameters can reach a charge, read from its rule's files without starting dbt."""

import re
from functools import cache
from pathlib import Path

from assets.tariff.charges import BRANCH_COMMENT, branches, charges, rule_files
from assets.tariff.other_days import copies

SQL_READS = re.compile(r"(?:ref\(|source\('\w+', *)'(\w+)'")
PYTHON_READS = re.compile(r"\"(?:\w+\.)?(\w+)\"|from assets\.rules\.(\w+) import")
COMMENT = re.compile(r"^\s*(?:--|#).*$", re.MULTILINE)


@cache
def _files() -> dict[str, Path]:
    return {path.stem: path for path in rule_files()}


@cache
def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def _words(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"\w+", COMMENT.sub("", text)))


@cache
def tables_upstream(charge_code: str) -> frozenset[str]:
    """The rule, and every model and input table that it reads, however indirectly."""
    found: set[str] = set()
    waiting = [charges()[charge_code].rule] if charge_code in charges() else []
    while waiting:
        name = waiting.pop()
        if name not in found and (path := _files().get(name)):
            if path.suffix == ".sql":
                waiting += SQL_READS.findall(_text(path))
            else:
                waiting += [table or module for table, module in PYTHON_READS.findall(_text(path))]
        found.add(name)
    return frozenset(found | {table for copy, table in copies().items() if copy in found})


@cache
def words_upstream(charge_code: str) -> frozenset[str]:
    """Every name in the rule and its models. A parameter that is not among them cannot move the charge."""
    texts = [_text(_files()[name]) for name in tables_upstream(charge_code) if name in _files()]
    return _words("\n".join(texts))


@cache
def words_of_rule(charge_code: str) -> frozenset[str]:
    path = _files().get(charges()[charge_code].rule) if charge_code in charges() else None
    return _words(_text(path)) if path else frozenset()


@cache
def words_of_branch(name: str) -> frozenset[str]:
    """The names in the statement under a branch's comment, and wherever else its file tests for the branch."""
    if name not in branches():
        return frozenset()
    lines = _text(branches()[name].file).splitlines()
    quoting = [index for index, line in enumerate(lines) if re.search(rf"['\"]{name}['\"]", line)]
    own = [lines[index] for index in quoting]
    for index, line in enumerate(lines):
        if (comment := BRANCH_COMMENT.match(line)) and comment[1] == name:
            own += lines[index : next((later for later in quoting if later > index), index)]
    return _words("\n".join(own))
