"""Every table, view and seed as an asset, so that the graph runs from the files to the marts.

Dagster spends milliseconds on each asset for each partition, so only a run's steps are partitioned (see
steps.py). The assets between them are built, and reported, by those steps.
"""

from functools import cache
from typing import Any

import dagster as dg

from assets.pipeline.transform.project import manifest
from assets.pipeline.transform.selection import checks, models, parents, unites_rules
from assets.rules import python_rules
from assets.tariff.charges import Charge, charges
from assets.tariff.datasets import all_datasets

INBOX = dg.AssetKey("inbox")
FILES = dg.AssetKey(["raw", "files"])
LEDGER = dg.AssetKey("ledger")
NET_BENEFITS_TEST = dg.AssetKey("net_benefits_test")
GROUPS = {"intermediate": "determinants", "python": "determinants"}


def raw_key(name: str) -> dg.AssetKey:
    return dg.AssetKey(["raw", name])


def key_of(name: str) -> dg.AssetKey:
    """The schema and name of a model, a Python rule's table or a raw table."""
    if name in python_rules():
        return dg.AssetKey(python_rules()[name].table.split("."))
    if name in models():
        return dg.AssetKey([models()[name].schema, name])
    return raw_key(name)


def _read_keys(name: str) -> list[dg.AssetKey]:
    """A seed and a raw table may share a name, so a model's sources are told apart by their own ids."""
    return [
        raw_key(parent) if unique_id.startswith("source.nysettle.raw.") else key_of(parent)
        for unique_id, parent in zip(models()[name].depends_on_nodes, parents(name), strict=True)
    ]


def charges_of(rule: str) -> list[Charge]:
    return [charge for charge in charges().values() if charge.rule == rule]


def _rule_metadata(rule: str) -> dict[str, Any]:
    own = charges_of(rule)
    if not own:
        return {}
    return {
        "tariff_sections": ", ".join(dict.fromkeys(charge.section for charge in own)),
        "charge_codes": ", ".join(charge.charge_code for charge in own),
        "assumed": ", ".join(charge.charge_code for charge in own if charge.is_assumption) or "none",
    }


def _description(node: Any) -> str:
    """A rule is described by its charges, so that it needs no YAML. The SQL follows."""
    listed = [
        f"- `{charge.charge_code}`: {charge.description} (MST {charge.section})"
        + (", an assumption" if charge.is_assumption else "")
        for charge in charges_of(node.name)
    ]
    code = f"\n\n```sql\n{node.raw_code}\n```" if node.raw_code else ""
    return (node.description or "\n".join(listed)) + code


@cache
def all_specs() -> dict[dg.AssetKey, dg.AssetSpec]:
    specs = [
        dg.AssetSpec(
            INBOX,
            description="NYISO's price files and the participant's own. They are read and never changed.",
            group_name="inbox",
            kinds={"file"},
        ),
        dg.AssetSpec(
            FILES,
            deps=[INBOX],
            description="The files that the days rest on, archived by hash. This step loads every raw table.",
            group_name="ingest",
            kinds={"python", "duckdb"},
        ),
        *_raw_specs(),
        *(_model_spec(name) for name in models() if name not in checks()),
        *(
            dg.AssetSpec(
                key_of(rule.name),
                deps=map(key_of, rule.reads),
                description=f"{rule.description} (MST {rule.section})",
                group_name=_group(key_of(rule.name)),
                kinds={"python", "pandera"},
                metadata={"tariff_sections": rule.section} | _rule_metadata(rule.name),
            )
            for rule in python_rules().values()
        ),
        dg.AssetSpec(
            LEDGER,
            deps=[key_of(name) for name, node in models().items() if node.schema == "marts"] + _seeds_of_checks(),
            description="The published lines: a new version of each day that passed its checks and changed.",
            group_name="publish",
            kinds={"parquet"},
        ),
    ]
    return {spec.key: spec for spec in specs}


def _seeds_of_checks() -> list[dg.AssetKey]:
    """Checks are no assets, so a seed that only they read is shown as leading to the ledger that they guard."""
    in_checks = {key for name in checks() for key in _read_keys(name) if key.path[0] == "seeds"}
    return sorted(in_checks - {key for name in models().keys() - checks().keys() for key in _read_keys(name)})


def _group(key: dg.AssetKey) -> str:
    return GROUPS.get(key.path[0], key.path[0])


def _raw_specs() -> list[dg.AssetSpec]:
    descriptions = {s.name: s.description for s in manifest().sources.values() if s.source_name == "raw"}
    del descriptions["files"]
    descriptions |= {name: f"{d.description} A row is {d.grid.value}." for name, d in all_datasets().items()}
    rests_on = {
        "intervals": [raw_key("real_time_prices")],
        "rulebooks": [
            *map(raw_key, ("rulebook_calendar", "rulebook_parameters")),
            *map(key_of, ("rulebook_calendar", "rulebooks")),
        ],
        "computed_thresholds": [FILES, NET_BENEFITS_TEST],
    }
    return [
        dg.AssetSpec(
            raw_key(name), deps=rests_on.get(name, [FILES]), description=text, group_name="ingest", kinds={"duckdb"}
        )
        for name, text in descriptions.items()
    ]


def _model_spec(name: str) -> dg.AssetSpec:
    node, deps = models()[name], _read_keys(name)
    if unites_rules(name):
        deps += [key_of(rule.name) for rule in python_rules().values() if charges_of(rule.name)]
        deps.append(key_of("charge_codes"))
    columns = [dg.TableColumn(c.name, c.data_type or "?", c.description) for c in node.columns.values()]
    return dg.AssetSpec(
        key_of(name),
        deps=dict.fromkeys(deps),
        description=_description(node),
        group_name=_group(key_of(name)),
        kinds={"dbt", "duckdb"},
        metadata={"file": f"dbt_project/{node.original_file_path}"}
        | _rule_metadata(name)
        | ({"dagster/column_schema": dg.TableSchema(columns)} if columns else {}),
    )
