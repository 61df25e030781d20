"""One month's test, from the inbox to a stored threshold and a chart."""

from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from itertools import product
from pathlib import Path

import polars as pl
from filelock import FileLock

from assets.common.files import draft_in, replacing, sweep_drafts
from assets.common.problems import Refusal
from assets.ingest.catalog import InputFile
from assets.ingest.inbox import list_inbox
from assets.rules.net_benefits import record
from assets.rules.net_benefits.chart import draw_chart
from assets.rules.net_benefits.curve import average_curve
from assets.rules.net_benefits.fit import FEWEST_STEPS, Fit, fit_curve
from assets.rules.net_benefits.inputs import GasPrices, read_files, read_gas_prices, rows_of
from assets.rules.net_benefits.offers import read_offers
from assets.rules.net_benefits.settings import HIGHEST_HEAT_RATE, LOWEST_HEAT_RATE
from assets.store.home import Home
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.net_benefits import NEW_UNITS, RETIRED_UNITS

CENT = Decimal("0.01")
# Each end of the range is also moved by these factors, to show how far the answer can be trusted.
RANGE_FACTORS = (1, 0.75, 1.25)
STEADY_WITHIN = Decimal("0.05")
POOR_R_SQUARED = 0.95
BOUND_STORED = "That bound is stored. If the true threshold is lower, reductions at prices between the two go unpaid."


@dataclass(frozen=True)
class Attempt:
    """The fit over one range of heat rates."""

    lowest_heat_rate: float
    highest_heat_rate: float
    fit: Fit
    threshold_mw: float | None
    threshold_usd_per_mwh: Decimal | None


@dataclass(frozen=True)
class Study:
    threshold_usd_per_mwh: Decimal
    gas_usd_per_mmbtu: Decimal
    # The range asked for, then those around it.
    attempts: list[Attempt]
    chart: Path
    warnings: list[str]
    # Supply was inelastic over the whole range, and the range's lowest price was stored in the threshold's place.
    is_bound: bool = False


def run_test(
    home: Home,
    inbox: Path,
    month: date,
    lowest: float = LOWEST_HEAT_RATE,
    highest: float = HIGHEST_HEAT_RATE,
    store_bound: bool = False,
) -> Study:
    """`month` is the study month's first day. `lowest` and `highest` are the heat rates between which to fit.

    Where supply is inelastic over that whole range, `store_bound` stores the most that the threshold can be.
    """
    if not 0 < lowest < highest:
        raise Refusal(f"Cannot fit from heat rate {lowest:g} to {highest:g}. Give two above zero, the lower first.")
    sweep_drafts(home.cache)
    with draft_in(home.cache) as scratch, FileLock(home.cache / f"net-benefits-{month:%Y-%m}.lock"):
        scratch.mkdir()
        reference_month = month.replace(year=month.year - 1)
        listing = list_inbox(inbox, skip=home.outermost)
        files = read_files(home, listing)
        gas, warnings = _gas_prices(home, files, reference_month, month)
        retired, new = rows_of(files, RETIRED_UNITS, month), rows_of(files, NEW_UNITS, month)
        offers, hashes = read_offers(listing.bid_files, reference_month, scratch)
        curve = average_curve(offers, gas, retired, new)

        attempts = _attempts(curve, lowest, highest, gas.study_usd_per_mmbtu)
        own, threshold = attempts[0], attempts[0].threshold_usd_per_mwh
        bound = _upper_bound(own, gas.study_usd_per_mmbtu)
        is_bound = store_bound and bound is not None
        threshold = bound if is_bound else threshold
        # A refused correction must not replace the chart of the threshold that still stands.
        chart = home.reports / f"net-benefits-{month:%Y-%m}{'-refused' * (threshold is None)}.svg"
        with replacing(chart) as draft:
            drawing = draw_chart(month, curve, own.fit, gas.study_usd_per_mmbtu, threshold, is_bound)
            draft.write_text(drawing, encoding="utf-8")
        if threshold is None:
            raise Refusal(_why_none(home, month, own, bound, chart))

        if is_bound:
            warnings.append(f"Supply is inelastic over the whole range. {_what_follows(threshold)} {BOUND_STORED}")
        warnings += _doubts(attempts, threshold)
        for posted in rows_of(files, all_datasets()["net_benefit_thresholds"], month):
            warnings.append(f"{posted['place']} has a posted threshold, which settlement uses in place of this one.")
        facts = {
            "heat_rates": [lowest, highest],
            "is_bound": is_bound,
            "r_squared": own.fit.r_squared,
            "retired_units": [row["masked_gen_id"] for row in retired],
            "new_units": [{column.name: row[column.name] for column in NEW_UNITS.columns} for row in new],
            "bid_files": hashes,
            "warnings": warnings,
        }
        record.store(home, month, threshold, gas, facts)
    return Study(threshold, gas.study_usd_per_mmbtu, attempts, chart, warnings, is_bound)


def _gas_prices(home: Home, files: list[InputFile], reference_month: date, month: date) -> tuple[GasPrices, list[str]]:
    """4.5.7.1: a correction never takes in a change in gas prices."""
    kept, _ = record.read_record(home, month)
    if kept is None:
        return read_gas_prices(files, reference_month, month), []
    try:
        if read_gas_prices(files, reference_month, month) == kept:
            return kept, []
    except Refusal:
        pass  # They are not used, so they cannot stop the correction.
    return kept, [
        "The inbox's gas prices have changed since this month was first computed. A correction may not take that in, "
        f"so those kept in {record.record_path(home, month)} were used."
    ]


def _attempts(curve: pl.DataFrame, lowest: float, highest: float, gas_usd_per_mmbtu: Decimal) -> list[Attempt]:
    own = _attempt(curve, lowest, highest, gas_usd_per_mmbtu)
    if own is None:
        raise Refusal(
            f"Fewer than {FEWEST_STEPS} steps of the supply curve lie between the heat rates {lowest:g} and "
            f"{highest:g}, too few to fit. Check that gas prices are in $/MMBtu, or widen the range."
        )
    if own.threshold_mw is None:
        return [own]
    ranges = list(product([lowest * f for f in RANGE_FACTORS], [highest * f for f in RANGE_FACTORS]))[1:]
    # A steep tail can bend the fit into a threshold that the offers do not have, so try without it too.
    ranges.append((lowest, round(2 * float(own.fit.heat_rate(own.threshold_mw)), 1)))
    return [own, *filter(None, (_attempt(curve, low, high, gas_usd_per_mmbtu) for low, high in ranges))]


def _attempt(curve: pl.DataFrame, lowest: float, highest: float, gas_usd_per_mmbtu: Decimal) -> Attempt | None:
    fit = fit_curve(curve, lowest, highest)
    if fit is None:
        return None
    mw = fit.threshold_mw()
    if mw is None:
        return Attempt(lowest, highest, fit, None, None)
    price = Decimal(float(fit.heat_rate(mw))) * gas_usd_per_mmbtu
    return Attempt(lowest, highest, fit, mw, price.quantize(CENT, ROUND_HALF_UP))


def _upper_bound(attempt: Attempt, gas_usd_per_mmbtu: Decimal) -> Decimal | None:
    """The range's lowest price, where elasticity is below one over all of it."""
    if attempt.threshold_mw is not None or attempt.fit.elastic_margin(attempt.fit.high_mw) > 0:
        return None
    return (Decimal(str(attempt.lowest_heat_rate)) * gas_usd_per_mmbtu).quantize(CENT, ROUND_HALF_UP)


def _what_follows(bound: Decimal) -> str:
    return f"So reductions pay at every price there, and the threshold is at most the range's lowest, ${bound}/MWh."


def _why_none(home: Home, month: date, attempt: Attempt, bound: Decimal | None, chart: Path) -> str:
    fit = attempt.fit
    shape = "still elastic at the top" if bound is None else "inelastic throughout"
    follows = "" if bound is None else f" {_what_follows(bound)} Add --store-bound to store that."
    stands = " The threshold stored earlier still stands." * record.threshold_path(home, month).exists()
    return (
        f"There is no threshold for {month:%Y-%m}: between the heat rates {attempt.lowest_heat_rate:g} and "
        f"{attempt.highest_heat_rate:g} ({fit.low_mw:,.0f} to {fit.high_mw:,.0f} MW) the fitted curve "
        f"(R² {fit.r_squared:.4f}) is {shape}, so its elasticity does not fall through 1.{follows}{stands} "
        f"See {chart}. Give NYISO's posted threshold in net_benefit_thresholds.csv, or fit another range."
    )


def _doubts(attempts: list[Attempt], threshold: Decimal) -> list[str]:
    doubts = []
    found = [attempt.threshold_usd_per_mwh for attempt in attempts if attempt.threshold_usd_per_mwh is not None]
    is_unsteady = any(abs(price - threshold) > threshold * STEADY_WITHIN for price in found)
    if found and (is_unsteady or len(found) < len(attempts)):
        doubts.append(
            f"The threshold depends on the range fitted: {len(found)} of the {len(attempts)} ranges tried have "
            f"one, from ${min(found)} to ${max(found)}. Prefer NYISO's posted threshold."
        )
    if attempts[0].fit.r_squared < POOR_R_SQUARED:
        doubts.append(f"The fit is poor (R² {attempts[0].fit.r_squared:.4f}). Look at the chart.")
    return doubts
