"""Turns imports and exports, which are told from the grid's side, into each resource's own direction."""

import polars as pl

from assets.reading.findings import Findings
from assets.reading.registry import Registry
from assets.reading.sheet_layout import Layout, main_quantity
from assets.reading.values.cells import NUMBER
from assets.tariff.datasets.model import SUPPLIER_KINDS, Dataset

FLOW_WARNINGS = {
    (True, "both"): "is a supplier, so exports are read as its injection and imports as its withdrawal.",
    (False, "both"): "is a load, so its exports are taken off its imports.",
    (False, "either"): "is a load, so what was received is taken off what was delivered.",
}


def orient_flows(
    dataset: Dataset, layout: Layout, rows: pl.LazyFrame, registry: Registry, findings: Findings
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
        elif kinds and (warning := FLOW_WARNINGS.get((is_supplier, layout.flow))):
            findings.warn(f"{resource_id} {warning}", header)
        suppliers += [resource_id] * is_supplier
    if layout.flow in ("import", "export"):
        return rows
    is_swapped = pl.col("resource_id").is_in(pl.Series(suppliers, dtype=pl.String).implode())
    return rows.with_columns(
        pl.when(is_swapped).then(second).otherwise(pl.col(main) - pl.col(second)).cast(NUMBER).alias(main),
        pl.when(is_swapped).then(main).alias(second),
    )
