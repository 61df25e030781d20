"""Rent is what the constraints earned, and what is paid out is collected once."""

from collections import Counter, defaultdict

from tests.clearing.tight.case import DAY_AHEAD, STEP_MW, grouped

# What is paid, with what recovers it, by parts of their codes.
POOLS = {
    "margin assurance": ("DAMAP", "IMPORT_CURTAILMENT", "UPLIFT_MARGIN_ASSURANCE"),
    "guarantees": ("BPCG", "UPLIFT_GUARANTEES", "UPLIFT_LOCAL_RELIABILITY"),
    "reserves": ("_RESERVE",),
    "regulation": ("REGULATION_CAPACITY", "_MOVEMENT", "_PERFORMANCE", "_ADJUSTMENT", "UNDERGEN", "LOAD_REGULATION"),
    "what the ISO keeps": ("ISO_ACCOUNT",),
    "everything": ("",),
}


def rent_off_its_constraints(case):
    if case.has_twins or not case.lines:
        return []
    paid, findings = case.paid("WIRES", "NET_CONGESTION_RENT"), []
    limits = grouped(case.posted("constraints", DAY_AHEAD), "start")
    for total in case.posted("totals", DAY_AHEAD):
        rows, rent = limits[total.start], paid[total.start]
        earned = sum(row.shadow_usd_per_mwh * abs(row.flow_mw) for row in rows)
        if abs(rent - earned) > total.supply_mw * 0.02 + STEP_MW * sum(row.shadow_usd_per_mwh for row in rows):
            findings.append(
                case.finding("rent", total.start, f"is ${rent:,.2f}, and the constraints earned ${earned:,.2f}")
            )
    return findings


def costs_not_collected_once(case):
    left, counts = defaultdict(float), Counter()
    for line in case.lines:
        for pool, parts in POOLS.items():
            if any(part in line.charge_code for part in parts):
                left[pool, case.day_of(line.hour_beginning)] += line.amount_usd
                counts[pool, case.day_of(line.hour_beginning)] += 1
    return [
        case.finding(pool, day, f"sums to ${usd:,.2f}")
        for (pool, day), usd in left.items()
        if abs(usd) > (0.001 if pool == "everything" else 0.005 * counts[pool, day])
    ]
