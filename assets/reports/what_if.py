"""The same days settled twice, as they stand and under a change, and held side by side."""

from dataclasses import dataclass, replace
from datetime import date

from assets.common.sql import Connection, literal
from assets.ingest.request import Request
from assets.pipeline.outcome import DayOutcome
from assets.pipeline.trials import trial
from assets.store.home import Home
from assets.store.ledger.versions import latest_versions
from assets.store.ledger.views import connect, rows_of

STANDING, CHANGED = "standing", "changed"

# A day counts only where both sides settled it; a refused day is not a day of zero.
BY_CHARGE = f"""
    select
        customer_id,
        charge_code,
        sum(if(side = '{STANDING}', amount_usd, 0)) as standing_usd,
        sum(if(side = '{CHANGED}', amount_usd, 0)) as what_if_usd,
        what_if_usd - standing_usd as difference_usd,
        bool_or(is_estimate) as is_estimate
    from totals semi join compared_days using (operating_day)
    group by customer_id, charge_code
    having standing_usd <> 0 or what_if_usd <> 0
    order by customer_id, charge_code
"""


@dataclass(frozen=True)
class Comparison:
    # Where BY_CHARGE can be run.
    connection: Connection
    days: list[date]
    outcomes: dict[str, list[DayOutcome]]

    def refused(self, side: str) -> list[DayOutcome]:
        return [outcome for outcome in self.outcomes[side] if outcome.status == "refused"]


def compare(home: Home, changed: Request) -> Comparison:
    """Both sides are settled afresh from the one inbox, so the change is the only cause of a difference."""
    connection = connect()
    connection.execute("""
        create table totals (
            side varchar, operating_day date, customer_id varchar, charge_code varchar, amount_usd decimal(38, 2),
            is_estimate boolean
        )
    """)
    outcomes, days = {}, set(changed.days)
    # The change goes first, so that a bad one is refused at once.
    for side, request in ((CHANGED, changed), (STANDING, replace(changed, rulebook=None, parameters={}))):
        with trial(home, request) as result:
            outcomes[side] = result.outcomes
            settled = [outcome.day for outcome in result.outcomes if outcome.status != "refused"]
            days &= set(settled)
            if lines := rows_of(latest_versions(result.home, settled), "lines_by_hour"):
                connection.execute(f"""
                    insert into totals
                    select
                        {literal(side)}, operating_day, customer_id, charge_code, sum(amount_usd), bool_or(is_estimate)
                    from ({lines}) group by all
                """)
    connection.execute("create table compared_days as select unnest(?::date[]) as operating_day", [sorted(days)])
    return Comparison(connection, sorted(days), outcomes)
