"""A table's columns in words, for the manual and for the note that comes with the templates."""

import re

from assets.tariff.datasets.model import Column, Dataset


def described_columns(dataset: Dataset) -> list[tuple[str, bool, str]]:
    """Each column's name, whether it is optional, and its meaning. Columns that differ by a number share a row."""
    runs: dict[tuple[str, bool, str], list[Column]] = {}
    for column in dataset.columns:
        number = re.search(r"_([0-9]+)(?:_|$)", column.name)
        meaning = re.sub(rf"\b{number[1]}\b", "N", column.description) if number else column.description
        runs.setdefault((re.sub(r"_[0-9]+(?=_|$)", "_N", column.name), column.optional, meaning), []).append(column)
    rows = []
    for (_, optional, meaning), (first, *others) in runs.items():
        names = f"`{first.name}`" + "".join(f" to `{last.name}`" for last in others[-1:])
        choices = f" One of `{'`, `'.join(first.choices)}`." if first.choices else ""
        rows.append((names, optional, (meaning if others else first.description) + choices))
    return rows
