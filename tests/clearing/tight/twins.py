"""Copies of each resource, settled beside it, that differ from it by one false reading or one loss of eligibility."""

from assets.sample.model import Market
from tests.clearing.test_settlement_holds import bid_fixed, committed_itself, scaled_meter
from tests.clearing.tight.case import read
from tests.rules.make_whole.unit_days import SUPPLIERS

MAKE_WHOLE = ("DAMAP", "DA_BPCG", "RT_BPCG", "RT_BPCG_SUPPLEMENTAL", "DA_BPCG_IMPORT", "IMPORT_CURTAILMENT")
MAKE_WHOLE += ("DA_BPCG_DEMAND_REDUCTION", "BPCG_ABORTED_START")


def _finishes_its_minimum_run(table, row):
    return {"commitment": "minimum_run"} if table == "commitments" and row["commitment"] != "self" else {}


READINGS = {"reads_low": scaled_meter("0.8"), "reads_high": scaled_meter("1.2"), "reads_nothing": scaled_meter("0")}
INELIGIBLE = {"self": committed_itself, "fixed": bid_fixed, "minimum_run": _finishes_its_minimum_run}


def add_twins(inbox):
    kinds = {row.resource_id: row.kind for row in read(inbox / "resources.csv")}
    deeds = dict.fromkeys(SUPPLIERS, READINGS | INELIGIBLE) | {"demand_reduction": READINGS}
    for path in sorted(inbox.rglob("*.csv")):
        rows = read(path)
        twins = [
            row | change(path.stem, row) | _renamed(row, deed)
            for row in rows
            for deed, change in deeds.get(kinds.get(row.get("resource_id")), {}).items()
        ]
        if twins:
            Market.write_records(path, rows + twins)


def _renamed(row, deed):
    return {column: f"{row[column]}_{deed}" for column in ("resource_id", "member_id") if column in row}


def _raised(case, deeds):
    findings = []
    for name in (row.resource_id for row in case.given("resources") if case.has_twins):
        honest = sum(case.paid(name, *MAKE_WHOLE).values())
        for deed in deeds:
            paid = case.paid(f"{name}_{deed}", *MAKE_WHOLE)
            if (usd := sum(paid.values())) > honest + 0.01 * len(paid):
                findings.append(case.finding(name, case.days[0], f"gets ${honest:,.2f}, but ${usd:,.2f} as {deed}"))
    return findings


def false_readings_paid(case):
    return _raised(case, READINGS)


def lost_eligibility_paid(case):
    return _raised(case, INELIGIBLE)
