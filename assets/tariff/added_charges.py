"""The charge codes that extensions declare, each in its `charge_codes.csv`."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

from assets.common.extension_folder import CHARGE_CODES, NAME, NAME_RULE
from assets.common.extensions import Extension, extensions, per_extensions
from assets.common.problems import refusal_at
from assets.tariff.charges import Charge, charges

# In place of a code, for a rule that takes its codes from the user's rows.
ANY_CODE = "*"
NEEDED = ("charge_code", "rule", "description", "formula")
USUAL = {"book": "own", "family": "other", "market": "hourly", "section": "", "is_assumption": "false"}
CHOICES = {"book": ("own", "iso"), "market": ("hourly", "daily", "monthly"), "is_assumption": ("true", "false")}
PLACEHOLDER = re.compile(r"\{(\w+)\}")


def added_charges() -> list[Charge]:
    return list(declared_at())


def added_rules(book: str | None = None) -> list[str]:
    return sorted({charge.rule for charge in added_charges() if book in (None, charge.book)})


@per_extensions
def declared_at() -> dict[Charge, tuple[Path, int]]:
    """Each with its file and line."""
    found: dict[Charge, tuple[Path, int]] = {}
    for extension in extensions():
        file = extension.folder / CHARGE_CODES
        rules = {path.stem: path for path in extension.models() if extension.place_of(path) == "rules"}
        for line, row in _rows(extension, file):
            charge = _charge(row, file, line)
            if charge.rule not in rules:
                raise refusal_at(file, line, f"names the rule {charge.rule}, which is no .sql or .py file in rules/.")
            if fault := _clash(charge, file, found):
                raise refusal_at(file, line, fault)
            found[charge] = file, line
        for name in sorted(rules.keys() - {charge.rule for charge, (at, _) in found.items() if at == file}):
            advice = f"Give it a row in {CHARGE_CODES}, or move it to determinants/ if it gives no lines."
            raise refusal_at(rules[name], None, f"is a rule with no charge code. {advice}")
    return found


def _rows(extension: Extension, file: Path) -> Iterator[tuple[int, dict[str, str]]]:
    reader = csv.reader(io.StringIO(extension.text(file)), skipinitialspace=True, strict=True)
    try:
        header = [name.strip() for name in next(reader, [])]
        if missing := [name for name in NEEDED if name not in header]:
            raise refusal_at(file, 1, f"has no column {', '.join(missing)}.")
        if odd := [name for name in header if name not in (*NEEDED, *USUAL) or header.count(name) > 1]:
            raise refusal_at(file, 1, f"has the column {odd[0]!r}. It may have, once: {', '.join([*NEEDED, *USUAL])}.")
        for cells in (cells for cells in reader if "".join(cells).strip()):
            if len(cells) != len(header):
                message = f"has {len(cells)} cells under {len(header)} columns. Put text with a comma in quotes."
                raise refusal_at(file, reader.line_num, message)
            yield reader.line_num, {name: cell.strip() for name, cell in zip(header, cells, strict=True)}
    except csv.Error as error:
        raise refusal_at(file, reader.line_num, f"is not CSV: {error}.") from error


def _charge(given: dict[str, str], file: Path, line: int) -> Charge:
    row = USUAL | {name: text.lower() if name in CHOICES else text for name, text in given.items() if text}
    faults = [f"has no {name}." for name in NEEDED if name not in row]
    faults += [f"has a line break or a control character in {name}." for name in row if not row[name].isprintable()]
    faults += [
        f"has the {name} {row[name]!r}. Choose from {', '.join(choices)}."
        for name, choices in CHOICES.items()
        if row[name] not in choices
    ]
    if not NAME.fullmatch(row["family"]):
        faults.append(f"has the family {row['family']!r}. {NAME_RULE}")
    if re.search("[{}]", PLACEHOLDER.sub("", row.get("formula", ""))):
        faults.append("has a formula with braces around something other than one column's name.")
    if faults:
        raise refusal_at(file, line, faults[0])
    is_assumption = row.pop("is_assumption") == "true"
    return Charge(**row, rulebooks=(), is_assumption=is_assumption)


def _clash(charge: Charge, file: Path, earlier: dict[Charge, tuple[Path, int]]) -> str | None:
    code = charge.charge_code
    if code.upper() in charges():
        return f"{code} is one of nysettle's own charge codes. Choose another."
    for other, (its_file, line) in earlier.items():
        if code != ANY_CODE and code.upper() == other.charge_code.upper():
            return f"{code} is declared already, in {its_file}, line {line}. Choose another."
        if (its_file, other.rule) != (file, charge.rule):
            continue
        if other.book != charge.book:
            return f"gives the rule {charge.rule} codes in both books, with line {line}. Write a rule for each book."
        if ANY_CODE in (code, other.charge_code):
            return f"gives the rule {charge.rule} another row beside line {line}. A rule with `*` has only that one."
    return None
