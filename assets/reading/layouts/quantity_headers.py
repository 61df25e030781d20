"""Headers of power and energy as utilities and historians word them."""

import re
from dataclasses import replace

from assets.reading.layouts.interpretation import Interpretation
from assets.reading.layouts.title_and_footer import unit_in, without_unit
from assets.reading.sheet_layout import Source, main_quantity

PLAIN_WORDS = {"interval", "hourly", "electric", "electricity", "active", "real", "average", "avg", "in", "total"}
VALUE_WORDS = {"value", "reading", "quantity", "energy", "power", "demand", "load", "net"}
DRAWN_WORDS = {"usage", "consumption", "consumed", "used"}
# Each pair is what is taken from the grid, then what is given to it.
FLOWS = {
    "both": ({"import", "imported", "imports", "purchased"}, {"export", "exported", "exports", "sold"}),
    "either": ({"delivered", "del"}, {"received", "rec"}),
}
FROM_GRID = r"\b(?:from (?:the )?grid|grid (?:purchase|draw|consumption|import)s?)\b"
TO_GRID = r"\b(?:(?:fed )?(?:in)?to (?:the )?grid|(?:grid )?feed.?in|grid exports?)\b"
Worded = list[tuple[set[str], Source]]


def take_other_quantity(read: Interpretation) -> None:
    """A series' one quantity, under a header like `Usage`, `Consumption (kWh)` or `IMPORT (kWh)`."""
    dataset, layout = read.dataset, read.layout
    column = main_quantity(dataset)
    if not column or read.is_wide or read.declared.resources_across or column.name in read.declared.constants:
        return
    worded = [
        (words - PLAIN_WORDS, replace(source, unit=unit_in(source.header)))
        for source in layout.unknown
        if "total" not in (words := _words(source.header)) or unit_in(source.header)
    ]
    if (taken := layout.columns.get(column.name)) is None:
        if not _take_flows(read, column.name, worded):
            _take_value(read, column.name, worded)
    # A site's own use is not what it took from the grid, where both stand side by side.
    elif (
        _words(taken.header) & DRAWN_WORDS and not read.is_declared(taken) and _take_flows(read, column.name, worded, 2)
    ):
        layout.unknown.append(taken)
    layout.forget_taken()


def _words(header: str) -> set[str]:
    text = re.sub(TO_GRID, "export", re.sub(FROM_GRID, "import", without_unit(header)))
    return set(re.findall(r"[a-z0-9$%]+", text))


def _take_flows(read: Interpretation, name: str, worded: Worded, fewest: int = 1) -> bool:
    layout, second = read.layout, name.replace("mw", "withdrawal_mw")
    if all(one.name != second for one in read.dataset.columns) or second in layout.columns:
        return False
    for flow, sides in FLOWS.items():
        drawn, given = (
            [one for words, one in worded if words & side and words <= side | VALUE_WORDS] for side in sides
        )
        if len(drawn) == 1 and fewest - 1 <= len(given) <= 1:
            layout.columns |= dict(zip((name, second), drawn + given, strict=False))
            layout.flow = flow if given else "import"
            return True
        is_alone = fewest == 1 and not drawn and len([1 for _, one in worded if one.unit]) == 1
        if flow == "both" and len(given) == 1 and is_alone:
            layout.columns[name], layout.flow = given[0], "export"
            return True
    return False


def _take_value(read: Interpretation, name: str, worded: Worded) -> None:
    own = {word + ending for word in read.dataset.name.split("_")[-1:] for ending in ("", "ed")}
    own |= {"schedule", "scheduled"} if "schedules" in own else {"actual"} if "meter" in own else set()
    values = [(words, one) for words, one in worded if (words or one.unit) and words <= VALUE_WORDS | DRAWN_WORDS | own]
    # Beside energy, a column of demand is often the span's peak and not its average.
    values = [value for value in values if (value[1].unit or "").endswith("h")] or values
    is_drawn = any(words & DRAWN_WORDS for words, _ in values)
    values = [value for value in values if "net" in value[0]] or values
    if len(values) == 1:
        read.layout.columns[name] = values[0][1]
        read.layout.flow = "import" if is_drawn and "meter" in own and not read.declares_values else None
