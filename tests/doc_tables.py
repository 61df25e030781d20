"""The docs' tables that follow from the declarations. `python -m tests.doc_tables` writes them into the pages."""

import re

from assets.clearing.market.tables import OWN_TABLES
from assets.tariff.charges import charges, rule_files
from assets.tariff.column_wording import described_columns
from assets.tariff.datasets import all_datasets
from assets.tariff.rulebooks import parameters, rulebook_names
from assets.tariff.seeds import read_seed
from tests.support import ROOT

MARKED = re.compile(r"(<!-- table: (\w+) -->\n).*?(<!-- end of table -->)", re.DOTALL)


def markdown(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "".join("| " + " | ".join(str(cell).replace("|", "\\|") for cell in line) + " |\n" for line in lines)


def charge_table():
    def file_of(rule):
        [path] = [path for path in rule_files() if path.stem == rule]
        return f"[{path.name}](../{path.relative_to(ROOT).as_posix()})"

    def rulebooks(names):
        others = [name for name in rulebook_names() if name not in names]
        if len(others) < len(names) and len(others) < 3:
            return "all" + (f" but {', '.join(others)}" if others else "")
        return ", ".join(names)

    ordered = sorted(
        charges().values(), key=lambda c: ([int(n) for n in re.findall(r"\d+", c.section.split()[0])], c.rule)
    )
    rows = [
        (
            c.section,
            f"`{c.charge_code}`",
            c.description,
            file_of(c.rule),
            rulebooks(c.rulebooks),
            "yes" * c.is_assumption,
        )
        for c in ordered
    ]
    return markdown(("Section", "Charge code", "What", "Rule", "Rulebooks", "Assumed"), rows)


def calendar_table():
    rows = [
        (f"`{row['rulebook']}`", row["first_day"], row["basis"], "yes" * (row["is_assumption"] == "true"))
        for row in read_seed("rulebook_calendar")
    ]
    return markdown(("Rulebook", "From", "Why then", "Date assumed"), rows)


def parameter_table():
    def values(row):
        by_value = {}
        for name in rulebook_names():
            by_value.setdefault(row[name], []).append(name)
        usual, *others = sorted(by_value, key=lambda value: -len(by_value[value]))
        return "; ".join([f"`{usual}`", *(f"`{value}` in {', '.join(by_value[value])}" for value in others)])

    rows = [
        (f"`{name}`", row["description"], values(row), row["section"], "yes" * (row["is_assumption"] == "true"))
        for name, row in parameters().items()
    ]
    return markdown(("Parameter", "Meaning", "Value", "Section", "Assumed"), rows)


def sections(datasets, level):
    pages = []
    for dataset in datasets:
        rows = [(names + " (optional)" * optional, meaning) for names, optional, meaning in described_columns(dataset)]
        heading = f"{level} {dataset.name}\n\n{dataset.description} Time: {dataset.timing.value}.\n\n"
        pages.append(heading + markdown(("Column", "Meaning"), rows))
    return "\n".join(pages)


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
    "parameters": parameter_table,
    "inputs": input_tables,
    "market": market_tables,
    "prices": price_table,
}


def refreshed(text):
    return MARKED.sub(lambda match: match[1] + TABLES[match[2]]() + match[3], text)


if __name__ == "__main__":
    for page in (ROOT / "docs").glob("*.md"):
        page.write_text(refreshed(page.read_text(encoding="utf-8")), encoding="utf-8")
