"""Which models a run builds, and whether before or after the Python rules."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from assets.common.sql import Connection, column
from assets.pipeline.transform.project import manifest
from assets.rules import python_rules
from assets.tariff.datasets import all_datasets

UNION_OF_RULES = "rule_lines"
# Models in other folders are built only where one of these, or a Python rule, reads them.
FINAL_SCHEMAS = ("rules", "checks", "marts")


@cache
def models() -> dict[str, Any]:
    return {node.name: node for node in manifest().nodes.values() if node.resource_type in ("model", "seed")}


@cache
def rules() -> list[str]:
    """All that give lines, SQL and Python alike."""
    in_python = [name for name, rule in python_rules().items() if rule.table.startswith("rules.")]
    return [name for name, node in models().items() if node.schema == "rules"] + in_python


def parents(name: str) -> list[str]:
    """The models, raw tables and Python rules that a model reads."""
    return [unique_id.rsplit(".", 1)[-1] for unique_id in models()[name].depends_on_nodes]


def _built_parents(name: str) -> list[str]:
    """Not the raw tables, one of which may share a model's name."""
    ids = models()[name].depends_on_nodes
    return [unique_id.rsplit(".", 1)[-1] for unique_id in ids if not unique_id.startswith("source.nysettle.raw.")]


def unites_rules(name: str) -> bool:
    """Such a model reads whichever rules a run has built, SQL and Python alike, and asks for none."""
    return name == UNION_OF_RULES or bool(models()[name].config.meta.get("unites_rules"))


def checks() -> dict[str, Any]:
    return {name: node for name, node in models().items() if node.schema == "checks"}


@cache
def follows_python(name: str) -> bool:
    if name not in models():
        return name in python_rules()
    return unites_rules(name) or any(map(follows_python, _built_parents(name)))


def loaded_tables() -> list[str]:
    """The raw tables that a model may name in `needs`."""
    return [*all_datasets(), "month_allocations"]


def present_inputs(connection: Connection) -> set[str]:
    """The raw tables that have rows, the kinds that are registered, and the switches that are on for any day.

    `<table> file` says that the inbox has a file of that table, whatever its days.
    """
    filled = [f"(select '{name}' from raw.{name} limit 1)" for name in loaded_tables()]
    filled.append("select dataset || ' file' from raw.files")
    switches = {node.config.meta["switch"] for node in models().values() if "switch" in node.config.meta}
    on = [f"select '{name}' from raw.rulebooks where {name}" for name in switches]
    return set(column(connection, " union ".join(["select kind from raw.resources", *filled, *on])))


def is_needed(needs: Iterable[str], present: set[str]) -> bool:
    return not needs or not present.isdisjoint(needs)


def models_to_build(present: set[str], after_python: bool, also: Iterable[str] = ()) -> list[str]:
    """An input that a participant does not use costs no time: its models are left out, unless `also` has them."""
    waiting = [
        name
        for name, node in models().items()
        if node.schema in FINAL_SCHEMAS
        and all(is_needed(node.config.meta.get(key, ()), present) for key in ("needs", "also_needs"))
        and node.config.meta.get("switch") in (None, *present)
    ]
    waiting += [name for rule in python_rules().values() if is_needed(rule.needs, present) for name in rule.reads]
    waiting += also
    chosen: set[str] = set()
    while waiting:
        name = waiting.pop()
        if name in models() and name not in chosen:
            chosen.add(name)
            waiting += [parent for parent in _built_parents(name) if not (unites_rules(name) and parent in rules())]
    return sorted(name for name in chosen if follows_python(name) == after_python)
