"""What a run is asked. Shapes are in brackets: U units, T periods, K steps, C kinds of start, S stores."""

from dataclasses import dataclass, field, fields, replace
from enum import IntEnum
from typing import Any, Self

import numpy as np

from assets.clearing.model.network import Network
from assets.clearing.model.program import Array


def _array(axes: str, default: Any = None, dtype: type = float) -> Any:
    return field(metadata={"axes": axes, "default": default, "dtype": dtype})


class Product(IntEnum):
    SPINNING = 0
    NON_SYNCHRONIZED = 1
    THIRTY_MINUTE = 2
    REGULATION = 3
    # Not sold: the upper limit of a unit that is on, which a local reliability rule counts.
    COMMITTED_CAPACITY = 4


SOLD = (Product.SPINNING, Product.NON_SYNCHRONIZED, Product.THIRTY_MINUTE, Product.REGULATION)


@dataclass(frozen=True)
class Units:
    """All that is scheduled on a bid. Injection is positive, so a buyer is a unit that runs from -MW up to 0."""

    location: Array = _array("U", 0, int)
    min_mw: Array = _array("UT", 0)
    max_mw: Array = _array("UT")
    min_gen_usd_per_hour: Array = _array("UT", 0)
    # The output at which each step ends; the last reaches `max_mw`. Pad a short curve by repeating its last end.
    step_mw: Array = _array("UTK")
    step_usd_per_mwh: Array = _array("UTK")

    # These two outrank the minimum times, and a stop that is forced may be made from any output.
    must_run: Array = _array("UT", False, bool)
    must_stop: Array = _array("UT", False, bool)
    min_run_hours: Array = _array("U", 0)
    min_down_hours: Array = _array("U", 0)
    # Hottest first, and never cheaper when colder. A kind holds from its hours off. Pad with inf and the last cost.
    start_up_usd: Array = _array("UTC", 0)
    start_after_hours: Array = _array("UC", 0)

    # A change in a unit's own limits outranks its ramp.
    ramp_up_mw_per_hour: Array = _array("UT", np.inf)
    ramp_down_mw_per_hour: Array = _array("UT", np.inf)
    # Most output and reserve in the first and last period of a run, where the ramp above `min_mw` holds too.
    # With inf, neither holds.
    start_up_mw: Array = _array("UT", np.inf)
    shut_down_mw: Array = _array("UT", np.inf)

    initial_on: Array = _array("U", False, bool)
    # How long it has been on, or off. An output of NaN leaves the first period free of ramps.
    initial_hours: Array = _array("U", np.inf)
    initial_mw: Array = _array("U", np.nan)

    # What it can add within ten and thirty minutes, while on and while off. Thirty minutes include the first ten.
    online_ten_minute_mw: Array = _array("UT", 0)
    online_thirty_minute_mw: Array = _array("UT", 0)
    offline_ten_minute_mw: Array = _array("UT", 0)
    offline_thirty_minute_mw: Array = _array("UT", 0)
    regulation_mw: Array = _array("UT", 0)
    # Room for reserves and regulation, beyond the range of its output. Only for a unit that must run.
    room_above_mw: Array = _array("UT", 0)
    room_below_mw: Array = _array("UT", 0)
    spinning_usd_per_mwh: Array = _array("UT", 0)
    non_synchronized_usd_per_mwh: Array = _array("UT", 0)
    thirty_minute_usd_per_mwh: Array = _array("UT", 0)
    regulation_usd_per_mwh: Array = _array("UT", 0)

    @classmethod
    def of(cls, count: int, periods: int, **given: Any) -> Self:
        """Fill in the defaults and broadcast. What is the same in every period has the shape [U, 1] or [U, 1, K]."""
        sizes = {"U": count, "T": periods}
        for axis, name in (("K", "step_mw"), ("C", "start_after_hours")):
            sizes[axis] = np.shape(given[name])[-1] if np.ndim(given.get(name, 0)) else 1
        arrays = {}
        for part in fields(cls):
            default = part.metadata["default"]
            value = np.asarray(given.pop(part.name) if default is None else given.pop(part.name, default))
            shape = [sizes[axis] for axis in part.metadata["axes"]]
            arrays[part.name] = np.broadcast_to(value.astype(part.metadata["dtype"], copy=False), shape)
        return cls(**arrays, **given)

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        """The periods of one after another. A short curve is padded with its last step."""
        steps, arrays = max(each.step_mw.shape[2] for each in parts), {}
        for part in fields(cls):
            if "T" in (axes := part.metadata["axes"]):
                own = [getattr(each, part.name) for each in parts]
                if "K" in axes:
                    own = [np.pad(each, ((0, 0), (0, 0), (0, steps - each.shape[2])), mode="edge") for each in own]
                arrays[part.name] = np.concatenate(own, axis=1)
        return replace(parts[0], **arrays)

    def during(self, periods: Array) -> Self:
        """The same bids, with the given period in the place of each."""
        timed = {part.name for part in fields(self) if "T" in part.metadata["axes"]}
        return type(self)(**{name: array[:, periods] if name in timed else array for name, array in vars(self).items()})


@dataclass(frozen=True)
class Course:
    """The levels that stores should keep between, and what it costs to end the run outside them."""

    lowest_mwh: Array  # [S, T], at the period's end
    highest_mwh: Array
    usd_per_mwh: Array  # [S, 2]: below, and above


@dataclass(frozen=True)
class Storage:
    """The units whose energy level the run keeps. The whole round trip's loss is taken on charging."""

    unit: Array  # [S]
    initial_mwh: Array  # [S]
    lowest_mwh: Array  # [S, T], at the period's end
    highest_mwh: Array  # [S, T]
    round_trip: Array  # [S]
    course: Course | None = None
    # Whether a store may charge for a part of a period, and discharge for the rest. Only for a run at quotes.
    may_turn: bool = False


@dataclass(frozen=True)
class Requirement:
    """So many MW of the products, from the units of a region."""

    name: str
    products: tuple[Product, ...]
    units: Array  # [U], true for those that count
    mw: Array  # [T]
    # The demand curve, as (MW of shortage, price) from the first MW short. Beyond its end no shortage is allowed.
    shortage_steps: tuple[tuple[float, float], ...] = ()
    # [T], none negative: what the rest of the market pays for any MW beyond the requirement.
    quoted_usd_per_mwh: Array | None = None


@dataclass(frozen=True)
class Penalties:
    """What it costs to break a rule. With inf it cannot be broken, and a run may be `Infeasible`."""

    unserved_usd_per_mwh: float = 10_000
    surplus_usd_per_mwh: float = 2_000
    overload_usd_per_mwh: float = 4_000


@dataclass(frozen=True)
class Problem:
    hours: Array  # [T], each period's length
    units: Units
    load_mw: Array  # [locations, T], withdrawn at any price
    network: Network = field(default_factory=Network.single_node)
    requirements: tuple[Requirement, ...] = ()
    storage: Storage | None = None
    penalties: Penalties = Penalties()
    # PGLib-UC's convention: reserve held is taken out of the period's ramp.
    reserves_use_ramp: bool = False
    # The memory that solving it may take. Past this it is `TooLarge`.
    most_bytes: float = np.inf
    # If false, `start_up_mw` alone limits a run's first period: the unit has climbed to it while starting.
    starts_use_ramp: bool = True
    # Whether a unit may start though a forced stop will cut its minimum run short, as one does that cannot see it come.
    may_start_in_vain: bool = False
    # [T]: the price at which the rest of the market buys and sells any amount of energy. Give no penalties with it.
    quoted_usd_per_mwh: Array | None = None

    def first_period(self) -> Self:
        stores = self.storage
        if stores:
            course = stores.course and _at_first(stores.course, "lowest_mwh", "highest_mwh")
            stores = replace(_at_first(stores, "lowest_mwh", "highest_mwh"), course=course)
        return replace(
            _at_first(self, "hours", "load_mw"),
            units=self.units.during(np.arange(1)),
            requirements=tuple(_at_first(each, "mw") for each in self.requirements),
            storage=stores,
        )


def _at_first(whole: Any, *parts: str) -> Any:
    return replace(whole, **{part: getattr(whole, part)[..., :1] for part in parts})


class Infeasible(Exception):
    """No schedule keeps the rules that have no penalty."""
