"""A MATPOWER case's branches as a DC network, by either of two conventions."""

from dataclasses import dataclass

import numpy as np

from assets.clearing.cases.case_table import Table
from assets.clearing.model.network import Network
from assets.clearing.model.program import Array

# Beside a branch of less, the others' susceptances would be lost in rounding.
SMALLEST_REACTANCE = 1e-9
GIVE_REACTANCE = f"Give it a small x, of at least {SMALLEST_REACTANCE:g}."


@dataclass(frozen=True)
class Branches:
    """Those in service. A bus is told by its place among the buses in service."""

    table: Table
    from_bus: Array
    to_bus: Array
    bus_count: int
    reference: int
    base_mva: float

    def as_matpower(self, names: list[str]) -> Network:
        """flow = (angle across the branch - shift) / (x · tap), where a tap of 0 stands for 1."""
        table = self.table
        table.refuse(table["ratio"] < 0, "has a tap ratio below zero.")
        reactance = table["x"] * np.where(table["ratio"] == 0, 1, table["ratio"])
        table.refuse(abs(reactance) < SMALLEST_REACTANCE, f"has no reactance. {GIVE_REACTANCE}")
        return self._network(self.base_mva / reactance, np.radians(table["angle"]), names)

    def as_pglib(self, names: list[str]) -> Network:
        """flow = angle across the branch · x / (r² + x²), as in PGLib's published DC costs."""
        r, x = self.table["r"], self.table["x"]
        is_short = np.hypot(r, x) < SMALLEST_REACTANCE
        self.table.refuse(is_short, f"has neither resistance nor reactance. {GIVE_REACTANCE}")
        return self._network(self.base_mva * x / (r**2 + x**2), np.zeros(len(x)), names)

    def where_conventions_differ(self) -> list[str]:
        counts = {
            "a tap": ~np.isin(self.table["ratio"], (0, 1)),
            "a phase shift": self.table["angle"] != 0,
            "resistance": self.table["r"] != 0,
        }
        return [f"{has.sum():,} with {what}" for what, has in counts.items() if has.any()]

    def _network(self, mw_per_radian: Array, shift_radians: Array, names: list[str]) -> Network:
        return Network(
            self.bus_count,
            self.from_bus,
            self.to_bus,
            mw_per_radian,
            *self._flow_limits(mw_per_radian, shift_radians),
            reference=self.reference,
            branch_names=names,
            emergency_mw=self._rating("rateC"),
            shift_radians=shift_radians,
        )

    def _rating(self, column: str) -> Array:
        self.table.refuse(self.table[column] < 0, f"has a {column} below zero.")
        return np.where(self.table[column] == 0, np.inf, self.table[column])

    def _flow_limits(self, mw_per_radian: Array, shift_radians: Array) -> tuple[Array, Array]:
        """The rating and the angle limits together. An angle limit is none at ±360° or beyond, and where both are 0."""
        table, rating, carries = self.table, self._rating("rateA"), mw_per_radian != 0
        degrees = np.stack([table["angmin"], table["angmax"]])
        is_limit = (degrees * [[-1], [1]] < 360) & degrees.any(0)
        radians = np.where(is_limit, np.radians(degrees), [[-np.inf], [np.inf]])
        table.refuse(carries & (radians[0] > radians[1]), "has an angmin above its angmax.")
        flows = (radians - shift_radians) * np.where(carries, mw_per_radian, 1)
        lowest = np.maximum(np.where(carries, flows.min(0), -np.inf), -rating)
        highest = np.minimum(np.where(carries, flows.max(0), np.inf), rating)
        table.refuse(lowest > highest, "has angle limits that no flow within its rating can keep.")
        return lowest, highest
