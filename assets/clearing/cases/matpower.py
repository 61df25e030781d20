"""A MATPOWER case as a DC network, by the convention of PGLib's published DC costs.

Susceptance is x / (r² + x²), taps and phase shifts are ignored, and a bus's shunt conductance counts as load.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from assets.clearing.cases import case_file
from assets.clearing.cases.case_file import LARGEST_NUMBER, CaseFile, open_case
from assets.clearing.cases.cost_curves import CostCurve, read_cost
from assets.clearing.cases.matlab import Assigned, read_assignments
from assets.clearing.model.network import Network
from assets.clearing.model.program import Array

# The columns that are read, counted from 0 as MATPOWER's manual lists them.
BUS = {"bus_i": 0, "type": 1, "Pd": 2, "Gs": 4, "area": 6, "zone": 10}
BRANCH = {"fbus": 0, "tbus": 1, "r": 2, "x": 3, "rateA": 5, "rateC": 7, "status": 10, "angmin": 11, "angmax": 12}
GEN = {"bus": 0, "status": 7, "Pmax": 8, "Pmin": 9}
MAY_BE_ABSENT = ("angmin", "angmax")
MAY_BE_UNLIMITED = ("rateA", "rateC", "angmin", "angmax", "Pmax")
REFERENCE, ISOLATED = 3, 4


@dataclass(frozen=True)
class Generator:
    # Its row in mpc.gen, from 1.
    row: int
    bus: int
    lowest_mw: float
    highest_mw: float
    cost: CostCurve


@dataclass(frozen=True)
class PowerCase:
    """What is in service. A bus is told by its place in `bus_numbers`, and an infinite limit is none."""

    bus_numbers: Array
    load_mw: Array
    bus_area: Array
    bus_zone: Array
    reference: int
    from_bus: Array
    to_bus: Array
    branch_rows: Array
    susceptance_mw_per_radian: Array
    rating_mw: Array
    emergency_rating_mw: Array
    # The rating and the angle limits together.
    lowest_flow_mw: Array
    highest_flow_mw: Array
    generators: list[Generator]
    generator_rows: int

    def network(self, branch_names: list[str]) -> Network:
        return Network(
            len(self.bus_numbers),
            self.from_bus,
            self.to_bus,
            self.susceptance_mw_per_radian,
            self.lowest_flow_mw,
            self.highest_flow_mw,
            self.reference,
            branch_names,
            self.emergency_rating_mw,
        )


class Table:
    """One of the case's matrices, by column name."""

    def __init__(
        self, file: CaseFile, found: dict[str, Assigned], name: str, columns: dict[str, int], most: int
    ) -> None:
        self.file, self.name, self.columns = file, name, columns
        table = _needed(file, found, name)
        self.lines = table.lines
        if len(table.rows) > most:
            raise file.refusal(table.line, f"mpc.{name} has {len(table.rows):,} rows, and the limit is {most:,}.")
        widths = np.array([len(row) for row in table.rows], dtype=int)
        fewest = 1 + max(place for column, place in columns.items() if column not in MAY_BE_ABSENT)
        usual = max(int(np.bincount(widths, minlength=1).argmax()), fewest)
        self.refuse(widths != usual, f"has {{}} numbers where {usual} are expected.", widths)
        self.values = np.zeros((len(widths), max(usual, 1 + max(columns.values()))))
        self.values[:, :usual] = np.reshape(table.rows, (len(widths), usual))
        for column in columns:
            is_sound = ~np.isnan(self[column]) if column in MAY_BE_UNLIMITED else abs(self[column]) < LARGEST_NUMBER
            self.refuse(~is_sound, f"has {{:g}} for {column}, which cannot be.", self[column])

    def __getitem__(self, column: str) -> Array:
        return self.values[:, self.columns[column]]

    def refuse(self, is_wrong: Array, message: str, *shown: Array) -> None:
        for row in np.flatnonzero(is_wrong)[:1]:
            told = message.format(*(each[row] for each in shown))
            raise self.file.refusal(self.lines[row], f"row {row + 1} of mpc.{self.name} {told}")

    def bus_rows(self, column: str, buses: "Table") -> Array:
        row_of = {number: row for row, number in enumerate(buses["bus_i"].tolist())}
        rows = np.array([row_of.get(number, -1) for number in self[column].tolist()], dtype=int)
        self.refuse(rows < 0, "names the unknown bus {:.10g}, which is not in mpc.bus.", self[column])
        return rows


def read_matpower(path: Path, name: str | None = None, need_generators: bool = True) -> PowerCase:
    file = open_case(path, name)
    found = read_assignments(file)
    _refuse_what_is_not_modelled(file, found)
    base_mva = _base_mva(file, _needed(file, found, "baseMVA"))
    buses = _buses(file, found)
    is_live = buses["type"] != ISOLATED
    place = np.cumsum(is_live) - 1
    branches = Table(file, found, "branch", BRANCH, case_file.MAX_BRANCHES)
    starts, ends = branches.bus_rows("fbus", buses), branches.bus_rows("tbus", buses)
    in_service = (branches["status"] > 0) & is_live[starts] & is_live[ends]
    branches.refuse(in_service & (starts == ends), "joins a bus to itself.")
    impedance = branches["r"] ** 2 + branches["x"] ** 2
    branches.refuse(in_service & (impedance == 0), "has neither resistance nor reactance. Give it a small x.")
    susceptance = base_mva * branches["x"] / np.where(in_service, impedance, 1)
    carries = in_service & (susceptance != 0)
    reference = int(np.argmax(is_live.astype(int) + (buses["type"] == REFERENCE)))
    _refuse_islands(buses, starts[carries], ends[carries], is_live)
    rating = _rating(branches, "rateA", in_service, np.inf)
    lowest, highest = _flow_limits(branches, susceptance, rating, carries)
    generators, rows = _generators(file, found, buses, is_live, place) if need_generators else ([], 0)
    return PowerCase(
        bus_numbers=buses["bus_i"][is_live].astype(int),
        load_mw=(buses["Pd"] + buses["Gs"])[is_live],
        bus_area=buses["area"][is_live].astype(int),
        bus_zone=buses["zone"][is_live].astype(int),
        reference=int(place[reference]),
        from_bus=place[starts[in_service]],
        to_bus=place[ends[in_service]],
        branch_rows=np.flatnonzero(in_service) + 1,
        susceptance_mw_per_radian=susceptance[in_service],
        rating_mw=rating[in_service],
        emergency_rating_mw=_rating(branches, "rateC", in_service, rating)[in_service],
        lowest_flow_mw=lowest[in_service],
        highest_flow_mw=highest[in_service],
        generators=generators,
        generator_rows=rows,
    )


def _needed(file: CaseFile, found: dict[str, Assigned], name: str) -> Assigned:
    if name not in found:
        last_line = file.text.rstrip().count("\n") + 1
        raise file.refusal(last_line, f"the file ends with no mpc.{name}. It is cut off, or is no MATPOWER case.")
    return found[name]


def _refuse_what_is_not_modelled(file: CaseFile, found: dict[str, Assigned]) -> None:
    if "version" in found and found["version"].text != "2":
        raise file.refusal(found["version"].line, "only version 2 of MATPOWER's format is read.")
    if "dcline" in found:
        lines = Table(file, found, "dcline", {"status": 2}, case_file.MAX_BRANCHES)
        lines.refuse(lines["status"] > 0, "is a DC line in service, which is not modelled. Write it as two generators.")
    for name in ("A", "N", "H", "storage", "branchdc", "dcbranch", "if.map", "reserves.req"):
        if name in found and found[name].rows:
            raise file.refusal(found[name].line, f"mpc.{name} would change the answer, and is not modelled.")


def _base_mva(file: CaseFile, given: Assigned) -> float:
    try:
        if 0 < float(given.text) < LARGEST_NUMBER:
            return float(given.text)
    except ValueError:
        pass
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


def _rating(branches: Table, column: str, in_service: Array, if_zero: float | Array) -> Array:
    branches.refuse(in_service & (branches[column] < 0), f"has a {column} below zero.")
    return np.where(branches[column] == 0, if_zero, branches[column])


def _flow_limits(branches: Table, susceptance: Array, rating: Array, carries: Array) -> tuple[Array, Array]:
    """An angle limit is none at ±360° or beyond, and where both are zero."""
    degrees = np.stack([branches["angmin"], branches["angmax"]])
    is_limit = (degrees * [[-1], [1]] < 360) & degrees.any(0)
    radians = np.where(is_limit, np.radians(degrees), [[-np.inf], [np.inf]])
    branches.refuse(carries & (radians[0] > radians[1]), "has an angmin above its angmax.")
    flows = radians * np.where(carries, susceptance, 1)
    lowest = np.maximum(np.where(carries, flows.min(0), -np.inf), -rating)
    highest = np.minimum(np.where(carries, flows.max(0), np.inf), rating)
    branches.refuse(lowest > highest, "has angle limits that no flow within its rating can keep.")
    return lowest, highest


def _generators(
    file: CaseFile, found: dict[str, Assigned], buses: Table, is_live: Array, place: Array
) -> tuple[list[Generator], int]:
    table = Table(file, found, "gen", GEN, case_file.MAX_GENERATORS)
    at, costs = table.bus_rows("bus", buses), _needed(file, found, "gencost")
    # A second half, for reactive power, has no part in a DC model.
    if len(costs.rows) not in (len(at), 2 * len(at)):
        raise file.refusal(costs.line, f"mpc.gencost has {len(costs.rows)} rows for {len(at)} generators.")
    in_service = (table["status"] > 0) & is_live[at]
    if not in_service.any():
        raise file.refusal(found["gen"].line, "mpc.gen has no generator in service.")
    table.refuse(in_service & (table["Pmin"] > table["Pmax"]), "has a Pmin above its Pmax.")
    # No generator can usefully make more than all that the case can take.
    most_mw = abs(buses["Pd"]).sum() + abs(buses["Gs"]).sum() + abs(table["Pmin"]).sum() + 1
    highest = np.where(table["Pmax"] < LARGEST_NUMBER, table["Pmax"], most_mw)
    generators = []
    for row in np.flatnonzero(in_service).tolist():
        limits = float(table["Pmin"][row]), float(highest[row])
        try:
            cost = read_cost(costs.rows[row], *limits)
        except ValueError as error:
            raise file.refusal(costs.lines[row], f"row {row + 1} of mpc.gencost {error}") from None
        generators.append(Generator(row + 1, int(place[at[row]]), *limits, cost))
    return generators, len(at)
