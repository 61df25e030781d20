"""What another bid would have earned: a market cleared and settled twice, and held side by side."""

from contextlib import ExitStack
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from assets.clearing.clear import Opened, Order, clear_opened, opened
from assets.clearing.market.folder import Folder
from assets.clearing.market.tables import market_datasets
from assets.clearing.report import DayReport
from assets.common.files import draft_in
from assets.common.problems import Refusal
from assets.common.progress import stage
from assets.common.sql import Connection, literal
from assets.ingest.inbox import list_inbox, tables_offered
from assets.ingest.request import Request
from assets.pipeline.outcome import DayOutcome
from assets.pipeline.trials import trial
from assets.reading.names import is_price_report
from assets.reports.other_bids.schedules import day_totals
from assets.reports.what_if import CHANGED, STANDING
from assets.store.home import Home
from assets.store.ledger.versions import latest_versions
from assets.store.ledger.views import connect, rows_of

USE_BACKTEST = "For one resource at NYISO's own prices, use `nysettle backtest`."


@dataclass(frozen=True)
class BidComparison:
    # Where the queries of `comparison.py` can be run.
    connection: Connection
    # Those that both sides settled.
    days: list[date]
    outcomes: dict[str, list[DayOutcome]]
    reports: dict[str, list[DayReport]]
    warnings: list[str]

    @property
    def slack_usd(self) -> float:
        """How far either side's day-ahead commitment may be from the cheapest. A smaller difference may be chance."""
        return max(sum(abs(each.cost_usd) * each.gap for each in side) for side in self.reports.values())


def compare_bids(
    home: Home, market: Path, bids: Path, days: list[date], rulebook: str | None = None, gap: float | None = None
) -> BidComparison:
    """The rows of `bids`, a file or a folder, override the market's. Nothing is published, and neither is changed."""
    if not bids.exists():
        raise Refusal(f"There are no changed bids at {bids}.")
    if market.resolve() in (bids.resolve(), *bids.resolve().parents):
        raise Refusal(f"{bids} is part of the market, so it would be on both sides. Move it out of {market}.")
    _refuse_prices_in(market, home)
    with ExitStack() as stack:
        scratch = stack.enter_context(draft_in(home.cache))
        order = Order(market, days, scratch / STANDING, rulebook=rulebook, home=home.root)
        order = order if gap is None else replace(order, gap=gap)
        # Both are checked before either is cleared, so that a bad bid is refused at once.
        sides = {
            STANDING: stack.enter_context(opened(order, _refuse_without_load)),
            CHANGED: stack.enter_context(opened(replace(order, output=scratch / CHANGED, overlay=bids))),
        }
        warnings = _what_was_not_changed(sides[STANDING], sides[CHANGED], bids)
        connection, reports, outcomes = _empty_tables(), {}, {}
        for side, own in sides.items():
            with stage("Clearing as it stands" if side == STANDING else "Clearing with the changed bids"):
                reports[side] = clear_opened(own)
            outcomes[side] = _settle(home, Request(own.order.output, days, rulebook), side, connection)
            for day in days:
                connection.register("day_totals", day_totals(own, sides[STANDING], day))
                connection.execute(f"insert into scheduled by name select {literal(side)} as side, * from day_totals")
    refused = {outcome.day for side in outcomes.values() for outcome in side if outcome.status == "refused"}
    for table in ("billed", "scheduled"):
        connection.execute(f"delete from {table} where list_contains(?::date[], operating_day)", [sorted(refused)])
    standing, changed = ([words for each in reports[side] for words in each.warnings] for side in sides)
    warnings += [*standing, *(f"With the changed bids: {words}" for words in changed if words not in standing)]
    return BidComparison(connection, [day for day in days if day not in refused], outcomes, reports, warnings)


def _refuse_prices_in(market: Path, home: Home) -> None:
    """They would be passed over, and the answer taken to be at those prices. Their names tell without a year's read."""
    entries = list_inbox(market, home.root, market_datasets()).entries if market.is_dir() else []
    for entry in entries:
        datasets = (market_datasets().get(name) for name in tables_offered(entry.path, entry.layouts))
        if is_price_report(entry.name) or any(each and each.nyiso for each in datasets):
            raise Refusal(f"{market} has prices in {entry.path}, but a market makes its own. {USE_BACKTEST}")


def _refuse_without_load(folder: Folder, order: Order) -> None:
    """A plant would be cleared against nobody, and no bid of its would change anything."""
    folder.refuse_if_unreadable(order.days)
    if not any("load" in folder.rows("resources", day)["kind"] for day in order.days):
        raise Refusal(f"{folder.root} has no load, so it is no whole market. {USE_BACKTEST}")


def _what_was_not_changed(standing: Opened, changed: Opened, bids: Path) -> list[str]:
    """A table of zeros must not come from a file that was never read."""
    if standing.digests != changed.digests:
        return []
    if unread := [words for words in changed.warnings if words not in standing.warnings]:
        raise Refusal(f"Nothing in {bids} was used. Name a file for its table, as day_ahead_bids.csv. {unread[0]}")
    return [f"{bids} changes nothing on these days."]


def _empty_tables() -> Connection:
    connection = connect()
    place = "side varchar, operating_day date, customer_id varchar, resource_id varchar"
    connection.execute(f"""
        create table billed ({place}, revenue_usd decimal(38, 2));
        create table scheduled (
            {place}, market varchar, mwh decimal(38, 6), weight_mwh double, weighted_usd double,
            bid_cost_usd decimal(38, 2), standing_cost_usd decimal(38, 2)
        )
    """)
    return connection


def _settle(home: Home, request: Request, side: str, connection: Connection) -> list[DayOutcome]:
    with trial(home, request) as result:
        settled = [outcome.day for outcome in result.outcomes if outcome.status != "refused"]
        if lines := rows_of(latest_versions(result.home, settled), "lines_by_hour"):
            connection.execute(f"""
                insert into billed
                select {literal(side)}, operating_day, customer_id, resource_id, sum(amount_usd) from ({lines})
                group by all
            """)
        return result.outcomes
