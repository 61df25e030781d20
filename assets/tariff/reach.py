"""Which inputs and parameters can reach a charge, read from its rule's files without starting dbt."""

import re
from pathlib import Path

from assets.common.extensions import per_extensions
from assets.tariff.charges import BRANCH_COMMENT, branches, charges, rule_files
from assets.tariff.other_days import copies

SQL_READS = re.compile(r"(?:ref\(|source\('\w+', *)'(\w+)'")
PYTHON_READS = re.compile(r"\"(?:\w+\.)?(\w+)\"|from assets\.rules\.(\w+) import")
COMMENT = re.compile(r"^\s*(?:--|#).*$", re.MULTILINE)


@per_extensions
def _files() -> dict[str, Path]:
    return {path.stem: path for path in rule_files()}


@per_extensions
def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def _words(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"\w+", COMMENT.sub("", text)))


@per_extensions
def tables_read_by(rule: str) -> frozenset[str] | None:
    """The rule, and every model and input table that it reads, however indirectly. None for one not at hand."""
    if rule not in _files():
        return None
    found: set[str] = set()
    waiting = [rule]
    while waiting:
        name = waiting.pop()
        if name not in found and (path := _files().get(name)):
            if path.suffix == ".sql":
                waiting += SQL_READS.findall(_text(path))
            else:
                waiting += [table or module for table, module in PYTHON_READS.findall(_text(path))]
        found.add(name)
    return frozenset(found | {table for copy, table in copies().items() if copy in found})


@per_extensions
def words_read_by(rule: str) -> frozenset[str] | None:
    """Every name in the rule and its models. A parameter that is not among them cannot move its charges."""
    tables = tables_read_by(rule)
    return tables and _words("\n".join(_text(_files()[name]) for name in tables if name in _files()))


@per_extensions
def words_in(rule: str) -> frozenset[str]:
    return _words(_text(_files()[rule])) if rule in _files() else frozenset()


def tables_upstream(charge_code: str) -> frozenset[str]:
    return tables_read_by(_rule_of(charge_code)) or frozenset()


def words_upstream(charge_code: str) -> frozenset[str]:
    return words_read_by(_rule_of(charge_code)) or frozenset()


def words_of_rule(charge_code: str) -> frozenset[str]:
    return words_in(_rule_of(charge_code))


def _rule_of(charge_code: str) -> str:
    return charges()[charge_code].rule if charge_code in charges() else ""


@per_extensions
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
