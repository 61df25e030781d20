"""Which models a run builds, and whether before or after the Python rules."""

from collections.abc import Iterable
from typing import Any

from assets.common.extensions import per_extensions
from assets.common.sql import Connection, column
from assets.pipeline.transform.project import manifest
from assets.rules import python_rules
from assets.rules.shape import SCHEMAS
from assets.tariff.added_charges import added_rules
from assets.tariff.datasets import all_datasets

UNION_OF_RULES, UNION_OF_OWN_RULES = "rule_lines", "own_rule_lines"
# What a model may need beside inputs: that the run has a rule of an extension's, or one of the own book.
ADDED_RULE, OWN_RULE = "added rule", "own rule"
# Models in other folders are built only where one of these, or a Python rule, reads them.
FINAL_SCHEMAS = (*SCHEMAS.values(), "checks", "marts")


@per_extensions
def models() -> dict[str, Any]:
    return {node.name: node for node in manifest().nodes.values() if node.resource_type in ("model", "seed")}


@per_extensions
def rules() -> list[str]:
    """All that give lines, SQL and Python alike."""
    in_python = [name for name, rule in python_rules().items() if not rule.table.startswith("python.")]
    return [name for name, node in models().items() if node.schema in SCHEMAS.values()] + in_python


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


@per_extensions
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
    present = set(column(connection, " union ".join(["select kind from raw.resources", *filled, *on])))
    added = {ADDED_RULE: added_rules(), OWN_RULE: added_rules("own")}
    return present | {word for word, names in added.items() if any(_is_wanted(name, present) for name in names)}


def _is_wanted(name: str, present: set[str]) -> bool:
    if name in python_rules():
        return is_needed(python_rules()[name].needs, present)
    meta = models()[name].config.meta
    has_inputs = all(is_needed(meta.get(key, ()), present) for key in ("needs", "also_needs"))
    return has_inputs and meta.get("switch") in (None, *present)


def is_needed(needs: Iterable[str], present: set[str]) -> bool:
    return not needs or not present.isdisjoint(needs)


def models_to_build(present: set[str], after_python: bool, also: Iterable[str] = ()) -> list[str]:
    """An input that a participant does not use costs no time: its models are left out, unless `also` has them."""
    waiting = [name for name, node in models().items() if node.schema in FINAL_SCHEMAS and _is_wanted(name, present)]
    waiting += [name for rule in python_rules().values() if is_needed(rule.needs, present) for name in rule.reads]
    waiting += also
    chosen: set[str] = set()
    while waiting:
        name = waiting.pop()
        if name in models() and name not in chosen:
            chosen.add(name)
            waiting += [parent for parent in _built_parents(name) if not (unites_rules(name) and parent in rules())]
    return sorted(name for name in chosen if follows_python(name) == after_python)
