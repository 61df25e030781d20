"""What the UI says of each asset: its meaning, columns, code and tariff sections."""

import inspect
from pathlib import Path
from typing import Any

import dagster as dg

from assets.common.extensions import TABLES, extensions, per_extensions
from assets.common.install import ASSETS, PACKAGES
from assets.ingest.raw.load import load_raw
from assets.pipeline.batch_files import HOURLY_COLUMNS
from assets.pipeline.transform.extending import file_of_model
from assets.pipeline.transform.selection import models
from assets.pipeline.transform.sources import source_tables
from assets.rules import python_rules
from assets.tariff import datasets
from assets.tariff.charges import Charge, charges
from assets.tariff.glossary import Described, described
from orchestration.defs.clearing_run import CLEARED_MARKET
from orchestration.defs.lineage import COMPUTED_INPUTS, INBOX, LEDGER, NET_BENEFITS_TEST, charges_of, key_of, upstream

GROUPS = {"raw": "ingest", "intermediate": "determinants", "python": "determinants"}
LANGUAGES = {".sql": "sql", ".py": "python"}


@per_extensions
def all_specs() -> dict[dg.AssetKey, dg.AssetSpec]:
    published = "The published lines: a new version of each day that passed its checks and changed."
    hourly = described("lines_by_hour").columns
    stored = {name: hourly[name] for name in hourly if name in (*HOURLY_COLUMNS.replace(",", " ").split(), "version")}
    specs = [
        dg.AssetSpec(
            INBOX,
            deps=[CLEARED_MARKET],
            description="NYISO's price files and the participant's own. They are read and never changed.",
            group_name="inbox",
            kinds={"file"},
        ),
        # Were the test itself upstream, the UI would warn before every run in a home that has no need of it.
        dg.AssetSpec(
            COMPUTED_INPUTS,
            deps=[NET_BENEFITS_TEST],
            description="The thresholds that this home has computed. Every run reads them beside the inbox.",
            group_name="inbox",
            kinds={"file"},
        ),
        *(_table_spec(key) for key in upstream() if key != LEDGER),
        *map(_charge_spec, charges().values()),
        dg.AssetSpec(
            LEDGER,
            deps=upstream()[LEDGER],
            description=published,
            group_name="publish",
            kinds={"parquet"},
            metadata=_columns(Described(columns=stored)) | _code(ASSETS / "pipeline" / "publish.py"),
        ),
    ]
    return {spec.key: spec for spec in specs}


def _table_spec(key: dg.AssetKey) -> dg.AssetSpec:
    schema, name = key.path
    if schema == "raw":
        table, kinds, file, listing = source_tables()[f"raw.{name}"], {"python", "duckdb"}, _declaration_of(name), ""
    else:
        if name in python_rules():
            table, kinds = source_tables()[f"{schema}.{name}"], {"python", "pandera"}
            file = Path(inspect.getfile(python_rules()[name].compute))
        else:
            table, kinds = described(name), {"dbt", "duckdb"}
            file = file_of_model(name, models()[name].original_file_path)
        listing = f"```{LANGUAGES[file.suffix]}\n{file.read_text('utf-8')}```" if file.suffix in LANGUAGES else ""
    own = charges_of(name) if schema != "raw" else []
    listed = "\n\n".join(map(_charge_text, own))
    metadata = _columns(table) | _code(file) | {"dagster/table_name": f"{schema}.{name}"}
    if sections := _sections(key):
        metadata["tariff_sections"] = ", ".join(sections)
    if own:
        metadata["charge_codes"] = ", ".join(charge.charge_code for charge in own)
        metadata["assumed"] = ", ".join(charge.charge_code for charge in own if charge.is_assumption) or "none"
    return dg.AssetSpec(
        key,
        deps=upstream()[key],
        description="\n\n".join(filter(None, [table.description, listed, listing])),
        group_name=GROUPS.get(schema, schema),
        kinds=kinds,
        metadata=metadata,
    )


def _charge_spec(charge: Charge) -> dg.AssetSpec:
    """Dagster's search looks only at names, so each charge has an entry that is named for its section and code."""
    rule = key_of(charge.rule)
    return dg.AssetSpec(
        ["tariff", f"MST {charge.section}", charge.charge_code],
        deps=[rule],
        description=f"{_charge_text(charge)}\n\nIts code and its dollars are on the rule `{rule.to_user_string()}`.",
        group_name="tariff",
        metadata={"rule": dg.MetadataValue.asset(rule), "rulebooks": ", ".join(charge.rulebooks)},
    )


def _charge_text(charge: Charge) -> str:
    source = (
        f"MST {charge.section}" if charge.section else f"{charge.book} book"
    ) + ", an assumption" * charge.is_assumption
    formula = charge.formula.replace("{", "").replace("}", "")
    return f"**{charge.charge_code}**: {charge.description} ({source}).\n\n> `amount = {formula}`"


def _declaration_of(name: str) -> Path:
    """The module that declares an input. The other raw tables are made by the ingest."""
    for _, module in inspect.getmembers(datasets, inspect.ismodule):
        if any(dataset.name == name for dataset in getattr(module, "DATASETS", ())):
            return Path(inspect.getfile(module))
    added = (each.folder / TABLES for each in extensions() if f'"{name}"'.encode() in each.files.get(TABLES, b""))
    return next(added if name in datasets.all_datasets() else iter(()), Path(inspect.getfile(load_raw)))


@per_extensions
def _sections(key: dg.AssetKey) -> tuple[str, ...]:
    """A rule's own sections. Any other table has those of the rules that it serves; a mart, those that it sums."""
    schema, name = key.path[0], key.path[-1]
    own = [charge.section for charge in charges_of(name)] if schema != "raw" else []
    own += [python_rules()[name].section] if schema != "raw" and name in python_rules() else []
    if own:
        return tuple(dict.fromkeys(filter(None, own)))
    if schema == "marts":
        near = [parent for parent in upstream()[key] if parent.path[0] in ("marts", "rules")] or upstream()[key]
    else:
        near = [child for child, parents in upstream().items() if key in parents and child.path[0] != "marts"]
    return tuple(sorted({section for other in near if other != LEDGER for section in _sections(other)}))


def _columns(table: Described) -> dict[str, Any]:
    columns = [dg.TableColumn(name, each.data_type, each.meaning) for name, each in table.columns.items()]
    return {"dagster/column_schema": dg.TableSchema(columns)}


def _code(file: Path) -> dict[str, Any]:
    reference = dg.LocalFileCodeReference(file_path=str(file))
    return {
        "file": (file.relative_to(PACKAGES) if file.is_relative_to(PACKAGES) else file).as_posix(),
        "dagster/code_references": dg.CodeReferencesMetadataValue(code_references=[reference]),
    }
