"""The supply curve, its fit and the threshold, as one SVG that needs no other file."""

import math
from datetime import date
from decimal import Decimal

import numpy as np
import polars as pl

from assets.rules.net_benefits.fit import Fit, Floats

WIDTH, HEIGHT = 900, 560
LEFT, RIGHT, TOP, BOTTOM = 70, 870, 105, 500
INK, FAINT, OFFERS, FITTED, MARK = "#1f2933", "#dde2e7", "#7b8794", "#0b69a3", "#c2410c"
POINTS = 800


def draw_chart(
    month: date, curve: pl.DataFrame, fit: Fit, gas: Decimal, threshold: Decimal | None, is_bound: bool = False
) -> str:
    supply, prices = curve["supply_mw"].to_numpy(), curve["heat_rate"].to_numpy() * float(gas)
    fitted_mw = np.linspace(fit.low_mw, fit.high_mw, POINTS)
    fitted = fit.heat_rate(fitted_mw) * float(gas)
    mw_ticks, price_ticks = _ticks(min(fit.high_mw * 1.1, supply[-1])), _ticks(fitted.max() * 1.15)

    def x(mw: float) -> float:
        return round(LEFT + mw / mw_ticks[-1] * (RIGHT - LEFT), 1)

    def y(price: float) -> float:
        return round(BOTTOM - min(max(price / price_ticks[-1], 0), 1) * (BOTTOM - TOP), 1)

    def line(mw: Floats, price: Floats, style: str) -> str:
        points = " ".join(f"{x(q)},{y(p)}" for q, p in zip(mw, price, strict=True) if p <= price_ticks[-1])
        return f'<polyline points="{points}" fill="none" {style}/>'

    offered_mw = np.linspace(0, min(mw_ticks[-1], supply[-1]), POINTS)
    result = "no threshold" if threshold is None else f"threshold {'at most ' * is_bound}${threshold}/MWh"
    title = f"Net Benefits Test for {month:%B %Y}: {result}"
    parts = [
        f'<title>{title}</title><rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>',
        f'<rect x="{x(fit.low_mw)}" y="{TOP}" width="{x(fit.high_mw) - x(fit.low_mw):.1f}" height="{BOTTOM - TOP}" '
        'fill="#eef6fc"/>',
        _text(LEFT, 32, title, 'font-size="20" font-weight="bold"'),
        _text(
            LEFT,
            55,
            f"Day-ahead peak offers of {month:%B} {month.year - 1}, at gas of ${gas.normalize():f}/MMBtu. "
            "The method is assumed; this is not NYISO's figure.",
        ),
        *(f'<path d="M{LEFT},{y(tick)}H{RIGHT}" stroke="{FAINT}"/>' for tick in price_ticks),
        *(_text(LEFT - 8, y(tick) + 4, f"{tick:,g}", 'text-anchor="end"') for tick in price_ticks),
        *(_text(x(tick), BOTTOM + 20, f"{tick:,g}", 'text-anchor="middle"') for tick in mw_ticks),
        _text((LEFT + RIGHT) / 2, BOTTOM + 45, "Supply in the mean peak hour (MW)", 'text-anchor="middle"'),
        _text(-(TOP + BOTTOM) / 2, 22, "Offer ($/MWh)", 'text-anchor="middle" transform="rotate(-90)"'),
        line(offered_mw, prices[np.searchsorted(supply, offered_mw)], f'stroke="{OFFERS}" stroke-width="4"'),
        line(fitted_mw, fitted, f'stroke="{FITTED}" stroke-width="2"'),
        f'<path d="M{LEFT},82h24" stroke="{OFFERS}" stroke-width="4"/>',
        _text(LEFT + 30, 86, "Average offers"),
        f'<path d="M{LEFT + 150},82h24" stroke="{FITTED}" stroke-width="2"/>',
        _text(LEFT + 180, 86, f"Fit over the shaded range, R² {fit.r_squared:.4f}"),
    ]
    if threshold is not None and (mw := fit.threshold_mw()):
        at_x, at_y, dashed = x(mw), y(float(threshold)), f'stroke="{MARK}" stroke-dasharray="5 4"'
        parts += [
            # Elasticity is one where a line from the origin touches the curve.
            f'<path d="M{LEFT},{BOTTOM}L{at_x},{at_y}" {dashed}/>',
            f'<circle cx="{at_x}" cy="{at_y}" r="6" fill="{MARK}"/>',
            _text(at_x - 8, at_y - 14, f"${threshold} at {mw:,.0f} MW", 'text-anchor="end" font-weight="bold"'),
            f'<path d="M{LEFT + 480},82h24" {dashed}/>',
            _text(LEFT + 510, 86, "Tangent from the origin: elasticity 1"),
        ]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" role="img" '
        f'font-family="system-ui, sans-serif" font-size="13" fill="{INK}">\n' + "\n".join(parts) + "\n</svg>\n"
    )


def _text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x}" y="{y}" {style}>{words}</text>'


def _ticks(highest: float) -> list[float]:
    """Round steps from zero to at least `highest`."""
    unit = 10 ** math.floor(math.log10(highest / 8))
    step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= highest / 8)
    return [step * index for index in range(math.ceil(highest / step) + 1)]
