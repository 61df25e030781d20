"""One day of the made-up portfolio: schedules, meters and events, as rows of the participant's files."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime, time

from assets.common.clock import EASTERN, HOUR, day_end, day_start, hours_of
from assets.sample.model import Interval, Market
from assets.sample.portfolio import RESOURCES, Resource, planned_mw
from assets.tariff.datasets.model import SUPPLIER_KINDS

Rows = dict[str, list[dict[str, object]]]

FAILED_HOUR, FAILED_FLOW_MW = 16, 25
REGULATING_HOURS = (6, 22)
HUB_REAL_TIME_HOURS, HUB_REAL_TIME_MW = (14, 15), 10
# How far the meter strays from the schedule, as a share of it.
STRAY = {"wind": 0.12, "solar": 0.08, "storage": 0.01}
USUAL_STRAY = 0.02


class Operations:
    """Fills `rows`, by the start of each file's name."""

    def __init__(self, market: Market, day: date, resources: Sequence[Resource] = RESOURCES) -> None:
        self.market, self.day = market, day
        self.random = market.random("operations", day)
        self.rows: Rows = defaultdict(list)
        self._events()
        for resource in resources:
            for hour in hours_of(day):
                self._hour(resource, hour)
            if resource.kind in SUPPLIER_KINDS:
                self._supplier(resource)

    def _add(self, file: str, resource: Resource, **values: object) -> None:
        self.rows[file].append({"resource_id": resource.resource_id, **values})

    def _events(self) -> None:
        first, last = (datetime.combine(self.day, time(hour), EASTERN) for hour in REGULATING_HOURS)
        whole_day = (day_start(self.day), day_end(self.day))
        events = [
            ("regulating", first, last, "REGULATING_UNIT"),
            ("flexible_bid", *whole_day, "COMBINED_CYCLE"),
        ]
        if pickup := self.market.pickups.get(self.day):
            events.append(("large_reserve_pickup", pickup.start, pickup.end, ""))
        for event in events:
            self.rows["events"].append(dict(zip(("event", "start", "end", "resource_id"), event, strict=True)))

    def _hour(self, resource: Resource, hour: datetime) -> None:
        clock_hour = hour.astimezone(EASTERN).hour
        price = self.market.day_ahead_prices[resource.ptid, hour].lbmp_usd_per_mwh
        mw = _schedule_mw(planned_mw(resource.resource_id, clock_hour + 0.5, float(price)))
        if not mw:
            return
        self._add("day_ahead_schedules", resource, hour_beginning=hour, mw=mw)
        if resource.kind in ("load", "demand_reduction"):
            low, high = (0.96, 1.06) if resource.kind == "load" else (0.7, 1.1)
            metered_mw = round(mw * self.random.uniform(low, high), 3)
            self._add("meter_hourly", resource, hour_beginning=hour, mw=metered_mw)
        elif resource.kind in ("import", "export"):
            if resource.kind == "import" and clock_hour == FAILED_HOUR:
                failure = {"rtc_mw": mw, "actual_mw": FAILED_FLOW_MW, "within_control": "true"}
                self._add("failed_transactions", resource, start=hour, end=hour + HOUR, **failure)
                mw = FAILED_FLOW_MW
            else:
                mw += self.random.choice((0, 0, 0, 10, -10))
            self._add("real_time_schedules_hourly", resource, hour_beginning=hour, mw=mw)
        elif resource.kind.startswith("hub") and clock_hour in HUB_REAL_TIME_HOURS:
            self._add("real_time_schedules_hourly", resource, hour_beginning=hour, mw=HUB_REAL_TIME_MW)

    def _supplier(self, resource: Resource) -> None:
        telemetry_mwh: dict[datetime, float] = defaultdict(float)
        for interval in self.market.intervals[self.day]:
            mw = self._interval(resource, interval)
            telemetry_mwh[interval.hour_beginning] += mw * interval.seconds / HOUR.seconds
        if resource.resource_id == "COMBINED_CYCLE":
            for hour, mwh in telemetry_mwh.items():
                revenue_mwh = round(mwh * self.random.uniform(0.993, 1.001), 4)
                self._add("revenue_meter", resource, hour_beginning=hour, mwh=revenue_mwh)

    def _interval(self, resource: Resource, interval: Interval) -> float:
        price = self.market.real_time_prices[resource.ptid, interval.end].lbmp_usd_per_mwh
        base_point_mw = _schedule_mw(planned_mw(resource.resource_id, interval.clock_hours, float(price)))
        agc_mw = None
        first, last = REGULATING_HOURS
        if resource.resource_id == "REGULATING_UNIT" and first <= interval.clock_hours < last:
            agc_mw = round(base_point_mw + self.random.uniform(-10, 10), 1)
        self._add("real_time_schedules", resource, interval_end=interval.end, mw=base_point_mw, agc_mw=agc_mw)
        mw = (agc_mw or base_point_mw) * self.random.gauss(1, STRAY.get(resource.kind, USUAL_STRAY))
        parts = {"mw": mw}
        if resource.kind == "der_aggregation":
            supplied_mw = max(mw, 0)
            parts = {
                "mw": 0.6 * supplied_mw,
                "withdrawal_mw": supplied_mw - mw,
                "demand_reduction_mw": 0.4 * supplied_mw,
            }
        self._add("meter", resource, interval_end=interval.end, **{k: f"{v:z.3f}" for k, v in parts.items()})
        return mw


def _schedule_mw(mw: float) -> float:
    """Schedules come in tenths of a MW, and none is below 1 MW."""
    return round(mw, 1) if abs(mw) >= 1 else 0
