"""The user's changes to the rulebook calendar and parameters."""

from assets.tariff.datasets.model import Column, Dataset, Grid, Timing, Type

DATASETS = (
    Dataset(
        "rulebook_calendar",
        "The rulebook for the days that a row covers, in place of the built-in calendar's.",
        Timing.VALIDITY,
        Grid.DAY,
        (),
        (Column("rulebook", Type.TEXT, "The rulebook's name."),),
    ),
    Dataset(
        "rulebook_parameters",
        "A parameter's value for the days that a row covers, in place of the rulebook's.",
        Timing.VALIDITY,
        Grid.DAY,
        ("parameter", "rulebook"),
        (
            Column("parameter", Type.TEXT, "The parameter's name."),
            Column("value", Type.TEXT, "A number, a day, `true` or `false`."),
            Column("rulebook", Type.TEXT, "Limits the row to one rulebook.", optional=True),
        ),
    ),
)
