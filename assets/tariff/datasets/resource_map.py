"""The names under which utilities know the participant's meters."""

from assets.tariff.datasets.model import RESOURCE_ID, Column, Dataset, Grid, Timing, Type

DATASETS = (
    Dataset(
        "resource_map",
        "Whose readings a file holds that has no `resource_id`, such as a Green Button download. "
        "It also gives the names on the ISO's statements. "
        "A name stands for one resource on all days.",
        Timing.VALIDITY,
        Grid.DAY,
        ("name",),
        (
            Column("name", Type.TEXT, "An account, meter or usage point in the file, the file's name, or the ISO's."),
            RESOURCE_ID,
        ),
    ),
)
