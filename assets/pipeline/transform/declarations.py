"""Holding what models declare in `meta` to the words that exist. A misspelt need would leave a rule out of a bill."""

from collections.abc import Iterator
from difflib import get_close_matches

from assets.common.problems import Refusal
from assets.pipeline.transform.selection import (
    ADDED_RULE,
    OWN_RULE,
    UNION_OF_OWN_RULES,
    UNION_OF_RULES,
    loaded_tables,
    models,
    parents,
    rules,
)
from assets.rules import python_rules
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.energy import KINDS
from assets.tariff.rulebooks import parameters

FLAGS = ("publish", "runs_on", "takes_whole_run", "unites_rules", "joins_as_written", "keeps_ctes")
KEYS = ("needs", "also_needs", "switch", "guards", *FLAGS)


def refuse_wrong_declarations() -> None:
    if faults := list(_faults()):
        raise Refusal("\n".join(["The rules are declared wrongly, so nothing was settled.", *faults]))


def _faults() -> Iterator[str]:
    inputs = [*loaded_tables(), *KINDS, *(f"{name} file" for name in all_datasets()), ADDED_RULE, OWN_RULE]
    switches = [name for name, row in parameters().items() if row["type"] == "switch"]
    for name, node in models().items():
        meta = node.config.meta
        yield from _unknown(f"{name}: meta", list(meta), list(KEYS))
        for key in ("needs", "also_needs"):
            yield from _unknown(f"{name}: meta.{key}", meta.get(key, []), inputs)
        yield from _unknown(f"{name}: meta.switch", [meta["switch"]] if "switch" in meta else [], switches)
    for name, rule in python_rules().items():
        yield from _unknown(f"{name}: needs", rule.needs, inputs)
    for name in set(rules()).difference(parents(UNION_OF_RULES), parents(UNION_OF_OWN_RULES)):
        yield f"{name} is not among the parents of {UNION_OF_RULES}. Run `make generate`."


def _unknown(where: str, words: object, known: list[str]) -> Iterator[str]:
    if not isinstance(words, list | tuple):
        yield f"{where} must be a list."
        return
    for word in words:
        if word not in known:
            near = get_close_matches(str(word), known, 1)
            yield f"{where} has {word!r}, which means nothing." + (f" Is it {near[0]!r}?" if near else "")
