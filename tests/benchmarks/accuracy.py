"""Against figures that we did not make: PGLib's cases with Egret beside us, NYISO's forecast, and its real prices."""

import json
import os
import sys
from datetime import date
from pathlib import Path
from statistics import geometric_mean

import numpy as np

from assets.common.clock import days_between
from tests.benchmarks.measure import measure, show
from tests.clearing.forecast_yardstick import errors
from tests.clearing.pglib_checker import check
from tests.clearing.replay_yardstick import merit_order_prices, replayed_prices, weighted_prices
from tests.support import ROOT, SHARED, command_line

GAP = 0.01
REPLAYED_DAYS = days_between(date(2019, 12, 1), date(2019, 12, 15))
PLOT = ROOT / "docs" / "images" / "replay.svg"
# Egret does not reach the gap on these in any time worth waiting.
TOO_LARGE_FOR_EGRET = "ferc"


def cases(folder):
    """PGLib-UC to a 1% gap as whole processes, beside Egret on HiGHS. $EGRET_PYTHON names a Python that has Egret."""
    if not (paths := sorted(SHARED.glob("cases/*.json"), key=lambda path: path.stat().st_size)):
        return show("skipped", "it needs PGLib-UC's cases in ../shared/cases")
    peer_python, ratios = os.environ.get("EGRET_PYTHON", sys.executable), []
    for path in paths:
        ours = measure(command_line("solve", path, "--gap", GAP, "--format", "json", "--home", folder))
        result = json.loads(ours.stdout)
        cost_usd, broken = check(json.loads(path.read_text()), result)
        assert not broken and abs(cost_usd - result["cost_usd"]) < 1 and result["gap"] <= GAP, broken
        show(path.stem, f"{ours.processor_text()}; ${result['cost_usd']:,.0f}, bound ${result['bound_usd']:,.0f}")
        if not path.name.startswith(TOO_LARGE_FOR_EGRET):
            peer = measure([peer_python, Path(__file__).with_name("egret_peer.py"), path, GAP], PYTHONSAFEPATH=1)
            theirs = json.loads(peer.stdout.splitlines()[-1])
            assert result["bound_usd"] <= theirs["cost_usd"] + 1 and theirs["bound_usd"] <= result["cost_usd"] + 1
            ratios.append(peer.processor_seconds / ours.processor_seconds)
            show("  Egret", f"{peer.processor_text()}; ${theirs['cost_usd']:,.0f}; it takes {ratios[-1]:.1f}×")
    show("geometric mean", f"Egret takes {geometric_mean(ratios):.1f}×")


def forecast(folder):
    """The statewide error of the day-ahead load forecast on 2019, beside NYISO's own."""
    if not (SHARED / "nyiso" / "forecast").is_dir():
        return show("skipped", "it needs NYISO's load and weather files in ../shared")
    found = errors(SHARED / "nyiso" / "forecast", days_between(date(2019, 1, 5), date(2019, 12, 31)))
    for label, first_month in (("the year", 1), ("July to December", 7)):
        ours, theirs = np.mean([shares for day, *shares in found if day.month >= first_month], axis=0)
        show(label, f"{ours:.2%}; NYISO's {theirs:.2%}; less by {1 - ours / theirs:.0%}")


def replay(folder):
    """NYISO's real offers against its real prices, beside the merit order. It redraws the manual's plot."""
    nyiso = SHARED / "nyiso"
    if not (nyiso / "replay").is_dir():
        return show("skipped", "it needs NYISO's offers, load, fuel mix and prices in ../shared")
    real = weighted_prices(nyiso / "replay", nyiso / "replay", REPLAYED_DAYS)
    ours, baseline = replayed_prices(nyiso, REPLAYED_DAYS, folder), merit_order_prices(nyiso, REPLAYED_DAYS)
    for label, prices in (("replay", ours), ("merit order", baseline)):
        error, correlation = prices - real, np.corrcoef(prices, real)[0, 1]
        show(label, f"error ${abs(error).mean():.2f}/MWh, bias ${error.mean():.2f}, correlation {correlation:.2f}")
    PLOT.write_text(
        _plot({"Merit order": ("#b4bcc5", baseline), "Real": ("#17222e", real), "Replay": ("#dd7a16", ours)})
    )


def _plot(series):
    top = 10 * int(max(prices.max() for _, prices in series.values()) // 10 + 1)
    parts = ['<rect width="960" height="330" fill="white"/>']
    parts.append('<text x="40" y="20" font-weight="bold">Load-weighted day-ahead LBMP, $/MWh, December 2019</text>')
    for price in range(0, top + 1, 10):
        y = 300 - 260 * price / top
        parts.append(f'<path d="M40 {y:.1f}H940" stroke="#e0e5ea"/><text x="16" y="{y + 4:.1f}">{price}</text>')
    for index, day in enumerate(REPLAYED_DAYS):
        x = 40 + 60 * index
        parts.append(f'<path d="M{x} 300v6" stroke="#8b96a2"/><text x="{x + 10}" y="318">{day:%a} {day.day}</text>')
    for index, (name, (colour, prices)) in enumerate(series.items()):
        points = " ".join(f"{41 + 2.5 * hour},{300 - 260 * price / top:.1f}" for hour, price in enumerate(prices))
        x = 640 + 105 * index
        parts.append(f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="1.4"/>')
        parts.append(
            f'<path d="M{x} 16h16" stroke="{colour}" stroke-width="3"/><text x="{x + 21}" y="20">{name}</text>'
        )
    opening = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 960 330" font-family="sans-serif" font-size="12">'
    return "\n".join([opening, *parts, "</svg>\n"])
