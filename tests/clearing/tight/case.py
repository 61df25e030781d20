"""One cleared market as its users see it: the market folder, the inbox with its postings, and the settled lines."""

import csv
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import pairwise
from pathlib import Path

from tests.rules.make_whole.plain_inbox import EASTERN, PlainInbox, midnight, moment
from tests.rules.make_whole.unit_days import unit_days

DAY_AHEAD, REAL_TIME = "day_ahead", "real_time"
RESERVES = ("spinning_mw", "non_synchronized_mw", "thirty_minute_mw", "regulation_mw")
# Schedules are rounded to 0.1 MW, and then adjusted by a step so that they balance.
STEP_MW = 0.21
UNLIMITED = float("inf")


class Row(dict):
    """`row.mw` is a number, a moment or a flag if it reads as one. A blank or an absent column is None."""

    def __getattr__(self, column):
        text = self.get(column)
        if column in ("start", "end", "hour_beginning"):
            value = moment(text)
        elif not text or text in ("true", "false"):
            value = text == "true" if text else None
        else:
            try:
                value = float(text)
            except ValueError:
                value = text
        setattr(self, column, value)
        return value

    @property
    def hours(self):
        return (self.end - self.start).total_seconds() / 3600


def read(*paths):
    texts = [path.read_text(encoding="utf-8") for path in paths if path.exists()]
    return [Row(row) for text in texts for row in csv.DictReader(text.splitlines())]


def grouped(rows, *columns):
    groups = defaultdict(list)
    for row in rows:
        key = tuple(getattr(row, column) for column in columns)
        groups[key if len(key) > 1 else key[0]].append(row)
    return groups


def hour_of(time):
    return time.replace(minute=0, second=0)


def steps_of(bid):
    ends = [(getattr(bid, f"step_{step}_mw"), getattr(bid, f"step_{step}_usd_per_mwh")) for step in range(1, 12)]
    return [(mw, usd) for mw, usd in ends if mw is not None]


@dataclass
class Case:
    name: str
    folder: Path
    days: list[date]
    is_calm: bool = False
    # Copies of its resources are settled beside it, so its pools are not a market's.
    has_twins: bool = False
    lines: list[Row] = field(default_factory=list)
    _tables: dict = field(default_factory=dict)

    def finding(self, subject, time, text):
        when = time if type(time) is date else time.astimezone(EASTERN).isoformat(" ", "minutes")
        return f"{self.name}: {subject} at {when}: {text}"

    def _table(self, key, paths):
        if key not in self._tables:
            self._tables[key] = read(*paths())
        return self._tables[key]

    def given(self, table):
        """Of the market folder."""
        return self._table(("market", table), lambda: [self.folder / "market" / f"{table}.csv"])

    def written(self, table):
        """Of the inbox."""
        inbox = self.folder / "inbox"
        return self._table(("inbox", table), lambda: [inbox / f"{table}.csv", *sorted(inbox.glob(f"2*/{table}.csv"))])

    def posted(self, table, market=None):
        pattern = "*/schedules/*.csv" if table == "schedules" else f"*/{table}.csv"
        rows = self._table(("posted", table), lambda: sorted((self.folder / "inbox" / "postings").glob(pattern)))
        return [row for row in rows if market in (None, row["market"])]

    def prices(self, market=None):
        """One zone stands for all where there is one node."""
        zones = [row.zone for row in self.given("buses")] or ["J"]
        return [row for row in self.posted("prices", market) if row["zone"] in zones]

    def of(self, table, name):
        if ("by resource", table) not in self._tables:
            self._tables["by resource", table] = grouped(self.given(table), "resource_id")
        return self._tables["by resource", table][name]

    def covering(self, table, name, time):
        return [row for row in self.of(table, name) if row.start <= time < row.end]

    def parameters(self, name):
        return (self.of("unit_parameters", name) or [Row()])[0]

    def bid(self, name, time, market=DAY_AHEAD):
        """As the bidder gave it."""
        rows = self.covering(f"{market}_bids", name, time) or self.covering("day_ahead_bids", name, time)
        rows = rows or (self.of("day_ahead_bids", name) if self.parameters(name).bids_stand else [])
        return rows[0] if rows else Row()

    def rates(self, name, bid):
        """Each normal response rate, after the output from which it holds."""
        more = sorted((row.from_mw, row.mw_per_minute) for row in self.of("response_rates", name))
        return [(-UNLIMITED, bid.normal_mw_per_minute or UNLIMITED), *more]

    def slowest(self, name, bid):
        return min(rate for _, rate in self.rates(name, bid))

    def climbed_mw(self, name, bid, mw, minutes):
        """Where it can be so long after `mw`."""
        rates = self.rates(name, bid)
        for (_, rate), (until_mw, _) in pairwise(rates):
            if mw + rate * minutes <= until_mw:
                return mw + rate * minutes
            mw, minutes = max(mw, until_mw), minutes - max(until_mw - mw, 0) / rate
        return mw + rates[-1][1] * minutes

    def available_mw(self, name, time, market):
        """What its outages and its water leave, as far as that market knows."""
        outages = [row for row in self.covering("outages", name, time) if market == REAL_TIME or row.is_planned]
        water = self.covering("actuals", name, time) if market == REAL_TIME else []
        water = water or self.covering("output_forecasts", name, time)
        return min([*(row.available_mw or 0 for row in outages), *(row.mw for row in water)], default=UNLIMITED)

    @cached_property
    def series(self):
        """Posted schedules in order, by market and resource."""
        return grouped(self.posted("schedules"), "market", "resource_id")

    @cached_property
    def periods(self):
        """Posted schedules by market and start."""
        return grouped(self.posted("schedules"), "market", "start")

    @cached_property
    def real_time_prices(self):
        return grouped(self.prices(REAL_TIME), "start")

    @cached_property
    def scheduled(self):
        return {(row.resource_id, row.start): row for row in self.posted("schedules", DAY_AHEAD)}

    @cached_property
    def units(self):
        """Each supplier's intervals with their costs, in step with its real-time `series`."""
        names, units = {row.resource_id for row in self.given("resources")}, defaultdict(list)
        for unit in unit_days(PlainInbox(self.folder / "inbox"), self.days, names):
            units[unit.resource_id] += unit.slices
        return units

    @cached_property
    def _lines(self):
        return grouped(self.lines, "resource_id", "charge_code")

    def paid(self, name, *codes):
        """Dollars by hour."""
        usd = defaultdict(float)
        for line in (line for code in codes for line in self._lines[name, code]):
            usd[line.hour_beginning] += line.amount_usd
        return usd

    def day_of(self, time):
        return max(day for day in self.days if midnight(day) <= time)
