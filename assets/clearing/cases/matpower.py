"""A MATPOWER case: its buses, branches and generators in service."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from assets.clearing.cases import case_file
from assets.clearing.cases.branches import Branches
from assets.clearing.cases.case_file import LARGEST_NUMBER, CaseFile, open_case
from assets.clearing.cases.case_table import Table, needed
from assets.clearing.cases.cost_curves import CostCurve, read_cost
from assets.clearing.cases.matlab import Assigned, read_assignments
from assets.clearing.model.program import Array

# The columns that are read, counted from 0 as MATPOWER's manual lists them.
BUS = {"bus_i": 0, "type": 1, "Pd": 2, "Gs": 4, "area": 6, "zone": 10}
BRANCH = {"fbus": 0, "tbus": 1, "r": 2, "x": 3, "rateA": 5, "rateC": 7, "ratio": 8, "angle": 9, "status": 10}
BRANCH |= {"angmin": 11, "angmax": 12}
GEN = {"bus": 0, "status": 7, "Pmax": 8, "Pmin": 9}
REFERENCE, ISOLATED = 3, 4
# Fields of MATPOWER's extensions and of PowerModels, each with the fields under it.
NOT_MODELLED = (
    "A",
    "N",
    "H",
    "reserves.req",
    "if.map",
    "softlims",
    "bus3p",
    "storage",
    "switch",
    "branchdc",
    "dcbranch",
)
# Between one generator with no Pmax and another with no Pmin, only the network and the costs bound the trade.
ROOM_TO_TRADE = 100


@dataclass(frozen=True)
class Generator:
    # Its row in mpc.gen, from 1.
    row: int
    bus: int
    lowest_mw: float
    highest_mw: float
    cost: CostCurve
    # Which of the two limits only stand in for none.
    made_up_limits_mw: tuple[float, ...]


@dataclass(frozen=True)
class PowerCase:
    """A bus is told by its place in `bus_numbers`. Its shunt conductance counts as load."""

    bus_numbers: Array
    load_mw: Array
    branches: Branches
    generators: list[Generator]
    generator_rows: int


def read_matpower(path: Path, name: str | None = None, need_generators: bool = True) -> PowerCase:
    file = open_case(path, name)
    found = read_assignments(file)
    _refuse_what_is_not_modelled(file, found)
    base_mva = _base_mva(file, needed(file, found, "baseMVA"))
    buses = _buses(file, found)
    is_live = buses["type"] != ISOLATED
    place = np.cumsum(is_live) - 1
    table = Table(file, found, "branch", BRANCH, case_file.MAX_BRANCHES)
    starts, ends = table.bus_rows("fbus", buses), table.bus_rows("tbus", buses)
    in_service = (table["status"] > 0) & is_live[starts] & is_live[ends]
    table, starts, ends = table.where(in_service), starts[in_service], ends[in_service]
    table.refuse(starts == ends, "joins a bus to itself.")
    joins = (table["x"] != 0) | (table["r"] == 0)  # Resistance alone carries nothing.
    _refuse_islands(buses, starts[joins], ends[joins], is_live)
    reference = np.argmax(is_live.astype(int) + (buses["type"] == REFERENCE))
    return PowerCase(
        buses["bus_i"][is_live].astype(int),
        (buses["Pd"] + buses["Gs"])[is_live],
        Branches(table, place[starts], place[ends], int(is_live.sum()), int(place[reference]), base_mva),
        *(_generators(file, found, buses, is_live, place) if need_generators else ([], 0)),
    )


def _refuse_what_is_not_modelled(file: CaseFile, found: dict[str, Assigned]) -> None:
    if (version := found.get("version")) and version.text != "2" and version.rows != [[2]]:
        raise file.refusal(version.line, "only version 2 of MATPOWER's format is read.")
    if "dcline" in found:
        lines = Table(file, found, "dcline", {"status": 2}, case_file.MAX_BRANCHES)
        lines.refuse(lines["status"] > 0, "is a DC line in service, which is not modelled. Write it as two generators.")
    for name, given in found.items():
        if (given.rows or given.text) and any(f"{name}.".startswith(f"{each}.") for each in NOT_MODELLED):
            raise file.refusal(given.line, f"mpc.{name} would change the answer, and is not modelled.")


def _base_mva(file: CaseFile, given: Assigned) -> float:
    match given.rows:
        case [[mva]] if 1 / LARGEST_NUMBER < mva < LARGEST_NUMBER:
            return mva
    raise file.refusal(given.line, "mpc.baseMVA must be a number above zero.")


def _buses(file: CaseFile, found: dict[str, Assigned]) -> Table:
    buses = Table(file, found, "bus", BUS, case_file.MAX_BUSES)
    numbers = buses["bus_i"]
    buses.refuse((numbers % 1 != 0) | (numbers < 0), "has {:g} for a bus number.", numbers)
    buses.refuse(~np.isin(buses["type"], (1, 2, 3, 4)), "has the type {:g}, not 1 to 4.", buses["type"])
    is_first = np.isin(np.arange(len(numbers)), np.unique(numbers, return_index=True)[1])
    buses.refuse(~is_first, "gives bus {:.0f} a second time.", numbers)
    if (buses["type"] == ISOLATED).all():
        raise file.refusal(found["bus"].line, "mpc.bus has no bus in service.")
    return buses


def _refuse_islands(buses: Table, starts: Array, ends: Array, is_live: Array) -> None:
    graph = coo_array((np.ones(len(starts)), (starts, ends)), shape=(len(is_live), len(is_live)))
    island = connected_components(graph, directed=False)[1]
    sizes = np.bincount(island, weights=is_live)
    buses.refuse(
        is_live & (island != sizes.argmax()),
        "puts bus {:.0f} on an island of {:.0f} bus(es): no branch in service joins it to the rest. "
        "Add one, or give each such bus the type 4.",
        buses["bus_i"],
        sizes[island],
    )


def _generators(
    file: CaseFile, found: dict[str, Assigned], buses: Table, is_live: Array, place: Array
) -> tuple[list[Generator], int]:
    table = Table(file, found, "gen", GEN, case_file.MAX_GENERATORS)
    at, costs = table.bus_rows("bus", buses), needed(file, found, "gencost")
    # A second half, for reactive power, has no part in a DC model.
    if len(costs.rows) not in (len(at), 2 * len(at)):
        raise file.refusal(costs.line, f"mpc.gencost has {len(costs.rows)} rows for {len(at)} generators.")
    in_service = (table["status"] > 0) & is_live[at]
    if not in_service.any():
        raise file.refusal(found["gen"].line, "mpc.gen has no generator in service.")
    table, at = table.where(in_service), at[in_service]
    table.refuse(table["Pmin"] > table["Pmax"], "has a Pmin above its Pmax.")
    limits, is_none = _output_limits(table, float(abs(buses["Pd"]).sum() + abs(buses["Gs"]).sum()))
    generators, shortest = [], min(map(len, costs.rows))
    for row, bus, mw, is_made_up in zip(table.rows.tolist(), place[at].tolist(), limits, is_none, strict=True):
        lowest, highest = mw.tolist()
        try:
            cost = read_cost(costs.rows[row - 1], shortest, lowest, highest)
        except ValueError as error:
            raise file.refusal(costs.lines[row - 1], f"row {row} of mpc.gencost {error}") from None
        generators.append(Generator(row, bus, lowest, highest, cost, tuple(mw[is_made_up])))
    return generators, len(in_service)


def _output_limits(table: Table, load_mw: float) -> tuple[Array, Array]:
    """[generators, 2], and which are none. The model needs a number: more than the rest can give or take."""
    limits, signs = np.stack([table["Pmin"], table["Pmax"]], axis=1), np.array([-1, 1])
    table.refuse((limits * signs <= -LARGEST_NUMBER).any(axis=1), "must make or take more than can be.")
    is_none = abs(limits) >= LARGEST_NUMBER
    most_mw = load_mw + abs(limits[~is_none]).sum() + 1
    if is_none.any(axis=0).all() and is_none.any(axis=1).sum() > 1:
        most_mw *= ROOM_TO_TRADE
    return np.where(is_none, signs * most_mw, limits), is_none
