"""Holding what models declare in `meta` to the words that exist. A misspelt need would leave a rule out of a bill."""

from collections.abc import Iterator
from difflib import get_close_matches
from graphlib import CycleError, TopologicalSorter

from assets.common.extensions import users_extensions, users_models
from assets.common.problems import Refusal, refusal_at
from assets.pipeline.transform.added_files import META_KEYS, macros_of
from assets.pipeline.transform.project import manifest
from assets.pipeline.transform.selection import (
    ADDED_RULE,
    OWN_RULE,
    UNION_OF_OWN_RULES,
    UNION_OF_RULES,
    built_parents,
    checks,
    follows_python,
    loaded_tables,
    models,
    parents,
    rules,
)
from assets.rules import python_rules
from assets.rules.shape import SCHEMAS
from assets.tariff.added_charges import added_rules
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.energy import KINDS
from assets.tariff.rulebooks import parameters

FLAGS = ("publish", "runs_on", "takes_whole_run", "unites_rules", "joins_as_written", "keeps_ctes")
KEYS = ("needs", "also_needs", "switch", "guards", *FLAGS)


def refuse_wrong_declarations() -> None:
    if users_extensions():
        _refuse_dbts_macros()
        _refuse_circles()
    for name, (extension, path) in users_models().items():
        is_python = name in python_rules()
        for near, fault in _python_faults(name) if is_python else _model_faults(name, extension.place_of(path)):
            raise extension.refusal(path, fault, near)
    if faults := list(_faults()):
        raise Refusal("\n".join(["The rules are declared wrongly, so nothing was settled.", *faults]))


def _faults() -> Iterator[str]:
    inputs = [*loaded_tables(), *KINDS, *(f"{name} file" for name in all_datasets()), ADDED_RULE, OWN_RULE]
    switches = [name for name, row in parameters().items() if row["type"] == "switch"]
    for name, node in models().items():
        meta = node.config.meta
        yield from _unknown(f"{_named(name, 'meta')}: meta", list(meta), list(KEYS))
        for key in ("needs", "also_needs"):
            yield from _unknown(f"{_named(name, key)}: meta.{key}", meta.get(key, []), inputs)
        yield from _unknown(
            f"{_named(name, 'switch')}: meta.switch", [meta["switch"]] if "switch" in meta else [], switches
        )
    for name, rule in python_rules().items():
        yield from _unknown(f"{_named(name, 'needs')}: needs", rule.needs, inputs)
    for name in set(rules()).difference(parents(UNION_OF_RULES), parents(UNION_OF_OWN_RULES)):
        yield f"{name} is not among the parents of {UNION_OF_RULES}. Run `make generate`."


def _named(name: str, key: str) -> str:
    """A user's model by the file and line that set this key."""
    if name not in users_models():
        return name
    extension, own = users_models()[name]
    files = [own, *(path for path in extension.paths(".yml") if extension.line_of(path, name))]
    found = ((path, line) for path in files if (line := extension.line_of(path, key)))
    return next((f"{path}, line {line}: {name}" for path, line in found), str(own))


def _refuse_dbts_macros() -> None:
    """A project's macro takes the place of dbt's, in our models too."""
    taken = {macro.name for macro in manifest().macros.values() if macro.package_name != "nysettle"}
    for name, path, line in (each for extension in users_extensions() for each in macros_of(extension)):
        if name in taken or name.startswith(("default__", "duckdb__", "test_", "materialization_")):
            raise refusal_at(path, line, f"the macro's name {name} is taken, by dbt. Choose another.")


def _refuse_circles() -> None:
    reads = {name: built_parents(name) for name in models()}
    try:
        TopologicalSorter(reads).prepare()
    except CycleError as error:
        circle = error.args[1][::-1]
        index = next(index for index, name in enumerate(circle) if name in users_models())
        circle = circle[index:-1] + circle[: index + 1]
        extension, path = users_models()[circle[0]]
        message = f"reads what is built from it, as each of these reads the next: {', '.join(circle)}."
        raise extension.refusal(path, message, circle[1]) from None


def _python_faults(name: str) -> Iterator[tuple[str | None, str]]:
    for read in python_rules()[name].reads:
        if read in models() and follows_python(read):
            yield read, f"reads {read}, which is built after the Python rules. Only a SQL rule can read that."
        elif read in checks() or not (read in models() or read in python_rules() or _is_raw(read)):
            yield read, f"reads {read}, which is no model, input table or Python rule."


def _model_faults(name: str, place: str) -> Iterator[tuple[str | None, str]]:
    """What a `config` call or the YAML could do to take a model out of its place."""
    schema = {"rules": SCHEMAS["own" if name in added_rules("own") else "iso"], "determinants": "intermediate"}
    node = models().get(name)
    if node is None or (node.schema, node.alias) != (schema.get(place, place), name):
        yield "config", "may not set `enabled`, `schema` or `alias`."
        return
    if node.config.materialized not in (kinds := ("by_day", "table", *["view"] * (place != "rules"))):
        yield "materialized", f"may be materialized only as {' or '.join(kinds)}."
    for key in sorted(node.config.meta.keys() - {*META_KEYS}):
        yield key, f"has the key `{key}` in its meta, whose keys may be {', '.join(META_KEYS)}."
    for read in (each for each in parents(name) if each in checks()):
        yield read, f"reads the check {read}. Nothing may read a check."
    if not parents(name):
        yield None, "reads nothing. Name what it reads with ref() or source(), so that those are built before it."
    guarded = node.config.meta.get("guards")
    if guarded is not None and not (
        _is_raw(str(guarded)) or str(guarded) in {*models(), *python_rules()} - {*checks()}
    ):
        yield "guards", f"guards {guarded}, which is no model or input table."


def _is_raw(name: str) -> bool:
    return f"source.nysettle.raw.{name.removeprefix('raw.')}" in manifest().sources


def _unknown(where: str, words: object, known: list[str]) -> Iterator[str]:
    if not isinstance(words, list | tuple):
        yield f"{where} must be a list."
        return
    for word in words:
        if word not in known:
            near = get_close_matches(str(word), known, 1)
            yield f"{where} has {word!r}, which means nothing." + (f" Is it {near[0]!r}?" if near else "")
