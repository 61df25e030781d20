"""The warehouse's tables and the ledger, as assets that can be materialised in any selection.

The warehouse holds one run, so its tables have no partitions. Only the ledger stores days.
"""

from assets.common.extensions import refuse_code_in
from assets.pipeline.transform.declarations import refuse_wrong_declarations
from assets.store.home import Home
from assets.store.settings import default_inbox
from orchestration.defs.backfills import backfill_policy
from orchestration.defs.chart import chain_of_steps
from orchestration.defs.checks import check_specs
from orchestration.defs.lineage import LEDGER, upstream
from orchestration.defs.partitions import daily
from orchestration.defs.specs import all_specs

# Before any of the extensions' code is run.
refuse_code_in(default_inbox(Home.from_environment()))
refuse_wrong_declarations()

folders = [spec for key, spec in all_specs().items() if key not in upstream()]

tables_and_ledger = chain_of_steps(
    [
        spec.replace_attributes(skippable=True, partitions_def=daily if key == LEDGER else None)
        for key, spec in all_specs().items()
        if key in upstream()
    ],
    check_specs(),
    backfill_policy(),
    lambda context: context.resources.settlement.work_for(context),
)
