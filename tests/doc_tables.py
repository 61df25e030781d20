"""The docs' tables that follow from the declarations. `make generate` writes them into the pages."""

import re

from assets.clearing.market.tables import OWN_TABLES
from assets.tariff.charges import charges, rule_files
from assets.tariff.column_wording import described_columns
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.model import Timing
from assets.tariff.rulebooks import parameters, rulebook_names
from assets.tariff.seeds import read_seed
from tests.support import ROOT

MARKED = re.compile(r"(<!-- table: (\w+) -->\n).*?(<!-- end of table -->)", re.DOTALL)
OLDEST = "scd-2001"
RESOURCE_ID = ("`resource_id`", False, "The resource, as named in `resources`.")
TIME_WORDS = {Timing.SERIES: "*time*", Timing.VALIDITY: "*validity*"}
# A table that is described by how it differs from another.
TWINS = {"real_time_bids": "day_ahead_bids", "real_time_ancillary_schedules": "day_ahead_ancillary_schedules"}


def markdown(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "".join("| " + " | ".join(str(cell).replace("|", "\\|") for cell in line) + " |\n" for line in lines)


def marked(text, is_assumption):
    return text + " [A]" * is_assumption


def charge_table():
    def link(charge):
        [path] = [path for path in rule_files() if path.stem == charge.rule]
        return f"[`{charge.charge_code}`](../{path.relative_to(ROOT).as_posix()})"

    def rulebooks(names):
        others = [name for name in rulebook_names() if name not in names]
        if others == [OLDEST]:
            return ""
        if len(others) < len(names) and len(others) < 3:
            return "all" + (f" but {', '.join(others)}" if others else "")
        return ", ".join(names)

    ordered = sorted(
        charges().values(), key=lambda c: ([int(n) for n in re.findall(r"\d+", c.section.split()[0])], c.rule)
    )
    rows = [(c.section, link(c), marked(c.description, c.is_assumption), rulebooks(c.rulebooks)) for c in ordered]
    return markdown(("Section", "Charge code", "What", "Rulebooks"), rows)


def calendar_table():
    rows = [
        (f"`{row['rulebook']}`", row["first_day"], row["basis"], "yes" * (row["is_assumption"] == "true"))
        for row in read_seed("rulebook_calendar")
    ]
    return markdown(("Rulebook", "From", "Why then", "Date assumed"), rows)


def parameter_tables():
    def values(row):
        by_value = {}
        for name in rulebook_names():
            by_value.setdefault(row[name], []).append(name)
        usual, *others = sorted(by_value, key=lambda value: -len(by_value[value]))
        return "; ".join([f"`{usual}`", *(f"`{value}` in {', '.join(by_value[value])}" for value in others)])

    rows = [
        (f"`{name}`", marked(row["description"], row["is_assumption"] == "true"), row["section"], values(row))
        for name, row in parameters().items()
    ]
    switches = {
        f"`true`; `false` in {OLDEST}": f"These are `false` in `{OLDEST}` and `true` in every other rulebook:",
        f"`false`; `true` in {OLDEST}": f"These are `true` in `{OLDEST}` alone:",
    }
    header = ("Parameter", "Meaning", "Section", "Value")
    tables = [markdown(header, [row for row in rows if row[-1] not in switches])]
    for value, sentence in switches.items():
        tables.append(f"{sentence}\n\n" + markdown(header[:-1], [row[:-1] for row in rows if row[-1] == value]))
    return "\n".join(tables)


def section(dataset, level):
    """The columns that most tables share are only named; the page describes them once."""
    columns = described_columns(dataset)
    shared = ["`resource_id`"] * (RESOURCE_ID in columns) + [TIME_WORDS.get(dataset.timing, dataset.timing.value)]
    if dataset.name in TWINS:
        twin = TWINS[dataset.name]
        theirs = described_columns(all_datasets()[twin])
        lacking = ", ".join(column[0] for column in theirs if column not in columns)
        shared = [f"those of [`{twin}`](#{twin})" + f" (without {lacking})" * bool(lacking)]
        columns = [column for column in columns if column not in theirs]
    own = "".join(
        f"- {names}{' (optional)' * optional}: {meaning}\n"
        for names, optional, meaning in columns
        if (names, optional, meaning) != RESOURCE_ID
    )
    opening = f"{level} {dataset.name}\n\n{dataset.description}\n\nColumns: {', '.join(shared)}"
    return f"{opening}, and:\n\n{own}" if own else f"{opening}.\n"


def sections(datasets, level):
    return "\n".join(section(dataset, level) for dataset in datasets)


def input_tables():
    return sections([dataset for _, dataset in sorted(all_datasets().items()) if not dataset.nyiso], "##")


def market_tables():
    return sections(OWN_TABLES, "###")


def price_table():
    rows = [
        (", ".join(f"`{stem}`" for stem in dataset.nyiso.stems), dataset.description)
        for dataset in all_datasets().values()
        if dataset.nyiso
    ]
    return markdown(("Name ends in", "Holds"), rows)


TABLES = {
    "charges": charge_table,
    "calendar": calendar_table,
    "parameters": parameter_tables,
    "inputs": input_tables,
    "market": market_tables,
    "prices": price_table,
}


def refreshed(text):
    return MARKED.sub(lambda match: match[1] + TABLES[match[2]]() + match[3], text)


if __name__ == "__main__":
    for page in (ROOT / "docs").glob("*.md"):
        page.write_text(refreshed(page.read_text(encoding="utf-8")), encoding="utf-8")
