"""Brings flows to each resource's own direction: columns of imports and exports, and rows that count the other way."""

import polars as pl

from assets.reading.findings import Findings
from assets.reading.registry import Registry
from assets.reading.results import quoted
from assets.reading.sheet_layout import Layout, main_quantity, signed_columns
from assets.reading.values.cells import NUMBER, cells_like, some_cells
from assets.tariff.datasets.model import SUPPLIER_KINDS, Dataset

IS_NEGATIVE = pl.col("is_negative")
FLOW_WARNINGS = {
    (True, "both"): "is a supplier, so exports are read as its injection and imports as its withdrawal.",
    (False, "both"): "is a load, so its exports are taken off its imports.",
    (False, "either"): "is a load, so what was received is taken off what was delivered.",
}


def orient_flows(
    dataset: Dataset, layout: Layout, rows: pl.LazyFrame, registry: Registry, findings: Findings, is_declared: bool
) -> pl.LazyFrame:
    """The main column holds imports and the withdrawal's holds exports, until the resource's kind is known."""
    column = main_quantity(dataset)
    if not (layout.flow and column):
        return rows
    main, second = column.name, f"withdrawal_{column.name}"
    header, suppliers = layout.columns[main].header, []
    for resource_id in sorted(rows.select(pl.col("resource_id").unique()).collect().to_series()):
        kinds = registry.kinds_of(resource_id)
        is_supplier = bool(kinds) and kinds <= set(SUPPLIER_KINDS)
        # An id that is not registered is refused later, as such.
        fits = ("both", "export") if is_supplier else ("both", "either", "import") if kinds <= {"load"} else ()
        if layout.flow not in fits:
            message = (
                f"{resource_id} is of kind {' and '.join(sorted(kinds))}, so this column does not show its own "
                "direction. Give import_kwh and export_kwh, or name it kwh if it is positive in that direction."
            )
            rows = findings.leave_out(rows, pl.col("resource_id") == resource_id, header, message)
        elif kinds and not is_declared and (warning := FLOW_WARNINGS.get((is_supplier, layout.flow))):
            findings.warn(f"{resource_id} {warning}", header)
        suppliers += [resource_id] * is_supplier
    if layout.flow in ("import", "export"):
        return rows
    is_swapped = pl.col("resource_id").is_in(pl.Series(suppliers, dtype=pl.String).implode())
    return rows.with_columns(
        pl.when(is_swapped).then(second).otherwise(pl.col(main) - pl.col(second)).cast(NUMBER).alias(main),
        pl.when(is_swapped).then(main).alias(second),
    )


def net_rows(dataset: Dataset, layout: Layout, rows: pl.LazyFrame, findings: Findings) -> pl.LazyFrame:
    """Turns round the rows that count the other way, and adds each to the other direction's of the same span."""
    if not (layout.channel and layout.negative):
        return rows
    header, names = layout.channel.header, signed_columns(dataset, layout)
    texts = rows.select(pl.col("channel").unique()).collect().to_series()
    rows = rows.with_columns(is_negative=pl.col("channel").is_in(cells_like(texts, layout.negative)).fill_null(False))
    if len(texts) and not cells_like(texts, layout.negative):
        wanted = " or ".join(map(quoted, layout.negative))
        findings.warn(f"No row says {wanted}, so none counts the other way. It has {some_cells(texts.sort())}.", header)
        return rows
    if _lack_signs(rows, pl.col(names[0]) * (1 if layout.columns[names[0]].factor > 0 else -1), header, findings):
        rows = rows.with_columns(pl.when(IS_NEGATIVE).then(-pl.col(name)).otherwise(name).alias(name) for name in names)
    if "amount_usd" in names:
        return rows  # A statement's rows are added up, and shown, as they are.
    span = [*dataset.key, *(("starts_at", "ends_at") if dataset.has_times else ("operating_day", "last_day"))]
    if rows.select(pl.struct(span).is_unique().all()).collect().item():
        return rows
    values = [column.name for column in dataset.values]
    rows = rows.unique([*span, "is_negative", *values], keep="first", maintain_order=True)
    # Rows of one direction that disagree are left for the load to name.
    rows = rows.with_columns(is_pair=((pl.len() == 2) & (IS_NEGATIVE.sum() == 1)).over(span))
    if dataset.has_times:
        rows = _without_halves(dataset, rows, span, header, findings)
    nets = [pl.when(pl.col(name).null_count() == 0).then(pl.sum(name)).over(span).cast(NUMBER) for name in names]
    rows = rows.with_columns(
        pl.when("is_pair").then(net).otherwise(name).alias(name) for name, net in zip(names, nets, strict=True)
    )
    return rows.filter(~(pl.col("is_pair") & IS_NEGATIVE))


def _lack_signs(rows: pl.LazyFrame, as_written: pl.Expr, header: str, findings: Findings) -> bool:
    sums = (as_written.filter(IS_NEGATIVE.eq(side)).sum().alias(str(side)) for side in (True, False))
    negative, other = rows.select(sums).collect().row(0)
    if negative < 0 <= other:
        findings.warn("The rows that count the other way are negative already, so their sign is left as it is.", header)
    elif negative > 0 > 10 * other + negative:
        message = "The rows that do not count the other way are negative. If all values have signs, declare sign = -1 "
        findings.warn(message + "and no negative.", header)
    return not negative < 0 <= other


def _without_halves(
    dataset: Dataset, rows: pl.LazyFrame, span: list[str], header: str, findings: Findings
) -> pl.LazyFrame:
    """Where each direction has a row for most spans, or one is given for longer spans, a lone row is no net."""
    day = [*dataset.key, "operating_day"]
    step = pl.col("ends_at").dt.epoch("s").unique().sort().diff().drop_nulls()
    own = [*day, "is_negative"]
    rows = rows.with_columns(
        is_lone=pl.len().over(span) == 1,
        own_step=pl.when((step.len() > 2) & (step.n_unique() == 1)).then(step.first()).over(own),
    )
    steps_differ = (pl.col("own_step").drop_nulls().n_unique() > 1) & pl.col("is_pair").any()
    is_channelled = (steps_differ | (pl.col("is_pair").sum() > 2 * pl.col("is_lone").sum())).over(day)
    message = (
        "This row has no row of the other direction for the same span, as others that day have, so the net is not "
        "known. Add it, with 0 if nothing flowed that way, and give both directions one step."
    )
    return findings.leave_out(rows, pl.col("is_lone") & is_channelled, header, message)
