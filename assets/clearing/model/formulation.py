"""A problem as a program: every family of constraints, in order."""

from collections.abc import Sequence

import numpy as np

from assets.clearing.model.commitment import add_commitment
from assets.clearing.model.grid import add_balance, add_limits
from assets.clearing.model.network import Limit
from assets.clearing.model.output import add_bid_steps, add_response_rates, add_upper_limits, room_of
from assets.clearing.model.problem import Problem
from assets.clearing.model.program import Array, Memory, Program
from assets.clearing.model.pruning import prune
from assets.clearing.model.quotes import add_quotes
from assets.clearing.model.reserves import add_requirements, add_reserves
from assets.clearing.model.size import refuse_above, solving_bytes
from assets.clearing.model.storage import add_storage


class Formulation:
    def __init__(
        self,
        problem: Problem,
        fixed_on: Array | None = None,
        watched: Sequence[Limit] = (),
        memory: Memory | None = None,
        is_pruned: bool = False,
    ) -> None:
        self.problem = problem
        self.program = program = Program(memory)
        self.commitment = commitment = add_commitment(program, problem, fixed_on)
        room = room_of(problem, commitment)
        self.output = output = add_bid_steps(program, problem, commitment, room)
        self.reserves = reserves = add_reserves(program, problem, commitment, output)
        add_upper_limits(program, problem, commitment, room, [(1, output), *reserves.online])
        add_response_rates(
            program, problem, commitment, room, output, reserves.online if problem.reserves_use_ramp else []
        )
        storage = problem.storage
        self.stores = add_storage(program, problem, storage, commitment, output, reserves) if storage else None
        self.requirement_rows, self.shortage = add_requirements(program, problem, commitment, reserves)
        self.balance = add_balance(program, problem, commitment.on, output)
        add_quotes(program, problem, self.balance.rows, self.requirement_rows)
        if is_pruned:
            prune(program)
        self.limits: list[Limit] = []
        self.limit_rows = np.empty((0, len(problem.hours)), int)
        self.watch(watched)

    def watch(self, limits: Sequence[Limit]) -> None:
        """Few of a network's limits ever bind, so each enters the program only once a solution has broken it."""
        if limits:
            self.limits += limits
            self.limit_rows = np.vstack([self.limit_rows, add_limits(self.program, self.problem, self.balance, limits)])
        program, factors = self.program, len(self.limits) * self.problem.network.bus_count
        needed_bytes = solving_bytes(program.row_count + program.column_count, program.entry_count, factors)
        refuse_above(needed_bytes, self.problem.most_bytes)

    def mw(self, values: Array) -> Array:
        return self.problem.units.min_mw * self.commitment.on.values(values) + self.output.values(values)

    def unserved_mw(self, values: Array) -> Array:
        unserved = np.zeros(self.problem.load_mw.shape)
        unserved[self.balance.load_locations] = self.balance.unserved.values(values)
        return unserved

    def injections_mw(self, values: Array) -> Array:
        injections = self.unserved_mw(values) - self.problem.load_mw
        np.add.at(injections, self.problem.units.location, self.mw(values))
        return injections
