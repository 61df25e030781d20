"""The words that explain a day's lines. A version keeps its own, since the rules' change from release to release."""

from collections.abc import Iterable
from typing import TypedDict

from assets.tariff import rulebooks
from assets.tariff.charges import Charge, branches, charges
from assets.tariff.reach import words_in, words_of_branch


class ChargeWords(TypedDict):
    description: str
    section: str
    formula: str
    is_assumption: bool
    # Those that its rule names.
    parameters: list[str]


class BranchWords(TypedDict):
    reason: str
    is_assumption: bool
    parameters: list[str]


class ParameterWords(TypedDict):
    description: str
    type: str
    is_assumption: bool
    # The value that each rulebook gives it.
    usual: dict[str, str]


class Wording(TypedDict):
    charges: dict[str, ChargeWords]
    branches: dict[str, BranchWords]
    parameters: dict[str, ParameterWords]


def wording_for(
    codes: Iterable[str], cases: Iterable[str], columns: Iterable[str], rulebook: str, added: Iterable[Charge] = ()
) -> Wording:
    """This release's words for these charges and branches, and for the parameters that they or the columns name."""
    known, every = rulebooks.parameters(), charges() | {charge.charge_code: charge for charge in added}
    of_charges = {
        code: ChargeWords(
            description=charge.description,
            section=charge.section,
            formula=charge.formula,
            is_assumption=charge.is_assumption,
            parameters=sorted(words_in(charge.rule) & known.keys()),
        )
        for code in sorted(set(codes))
        if (charge := every.get(code))
    }
    of_branches = {
        name: BranchWords(
            reason=branch.reason,
            is_assumption=branch.is_assumption,
            parameters=sorted(words_of_branch(name) & known.keys()),
        )
        for name in sorted(set(cases))
        if (branch := branches().get(name))
    }
    named = set(columns).union(
        *(words["parameters"] for words in of_charges.values()),
        *(words["parameters"] for words in of_branches.values()),
    )
    of_parameters = {
        name: ParameterWords(
            description=row["description"],
            type=row["type"],
            is_assumption=row["is_assumption"] == "true",
            usual={rulebook: row[rulebook]},
        )
        for name, row in known.items()
        if name in named
    }
    return Wording(charges=of_charges, branches=of_branches, parameters=of_parameters)
