import re

import pytest

from assets.rules import python_rules
from assets.tariff.charges import charges
from assets.tariff.seeds import DBT_PROJECT
from orchestration.cli import main
from tests.doc_tables import MARKED, TABLES, refreshed
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(page):
    return page.read_text(encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_tables_and_links_are_true(page):
    assert text_of(page) == refreshed(text_of(page)), "run `make generate`"
    links = re.findall(r"\]\((?!http|#)([^)#]+)", text_of(page))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_worked_charge_is_quoted_from_the_project():
    files = [*DBT_PROJECT.glob("models/rules/*/real_time_load.*"), DBT_PROJECT / "seeds" / "charge_codes.csv"]
    real = "".join(map(text_of, [*files, ROOT / "tests" / "scenarios" / "energy" / "loads_and_trades.yml"]))
    blocks = re.findall(r"^```\w+\n(.*?)^```", text_of(ROOT / "docs" / "adding-a-charge.md"), re.DOTALL | re.MULTILINE)
    assert len(blocks) == 4
    assert [line for block in blocks for line in block.splitlines() if line not in real] == []


def test_every_generated_table_stands_once():
    assert sorted(match[2] for page in PAGES for match in MARKED.finditer(text_of(page))) == sorted(TABLES)


def test_the_table_of_charges_names_every_rule():
    in_sql = {path.stem for path in (DBT_PROJECT / "models" / "rules").rglob("*.sql")}
    in_python = {name for name, rule in python_rules().items() if rule.table.startswith("rules.")}
    assert {charge.rule for charge in charges().values()} == in_sql | in_python


def test_the_readme_leads_to_every_page_and_names_every_command():
    readme = text_of(PAGES[0])
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
    assert [name for name in main.list_commands(None) if f"`{name}`" not in readme] == []
