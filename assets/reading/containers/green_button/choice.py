"""Makes one series of imports and exports from a usage point's channels. No direction is dropped or taken as 0."""

from collections.abc import Iterator
from dataclasses import replace

from assets.reading.containers.green_button.channels import Point
from assets.reading.containers.green_button.codes import (
    DIRECTIONS,
    EXPORT,
    IMPORT,
    INTERVAL_DATA,
    NET,
    SERVICES,
    TOTAL,
    WHOLE,
    code,
)
from assets.reading.containers.green_button.spans import (
    ZERO,
    Energy,
    Reach,
    Source,
    Span,
    added_up,
    best_of,
    fill,
    touching,
)

GAP = (
    "the {channel} channel of {point} has a gap, though {others} has readings. A missing reading is not taken as 0: "
    "download the file again, or give the readings as a table, with 0 where nothing flowed."
)
LOST = "the {flow}s of {point} are not known. {what} do not tell them: download their interval data."
IMPLIED = "The {flow}s of {point} are worked out from its {known}s and its {given} channel."
TOTAL_UNUSED = "Readings of imports plus exports (flowDirection '20') are passed over."


def series_of(point: Point, warnings: list[str]) -> tuple[list[Span], set[str]]:
    """The series, and the directions that it tells."""
    series = {flow: _of_all_phases(point, flow, warnings) for flow in point.channels}
    total = series.pop(TOTAL, [])
    gaps = {flow: GAP.format(channel=flow, point=point.name, others="the other direction") for flow in (IMPORT, EXPORT)}
    for known, flow in ((IMPORT, EXPORT), (EXPORT, IMPORT)):
        if known not in series or flow in series:
            continue
        if NET in series:
            # A net by the day must not hide the shape of a direction by the hour.
            sums = [one for one in series[NET] if one.rank.reach >= Reach.DAY]
            series[flow] = list(_implied(point, series[known], known, flow, sums, NET))
        elif any(one.net_kwh for one in _implied(point, series[known], known, flow, total, TOTAL)):
            series[flow], total = list(_implied(point, series[known], known, flow, total, TOTAL)), []
        elif what := _lost(point, flow):
            series[flow], gaps[flow] = [], LOST.format(flow=flow, point=point.name, what=what)
    warnings += [TOTAL_UNUSED] * bool(total)
    if len(series) == 1 and NET not in series:
        [(flow, spans)] = series.items()
        return spans, {flow}
    parted = added_up({flow: series.get(flow, []) for flow in gaps}, gaps)
    return best_of(parted + series[NET], warnings) if NET in series else parted, set(gaps) if series else set()


def _of_all_phases(point: Point, flow: str, warnings: list[str]) -> list[Span]:
    """The whole service's channel, or else the sum of its phases."""
    phases = point.channels[flow]
    metered = {phase for channels in point.channels.values() for phase in channels}
    if len(metered) == 1:
        [phase] = metered
        if phase == WHOLE or point.phase in (None, phase):
            if phase != WHOLE and not point.phase:
                warnings.append(f"The readings of {point.name} are of phase {phase} alone. Check that it has no other.")
            return best_of(phases[phase], warnings)
    service = next((one for one in SERVICES if phases.keys() & set(one)), SERVICES[0])
    if WHOLE in phases and not phases.keys() >= set(service):
        service = ()
    if left := sorted(phases.keys() - {WHOLE, *service}):
        warnings.append(f"Readings of only part of the service (phase {', '.join(left[:4])}) are passed over.")
    channels = {f"phase {phase} {flow}": best_of(phases.get(phase, []), warnings) for phase in service}
    gaps = {name: GAP.format(channel=name, point=point.name, others="another phase") for name in channels}
    note = f"The phases {', '.join(service)} of {point.name} are added up."
    sums = [
        replace(one, rank=one.rank._replace(source=one.rank.source | Source.PHASES), notes=(*one.notes, note))
        for one in added_up(channels, gaps)
    ]
    return best_of(phases.get(WHOLE, []) + sums, warnings)


def _implied(point: Point, series: list[Span], known: str, flow: str, sums: list[Span], given: str) -> Iterator[Span]:
    """The other direction, since the net is imports less exports and the total is imports plus exports."""
    note = IMPLIED.format(flow=flow, point=point.name, known=known, given=given)
    for one in sums:
        parts = series[touching(series, one.start, one.end)]
        if fill(parts, one) and not any(span.fault or len(span.energies) > 1 for span in (one, *parts)):
            known_kwh = sum((sum(part.energies[0]) for part in parts), ZERO)
            if given == TOTAL:
                kwh = one.net_kwh - known_kwh
            else:
                kwh = known_kwh + (one.net_kwh if flow == IMPORT else -one.net_kwh)
            energy = Energy(max(kwh, ZERO), ZERO) if flow == IMPORT else Energy(ZERO, max(kwh, ZERO))
            # It is a reading of its own, which stands when the sum is passed over.
            rank, origin = one.rank._replace(source=Source.PLAIN), (one.origin[0], -one.origin[1])
            yield replace(one, energies=(energy,), rank=rank, origin=origin, notes=(note,))


def _lost(point: Point, flow: str) -> str | None:
    """What shows that energy went this way, without saying when."""
    for kind, (what, values) in point.unfit.items():
        is_register = code(kind, "accumulationBehaviour") not in INTERVAL_DATA
        is_still = set(values) == {"0"} or (is_register and len(values) > 1 and len(set(values)) == 1)
        if DIRECTIONS.get(code(kind, "flowDirection")) == flow and not is_still:
            return what
    return None
