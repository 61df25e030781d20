"""What the extensions add to a copy of the dbt project. In that copy, their models are like any other."""

from pathlib import Path

import yaml

from assets.common.extensions import extensions
from assets.common.install import DBT_PROJECT
from assets.common.sql import literal
from assets.pipeline.transform.sources import SOURCES, all_sources
from assets.rules import python_rules
from assets.rules.shape import SCHEMAS
from assets.tariff.added_charges import added_charges, added_rules

PLACES = {"rules": "models/rules", "determinants": "models/intermediate", "checks": "models/checks", "macros": "macros"}
DECLARED = "charge_code, book, family, market, rule, section, is_assumption, description, formula"
NAMES = "macros/added_names.sql"


def project_files() -> dict[str, bytes]:
    """The whole project, by path within it."""
    ours = [*DBT_PROJECT.glob("*.yml")]
    ours += [path for name in ("models", "seeds", "macros") for path in (DBT_PROJECT / name).rglob("*.*")]
    files = {path.relative_to(DBT_PROJECT).as_posix(): path.read_bytes() for path in sorted(ours)}
    for extension in extensions():
        for path in extension.paths(".sql", ".yml"):
            folder, *rest = path.relative_to(extension.folder).parts
            is_own = folder == "rules" and path.suffix == ".sql" and path.stem in added_rules("own")
            # At the end, so that dbt's messages give the lines of the user's own file.
            settings = f"\n{{{{ config(schema='{SCHEMAS['own']}') }}}}\n".encode() * is_own
            files["/".join([PLACES[folder], "extensions", extension.name, *rest])] = extension.content(path) + settings
    sources = yaml.safe_dump({"sources": all_sources()}, sort_keys=False).encode()
    return files | {SOURCES.relative_to(DBT_PROJECT).as_posix(): sources, NAMES: _names().encode()}


def file_of_model(name: str, path_in_project: str) -> Path:
    own = (path for each in extensions() for path in each.paths(".sql") if path.parent.name != "macros")
    return next((path for path in own if path.stem == name), DBT_PROJECT / path_in_project)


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
