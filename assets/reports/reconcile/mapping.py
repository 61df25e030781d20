"""Which of our charges each of the ISO's billing codes stands for."""

from collections.abc import Collection
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path

from assets.common.problems import Problem
from assets.reading.findings import Findings
from assets.reading.results import Unreadable
from assets.reports.reconcile.files import refuse_errors, sole_table, spellings
from assets.store.home import Home
from assets.store.ledger.catalogue import whole_catalogue
from assets.store.ledger.versions import ISO
from assets.tariff.charges import charges
from assets.tariff.datasets.model import Column, Dataset, Grid, Timing, Type

IGNORE = "ignore"
JOINER = "+"
NO_SHEET = "A mapping needs exactly one sheet with billing_code and charge_code."
MAPPING = Dataset(
    "a mapping",
    "The ISO's billing codes and our charges.",
    Timing.VALIDITY,
    Grid.DAY,
    ("billing_code",),
    (
        Column("billing_code", Type.TEXT, "As the statement spells it."),
        Column("charge_code", Type.TEXT, f"One of ours, or `{IGNORE}`."),
        Column("sign", Type.INTEGER, "-1 where the statement's positive amount is a charge.", optional=True),
    ),
)
HEADERS = spellings({"billing_code": ("iso_code", "statement_code"), "charge_code": ("our_code",), "sign": ()})


def plain(code: str) -> str:
    """Case and spacing make no difference. Punctuation does: 10.1 is not 101."""
    return " ".join(code.casefold().replace("_", " ").split())


@dataclass
class Mapping:
    """Our own codes stand for themselves unless a row says otherwise."""

    targets: dict[str, set[str]] = field(default_factory=dict)
    signs: dict[str, int] = field(default_factory=dict)
    # Codes of ours that one billing code covers can only be compared together.
    groups: dict[str, frozenset[str]] = field(default_factory=dict)
    warnings: list[Problem] = field(default_factory=list)
    # Those of the ISO's book, with the ones that the user's tables and extensions have added.
    codes: Collection[str] = field(default_factory=charges)

    def add(self, billing_code: str, charge_code: str, sign: int) -> None:
        self.signs[plain(billing_code)] = sign
        targets = self.targets.setdefault(plain(billing_code), set())
        targets.add(charge_code)
        group = frozenset().union(*(self.groups.get(code, {code}) for code in targets))
        self.groups |= dict.fromkeys(group, group)

    def compared_as(self, charge_code: str) -> str:
        return JOINER.join(sorted(self.groups.get(charge_code, {charge_code})))

    def look_up(self, billing_code: str) -> tuple[str | None, int]:
        """What it is compared as, and its sign. None for an unknown code."""
        key = plain(billing_code)
        code = min(self.targets[key]) if key in self.targets else self.our_code(billing_code)
        return code and self.compared_as(code), self.signs.get(key, 1)

    def our_code(self, text: str) -> str | None:
        return text if text in self.codes else self._by_plain.get(plain(text))

    @cached_property
    def _by_plain(self) -> dict[str, str]:
        return {plain(code): code for code in reversed(list(self.codes))}


def read_mapping(path: Path | None, home: Home | None = None) -> Mapping:
    """Given the home, the codes that its user added to the ISO's book are known too."""
    mapping = Mapping(codes=whole_catalogue(home, ISO) if home else charges())
    if path is None:
        return mapping
    findings = Findings(path.name, None)
    try:
        for row in sole_table(path, MAPPING, HEADERS, findings, NO_SHEET).iter_rows(named=True):
            _add_row(mapping, row, findings)
    except Unreadable as cause:
        findings.add_unreadable(cause)
    refuse_errors(findings.problems())
    mapping.warnings = findings.problems()
    return mapping


def _add_row(mapping: Mapping, row: dict, findings: Findings) -> None:
    billing_code, text, line = row["billing_code"], row["charge_code"], row["line"]
    sign = 1 if row["sign"] is None else row["sign"]
    code = IGNORE if plain(text) == IGNORE else mapping.our_code(text)
    before = mapping.targets.get(plain(billing_code), set())
    if code is None:
        spelt = {code.upper(): code for code in mapping.codes}
        hint = "".join(f" Did you mean {spelt[close]}?" for close in get_close_matches(text.upper(), spelt, n=1))
        findings.add(f"{text!r} is none of our charge codes, nor {IGNORE}.{hint}", line, "charge_code")
    elif sign not in (1, -1):
        findings.add(f"{sign} is no sign. Write 1 or -1.", line, "sign")
    elif mapping.signs.get(plain(billing_code), sign) != sign:
        findings.add(f"An earlier row gives {billing_code!r} the other sign. Keep one.", line, "sign")
    elif IGNORE in before | {code} and len(before | {code}) > 1:
        findings.add(f"{billing_code!r} is both ignored and mapped. Keep one.", line, "charge_code")
    elif row["operating_day"] or row["last_day"]:
        findings.add("A mapping holds on every day. Keep a file for each period, without valid days.", line)
    else:
        mapping.add(billing_code, code, sign)
