"""A file of the inbox whose name starts with a table's is read as that table."""

from nysettle.extension import RESOURCE_ID, SUPPLIER_KINDS, Column, Dataset, Grid, Timing, Type, price, quantity

DATASETS = [
    Dataset(
        name="site_agreements",
        description="What a supplier owes for its site and for its wear.",
        timing=Timing.VALIDITY,
        grid=Grid.DAY,
        key=("resource_id",),
        columns=(
            RESOURCE_ID,
            Column("landowner", Type.TEXT, "Who is paid the royalty."),
            price("royalty_usd_per_mwh", "For each MWh injected."),
            quantity("allowance_mwh", "What may be injected in a day with no fee for wear.", minimum=0),
            price("wear_usd_per_mwh", "For each MWh beyond that."),
        ),
        kinds=SUPPLIER_KINDS,
    ),
]
