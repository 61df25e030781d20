"""What each family of rows or columns says, as the docstrings of this package have it."""

import ast
import re
from functools import cache
from pathlib import Path

# A name and a colon, and then any lines that are indented further.
ENTRY = re.compile(r"^( *)([a-z_]+): (.*(?:\n\1 +.*)*)", re.MULTILINE)


@cache
def glossary() -> dict[str, list[str]]:
    """The lines of each name's entry. They are read from the source, as Python may be told to drop docstrings."""
    return {
        name: [line.strip() for line in text.splitlines()]
        for path in sorted(Path(__file__).parent.glob("*.py"))
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.FunctionDef)
        for _, name, text in ENTRY.findall(ast.get_docstring(node) or "")
    }
