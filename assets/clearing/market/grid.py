"""The day's network, from its tables or a MATPOWER file, and the places on it that have a price."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import polars as pl
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from assets.clearing.cases.matpower import read_matpower
from assets.clearing.market.faults import Faults
from assets.clearing.market.zones import ZONAL_NAMES, ZONE_OF_PTID, ZONE_PTIDS, ZONES
from assets.clearing.model.network import Contingency, Interface, Network
from assets.clearing.model.program import Array
from assets.ingest.inbox import Entry

Tables = Mapping[str, pl.DataFrame]
MOST_BUSES = 30_000
# Each contingency keeps a factor for every branch.
MOST_OUTAGE_FACTORS = 50_000_000


@dataclass(frozen=True)
class Grid:
    """Locations are the zones, then every other PTID, then the wheels and the controllable lines."""

    network: Network
    ptids: tuple[int, ...]
    names: tuple[str, ...]
    # By PTID's location. A zone with no bus has no price.
    is_priced: Array
    zone_of_ptid: dict[int, str]
    _variants: dict[frozenset[int], Network] = field(default_factory=dict, repr=False)

    def without(self, branches: frozenset[int]) -> Network:
        if branches not in self._variants:
            in_service = ~np.isin(np.arange(len(self.network.from_bus)), list(branches))
            self._variants[branches] = replace(self.network, susceptance=self.network.susceptance * in_service)
        return self._variants[branches]


def cut_off_buses(network: Network, lost: tuple[int, ...] = ()) -> Array:
    """Those with no path to the reference bus."""
    works = network.susceptance != 0
    works[list(lost)] = False
    links = (np.ones(works.sum()), (network.from_bus[works], network.to_bus[works]))
    _, part = connected_components(sparse.csr_array(links, shape=(network.bus_count,) * 2), directed=False)
    return np.flatnonzero(part != part[network.reference])


def read_grid(tables: Tables, matpower: Entry | None, resources: pl.DataFrame, paths: list[tuple]) -> Grid:
    """A path is the PTID where it injects, the one where it withdraws, and the MW lost for each MW delivered."""
    faults, buses, points = Faults(), tables["buses"], tables["price_points"]
    is_one_node = not (matpower or buses.height or tables["branches"].height)
    if is_one_node:
        network, names, weights = Network.single_node(), ["node"], np.ones(1)
    elif matpower:
        faults.where(tables["branches"].head(1), pl.lit(True), None, "gives branches beside a MATPOWER file. Keep one.")
        network, names, weights = _from_matpower(matpower)
    else:
        network, names, weights = _from_tables(tables, faults)
    number = {name: index for index, name in enumerate(names)}
    for rows in (buses, points.clear() if is_one_node else points):
        faults.where(rows, ~pl.col("bus").is_in(names), "bus", "names the bus {bus}, which the network does not have.")
    faults.where(points, pl.col("ptid").is_in(ZONE_PTIDS), "ptid", "is a Load Zone's. Its buses are given in buses.")
    faults.where(buses, pl.col("loss_factor").abs() > 0.5, "loss_factor", "is beyond a half. Write 2% as 0.02.")
    faults.refuse()

    network = _with_buses(network, buses, number, faults)
    network = replace(
        network,
        interfaces=_interfaces(tables["interfaces"], network, faults),
        contingencies=_contingencies(tables["contingencies"], network, faults),
    )
    zone_weights = np.zeros((len(ZONES), network.bus_count)) + is_one_node
    for bus, zone, weight in buses.select("bus", "zone", "load_weight").rows():
        if zone in ZONES:
            zone_weights[ZONES.index(zone), number[bus]] = weights[number[bus]] if weight is None else weight
    totals = zone_weights.sum(axis=1, keepdims=True)

    named_in = {"ptid": resources, "source_ptid": resources, "withdrawal_ptid": tables["controllable_lines"]}
    used = {ptid for column, rows in named_in.items() for ptid in rows[column].drop_nulls()}
    bus_of = (
        dict.fromkeys(used, 0) if is_one_node else {ptid: number[bus] for ptid, bus in points["ptid", "bus"].rows()}
    )
    others = sorted(bus_of.keys() - set(ZONE_PTIDS))
    ptids, is_priced = (*ZONE_PTIDS, *others), np.append(totals[:, 0] > 0, np.ones(len(others), bool))
    priced = [ptid for ptid, has_price in zip(ptids, is_priced, strict=True) if has_price]
    for column, rows in named_in.items():
        advice = "has no place on the network. Add it to price_points, or give its zone a bus with load in buses."
        faults.where(rows, ~pl.col(column).is_in(priced), column, f"{{resource_id}}'s PTID {{{column}}} {advice}")
    faults.refuse()

    at_buses = sparse.eye_array(network.bus_count, format="csr")[np.array([bus_of[ptid] for ptid in others], int)]
    located = sparse.vstack([sparse.csr_array(zone_weights / np.maximum(totals, 1e-12)), at_buses], format="csr")
    ends = [located[[ptids.index(sink)]] - (1 + lost) * located[[ptids.index(source)]] for sink, source, lost in paths]
    named = dict(resources["ptid", "resource_id"].reverse().rows()) | dict(points["ptid", "name"].drop_nulls().rows())
    zone_of_bus = {number[bus]: zone for bus, zone in buses["bus", "zone"].rows() if zone in ZONES}
    return Grid(
        replace(network, locations=sparse.vstack([located, *ends], format="csr")),
        ptids,
        tuple((named | ZONAL_NAMES).get(ptid, f"PTID {ptid}") for ptid in ptids),
        is_priced,
        {ptid: zone_of_bus[bus] for ptid, bus in bus_of.items() if bus in zone_of_bus} | ZONE_OF_PTID,
    )


def _from_matpower(entry: Entry) -> tuple[Network, list[str], Array]:
    case = read_matpower(entry.location, entry.path, need_generators=False)
    network = case.branches.as_matpower([str(row) for row in case.branches.table.rows])
    return network, [str(bus) for bus in case.bus_numbers], np.maximum(case.load_mw, 0)


def _from_tables(tables: Tables, faults: Faults) -> tuple[Network, list[str], Array]:
    buses, branches = tables["buses"], tables["branches"]
    names = buses["bus"].to_list()
    faults.where(buses[MOST_BUSES:].head(1), pl.lit(True), None, f"is past the limit of {MOST_BUSES:,} buses.")
    if not buses["is_reference"].any():
        faults.where(buses.head(1), pl.lit(True), "is_reference", "No bus is the reference. Write true for one.")
    for end in ("from_bus", "to_bus"):
        faults.where(branches, ~pl.col(end).is_in(names), end, f"{{branch}} ends at {{{end}}}, which is not in buses.")
    faults.where(branches, pl.col("from_bus") == pl.col("to_bus"), "to_bus", "{branch} ends where it begins.")
    faults.where(branches, pl.col("reactance") <= 0, "reactance", "{branch} needs a reactance above 0.")
    faults.refuse()
    number = {name: index for index, name in enumerate(names)}
    rating = branches["rating_mw"].fill_null(np.inf)
    network = Network(
        len(names),
        np.array([number[bus] for bus in branches["from_bus"]], int),
        np.array([number[bus] for bus in branches["to_bus"]], int),
        1 / branches["reactance"].to_numpy(),
        -rating.to_numpy(),
        rating.to_numpy(),
        branch_names=branches["branch"].to_list(),
        emergency_mw=branches["emergency_mw"].fill_null(rating).to_numpy(),
    )
    return network, names, np.ones(len(names))


def _with_buses(network: Network, buses: pl.DataFrame, number: dict[str, int], faults: Faults) -> Network:
    references = buses.filter("is_reference")
    faults.where(references[1:], pl.lit(True), "is_reference", "{bus} is a second reference bus. Keep one.")
    reference = number[references["bus"][0]] if references.height else network.reference
    loss_factors = np.zeros(network.bus_count)
    loss_factors[[number[bus] for bus in buses["bus"]]] = buses["loss_factor"].fill_null(0).to_numpy()
    if loss_factors[reference]:
        at_reference = pl.col("bus") == list(number)[reference]
        faults.where(buses, at_reference, "loss_factor", "Losses are counted from the reference bus, so its own is 0.")
    network = replace(network, reference=reference, loss_factors=loss_factors)
    island = pl.col("bus").is_in(np.array(list(number))[cut_off_buses(network)].tolist())
    faults.where(buses, island, "bus", "{bus} is on an island: no branches join it to the reference bus.")
    faults.refuse()
    return network


def with_branch_numbers(rows: pl.DataFrame, network: Network, faults: Faults) -> pl.DataFrame:
    numbers = {name: index for index, name in enumerate(network.branch_names or ())}
    rows = rows.with_columns(number=pl.Series([numbers.get(name) for name in rows["branch"]], dtype=pl.Int64))
    is_unknown = pl.col("number").is_null() & pl.col("branch").is_not_null()
    faults.where(rows, is_unknown, "branch", "names the branch {branch}, which the network does not have.")
    faults.refuse()
    return rows


def _interfaces(rows: pl.DataFrame, network: Network, faults: Faults) -> tuple[Interface, ...]:
    for limit in ("limit_mw", "reverse_limit_mw"):
        differs = pl.col(limit).ne_missing(pl.col(limit).first().over("interface"))
        faults.where(rows, differs, limit, "{interface} has another limit on another row. Give the same on each.")
    return tuple(
        Interface(
            part["interface"][0],
            tuple(part["number"]),
            tuple(-1.0 if is_reversed else 1.0 for is_reversed in part["is_reversed"]),
            -part["reverse_limit_mw"].fill_null(np.inf)[0],
            part["limit_mw"][0],
        )
        for part in with_branch_numbers(rows, network, faults).partition_by("interface")
    )


def _contingencies(rows: pl.DataFrame, network: Network, faults: Faults) -> tuple[Contingency, ...]:
    most = MOST_OUTAGE_FACTORS // max(len(network.from_bus), 1)
    faults.where(rows[most:].head(1), pl.lit(True), None, f"is past the limit of {most:,} rows for this network.")
    found = []
    for part in with_branch_numbers(rows, network, faults).partition_by("contingency"):
        found.append(Contingency(part["contingency"][0], tuple(part["number"])))
        if len(cut_off_buses(network, found[-1].branches)):
            faults.where(part.head(1), pl.lit(True), "branch", "{contingency} would leave an island. Remove it.")
    faults.refuse()
    return tuple(found)
