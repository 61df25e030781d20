"""The key of every table, view and seed, and what each reads, so that the graph runs from the files to the ledger."""

import dagster as dg

from assets.common.extensions import per_extensions
from assets.common.old_names import names_moved_from
from assets.pipeline.run import DETERMINANTS, INGEST, MARTS
from assets.pipeline.transform.project import manifest
from assets.pipeline.transform.selection import checks, follows_python, models, parents, unites_rules
from assets.rules import python_rules
from assets.rules.shape import SCHEMAS
from assets.tariff.added_charges import added_charges, added_rules
from assets.tariff.charges import Charge, charges
from assets.tariff.datasets import all_datasets

__getattr__ = names_moved_from(__name__)
INBOX = dg.AssetKey("inbox")
FILES = dg.AssetKey(["raw", "files"])
LEDGER = dg.AssetKey("ledger")
COMPUTED_INPUTS = dg.AssetKey("computed_inputs")
NET_BENEFITS_TEST = dg.AssetKey("net_benefits_test")
PYTHON_RULES, PUBLISH = "python_rules", "publish"
STEP_DESCRIPTIONS = {
    INGEST: "Reads the inbox, and loads the days into a new warehouse.",
    DETERMINANTS: "dbt builds and checks the quantities and prices that the rules read.",
    PYTHON_RULES: "Runs the rules that are written in Python.",
    MARTS: "dbt turns the SQL rules into lines, shares out the pools, and builds and checks the totals.",
    PUBLISH: "Writes each day that passed its checks and changed to the ledger, as a new version.",
}


def raw_key(name: str) -> dg.AssetKey:
    return dg.AssetKey(["raw", name])


def key_of(name: str) -> dg.AssetKey:
    """The schema and name of a model, a Python rule's table or a raw table. `raw.name` is always the last."""
    if name in python_rules():
        return dg.AssetKey(python_rules()[name].table.split("."))
    if name in models():
        return dg.AssetKey([models()[name].schema, name])
    return raw_key(name.removeprefix("raw."))


def read_keys(name: str) -> list[dg.AssetKey]:
    """A seed and a raw table may share a name, so a model's sources are told apart by their own ids."""
    return [
        raw_key(parent) if unique_id.startswith("source.nysettle.raw.") else key_of(parent)
        for unique_id, parent in zip(models()[name].depends_on_nodes, parents(name), strict=True)
    ]


def charges_of(rule: str) -> list[Charge]:
    return [charge for charge in (*charges().values(), *added_charges()) if charge.rule == rule]


@per_extensions
def upstream() -> dict[dg.AssetKey, list[dg.AssetKey]]:
    """What each table and the ledger are made from. Checks are not here: they hang on the tables that they guard."""
    raw = [source.name for source in manifest().sources.values() if source.source_name == "raw"]
    reads = {raw_key(name): [FILES] for name in (*raw, *all_datasets())}
    reads[FILES] = [INBOX]
    reads[raw_key("intervals")] = [raw_key("real_time_prices")]
    reads[raw_key("computed_thresholds")] = [FILES, COMPUTED_INPUTS]
    reads[raw_key("rulebooks")] = [
        *map(raw_key, ("rulebook_calendar", "rulebook_parameters")),
        *map(key_of, ("rulebook_calendar", "rulebooks")),
    ]
    reads |= {key_of(rule.name): list(map(key_of, rule.reads)) for rule in python_rules().values()}
    ours = [name for name in python_rules() if charges_of(name) and name not in added_rules()]
    united = [key_of(name) for name in (*ours, "charge_codes")]
    for name in models():
        if name not in checks():
            reads[key_of(name)] = list(dict.fromkeys(read_keys(name) + (united if unites_rules(name) else [])))
    # A table that only checks read is shown as leading to the ledger that they guard.
    only_checked = {key for name in checks() for key in read_keys(name)}.difference(*reads.values())
    return reads | {LEDGER: sorted(key for key in reads if key.path[0] == "marts" or key in only_checked)}


@per_extensions
def step_of(key: dg.AssetKey) -> str:
    """The step that reports it. A SQL rule waits for the marts, where its lines are computed and summed."""
    schema, name = key.path[0], key.path[-1]
    if key == LEDGER or schema == "raw":
        return PUBLISH if key == LEDGER else INGEST
    is_late = schema in (*SCHEMAS.values(), "marts") or follows_python(name)
    own = PYTHON_RULES if name in python_rules() else MARTS if is_late else DETERMINANTS
    return latest_step(own, *map(step_of, upstream()[key]))


def latest_step(*steps: str) -> str:
    return max(steps, key=list(STEP_DESCRIPTIONS).index)


def steps_up_to(last: str) -> list[str]:
    return [step for step in STEP_DESCRIPTIONS if latest_step(step, last) == last]


def output_name(key: dg.AssetKey | dg.AssetCheckKey) -> str:
    return f"check_{key.name}" if isinstance(key, dg.AssetCheckKey) else "__".join(key.path)
