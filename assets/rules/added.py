"""A user's Python rules: what their files must declare, and what their functions must give."""

import inspect
from dataclasses import replace
from pathlib import Path

import pandera.polars as pa
import polars as pl

from assets.common.extensions import Extension, naming_faults_in
from assets.common.problems import refusal_at
from assets.rules.shape import PythonRule
from assets.tariff.added_charges import added_rules


def added_rule(extension: Extension, path: Path) -> PythonRule:
    rule = getattr(extension.run(path), "RULE", None)
    if not isinstance(rule, PythonRule):
        raise extension.refusal(path, "would be ignored, as it does not set RULE to a PythonRule.", "RULE")
    if fault := _fault(rule, path.stem, extension.place_of(path) == "rules"):
        raise extension.refusal(path, fault, "RULE")

    def compute(*frames: pl.DataFrame) -> pl.DataFrame:
        with naming_faults_in(path):
            result = rule.compute(*frames)
            result = result.collect() if isinstance(result, pl.LazyFrame) else result
        if not isinstance(result, pl.DataFrame):
            raise refusal_at(path, None, f"must give a Polars DataFrame, and gave {type(result).__name__}.")
        return _widened(result, rule.output, extension, path)

    return replace(rule, compute=compute, book="own" if rule.name in added_rules("own") else "iso")


def _fault(rule: PythonRule, stem: str, gives_lines: bool) -> str | None:
    if rule.name != stem:
        return f"names its rule {rule.name!r}. A rule has the name of its file, {stem}."
    if not all(isinstance(text, str) for text in (rule.description, rule.section)):
        return "must give its rule a description and a section as text. The section may be empty."
    if not (isinstance(rule.reads, dict) and rule.reads and all(isinstance(name, str) for name in rule.reads)):
        return "must have `reads`: a dict from the name of each table that it reads to a schema."
    for schema in (rule.output, *rule.reads.values()):
        if not isinstance(schema, pa.DataFrameSchema) or any(each.dtype is None for each in schema.columns.values()):
            return "must give `output`, and each of `reads`, as a pandera.polars.DataFrameSchema with typed columns."
    if not isinstance(rule.where, dict) or not rule.where.keys() <= rule.reads.keys():
        return "has a `where` that is not a dict by the names in `reads`."
    if "operating_day" not in rule.output.columns:
        return "has no operating_day in its `output`."
    if gives_lines != ("charge_code" in rule.output.columns):
        return "must have a charge_code in its `output` if it is in rules/, and none if it is in determinants/."
    if floats := [name for name, column in rule.output.columns.items() if column.dtype.type.is_float()]:
        return f"declares {floats[0]} as a float, and money must be exact. Use exact()."
    try:
        inspect.signature(rule.compute).bind(*rule.reads)
    except (TypeError, ValueError):
        return f"must have as `compute` a function that takes a frame for each of its {len(rule.reads)} `reads`."
    return None


def _widened(frame: pl.DataFrame, schema: pa.DataFrameSchema, extension: Extension, path: Path) -> pl.DataFrame:
    """Numbers take the declared type. Any other difference is left for the schema to refuse."""
    for name in sorted(set(frame.columns) ^ set(schema.columns)):
        fault = "which its `output` does not declare" if name in frame.columns else "as its `output` declares"
        raise extension.refusal(path, f"gave {'the' if name in frame.columns else 'no'} column {name}, {fault}.", name)
    for name, given in frame.schema.items():
        wanted = schema.columns[name].dtype.type
        if given.is_float():
            advice = 'Write 0.5 as Decimal("0.5"), and leave dividing to the divisor.'
            raise extension.refusal(path, f"gave {name} as a float, and money must be exact. {advice}", name)
        is_exact = given.is_integer() and wanted.is_integer() or given.is_numeric() and wanted.is_decimal()
        if is_exact or given == pl.Null or frame.is_empty():
            with naming_faults_in(path):
                frame = frame.cast({name: wanted})
    return frame.select(list(schema.columns))
