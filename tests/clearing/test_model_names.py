"""Every family of rows or columns has a name, and its inequality in a docstring."""

import numpy as np

from assets.clearing.model.formulation import Formulation
from assets.clearing.model.glossary import glossary
from assets.clearing.model.network import Limit, Network
from assets.clearing.model.problem import SOLD, Course, Problem, Requirement, Storage, Units
from assets.clearing.model.program import NONE


def full_program():
    """A slow unit, one that may run for a single hour, and a store, which offer everything."""
    hours, level = 6, np.ones((1, 6))
    offers = ("online_ten_minute", "online_thirty_minute", "offline_ten_minute", "offline_thirty_minute", "regulation")
    units = Units.of(
        3,
        hours,
        min_mw=[[20], [20], [-50]],
        max_mw=100,
        step_mw=[60, 100],
        step_usd_per_mwh=[10, 20],
        must_run=[[False], [False], [True]],
        min_run_hours=[4, 0, 0],
        start_up_usd=[100, 200],
        start_after_hours=[0, 3],
        **dict.fromkeys(("ramp_up_mw_per_hour", "ramp_down_mw_per_hour", "start_up_mw", "shut_down_mw"), 25),
        **{f"{offer}_mw": 5 for offer in offers},
    )
    problem = Problem(
        np.ones(hours),
        units,
        np.full((2, hours), 50.0),
        Network(2, *np.array([[0], [1]]), *np.array([[1.0], [-30], [30]])),
        (Requirement("all", SOLD, np.ones(3, bool), np.ones(hours), ((np.inf, 500),)),),
        Storage(np.array([2]), np.ones(1), 0 * level, 9 * level, np.ones(1), Course(level, level, np.ones((1, 2)))),
        quoted_usd_per_mwh=np.ones(hours),
    )
    return Formulation(problem, watched=[Limit(0)]).program


def test_the_docstrings_give_an_inequality_for_every_name_and_for_no_other():
    program = full_program()
    names = [family.name for family in (*program.row_families, *program.column_families)]
    assert sorted(names) == sorted(name for name, lines in glossary().items() if "=" in "".join(lines))


def test_every_row_and_column_is_of_one_family_whose_axes_are_told():
    program = full_program()
    for families, count in ((program.row_families, program.row_count), (program.column_families, program.column_count)):
        assert [number for each in families for number in each.numbers[each.numbers != NONE]] == list(range(count))
        assert [each.name for each in families if len(each.axes) != each.numbers.ndim] == []
