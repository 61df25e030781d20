"""The solver beside other users of HiGHS, when it fails, and when a case is too large."""

from concurrent.futures import ThreadPoolExecutor
from itertools import count

import highspy
import pytest

from assets.clearing.cases.case_file import MEMORY_VARIABLE
from assets.clearing.cases.solving import solve_case
from assets.clearing.model import solver, watching
from assets.common.problems import Refusal
from tests.clearing.test_pglib_uc import SMALL, random_case, thermal, written


def test_the_caller_may_use_highs_with_other_threads_before_and_after(tmp_path):
    def own_solve():
        highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("threads", 3)
        highs.minimize(highs.addVariable(lb=2))
        return highs.getModelStatus()

    def caller():
        return own_solve(), solve_case(written(tmp_path, SMALL), 0).cost_usd, own_solve()

    with ThreadPoolExecutor(1) as fresh:  # HiGHS keeps its count of threads for each thread that calls it.
        assert fresh.submit(caller).result() == (solver.Status.kOptimal, 4_400, solver.Status.kOptimal)


@pytest.mark.parametrize("fails_in_search", [False, True])
def test_a_solvers_error_is_neither_infeasibility_nor_a_time_limit(tmp_path, monkeypatch, fails_in_search):
    class Failing(highspy.Highs):
        is_broken = not fails_in_search

        def changeColsIntegrality(self, *arguments):
            self.is_broken = True
            return super().changeColsIntegrality(*arguments)

        def getModelStatus(self):
            return solver.Status.kSolveError if self.is_broken else super().getModelStatus()

    monkeypatch.setattr(highspy, "Highs", Failing)
    with pytest.raises(Refusal, match=r"the solver failed \(HiGHS: Solve error\)"):
        solve_case(written(tmp_path, random_case(0, units=14, periods=10)), 0)


def long_case(units):
    unit = thermal(10, 100, [(10, 100), (100, 1000)], time_up_minimum=168, time_down_minimum=168, time_down_t0=200)
    generators = {f"g{number}": unit for number in range(units)}
    return {"time_periods": 168, "demand": [50] * 168, "reserves": [0] * 168, "thermal_generators": generators}


@pytest.mark.parametrize(("units", "limit"), [(1400, ""), (20, "150")], ids=["before writing", "before solving"])
def test_a_small_file_that_is_a_large_program_never_reaches_the_solver(tmp_path, monkeypatch, units, limit):
    monkeypatch.setenv(MEMORY_VARIABLE, limit)
    monkeypatch.delattr(solver.Solver, "load")
    with pytest.raises(Refusal, match=f"too large: .{MEMORY_VARIABLE} allows {limit or '2,500'} MB, and it would need"):
        solve_case(written(tmp_path, long_case(units)))


def test_a_search_that_outgrows_the_limit_is_stopped(tmp_path, monkeypatch):
    monkeypatch.setattr(watching, "WEIGH_EVERY_SECONDS", 0)
    monkeypatch.setattr(watching, "_resident_bytes", count(step=3 * 10**9).__next__)
    with pytest.raises(Refusal, match="its search took all of that"):
        solve_case(written(tmp_path, random_case(0, units=14, periods=10)), 0)
