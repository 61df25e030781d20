"""A PGLib-UC case. The names are the format's own."""

import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from assets.clearing.cases.case_file import (
    LARGEST_NUMBER,
    MAX_PERIODS,
    MAX_POINTS,
    MAX_UNIT_PERIODS,
    CaseFile,
    open_case,
)
from assets.clearing.cases.cost_curves import refuse_a_fall
from assets.common.problems import Refusal

Mw = Annotated[float, Field(ge=0, le=LARGEST_NUMBER, strict=True)]
Usd = Annotated[float, Field(ge=-LARGEST_NUMBER, le=LARGEST_NUMBER, strict=True)]
Hours = Annotated[int, Field(ge=0, le=LARGEST_NUMBER)]
Place = Sequence[str | int]

ROUNDING_MW = 1e-4


class _Part(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False, frozen=True)


class Point(_Part):
    mw: Mw
    cost: Usd


class Start(_Part):
    lag: Hours
    cost: Usd


class Thermal(_Part):
    must_run: Literal[0, 1]
    power_output_minimum: Mw
    power_output_maximum: Mw
    ramp_up_limit: Mw
    ramp_down_limit: Mw
    ramp_startup_limit: Mw
    ramp_shutdown_limit: Mw
    time_up_minimum: Hours
    time_down_minimum: Hours
    power_output_t0: Mw
    unit_on_t0: Literal[0, 1]
    time_up_t0: Hours
    time_down_t0: Hours
    startup: list[Start] = Field(min_length=1, max_length=MAX_POINTS)
    piecewise_production: list[Point] = Field(min_length=1, max_length=MAX_POINTS)


class Renewable(_Part):
    power_output_minimum: list[Mw]
    power_output_maximum: list[Mw]


class CommitmentCase(_Part):
    time_periods: int = Field(ge=1, le=MAX_PERIODS)
    demand: list[Mw]
    reserves: list[Mw]
    thermal_generators: dict[str, Thermal]
    renewable_generators: dict[str, Renewable] = {}


class _Repeated(Exception):
    pass


def read_pglib_uc(path: Path, name: str | None = None) -> CommitmentCase:
    file = open_case(path, name)
    content = _parse(file)
    _refuse_too_many_units(file, content)
    try:
        case = CommitmentCase.model_validate(content)
    except ValidationError as errors:
        error = errors.errors()[0]
        if error["type"] == "less_than_equal":
            raise _refusal(file, error["loc"], f"is past the limit of {error['ctx']['le']:,.0f}.") from None
        told = "is missing" if error["type"] == "missing" else f"is not as PGLib-UC has it: {error['msg'].lower()}"
        raise _refusal(file, error["loc"], f"{told}.") from None
    for place, message in _faults(case):
        raise _refusal(file, place, message)
    return case


def _parse(file: CaseFile) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            if key in found:
                raise _Repeated(key)
            found[key] = value
        return found

    try:
        return json.loads(file.text, object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        raise file.refusal(error.lineno, f"it is cut off or damaged at column {error.colno}: {error.msg}.") from None
    except _Repeated as repeated:
        (key,) = repeated.args
        raise file.refusal(_line_of(file, [key, key]), f"{key!r} is given twice in one object.") from None
    except (RecursionError, ValueError):
        raise file.refusal(1, "it is nested too deeply, or has too long a number, to be a PGLib-UC case.") from None


def _refuse_too_many_units(file: CaseFile, content: Any) -> None:
    """Before the units are looked at one by one, so that the refusal is quick."""
    if not isinstance(content, dict):
        raise file.refusal(1, "it is no PGLib-UC case, which is an object with time_periods and demand.")
    kinds = [content.get(kind) for kind in ("thermal_generators", "renewable_generators")]
    units, periods = sum(len(kind) for kind in kinds if isinstance(kind, dict)), content.get("time_periods")
    if isinstance(periods, int | float) and periods <= MAX_PERIODS and units * periods > MAX_UNIT_PERIODS:
        message = f"make {units:,} units over {periods} periods, and the limit is {MAX_UNIT_PERIODS:,} unit-periods."
        raise _refusal(file, ["thermal_generators"], message)


def _faults(case: CommitmentCase) -> Iterator[tuple[Place, str]]:
    series: dict[tuple[str, ...], list[float]] = {("demand",): case.demand, ("reserves",): case.reserves}
    for name, renewable in case.renewable_generators.items():
        series |= {("renewable_generators", name, key): values for key, values in renewable}
    for place, values in series.items():
        if len(values) != case.time_periods:
            yield place, f"has {len(values)} values for {case.time_periods} time_periods."
    if not case.thermal_generators and not case.renewable_generators:
        yield ["thermal_generators"], "is empty."
    for name, renewable in case.renewable_generators.items():
        if name in case.thermal_generators:
            yield ["renewable_generators", name], "has the name of a thermal generator."
        excess_mw = np.subtract(renewable.power_output_minimum, renewable.power_output_maximum)
        for period in np.flatnonzero(excess_mw > 0):
            yield ["renewable_generators", name], f"has a minimum above its maximum in period {period + 1}."
    for name, unit in case.thermal_generators.items():
        yield from ((["thermal_generators", name, key], message) for key, message in _unit_faults(unit))


def _unit_faults(unit: Thermal) -> Iterator[tuple[str, str]]:
    lowest, highest = unit.power_output_minimum, unit.power_output_maximum
    if lowest > highest:
        yield "power_output_minimum", "is above power_output_maximum."
    mw, usd = np.array([(point.mw, point.cost) for point in unit.piecewise_production]).T
    is_new = np.r_[True, (np.diff(mw) != 0) | (np.diff(usd) != 0)]
    try:
        refuse_a_fall(mw[is_new], usd[is_new])
    except ValueError as error:
        yield "piecewise_production", str(error)
    if abs(mw[0] - lowest) > ROUNDING_MW or abs(mw[-1] - highest) > ROUNDING_MW:
        yield (
            "piecewise_production",
            f"runs from {mw[0]:g} to {mw[-1]:g} MW, and the unit from {lowest:g} to {highest:g}.",
        )
    for warmer, colder in zip(unit.startup, unit.startup[1:], strict=False):
        if colder.lag <= warmer.lag or colder.cost < warmer.cost:
            yield "startup", "must run from hot to cold, with lags that rise and costs that do not fall."
    if unit.unit_on_t0 and unit.power_output_t0 > highest + ROUNDING_MW:
        yield "power_output_t0", "is above power_output_maximum."
    if unit.unit_on_t0 and unit.power_output_t0 + unit.ramp_up_limit < lowest - ROUNDING_MW:
        yield "power_output_t0", "is too far below power_output_minimum to ramp to it."
    may_start = unit.time_down_t0 >= unit.time_down_minimum and unit.ramp_startup_limit >= lowest - ROUNDING_MW
    if unit.must_run and not unit.unit_on_t0 and not may_start:
        yield "must_run", "cannot be kept: the unit is off, and may not start in the first period."


def _refusal(file: CaseFile, place: Place, message: str) -> Refusal:
    """Published cases are one long line, so the path says more than the line does."""
    path = "".join(f"[{part}]" if isinstance(part, int) else f".{part[:60]}" for part in place).lstrip(".")
    return file.refusal(_line_of(file, place), f"{path} {message}")


def _line_of(file: CaseFile, place: Place) -> int:
    """The line of the path's last key that can be found."""
    position = 0
    for key in (part for part in place if isinstance(part, str)):
        if found := re.compile(rf'"{re.escape(key)}"\s*:').search(file.text, position):
            position = found.end()
    return file.text.count("\n", 0, position) + 1
