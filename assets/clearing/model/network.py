"""The DC power flow: which limits a set of injections breaks, and how each location bears on them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from assets.clearing.model.program import Array
from assets.common.problems import Refusal

BASE_CASE = -1
FLOW_TOLERANCE_MW = 1e-4


class NoFlow(Refusal):
    """Negative reactances can leave a connected network without a solution."""


@dataclass(frozen=True)
class Interface:
    """A limit on the sum of several branches' flows, before any contingency."""

    name: str
    branches: tuple[int, ...]
    signs: tuple[float, ...]
    lowest_mw: float = -np.inf
    highest_mw: float = np.inf


@dataclass(frozen=True)
class Contingency:
    """Branches that are lost together. The rest must stay in one piece, and within their emergency ratings."""

    name: str
    branches: tuple[int, ...]


class Limit(NamedTuple):
    # A branch, or after the branches an interface.
    element: int
    contingency: int = BASE_CASE


@dataclass(frozen=True, eq=False)
class Network:
    """Connected buses and L branches. A branch of no susceptance is out of service."""

    bus_count: int
    from_bus: Array  # [L]
    to_bus: Array
    susceptance: Array
    lowest_mw: Array
    highest_mw: Array
    reference: int = 0
    branch_names: Sequence[str] | None = None
    emergency_mw: Array | None = None
    # By branch: flow = susceptance · (angle across it - shift). The susceptance is then in MW a radian.
    shift_radians: Array | None = None
    interfaces: tuple[Interface, ...] = ()
    contingencies: tuple[Contingency, ...] = ()
    # By bus: the share of one more MW injected there that is lost on its way to the reference bus.
    loss_factors: Array | None = None
    # [locations, buses]: where a location's MW goes. A zone spreads it; a wheel has 1 and -1. None is one for each bus.
    locations: sparse.csr_array | None = None
    _shift_factors: dict[Limit, Array] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def single_node(cls) -> Self:
        return cls(1, np.empty(0, int), np.empty(0, int), np.empty(0), np.empty(0), np.empty(0))

    @cached_property
    def weights(self) -> sparse.csr_array:
        return sparse.eye_array(self.bus_count, format="csr") if self.locations is None else self.locations

    @cached_property
    def net_share(self) -> Array:
        """By location: 1, or 0 for a wheel."""
        return np.round(self.weights @ np.ones(self.bus_count), 12)

    @cached_property
    def lost_share(self) -> Array:
        return self.weights @ (np.zeros(self.bus_count) if self.loss_factors is None else self.loss_factors)

    def name(self, limit: Limit) -> str:
        branches = len(self.from_bus)
        if limit.element >= branches:
            return self.interfaces[limit.element - branches].name
        return self.branch_names[limit.element] if self.branch_names else f"branch {limit.element + 1}"

    def contingency_name(self, limit: Limit) -> str | None:
        return None if limit.contingency == BASE_CASE else self.contingencies[limit.contingency].name

    def bounds(self, limit: Limit) -> tuple[float, float]:
        lowest, highest = self._bounds[limit.contingency != BASE_CASE]
        return lowest[limit.element], highest[limit.element]

    def shift_factors(self, limit: Limit) -> Array:
        """By location: the flow on the limit for each MW injected there and taken at the reference bus."""
        if limit not in self._shift_factors:
            branches = self._elements[[limit.element]].toarray()[0]
            if limit.contingency != BASE_CASE:
                lost = list(self.contingencies[limit.contingency].branches)
                branches[lost] += self._outage_factors[limit.contingency][limit.element]
            factors = self.weights @ self._angles(self._flow_by_angle.T @ branches)
            self._shift_factors[limit] = np.where(np.abs(factors) > 1e-9, factors, 0)
        return self._shift_factors[limit]

    def circulating_mw(self, limit: Limit) -> float:
        """The flow on the limit with nothing injected, which phase shifts drive round the network's loops."""
        flow = self._circulating[limit.element]
        if limit.contingency != BASE_CASE:
            lost = list(self.contingencies[limit.contingency].branches)
            flow += self._outage_factors[limit.contingency][limit.element] @ self._circulating[lost]
        return flow

    def flows(self, injections_mw: Array) -> Array:
        """[L + interfaces, T] from [locations, T]. The reference bus takes up the losses."""
        if not len(self.from_bus):
            return np.empty((0, injections_mw.shape[1]))
        return self._element_by_angle @ self._angles(self._to_buses @ injections_mw) + self._circulating[:, None]

    def broken_limits(self, injections_mw: Array, watched: Sequence[Limit]) -> list[Limit]:
        """Those not yet watched, worst first, and for each element only its worst case."""
        excess = np.array([each.max(axis=1) for each in self._excess_by_case(injections_mw)])
        for element, case in watched:
            excess[case + 1, element] = 0
        worst = excess.max(axis=0)
        broken = np.flatnonzero(worst > FLOW_TOLERANCE_MW)
        return [Limit(int(each), int(excess[:, each].argmax()) - 1) for each in broken[np.argsort(-worst[broken])]]

    def reached_limits(self, injections_mw: Array, watched: Sequence[Limit]) -> list[Limit]:
        """Of the elements that are not watched at all, those that are exactly full, each in its first such case."""
        is_full = np.array([each.max(axis=1) > -FLOW_TOLERANCE_MW for each in self._excess_by_case(injections_mw)])
        is_full[:, [each.element for each in watched]] = False
        return [Limit(int(each), int(is_full[:, each].argmax()) - 1) for each in np.flatnonzero(is_full.any(axis=0))]

    def worst_overload_mw(self, injections_mw: Array) -> Array:
        """[T], over every limit and contingency."""
        return np.max([each.max(axis=0, initial=0) for each in self._excess_by_case(injections_mw)], axis=0)

    def _excess_by_case(self, injections_mw: Array) -> Iterator[Array]:
        flows = self.flows(injections_mw)
        (lowest, highest), (_, emergency) = self._bounds
        yield np.maximum(flows - highest[:, None], lowest[:, None] - flows)
        for contingency, factors in zip(self.contingencies, self._outage_factors, strict=True):
            yield np.abs(flows + factors @ flows[list(contingency.branches)]) - emergency[:, None]

    @cached_property
    def _bounds(self) -> tuple[tuple[Array, Array], tuple[Array, Array]]:
        """Lowest and highest flows by element: before a contingency, and after one."""
        lowest = np.append(self.lowest_mw, [each.lowest_mw for each in self.interfaces])
        highest = np.append(self.highest_mw, [each.highest_mw for each in self.interfaces])
        ratings = self.highest_mw if self.emergency_mw is None else self.emergency_mw
        emergency = np.append(ratings, [np.inf] * len(self.interfaces))
        return (lowest, highest), (-emergency, emergency)

    @cached_property
    def _to_buses(self) -> sparse.csr_array:
        return self.weights.T.tocsr()

    @cached_property
    def _incidence(self) -> sparse.csr_array:
        count = len(self.from_bus)
        places = (np.tile(np.arange(count), 2), np.concatenate([self.from_bus, self.to_bus]))
        return sparse.csr_array((np.repeat([1.0, -1.0], count), places), shape=(count, self.bus_count))

    @cached_property
    def _flow_by_angle(self) -> sparse.csr_array:
        return (sparse.diags_array(self.susceptance.astype(float)) @ self._incidence).tocsr()

    @cached_property
    def _elements(self) -> sparse.csr_array:
        sums = np.zeros((len(self.interfaces), len(self.from_bus)))
        for row, interface in zip(sums, self.interfaces, strict=True):
            row[list(interface.branches)] = interface.signs
        return sparse.vstack([sparse.eye_array(len(self.from_bus)), sparse.csr_array(sums)], format="csr")

    @cached_property
    def _element_by_angle(self) -> sparse.csr_array:
        return self._elements @ self._flow_by_angle

    @cached_property
    def _circulating(self) -> Array:
        """By element. A shift forces a flow on its branch, and the angles move until each bus balances again."""
        forced = -self.susceptance * (0.0 if self.shift_radians is None else self.shift_radians)
        return self._elements @ (forced - self._flow_by_angle @ self._angles(self._incidence.T @ forced))

    @cached_property
    def _factorised(self) -> tuple[Array, SuperLU]:
        others = np.delete(np.arange(self.bus_count), self.reference)
        try:
            return others, splu((self._incidence.T @ self._flow_by_angle).tocsr()[others][:, others].tocsc())
        except RuntimeError as error:
            if "singular" not in str(error):
                raise
            raise NoFlow("The branches' reactances cancel each other, so no flow is defined.") from None

    def _angles(self, by_bus: Array) -> Array:
        others, factors = self._factorised
        angles = np.zeros(by_bus.shape)
        angles[others] = factors.solve(by_bus[others])
        return angles

    @cached_property
    def _outage_factors(self) -> list[Array]:
        """For each contingency, [elements, lost branches]: the share of a lost branch's flow that moves to each."""
        found = []
        for contingency in self.contingencies:
            lost = list(contingency.branches)
            transfers = self._element_by_angle @ self._angles(self._incidence[lost].T.toarray())
            # A branch that is already out may leave the rest radial. The pseudo-inverse then moves no flow.
            left, sizes, right = np.linalg.svd(np.eye(len(lost)) - transfers[lost])
            inverse = np.divide(1, sizes, out=np.zeros(len(lost)), where=sizes > 1e-9)
            factors = transfers @ (right.T * inverse) @ left.T
            factors[lost] = -np.eye(len(lost))
            found.append(factors)
        return found
