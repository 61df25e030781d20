"""Extensions to test with: the example with edits, and the one that the manual builds."""

import re
import shutil

from assets.common.extensions import EXAMPLE
from tests.small_inbox import write
from tests.support import ROOT

SQL, PYTHON, YAML = "rules/royalties.sql", "rules/wear_fees.py", "rules/royalties.yml"
TABLES, CODES, SCENARIO = "tables.py", "charge_codes.csv", "scenarios/site.yml"


def example(folder, *edits):
    shutil.copytree(EXAMPLE, folder, ignore=shutil.ignore_patterns("__pycache__"))
    for each in edits:
        edit(folder, *each)
    return folder


def edit(folder, name, old, new=None):
    """With no `new`, `old` is the whole file."""
    if new is None:
        return write(folder / name, old)
    text = (folder / name).read_text(encoding="utf-8")
    assert old in text
    (folder / name).write_text(text.replace(old, new), encoding="utf-8")


def from_the_manual(folder):
    """Each block of code is a file, whose first line names it."""
    page = (ROOT / "docs" / "extensions.md").read_text(encoding="utf-8")
    for language, text in re.findall(r"^```(\w+)\n(.*?)\n^```", page, re.DOTALL | re.MULTILINE):
        write(folder / (CODES if language == "csv" else text.split("\n")[0].split()[-1]), text)
    return folder
