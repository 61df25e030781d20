"""What is wrong with the files of a user's extension, as far as can be told before dbt reads them."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jinja2
from jinja2.nodes import Macro

from assets.common.extension_folder import TABLES
from assets.common.extensions import Extension, built_in, source_text, users_extensions
from assets.common.install import ASSETS, DBT_PROJECT
from assets.common.problems import refusal_at
from assets.common.users_yaml import Entry, users_yaml
from assets.pipeline.transform.sources import SOURCES
from assets.tariff.charges import BRANCH_COMMENT, rule_files
from assets.tariff.datasets import added_tables, our_datasets
from assets.tariff.glossary import read_yaml
from assets.tariff.other_days import copies

JINJA = jinja2.Environment(extensions=["jinja2.ext.do", "jinja2.ext.loopcontrols"])
MACRO = re.compile(r"\{%-?\s*macro\s+(\w+)")
# dbt would select a whole folder for the first, and a run has tables, steps or checks named as the others.
TAKEN = (
    *("nysettle", "staging", "intermediate", "rules", "checks", "marts", "register", "judged", "ingest"),
    *("determinants", "rule_output", "files_are_readable", "rows_agree", "day_is_finished", "intervals_are_usual"),
    *("resources_are_registered", "charges_are_known", "day_is_settled", "left_out"),
)
DBT_FUNCTIONS = ("ref", "source", "config", "var", "env_var", "this", "return", "log", "print", "doc", "adapter")
ENTRY_KEYS = ("name", "description", "config", "columns", "data_tests")
META_KEYS = ("needs", "also_needs", "switch", "guards", "takes_whole_run", "runs_on")


def refuse_unsound_files() -> None:
    for extension in users_extensions():
        described: set[str] = set()
        for path in extension.paths(".yml"):
            _vet_yaml(extension, path, described)
    if users_extensions():
        _refuse_shared_names()
        _refuse_shared_macros()
        _refuse_shared_branches()


def macros_of(extension: Extension) -> Iterator[tuple[str, Path, int]]:
    """Every SQL file is parsed on the way, since dbt would not say on which of the user's lines it stumbles."""
    for path in extension.paths(".sql"):
        try:
            macros = list(JINJA.parse(extension.text(path)).find_all(Macro))
        except jinja2.TemplateSyntaxError as error:
            raise refusal_at(path, error.lineno, f"its Jinja does not compile: {error.message}") from error
        if re.sub(r"--.*", "", extension.text(path)).rstrip().endswith(";"):
            line = extension.text(path).rpartition(";")[0].count("\n") + 1
            raise refusal_at(path, line, "ends in `;`. Leave it out, as the query is put inside another.")
        if extension.place_of(path) == "macros":
            if not macros:
                raise refusal_at(path, None, "would be ignored, as it defines no macro.")
            yield from ((macro.name, path, macro.lineno) for macro in macros)


def _refuse_shared_names() -> None:
    """Tables, models and Python rules are all found by their bare names."""
    files = [*DBT_PROJECT.glob("models/**/*.sql"), *DBT_PROJECT.glob("seeds/*.csv"), *ASSETS.glob("rules/*.py")]
    listed = [table["name"] for source in read_yaml(SOURCES)["sources"] for table in source["tables"]]
    ours = [*TAKEN, *listed, *our_datasets(), *copies(), *(path.stem for path in (*files, *built_in().models()))]
    holders = dict.fromkeys(ours, "nysettle")
    for extension in users_extensions():
        tables = [(name, extension.folder / TABLES, name) for name in added_tables()[extension]]
        for name, path, near in (*tables, *((path.stem, path, None) for path in extension.models())):
            if name in holders:
                raise extension.refusal(path, f"the name {name} is taken, by {holders[name]}. Choose another.", near)
            holders[name] = str(path)


def _refuse_shared_macros() -> None:
    files = [*DBT_PROJECT.glob("macros/**/*.sql"), *built_in().paths(".sql")]
    holders = {name: "nysettle" for path in files for name in MACRO.findall(source_text(path))}
    holders |= dict.fromkeys(DBT_FUNCTIONS, "dbt")
    for extension in users_extensions():
        for name, path, line in macros_of(extension):
            if name in holders:
                raise refusal_at(path, line, f"the macro's name {name} is taken, by {holders[name]}. Choose another.")
            holders[name] = str(path)


def _refuse_shared_branches() -> None:
    """Ours come first. `explain` finds a branch's reason by its name alone."""
    users = {path for extension in users_extensions() for path in extension.paths(".sql", ".py")}
    holders: dict[str, Path] = {}
    for path in rule_files():
        for comment in BRANCH_COMMENT.finditer(text := source_text(path)):
            if (name := comment[1]) in holders and path in users:
                holder, line = (
                    holders[name] if holders[name] in users else "nysettle",
                    text[: comment.end()].count("\n"),
                )
                advice = "A comment of the form `name: Sentence` declares a branch. Choose another name."
                raise refusal_at(path, line + 1, f"the branch's name {name} is taken, by {holder}. {advice}")
            holders[name] = path


def _vet_yaml(extension: Extension, path: Path, described: set[str]) -> None:
    """dbt passes over an entry for no model and a key that it does not know, and obeys one for a model of ours."""
    content = users_yaml(path, extension.text(path))
    own = {each.stem for each in extension.models() if each.suffix == ".sql"}
    for entry in _entries(path, _mapping(path, 1, "the file", content, ("models", "version")), "models"):
        name = _mapping(path, entry.line, "a model", entry, ENTRY_KEYS)["name"]
        if name not in own or name in described:
            fault = "a second time" if name in described else "which is no .sql file of this extension"
            raise refusal_at(path, entry.line, f"describes {name}, {fault}.")
        described.add(name)
        config = _mapping(path, entry.line, "`config`", entry.get("config", Entry()), ("meta", "materialized"))
        _mapping(path, entry.line, "`meta`", config.get("meta", Entry()), META_KEYS)
        for each in (entry, *_entries(path, entry, "columns")):
            if not all(isinstance(each.get(key, ""), str) for key in ("description", "data_type")):
                raise refusal_at(path, each.line, "has a description or data_type that is not text. Put it in quotes.")
        if re.search(r"\{[{%#]", f"{entry.get('description')} {config}"):
            raise refusal_at(path, entry.line, "has Jinja in a model's description or config. Write it out.")


def _mapping(path: Path, line: int, what: str, value: Any, keys: tuple[str, ...]) -> Entry:
    if not isinstance(value, Entry):
        raise refusal_at(path, line, f"{what} must be a mapping. Its keys may be {', '.join(keys)}.")
    for key in (key for key in value if key not in keys):
        raise refusal_at(path, value.line, f"{what} has the key `{key}`. Its keys may be {', '.join(keys)}.")
    return value


def _entries(path: Path, parent: Entry, key: str) -> list[Entry]:
    entries = parent.get(key, [])
    if isinstance(entries, list) and all(isinstance(each, Entry) and type(each.get("name")) is str for each in entries):
        return entries
    raise refusal_at(path, parent.line, f"`{key}` must be a list, and each of its entries must have a `name`.")
