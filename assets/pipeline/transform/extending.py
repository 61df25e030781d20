"""What the extensions add to a copy of the dbt project. In that copy, their models are like any other."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb
import yaml

from assets.common.extensions import Extension, extensions, users_extensions, users_models
from assets.common.install import DBT_PROJECT
from assets.common.problems import Refusal, refusal_at
from assets.common.sql import literal
from assets.pipeline.transform.sources import SOURCES, all_sources
from assets.rules import python_rules
from assets.rules.shape import SCHEMAS
from assets.tariff.added_charges import added_charges, added_rules

PLACES = {"rules": "models/rules", "determinants": "models/intermediate", "checks": "models/checks", "macros": "macros"}
DECLARED = "charge_code, book, family, market, rule, section, is_assumption, description, formula"
# On the models of the user's extensions.
TAG = "extension"
NAMES = "macros/added_names.sql"


def project_files() -> dict[str, bytes]:
    """The whole project, by path within it."""
    ours = [*DBT_PROJECT.glob("*.yml")]
    ours += [path for name in ("models", "seeds", "macros") for path in (DBT_PROJECT / name).rglob("*.*")]
    files = {path.relative_to(DBT_PROJECT).as_posix(): path.read_bytes() for path in sorted(ours)}
    for extension in extensions():
        for path in extension.paths(".sql", ".yml"):
            # At the end, so that dbt's messages give the lines of the user's own file.
            files[_in_project(extension, path)] = (extension.text(path) + _settings(extension, path)).encode()
    sources = yaml.safe_dump({"sources": all_sources()}, sort_keys=False).encode()
    return files | {SOURCES.relative_to(DBT_PROJECT).as_posix(): sources, NAMES: _names().encode()}


def file_of_model(name: str, path_in_project: str) -> Path:
    own = (path for each in extensions() for path in each.models())
    return next((path for path in own if path.stem == name), DBT_PROJECT / path_in_project)


def users_fault(message: str, model: str | None = None) -> Refusal | None:
    """One of dbt's or DuckDB's messages in the name of the user's file, where it is about one. Theirs name our copy."""
    copies = {
        _in_project(each, path): (each, path) for each in users_extensions() for path in each.paths(".sql", ".yml")
    }
    message = message.replace(os.sep, "/")
    named = sorted((message.index(copy), copy) for copy in copies if copy in message)
    found = users_models().get(model or "") or (copies[named[0][1]] if named else None)
    if found is None:
        return None
    extension, path = found
    for _, copy in named:
        message = message.replace(copy, str(copies[copy][1]))
    # DuckDB counts the lines of the compiled SQL, and quotes the one at fault.
    cause, *quoted = re.split(r"\n\s*LINE \d+:", message)
    lines = [line.strip() for line in cause.splitlines() if line.strip()]
    cause = " ".join(line for line in lines if not re.fullmatch(r"\w+ Error( in model .*)?", line))
    excerpts = [text.splitlines()[0].strip().strip(".") for text in quoted if text.strip()]
    words = [*excerpts, *re.findall(r"""["']([^"' ]+)["']""", cause), *re.findall(r"with name (\w+)", cause)]
    return refusal_at(path, next(filter(None, (extension.line_of(path, word) for word in words if word)), None), cause)


def could_not_run(error: BaseException) -> Refusal:
    return users_fault(str(error)) or Refusal(f"dbt could not run: {error}")


@contextmanager
def naming_faults_of(model: str) -> Iterator[None]:
    """Where it is a user's. A full disk or memory, and Ctrl-C, are not its faults."""
    try:
        yield
    except (Refusal, duckdb.DataError, duckdb.ProgrammingError, duckdb.NotSupportedError) as error:
        if model not in users_models() or (isinstance(error, Refusal) and error.problems[0].file):
            raise
        raise users_fault(str(error), model) or error from error


def _in_project(extension: Extension, path: Path) -> str:
    place, *rest = path.relative_to(extension.folder).parts
    return "/".join([PLACES[place], "extensions", extension.name, *rest])


def _settings(extension: Extension, path: Path) -> str:
    if path.suffix != ".sql" or extension.place_of(path) == "macros":
        return ""
    settings = [f"schema='{SCHEMAS['own']}'"] * (path.stem in added_rules("own"))
    settings += [f"tags=['{TAG}']"] * (extension in users_extensions())
    return f"\n{{{{ config({', '.join(settings)}) }}}}\n" if settings else ""


def _names() -> str:
    """In place of the project's own macros/added_names.sql, which names nothing."""
    rules = {name: ["own" if name in added_rules("own") else "iso", name in python_rules()] for name in added_rules()}
    rows = [[getattr(charge, name) for name in DECLARED.split(", ")] for charge in added_charges()]
    values = ", ".join(f"({', '.join(map(literal, row))})" for row in rows)
    codes = f"select * from (values {values}) as codes ({DECLARED})"
    return f"""
        {{% macro added_rules() %}}{{{{ return({rules!r}) }}}}{{% endmacro %}}
        {{% macro declared_codes() %}}{{{{ return({codes!r}) }}}}{{% endmacro %}}
    """
