"""The steps of a run as Dagster's ops: a chain that stands behind the tables and the ledger.

Dagster runs every op before a selected one, so a selection has the same chart as far as it goes.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any

import dagster as dg

from orchestration.defs.checks import step_of_check
from orchestration.defs.failures import showing_refusals
from orchestration.defs.lineage import STEP_DESCRIPTIONS, output_name, step_of
from orchestration.defs.steps import Work, relaying_progress

WorkFor = Callable[[dg.OpExecutionContext], Work]
# What each op passes to the next. A table will not do, as Dagster skips an op whose input was not built.
DONE = "done"


def chain_of_steps(
    specs: Sequence[dg.AssetSpec], checks: Sequence[dg.AssetCheckSpec], policy: dg.BackfillPolicy, work_for: WorkFor
) -> dg.AssetsDefinition:
    step_by_output = {output_name(spec.key): step_of(spec.key) for spec in specs}
    step_by_output |= {output_name(check.key): step_of_check(check) for check in checks}
    outside = sorted({dep.asset_key for spec in specs for dep in spec.deps} - {spec.key for spec in specs})
    inputs = {output_name(key): key for key in outside}
    steps = list(STEP_DESCRIPTIONS)
    ops = [
        _op(
            step,
            [*inputs] if step == steps[0] else [DONE],
            [n for n, s in step_by_output.items() if s == step],
            work_for,
        )
        for step in steps
    ]
    graph = dg.GraphDefinition(
        "settle_days",
        description="Builds the warehouse afresh and, if the ledger is selected, publishes the days that pass.",
        node_defs=ops,
        dependencies={step: {DONE: dg.DependencyDefinition(before, DONE)} for before, step in pairwise(steps)},
        input_mappings=[ops[0].input_def_named(name).mapping_to(steps[0], name) for name in inputs],
        output_mappings=[dg.OutputMapping(name, step, name) for name, step in step_by_output.items()],
    )
    return dg.AssetsDefinition(
        node_def=graph,
        specs=specs,
        keys_by_input_name=inputs,
        keys_by_output_name={output_name(spec.key): spec.key for spec in specs},
        check_specs_by_output_name={output_name(check.key): check for check in checks},
        backfill_policy=policy,
        can_subset=True,
    )


def _op(step: str, inputs: list[str], outputs: list[str], work_for: WorkFor) -> dg.OpDefinition:
    @dg.op(
        name=step,
        description=STEP_DESCRIPTIONS[step],
        ins={name: dg.In(dg.Nothing) for name in inputs},
        out={name: dg.Out(dg.Nothing, is_required=False) for name in (*outputs, DONE)},
        required_resource_keys={"settlement"},
    )
    def do_step(context: dg.OpExecutionContext) -> Iterator[Any]:
        with relaying_progress(context), showing_refusals():
            yield from work_for(context).do(context, step)
        if DONE in context.selected_output_names:
            yield dg.Output(None, DONE)

    return do_step
