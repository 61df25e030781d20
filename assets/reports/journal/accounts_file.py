"""Reading the user's chart of accounts."""

from collections.abc import Collection, Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from assets.common.files import sha256_of
from assets.common.problems import Problem, Refusal
from assets.reading.findings import Findings
from assets.reading.results import Unreadable
from assets.reports.journal.chart import ROLES, SELECTORS, Chart, pattern_of
from assets.reports.reconcile.files import refuse_errors, sole_table, spellings
from assets.store.ledger.versions import ISO, OWN
from assets.tariff.datasets.model import Column, Dataset, Grid, Timing, Type

ANY = "*"
NO_SHEET = "A chart of accounts needs exactly one sheet with `account` and what it maps."
ACCOUNTS = Dataset(
    "a chart of accounts",
    "The account of the general ledger that takes each line.",
    Timing.VALIDITY,
    Grid.DAY,
    ("account",),
    (
        Column("account", Type.TEXT, "As the general ledger names it."),
        *(Column(name, Type.TEXT, f"Only the lines with this {name}.", optional=True) for name in SELECTORS),
        Column("role", Type.TEXT, "For an account that takes the lines' other side.", optional=True),
    ),
)
HEADERS = spellings(
    {
        "account": ("gl_account", "gl_code", "gl", "account_id", "account_code", "account_number", "account_no"),
        "charge_code": ("code", "charge", "contract", "contract_id"),
        "resource_id": ("resource",),
        "counterparty": ("counterparty_id",),
        "family": ("charge_family",),
        "book": (),
        "customer_id": ("customer",),
        "role": (),
    }
)


def read_accounts(path: Path) -> Chart:
    if not path.is_file():
        raise Refusal(f"{path} is not a file.")
    findings = Findings(path.name, None)
    chart = Chart({}, path.name, sha256_of(path))
    try:
        for row in sole_table(path, ACCOUNTS, HEADERS, findings, NO_SHEET).sort("line").iter_rows(named=True):
            _add_row(chart, row, findings)
    except Unreadable as cause:
        findings.add_unreadable(cause)
    try:
        refuse_errors(findings.problems())
    except Refusal as refusal:
        raise Refusal(refusal, [each for each in findings.problems() if each.severity == "error"]) from None
    chart.warnings.extend(findings.problems())
    return chart


def _add_row(chart: Chart, row: dict[str, Any], findings: Findings) -> None:
    line, role = row["line"], row["role"] and row["role"].casefold()
    cells = {name: row[name] for name in SELECTORS if row[name] not in (None, ANY)}
    key = role, pattern_of(cells)
    if role not in (None, *ROLES):
        findings.add(f"{row['role']!r} is no role. Write {', '.join(ROLES)}, or nothing.", line, "role")
    elif cells.get("book", ISO).casefold() not in (ISO, OWN):
        findings.add(f"{row['book']!r} is no book. Write {ISO} or {OWN}.", line, "book")
    elif not role and not any(row[name] for name in SELECTORS):
        names = ", ".join(SELECTORS)
        findings.add(f"It maps nothing. Fill in one of {names}; or write {ANY} in one, for all other lines.", line)
    elif row["operating_day"] or row["last_day"]:
        findings.add("A chart of accounts holds on every day. Keep a file for each period, without valid days.", line)
    elif (earlier := chart.accounts.setdefault(key, row["account"])) != row["account"]:
        findings.add(f"An earlier row gives the same lines to {earlier!r}. Keep one.", line, "account")
    for name, text in cells.items():
        chart.named[name].setdefault(text, line)


def misspelt(chart: Chart, known: Mapping[str, Collection[str]]) -> list[Problem]:
    """Such a row fits nothing, and a weaker row would take its lines unnoticed."""
    problems = []
    for name, values in known.items():
        spelled = {text.casefold(): text for text in values}
        mapped = {text.casefold() for text in chart.named[name]}
        for text, line in chart.named[name].items():
            close = get_close_matches(text.casefold(), spelled.keys() - mapped, n=1, cutoff=0.8)
            # A chart may well name a contract or a resource of other months. Families are few, and all known.
            if text.casefold() not in spelled and (close or name == "family"):
                hint = "".join(f" Did you mean {spelled[each]!r}?" for each in close)
                message = f"No line of this journal has {text!r}.{hint}"
                problems.append(Problem(message, chart.file, line, name, severity="warning"))
    return problems
