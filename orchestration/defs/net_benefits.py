"""The Net Benefits Test, as an asset with a partition for each study month."""

from datetime import date
from pathlib import Path

import dagster as dg
from pydantic import Field

from assets.rules.net_benefits.settings import HIGHEST_HEAT_RATE, LOWEST_HEAT_RATE
from assets.store.home import Home
from assets.store.settings import default_inbox
from orchestration.defs.failures import showing_refusals
from orchestration.defs.lineage import INBOX
from orchestration.defs.partitions import study_months


class NetBenefitsOptions(dg.Config):
    inbox: str | None = Field(default=None, description="By default $NYSETTLE_INBOX, else the inbox last used.")
    lowest_heat_rate: float = Field(default=LOWEST_HEAT_RATE, description="Fit from here, in MMBtu/MWh.")
    highest_heat_rate: float = Field(default=HIGHEST_HEAT_RATE, description="Fit up to here.")


@dg.asset(deps=[INBOX], partitions_def=study_months, group_name="net_benefits", kinds={"python", "pandera"})
def net_benefits_test(context: dg.AssetExecutionContext, config: NetBenefitsOptions) -> dg.MaterializeResult:
    """A month's Net Benefit Threshold from the masked offers of a year before (MST 4.5.7.1). A posted one wins."""
    from assets.rules.net_benefits.study import run_test  # Daily runs should not wait for scipy.

    home, month = Home.from_environment(), date.fromisoformat(context.partition_key)
    inbox = Path(config.inbox).resolve() if config.inbox else default_inbox(home)
    with showing_refusals():
        study = run_test(home, inbox, month, config.lowest_heat_rate, config.highest_heat_rate)
    for warning in study.warnings:
        context.log.warning(warning)
    return dg.MaterializeResult(
        metadata={
            "threshold_usd_per_mwh": float(study.threshold_usd_per_mwh),
            "gas_usd_per_mmbtu": float(study.gas_usd_per_mmbtu),
            "r_squared": study.attempts[0].fit.r_squared,
            "chart": dg.MetadataValue.path(study.chart),
        }
    )


defs = dg.Definitions(
    assets=[net_benefits_test],
    jobs=[dg.define_asset_job("net_benefits", [net_benefits_test], description="Runs one month's Net Benefits Test.")],
)
