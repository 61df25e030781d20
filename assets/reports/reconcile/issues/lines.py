"""The lines that differ, as arrays, in the order of their series and then of time."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from assets.common.sql import Connection, column, scalar
from assets.tariff.charges import Charge, charges

Rows = NDArray[np.intp]
Numbers = NDArray[np.float64]
Flags = NDArray[np.bool_]
# The ways to differ. The first are those in which a whole line is at fault, and each is also a cause.
UNKNOWN, OLDER, MISSING = "unknown code", "older version", "missing from statement"
OF_WHOLE_LINES = (UNKNOWN, "duplicate rows", OLDER, MISSING, "other customer", "missing from ours", "sign")
MISSING_DAY, SHIFTED, QUANTITY, AMOUNT, ROUNDING = "missing day", "shifted hour", "quantity", "amount", "rounding"
WAYS = (*OF_WHOLE_LINES, MISSING_DAY, QUANTITY, AMOUNT, ROUNDING)
# Charges that are a rate, or a pool's share, for each MWh that the meter shows.
RATED, POOLED = "rated_charges", "pool_shares"
DERIVED_FAMILIES = ("make_whole", "undergeneration", "der")


@dataclass(frozen=True)
class Series:
    party: str
    resource_id: str
    charge_code: str
    rows: Rows
    # None for a code that is unknown, or a group of several.
    charge: Charge | None

    @property
    def rule(self) -> str:
        """An hourly code that the user added, such as the FERC fee, is most likely a rate too."""
        if self.charge is None:
            return ""
        return RATED if self.charge_code not in charges() and self.charge.market == "hourly" else self.charge.rule

    @property
    def family(self) -> str:
        return self.charge.family if self.charge else ""

    @property
    def is_derived(self) -> bool:
        """Whether it is worked out from the resource's energy and that energy's price."""
        return self.family in DERIVED_FAMILIES or self.rule == "regulation_revenue_adjustment"

    @property
    def follows_meter(self) -> bool:
        return self.charge is not None and self.charge.market != "day_ahead"

    @property
    def priced_by(self) -> str:
        """The same for the charges that one wrong price would move."""
        return self.charge.market if self.charge and self.family == "energy" else self.charge_code


@dataclass(frozen=True)
class Lines:
    series: list[Series]
    causes: list[str]
    # Totals for the same long period say nothing by falling together.
    are_periods: bool
    # Positions in `causes` and in WAYS.
    cause: Rows
    way: Rows
    # Hours and days since 1970. `before` and `after` are the hours of the series' next lines, differing or not.
    hour: Numbers
    day: Rows
    before: Numbers
    after: Numbers
    # The same, of those that agree.
    agreed_before: Numbers
    agreed_after: Numbers
    difference_usd: Numbers
    slack_usd: Numbers
    our_usd: Numbers
    our_mwh: Numbers
    # The MWh by which it is out, as stated, or else if our price is right; and how far off that may be.
    apart_mwh: Numbers
    slack_mwh: Numbers
    has_quantity: Flags
    # The statement has our amount of the hour before or after; and that hour differs too, so it is no flat schedule.
    is_neighbours: Flags
    is_shifted: Flags
    is_billed: Flags


def read_lines(connection: Connection, is_hourly: bool, known: dict[str, Charge]) -> Lines:
    causes = column(connection, "select distinct cause from clued order by 1")
    arrays = connection.execute(f"""
        with in_series as (
            select
                party, resource_id, compared_as, period, epoch(period) / 3600 as hour,
                coalesce(lag(hour) over series, '-inf'::double) as before,
                coalesce(lead(hour) over series, 'inf'::double) as after,
                if(abs(difference_usd) <= rounding_usd, hour, null) as agreed,
                coalesce(max(agreed) over (series rows unbounded preceding), '-inf'::double) as agreed_before,
                coalesce(min(agreed) over (series rows between current row and unbounded following), 'inf'::double)
                    as agreed_after,
                if(before = hour - 1, lag(coalesce(our_usd, 0)) over series, 0) as before_usd,
                if(after = hour + 1, lead(coalesce(our_usd, 0)) over series, 0) as after_usd,
                {is_hourly} and coalesce(iso_usd, 0) in (before_usd, after_usd) as is_neighbours,
                {is_hourly} and iso_usd <> 0 and (
                    (iso_usd = before_usd and lag(difference_usd) over series <> 0)
                    or (iso_usd = after_usd and lead(difference_usd) over series <> 0)
                ) as is_shifted
            from pairs semi join apart using (party, resource_id, compared_as)
            where our_usd <> 0 or difference_usd <> 0
            window series as (partition by party, resource_id, compared_as order by period)
        ),

        measured as (
            select
                *,
                coalesce(by_time_usd_per_mwh, our_usd / nullif(our_mwh, 0))::double as price,
                last_day = operating_day
                    and abs(our_usd / nullif(our_mwh, 0) - by_time_usd_per_mwh) > 0.005 as has_spread
            from apart
            inner join (select id, cause, quantity_differs, by_time_usd_per_mwh from clued) using (id)
            inner join in_series using (party, resource_id, compared_as, period)
        )

        select
            list_position({causes}::varchar[], cause) - 1 as cause,
            list_position({list(WAYS)}, case
                when cause = '{MISSING}' and not is_change
                    and operating_day not in (select distinct operating_day from theirs) then '{MISSING_DAY}'
                when cause in ('{UNKNOWN}', '{OLDER}') then cause
                -- A line of a cent is there on one side and not on the other, as it is rounded.
                when abs(difference_usd) <= rounding_usd and cause <> 'duplicate rows' and quantity_differs is not true
                    then '{ROUNDING}'
                when cause in {OF_WHOLE_LINES} then cause
                when quantity_differs then '{QUANTITY}'
                else '{AMOUNT}'
            end) - 1 as way,
            hour, operating_day - date '1970-01-01' as day, before, after, agreed_before, agreed_after,
            difference_usd::double as difference_usd, slack_usd::double as slack_usd,
            coalesce(our_usd, 0)::double as our_usd, coalesce(our_mwh, 0)::double as our_mwh,
            coalesce(abs(abs(iso_mwh) - abs(our_mwh)), abs(difference_usd / nullif(price, 0)), 'nan')::double
                as apart_mwh,
            -- Where the price moves within the hour, the MWh may have been added at any of its prices.
            coalesce(slack_usd / nullif(abs(price), 0) + apart_mwh * if(has_spread, 0.25, 0.002), 0)::double
                as slack_mwh,
            iso_mwh is not null as has_quantity,
            is_neighbours, coalesce(is_shifted, false) as is_shifted, coalesce(iso_usd, 0) <> 0 as is_billed
        from measured
        order by id
    """).fetchnumpy()
    are_periods = scalar(connection, "select exists (from apart where last_day > operating_day)")
    spans = "select party, resource_id, compared_as, min(id), max(id) + 1 from apart group by all order by 4"
    series = [
        Series(party, resource, code, np.arange(start, end), known.get(code))
        for party, resource, code, start, end in connection.execute(spans).fetchall()
    ]
    return Lines(series, causes, are_periods, **{name: np.asarray(values) for name, values in arrays.items()})
