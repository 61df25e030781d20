"""The rest of the market as nothing but its prices, for a resource that is too small to move them."""

import numpy as np

from assets.clearing.model.problem import Problem
from assets.clearing.model.program import Array, Program


def quotes_of(problem: Problem) -> list[Array | None]:
    """For energy, and then for each requirement."""
    return [problem.quoted_usd_per_mwh, *(each.quoted_usd_per_mwh for each in problem.requirements)]


def add_quotes(program: Program, problem: Problem, balance_rows: Array, requirement_rows: Array) -> None:
    """Any amount of energy, and of each requirement that has a quote, can be sold or bought at that price.

    sold_at_quote: -inf <= sold_at_quote <= inf, which is taken off the left side of its balance or requirement
    """
    for rows, usd_per_mwh in zip((balance_rows, *requirement_rows), quotes_of(problem), strict=True):
        if usd_per_mwh is not None:
            everywhere, cost = np.ones(len(rows), bool), -usd_per_mwh * problem.hours
            sold = program.variables("sold_at_quote", everywhere, lower=-np.inf, cost=cost, axes=("period",))
            program.add_terms(rows, (-1, sold))
