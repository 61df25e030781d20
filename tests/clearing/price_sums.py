"""Whether the posted parts of each price add up, from the files alone and in exact decimals."""

import csv
from collections import defaultdict
from decimal import ROUND_HALF_UP, Decimal

CENT = Decimal("0.01")


def _by(path, *columns):
    groups = defaultdict(list)
    for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
        groups[tuple(row[column] for column in columns)].append(row)
    return groups


def _limits(rows):
    return [(row["constraint"], row["contingency"], row["shadow_usd_per_mwh"]) for row in rows]


def parts_that_do_not_add_up(folder):
    """Of one day's postings."""
    prices, parts = (_by(folder / name, "market", "start", "zone") for name in ("prices.csv", "price_parts.csv"))
    bound, findings = _by(folder / "constraints.csv", "market", "start"), []
    assert prices.keys() == parts.keys()
    for key, [price] in prices.items():
        usd, limits = defaultdict(Decimal), [row for row in parts[key] if row["part"] == "limit"]
        for row in parts[key]:
            usd[row["part"]] += Decimal(row["usd_per_mwh"])
        products = [Decimal(row["shadow_usd_per_mwh"]) * Decimal(row["shift_factor"]) for row in limits]
        # The LBMP, energy and losses are each rounded once. So are a limit's shadow price, its factor and its part.
        slack = CENT * (2 + 2 * len(limits))
        holds = {
            "the sum": sum(usd.values()) == Decimal(price["lbmp_usd_per_mwh"]),
            "losses": usd["losses"] == Decimal(price["losses_usd_per_mwh"]),
            "the limits": _limits(limits) == _limits(bound[key[:2]]),
            "the products": [each.quantize(CENT, ROUND_HALF_UP) for each in products]
            == [Decimal(row["usd_per_mwh"]) for row in limits],
            "congestion": abs(usd["limit"] + usd["price_cap"] - Decimal(price["congestion_usd_per_mwh"])) <= slack,
            "the remainder": abs(usd["rounding"]) + abs(usd["other"]) <= slack,
        }
        findings += [f"{' '.join(key)}: {what}" for what, is_so in holds.items() if not is_so]
    return findings
