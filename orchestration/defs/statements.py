"""Each month's statements, from the ledger."""

from datetime import date

import dagster as dg

from assets.common.clock import days_between, month_end
from assets.common.problems import Refusal
from assets.reports.not_computed import not_computed_lines
from assets.reports.statement.write import write_statements
from assets.reports.wording import days_text
from assets.store.home import Home
from orchestration.defs.lineage import LEDGER
from orchestration.defs.partitions import monthly


@dg.asset(
    deps=[LEDGER],
    partitions_def=monthly,
    group_name="reports",
    kinds={"python", "excel"},
)
def statements(context: dg.AssetExecutionContext) -> dg.MaterializeResult:
    """A page and a workbook for each customer, from the latest version of the month's published days."""
    first = date.fromisoformat(context.partition_key)
    try:
        written, unpublished = write_statements(Home.from_environment(), days_between(first, month_end(first)))
    except Refusal as refusal:
        raise dg.Failure(str(refusal), allow_retries=False) from None
    if unpublished:
        context.log.warning("Not published, so not included: %s.", days_text(unpublished))
    left_out = not_computed_lines(each for one in written for each in one.not_computed)
    amount_usd = sum(one.amount_usd for one in written)
    return dg.MaterializeResult(
        metadata={
            "customers": len(written),
            "amount_usd": f"{amount_usd:,.2f}",
            "plotted_usd": float(amount_usd),
            "assumed_usd": f"{sum(one.assumed_usd for one in written):,.2f}",
            "not_computed": "\n".join(left_out) or "nothing",
            "unpublished_days": len(unpublished),
            "pages": "\n".join(str(one.page) for one in written),
        }
    )


defs = dg.Definitions(
    assets=[statements],
    jobs=[dg.define_asset_job("write_statements", [statements], description="Writes a month's statements.")],
)
